"""Warm air under an ideal thermostat: the paper's heater."""

from .emitter import Emitter

AIR = Emitter("Warm air", "Heat reaches the air at once, as in the paper.")
