"""The pilot zones without the pilot: the level that their thermostats would hold, or a log that shows it."""

from .level import HeldLevel, held_levels
from .logged import Method, baseline_temperatures, choose_method

__all__ = ["HeldLevel", "Method", "baseline_temperatures", "choose_method", "held_levels"]
