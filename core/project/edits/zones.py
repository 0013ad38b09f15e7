"""Changes for `edited` that add, alter and delete zones, so that whatever names a zone follows."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from ...messages import InputError
from ...messages.units import Unit
from ..checks import folded
from ..fabric import DRAWN_KEYS, EMITTER_KEYS, IMPORTED_KEYS, EmitterKind, Zone
from ..schema import Project
from .references import following

Changes = dict[str, Any]
Outline = Sequence[Sequence[float]]

_SETPOINTS = {"heating_setpoint_c", "cooling_setpoint_c"}
# What belongs to one room, or grows with its size. Everything else carries over to the next.
_NOT_INHERITED = {
    *("role", "initial_temperature_c", "height_m", "multiplier", *DRAWN_KEYS, *IMPORTED_KEYS),
    *("heating_capacity_kw", "cooling_capacity_kw", "ventilation_l_per_s", "supply_l_per_s", "furniture_m2"),
}
_FIRST_ZONE = {
    "heating_setpoint_c": 21.0,
    "cooling_setpoint_c": 24.0,
    "internal_gains_w_per_m2": 5.0,
    "air_changes_per_hour": 0.4,
    "window_to_wall": 0.2,
}
_NEW_ZONE_M = 5.0


def add_zones(project: Project, zones: Iterable[Mapping[str, Any]]) -> Changes:
    """Each has `name`, `polygon_m` and `storey`, and is run like the zone named by `like`, or the nearest."""
    added = []
    for zone in zones:
        own = {key: zone[key] for key in ("name", "polygon_m", "storey")}
        model = next((other for other in project.zones if other.name == zone.get("like")), None)
        inherited = _inherited(project, zone["polygon_m"], zone["storey"])
        buried = {"beside": "ground"} if zone["storey"] < 0 else {}
        keys = model.model_dump(exclude={"beside", "below"}) if model else inherited
        added.append(keys | own | buried)
    return {"zones": [*project.to_dict()["zones"], *added]}


def with_emitter(indexes: Iterable[int], kind: EmitterKind) -> Changes:
    """These zones get that kind of emitter, with its own defaults."""
    keys: Changes = {"emitter": kind} | dict.fromkeys(EMITTER_KEYS)
    return {f"zones.{index}.{key}": value for index in indexes for key, value in keys.items()}


def next_zone(project: Project) -> dict[str, Any]:
    """A square room with a free name, against the east side of the building."""
    taken = {folded(name) for name in project.zone_names}
    number = next(number for number in count(len(taken) + 1) if f"zone{number}" not in taken)
    storey = project.zones[-1].storey if project.zones else 0
    corners = [corner for zone in project.zones if zone.storey == storey for corner in zone.polygon_m]
    x, y = max(corners, key=lambda corner: (corner[0], -corner[1]), default=(0.0, 0.0))
    outline = _rectangle((x, y), (x + _NEW_ZONE_M, y + _NEW_ZONE_M))
    return {"name": f"Zone {number}", "polygon_m": outline, "storey": storey}


def change_zones(project: Project, updates: Mapping[str, Mapping[str, Any] | None]) -> Changes:
    """Set keys of zones, by their present names. None in place of the keys deletes the zone."""
    if gone := set(updates) - set(project.zone_names):
        raise InputError('There is no zone "{zone}" any more.', id="unknown_zone", zone=min(gone))
    zones, names = [], {}
    for zone in project.zones:
        if (update := updates.get(zone.name, {})) is None:
            continue
        keys = zone.model_dump() | dict(update)
        if update.get("role", "unconditioned") != "unconditioned" and all(
            keys[key] is None for key in _SETPOINTS
        ):
            inherited = _inherited(project, zone.polygon_m, zone.storey)
            keys |= {key: inherited[key] for key in _SETPOINTS}
        names[zone.name] = keys["name"] = (keys["name"] or "").strip()
        zones.append({key: value for key, value in keys.items() if value is not None})
    for surface in (surface for zone in zones for surface in zone.get("surfaces", ())):
        # Without its neighbour, a stated surface still stores heat.
        surface["neighbour"] = names.get(surface["neighbour"])
    return {"zones": zones, **following(project, names)}


def corners_text(outline: Outline, length: Unit) -> str:
    """Such as "0, 0; 5, 0; 5, 4"."""
    return "; ".join(", ".join(_coordinate_text(value, length) for value in corner) for corner in outline)


def parse_corners(text: str, length: Unit, project: Project) -> list[tuple[float, float]]:
    """The inverse of `corners_text`. Two corners make a rectangle."""
    try:
        numbers = [float(word) for word in re.findall(r"[^\s,;()\[\]]+", text.replace("−", "-"))]
    except ValueError:
        numbers = []
    if len(numbers) < 4 or len(numbers) % 2:
        remedy = 'Give x, y pairs such as "0, 0; 5, 0; 5, 4", or two for a rectangle.'
        raise InputError("The corners cannot be read. {remedy}", id="unreadable_corners", remedy=remedy)
    # A number that was only rounded for display stands for the exact coordinate.
    in_use = [value for zone in project.zones for corner in zone.polygon_m for value in corner]
    exact = {float(_coordinate_text(value, length)): value for value in in_use}
    metres = [exact.get(number, round(length.from_display(number), 6)) for number in numbers]
    corners = list(zip(metres[::2], metres[1::2], strict=True))
    return _rectangle(*corners) if len(corners) == 2 else corners


def _coordinate_text(metres: float, length: Unit) -> str:
    return f"{round(length.to_display(metres), length.decimals + 1):z.12g}"


def _rectangle(first: tuple[float, float], opposite: tuple[float, float]) -> list[tuple[float, float]]:
    return [first, (opposite[0], first[1]), opposite, (first[0], opposite[1])]


def _inherited(project: Project, outline: Outline, storey: int) -> dict[str, Any]:
    def remoteness(zone: Zone) -> tuple[int, float]:
        apart = np.mean(zone.polygon_m, axis=0) - np.mean(outline, axis=0)
        return abs(zone.storey - storey), float(np.hypot(*apart))

    nearest = min((zone for zone in project.zones if zone.equipped), key=remoteness, default=None)
    if nearest is None:
        return dict(_FIRST_ZONE)
    # A core zone's lack of windows says nothing about a new room on the outside.
    glazing = nearest.window_to_wall or max(zone.window_to_wall for zone in project.zones)
    return nearest.model_dump(exclude=_NOT_INHERITED) | {"window_to_wall": glazing}
