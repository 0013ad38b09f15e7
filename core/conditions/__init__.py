"""What acts on the building in each step: timeline, weather, gains, tariffs and equipment."""
