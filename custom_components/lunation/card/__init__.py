"""The dashboard card: serving it, its requests, and its JavaScript."""
