"""Before a pilot: which zones, which sensors, and whether the savings will show."""
