"""Facades and doors as the editor and its tables see them. Edits give changes for `edited`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..messages import InputError
from ..project.fabric import Zone
from ..project.schema import Project
from ..project.surfaces import Door, Facade
from .drawing import facade_facing, wall_facing
from .geometry import measure
from .openings import door_w_per_k
from .surfaces import survey

Row = dict[str, Any]
_COMPASS = ("North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west")


def facade_rows(project: Project) -> list[Row]:
    """The outer walls of each drawn zone, by the way that they face."""
    if not project.zones:
        return []
    geometry, rows = measure(project.zones, project.envelope.storey_height_m), []
    for zone, facades, height in zip(project.zones, geometry.facades, geometry.height_m, strict=True):
        for azimuth, length in sorted(facades.items()):
            beyond, glazed, _ = wall_facing(zone, azimuth)
            bearing = (azimuth - project.envelope.north_deg) % 360
            rows.append(
                {
                    "zone": zone.name,
                    "azimuth_deg": azimuth,
                    "faces": f"{_COMPASS[int(bearing / 45 + 0.5) % 8]} ({bearing:.0f}°)",
                    "area_m2": float(length * height),
                    "beyond": beyond,
                    "window_to_wall": glazed,
                }
            )
    return rows


def restate_facades(project: Project, rows: Sequence[Row]) -> dict[str, Any]:
    """The changes that turn `facade_rows` into `rows`. An emptied cell goes back to the zone's value."""
    edits = [
        (row["zone"], row["azimuth_deg"], {key: row[key] for key in row if row[key] != before[key]})
        for before, row in zip(facade_rows(project), rows, strict=True)
        if row != before
    ]
    return change_facades(project, edits)


def change_facades(project: Project, edits: Iterable[tuple[str, float, Mapping[str, Any]]]) -> dict[str, Any]:
    """Each edit is a zone's name, an azimuth in the plan, and the keys to set on that facade."""
    zones = {zone.name: zone for zone in project.zones}
    for name, azimuth, keys in edits:
        if name in zones:
            zones[name] = _with_facade(zones[name], azimuth, keys)
    return {"zones": [zone.model_dump(exclude_none=True) for zone in zones.values()]}


def _with_facade(zone: Zone, azimuth_deg: float, keys: Mapping[str, Any]) -> Zone:
    old = facade_facing(zone, azimuth_deg)
    new = (old or Facade(azimuth_deg=azimuth_deg)).model_copy(update=keys)
    if keys.get("beyond") not in (None, "outdoors"):
        new = new.model_copy(update={"window_to_wall": None})
    stated = [new] if len(new.model_dump(exclude_none=True)) > 1 else []
    return zone.model_copy(update={"facades": (*(it for it in zone.facades if it is not old), *stated)})


def door_rows(project: Project) -> list[Row]:
    fitting = survey(project).doors if project.doors else ()
    return [
        door.model_dump() | {"w_per_k": door_w_per_k(fits)}
        for door, fits in zip(project.doors, fitting, strict=True)
    ]


def change_door(project: Project, index: int, keys: Mapping[str, Any] | None) -> dict[str, Any]:
    """None in place of the keys removes the door."""
    if not 0 <= index < len(project.doors):
        raise InputError("That door is not there any more.", id="unknown_door")
    changed = [] if keys is None else [project.doors[index].model_dump() | dict(keys)]
    return {"doors": [*project.doors[:index], *changed, *project.doors[index + 1 :]]}


def next_door(project: Project) -> Door:
    """Between two zones that share a wall and have none yet, if there are such."""
    names, taken = project.zone_names, {frozenset(door.zones) for door in project.doors}
    walls = [it for it in survey(project).surfaces if it.kind == "interior_wall"]
    pairs = [(names[wall.zone], names[wall.neighbour]) for wall in walls if wall.neighbour is not None]
    return Door(zones=min(pairs, key=lambda pair: frozenset(pair) in taken, default=(names[0], names[1])))
