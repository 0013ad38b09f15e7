"""The parts of the Correct savings page."""
