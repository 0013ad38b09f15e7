"""The table that says how sure the inputs are."""

from typing import Annotated

from .base import Seed, Table, between

Percent = Annotated[float, between(0, 300)]


class Uncertainty(Table):
    """Half-widths of each input's 90% range. A percentage p spans a factor of 1 + p/100 either way."""

    exterior_u_percent: Percent = 40.0
    interior_u_percent: Percent = 40.0
    infiltration_percent: Percent = 60.0
    convection_percent: Percent = 60.0
    mass_percent: Percent = 30.0
    cop_percent: Percent = 15.0
    method_percent: Percent = 8.0
    heating_equipment_percent: Percent = 35.0
    cooling_equipment_percent: Percent = 45.0
    """These two act mostly upwards, and only where no system is described."""
    logger_offset_k: Annotated[float, between(0, 5)] = 1.0
    sensor_bias_k: Annotated[float, between(0, 5)] = 0.1
    seed: Seed = 0
