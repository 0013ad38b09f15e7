"""Meters, trends and prices: from readings as written to means over known intervals, in SI."""
