"""Calibrates a few physical factors of the building, as entered, to its meters and temperatures."""

from .calibrate import calibrate, has_observations
from .posterior import Posterior
from .result import Door, Factor, Fit, MeterFit

__all__ = ["Door", "Factor", "Fit", "MeterFit", "Posterior", "calibrate", "has_observations"]
