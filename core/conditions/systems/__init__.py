"""The project's systems in each step: the air that they bring, and the fuel that the zones' loads cost."""

from ...hvac.systems.fuel import USES, Draw
from .draws import Inputs, inputs
from .layout import Systems, systems_of

__all__ = ["USES", "Draw", "Inputs", "Systems", "inputs", "systems_of"]
