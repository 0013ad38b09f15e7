"""A drawing as the list of surfaces that a model would state, and what looks like a slip of the pen."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..messages import Notice, Quantity, Setting, listed
from ..project.fabric import Zone
from ..project.schema import Project
from ..project.surfaces import Facade, Outside, SurfaceKind
from .geometry import NEAR_MISS_M, Geometry

FACADE_WITHIN_DEG = 20


class Piece(NamedTuple):
    """The fields of `StatedSurface`, with zones by number."""

    zone: int
    kind: SurfaceKind
    beyond: int | Outside
    area_m2: float
    azimuth_deg: float | None = None
    tilt_deg: float | None = None
    construction: str | None = None
    copies: int | None = None
    shaded: bool = False


def drawn_pieces(project: Project, geometry: Geometry) -> Iterator[Piece]:
    ground_storey = max(0, min(zone.storey for zone in project.zones))
    for index, zone in enumerate(project.zones):
        if zone.drawn:
            yield from _walls(index, zone, geometry)
            yield from _roof(index, zone, geometry.roof_m2[index])
            below = zone.below or ("ground" if zone.storey <= ground_storey else "outdoors")
            yield Piece(index, "ground_floor", below, geometry.unsupported_m2[index])
    for (first, second), area in geometry.shared_wall_m2.items():
        yield Piece(first, "interior_wall", second, area)
    for (lower, upper), area in geometry.shared_floor_m2.items():
        yield Piece(upper, "interior_floor", lower, area)


def facade_facing(zone: Zone, azimuth_deg: float) -> Facade | None:
    """What the zone states of its walls that face this way in the plan."""

    def apart(facade: Facade) -> float:
        return abs((facade.azimuth_deg - azimuth_deg + 180) % 360 - 180)

    nearest = min(zone.facades, key=apart, default=None)
    return nearest if nearest and apart(nearest) <= FACADE_WITHIN_DEG else None


def wall_facing(zone: Zone, azimuth_deg: float) -> tuple[Outside, float, str | None]:
    """What lies beyond a drawn zone's outer wall, the share of it that is glazed, and its construction."""
    facade = facade_facing(zone, azimuth_deg) or Facade(azimuth_deg=0)
    beyond = facade.beyond or zone.beside or "outdoors"
    usual = zone.window_to_wall if beyond == "outdoors" else 0.0
    return beyond, usual if facade.window_to_wall is None else facade.window_to_wall, facade.construction


def _walls(index: int, zone: Zone, geometry: Geometry) -> Iterator[Piece]:
    for azimuth, length in geometry.facades[index].items():
        beyond, glazed, construction = wall_facing(zone, azimuth)
        area = length * geometry.height_m[index]
        yield Piece(index, "exterior_wall", beyond, area * (1 - glazed), azimuth, construction=construction)
        yield Piece(index, "window", "outdoors", area * glazed, azimuth)


def _roof(index: int, zone: Zone, plan_m2: float) -> Iterator[Piece]:
    tilt = zone.roof_tilt_deg or 0.0
    hipped = [0.0, 90.0, 180.0, 270.0] if tilt else [0.0]
    slopes = hipped if zone.roof_azimuth_deg is None else [zone.roof_azimuth_deg]
    area = plan_m2 / math.cos(math.radians(tilt)) / len(slopes)
    return (Piece(index, "roof", zone.above or "outdoors", area, azimuth, tilt) for azimuth in slopes)


def drawing_notices(project: Project, geometry: Geometry) -> Iterator[Notice]:
    names = project.zone_names
    for first, second in geometry.near_misses:
        yield Notice(
            "zones_nearly_touch",
            "{zones} are less than {gap} apart, so the walls between them count as exterior. "
            "If they share a wall, draw both to its centre line.",
            zones=listed([names[first], names[second]]),
            gap=Quantity(NEAR_MISS_M, "length"),
        )
    found: dict[str, list[str]] = defaultdict(list)
    for index, zone in enumerate(project.zones):
        facades = [facade_facing(zone, azimuth) for azimuth in geometry.facades[index]]
        unstated = [facade for facade in facades if not (zone.beside or (facade and facade.beyond))]
        for id, holds in (
            ("storey_skipped", index in geometry.over_a_gap and zone.below is None),
            ("zones_not_joined", index in geometry.beside_imported),
            ("basement_faces_outdoors", zone.storey < 0 and unstated),
            ("facade_unused", any(facade not in facades for facade in zone.facades)),
        ):
            found[id] += [zone.name] if holds else []
    beside = Setting('beside = "ground"', "what lies beyond them to ground")
    for id, sentence in _SLIPS.items():
        if found[id]:
            yield Notice(id, sentence, zones=listed(found[id]), beside=beside)


_SLIPS = {
    "storey_skipped": "The storey under {zones} is empty there, so no heat passes to the zones further "
    "down. Storeys count up in ones: renumber them, or draw the one between.",
    "zones_not_joined": "{zones} is drawn against imported zones, which it does not join: its walls there "
    "count as exterior. Add a door or a link, or add the zone to the model and import that again.",
    "basement_faces_outdoors": "The walls of {zones} are below the ground storey but face outdoor air. "
    "If they are buried, set {beside}.",
    "facade_unused": "A facade of {zones} faces a way that none of its outer walls do, so it is not used. "
    "Remove it or correct its azimuth.",
}
