"""Bytes to a grid of cells."""
