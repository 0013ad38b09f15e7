"""HVAC systems: the air that they bring to the zones, and the fuel that the zones' loads cost."""

from .draws import USES, Draw, Inputs, inputs
from .layout import Airflow, AirSystem, Systems, systems_of

__all__ = ["USES", "AirSystem", "Airflow", "Draw", "Inputs", "Systems", "inputs", "systems_of"]
