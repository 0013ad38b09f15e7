"""Air systems. To add a kind, subclass `AirSystem` in a module of its own and list it here."""

from ...project.systems import SystemKind
from .single_zone import SingleZoneUnits
from .system import AirSystem
from .vav_reheat import VavReheat

__all__ = ["SYSTEMS", "AirSystem"]

SYSTEMS: dict[SystemKind, type[AirSystem]] = {"single_zone": SingleZoneUnits, "vav_reheat": VavReheat}
