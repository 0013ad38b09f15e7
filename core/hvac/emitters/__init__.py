"""How a zone's heating reaches the room. Cooling always acts on the air."""

from dataclasses import replace
from typing import Any

from ...project.fabric import EmitterKind, Zone
from .air import AIR
from .emitter import Emitter
from .floor import FLOOR
from .radiator import RADIATOR

__all__ = ["AIR", "EMITTERS", "Emitter", "emitter_of"]

EMITTERS: dict[EmitterKind, Emitter] = {"air": AIR, "radiator": RADIATOR, "floor": FLOOR}


def emitter_of(zone: Zone) -> Emitter:
    """The defaults of the zone's kind, changed by the keys that it states. An unheated zone has none."""
    if not zone.heats:
        return AIR
    stated: dict[str, Any] = {
        "radiant_share": zone.emitter_radiant_share,
        "lag_minutes": zone.emitter_lag_minutes,
        "band_k": zone.thermostat_band_k,
        "screed_m": zone.screed_thickness_m,
    }
    changes = {key: value for key, value in stated.items() if value is not None}
    return replace(EMITTERS[zone.emitter], **changes) if changes else EMITTERS[zone.emitter]
