"""Development tools. None of them ships."""
