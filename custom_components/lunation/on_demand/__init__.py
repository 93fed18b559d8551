"""What is calculated only for the entities that are enabled, and only when it can have changed."""
