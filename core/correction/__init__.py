"""Whole-building savings from what was logged during a pilot."""
