"""What a new building starts with, and which of a project's inputs are still no more than that."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..messages import Message, Quantity
from .base import timezone_names
from .edits.apply import edited, value_at
from .examples import EXAMPLES, example
from .fabric import Construction, Envelope, Equipment, Zone
from .schedules import values_of
from .schema import Project
from .surfaces import SurfaceKind

_DOUBLE_GLAZING = {"u_w_per_m2k": 2.0}
_SURFACE_NAMES: dict[SurfaceKind, str] = {
    "exterior_wall": "Exterior walls",
    "window": "Windows",
    "roof": "Roof",
    "ground_floor": "Ground floor",
    "interior_wall": "Interior walls",
    "interior_floor": "Interior floors",
}


def new_building(timezone: str | None) -> Project:
    """No zones, and the house example's climate and tariff, so that the first room drawn can be simulated."""
    return edited(
        example("two_storey_house"),
        dict.fromkeys(("zones", "surfaces", "links", "doors", "systems"))
        | {
            "name": "New building",
            "timezone": timezone_names().get((timezone or "").lower()),
            "envelope": {"physics": "surfaces", "window": _DOUBLE_GLAZING},
            "control.settled": True,
        },
    )


@dataclass(frozen=True)
class Unset:
    """An input that the savings depend on, and that still has a default's or an example's value."""

    key: str
    name: str
    value: Message | Quantity | str

    def to_dict(self) -> dict[str, str]:
        return {"key": self.key, "name": self.name, "value": str(Message("{value}", value=self.value))}


def unset_inputs(project: Project) -> tuple[Unset, ...]:
    """A saved project states every value, so one that the user chose and that equals a default counts too."""
    return (*_clock_and_tariff(project), *_equipment(project), *_constructions(project), *_zones(project))


def _is_an_examples(project: Project, path: str) -> bool:
    value = value_at(project, path)
    return value is not None and any(value == value_at(example(key), path) for key in EXAMPLES)


def _clock_and_tariff(project: Project) -> Iterator[Unset]:
    if not project.timezone_stated or project.timezone == example("paper").timezone:
        yield Unset("timezone", "Clock", project.timezone)
    tariff = project.tariff
    if tariff.price_per_kwh is not None and _is_an_examples(project, "tariff.price_per_kwh"):
        prices = _span([*values_of(tariff.price_per_kwh)])
        yield Unset("tariff.price_per_kwh", "Electricity price", f"{prices} {tariff.currency}/kWh")
    if isinstance(factor := tariff.emissions_kg_per_kwh, float) and factor == _starting(
        "tariff.emissions_kg_per_kwh"
    ):
        yield Unset("tariff.emissions_kg_per_kwh", "Emission factor", Quantity(factor, "emission_factor"))


def _starting(path: str) -> Any:
    return value_at(example("two_storey_house"), path)


def _equipment(project: Project) -> Iterator[Unset]:
    for service, installed in (("heating", "heats"), ("cooling", "cools")):
        key = f"{service}_cop"
        cop = getattr(project.equipment, key)
        stated = zip(project.zones, project.own_equipment(key), strict=True)
        used = any(getattr(zone, installed) and own is None for zone, own in stated)
        if used and cop in (getattr(Equipment(), key), _starting(f"equipment.{key}")):
            values = [point[1] for point in cop] if isinstance(cop, tuple) else [cop]
            yield Unset(f"equipment.{key}", f"{service.capitalize()} COP", _span(values))


def _constructions(project: Project) -> Iterator[Unset]:
    envelope, start = project.envelope, Envelope.model_validate({"window": _DOUBLE_GLAZING})
    kinds = {kind for zone in project.zones for kind in _kinds_from_envelope(project, zone)}
    for kind, name in _SURFACE_NAMES.items():
        stated = getattr(envelope, kind)
        if kind in kinds and isinstance(stated, Construction) and stated == getattr(start, kind):
            yield Unset(f"envelope.{kind}", name, Quantity(stated.u_w_per_m2k or 0, "u_value"))
    by_weight = any(
        isinstance(stated := getattr(envelope, kind), Construction) and not (stated.layers or stated.mass)
        for kind in kinds - {"window"}
    )
    if by_weight and envelope.physics != "air" and envelope.mass == start.mass:
        yield Unset("envelope.mass", "Weight of the building", envelope.mass)


def _kinds_from_envelope(project: Project, zone: Zone) -> set[SurfaceKind]:
    """The kinds of the zone's surfaces that may take their construction from the envelope."""
    if zone.surfaces is not None:
        return {surface.kind for surface in zone.surfaces if surface.construction is None}
    others = {other.storey for other in project.zones if other is not zone}
    present = {
        "window": zone.window_to_wall > 0 or any(facade.window_to_wall for facade in zone.facades or ()),
        "interior_wall": zone.storey in others,
        "interior_floor": zone.storey + 1 in others,
    }
    return {kind for kind in _SURFACE_NAMES if present.get(kind, True)}


def _zones(project: Project) -> Iterator[Unset]:
    if not any(zone.air_changes_per_hour or zone.ventilation_l_per_s for zone in project.zones):
        yield Unset("zones.air_changes_per_hour", "Infiltration and ventilation", "none")
    if not any(zone.internal_gains_w_per_m2 for zone in project.zones):
        yield Unset("zones.internal_gains_w_per_m2", "Internal gains", "none")


def _span(values: list[float]) -> str:
    return " to ".join(f"{value:g}" for value in dict.fromkeys((min(values), max(values))))
