"""Cells to instants: one cell's spelling, a column's wall-clock times, then UTC."""
