"""A grid to named series."""
