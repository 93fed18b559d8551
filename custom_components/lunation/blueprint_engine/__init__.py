"""What stands behind the blueprints: their installer, their trigger, and their action with its memory."""
