"""A trial's calendar of on and off days, its length and its instruments."""
