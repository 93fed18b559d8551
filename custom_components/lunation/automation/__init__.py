"""What triggers, conditions and actions share."""
