"""The changes that the dashboard makes to a project."""
