"""Outdoor temperature and sun over a timeline."""
