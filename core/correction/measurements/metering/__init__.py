"""Meters, trend logs and irradiance: all that a log may hold beside temperatures and setpoints."""
