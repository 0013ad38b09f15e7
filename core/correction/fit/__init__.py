"""Fits a few physical factors of the stated building to its meters and temperatures."""

from .fitting import fit_building
from .meter_check import MeterCheck, check_by_meter
from .result import Door, Factor, Fit, MeterFit

__all__ = ["Door", "Factor", "Fit", "MeterCheck", "MeterFit", "check_by_meter", "fit_building"]
