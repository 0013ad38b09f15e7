"""One estimate of how each zone ran: its mode, its load and its sensor's errors."""

from .building import Model, Operation, estimate_operation
from .radiant import calibrate_sensors

__all__ = ["Model", "Operation", "calibrate_sensors", "estimate_operation"]
