"""Stepping a network under thermostats."""
