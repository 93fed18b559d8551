"""Values that are calculated only when asked for, and kept until they can change."""
