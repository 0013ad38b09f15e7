"""An imported model, laid over the project that is open."""

from collections.abc import Mapping
from typing import Any

from ..measurement import CLAIMS
from ..schema import Project
from .references import following

_OF_THE_OLD_BUILDING = ("surfaces", "links", "doors", "constructions", "tracings", "fitted")
_OF_THE_OLD_PILOT = (
    "trial",
    *(f"correction.{key}" for key in ("off_days", "excluded_days", "period", *CLAIMS)),
)


def lay_model(project: Project, tables: Mapping[str, Any]) -> dict[str, Any]:
    """The changes. A revised model keeps the pilot, systems and matches of the zones that it still has."""
    pilot = set(project.controlled_names)
    zones = [
        zone | {"role": "controlled"} if zone["name"] in pilot and zone["role"] == "default" else zone
        for zone in tables["zones"]
    ]
    kept = following(project, {zone["name"]: zone["name"] for zone in zones})
    systems = [system for system in kept["systems"] if system["zones"]]
    served = {None, *(system["name"] for system in systems)}
    meters = {name: meter for name, meter in kept["correction.meters"].items() if meter["system"] in served}
    is_another = not {zone["name"] for zone in zones} & set(project.zone_names)
    return {
        **kept,
        **dict.fromkeys(_OF_THE_OLD_PILOT if is_another else ()),
        **dict.fromkeys(_OF_THE_OLD_BUILDING),
        **tables,
        "zones": zones,
        "systems": systems,
        "correction.meters": meters,
    }
