"""The building as zones and surfaces, whether it was drawn or imported."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..hvac.emitters import emitter_of
from ..messages import InputError, Notice, Wording, listed
from ..project.fabric import Construction, Envelope, SurfaceOverride
from ..project.schema import Project
from ..project.surfaces import Door, Outside, SurfaceKind
from .constructions import u_value
from .drawing import Piece, drawing_notices, drawn_pieces
from .geometry import Geometry, measure
from .openings import door_notices, doors_in_walls

Beyond = int | Outside
_USUAL_TILT_DEG = {"roof": 0.0, "ground_floor": 180.0}
_OUTER: dict[SurfaceKind, Outside] = {
    "exterior_wall": "outdoors",
    "window": "outdoors",
    "roof": "outdoors",
    "ground_floor": "ground",
}


class Facing(NamedTuple):
    """One way that a surface faces the sun. The azimuth is clockwise from true north."""

    azimuth_deg: float
    tilt_deg: float
    share: float


@dataclass(frozen=True)
class Surface:
    """All of one kind and construction between a zone and one thing. Of two storeys, `zone` is the upper."""

    zone: int
    kind: SurfaceKind
    beyond: Beyond
    area_m2: float
    """Of all the zone's copies."""
    u_w_per_m2k: float
    construction: Construction | None
    """None where it is adiabatic."""
    overridden: bool = False
    construction_name: str | None = None
    facing: tuple[Facing, ...] = ()
    screed_m: float = 0.0
    """Above zero in a floor that heats its zone: the depth of the pipes or cables."""

    @property
    def conductance_w_per_k(self) -> float:
        return self.area_m2 * self.u_w_per_m2k

    @property
    def neighbour(self) -> int | None:
        return self.beyond if isinstance(self.beyond, int) else None


@dataclass(frozen=True)
class Building:
    """A zone with a multiplier is here one zone that many times as large."""

    geometry: Geometry
    surfaces: tuple[Surface, ...]
    volume_m3: np.ndarray
    notices: tuple[Notice, ...]
    floor_m2: np.ndarray
    masses: tuple[Surface, ...]
    """Surfaces with nothing beyond. They store heat in their nearer half, and pass none."""
    doors: tuple[Door, ...] = ()
    """The project's, as far as they fit their walls."""
    air_changes_factor: np.ndarray | float = 1.0
    """By zone, its mean over the period at hand."""
    worked_out: dict[Any, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """What all networks of this building share."""

    def area_m2(self, kind: SurfaceKind) -> np.ndarray:
        """Each zone's area of one kind of outer surface."""
        areas = [surface.area_m2 * (surface.kind == kind) for surface in self.surfaces]
        return np.bincount([surface.zone for surface in self.surfaces], areas, len(self.volume_m3))


def survey(project: Project) -> Building:
    """Every surface and volume of the project's building."""
    if not project.zones:
        remedy = Wording("Draw one, or add a [[zones]] table.", "Draw one under Building.")
        raise InputError("The building has no zones. {remedy}", id="no_zones", remedy=remedy)
    geometry = measure(project.zones, project.envelope.storey_height_m)
    pieces = _all_copies(project, [*drawn_pieces(project, geometry), *_stated_pieces(project)])
    merged = list(_merged(project, geometry, pieces))
    masses = tuple(surface for surface in merged if surface.beyond == "nothing" and surface.area_m2 > 0)
    surfaces, unused = _with_overrides(project, (item for item in merged if item.beyond != "nothing"))
    masses += tuple(_unstated_heated_floors(project, geometry, surfaces + masses))
    copies = np.array([zone.multiplier for zone in project.zones])
    prisms = geometry.floor_m2 * geometry.height_m
    volume = np.array([zone.volume_m3 or prism for zone, prism in zip(project.zones, prisms, strict=True)])
    notices = (*drawing_notices(project, geometry), *unused, *_hidden_neighbours(project, masses))
    doors = tuple(doors_in_walls(project, surfaces, geometry.height_m))
    notices += tuple(door_notices(project.doors, doors))
    return Building(geometry, surfaces, volume * copies, notices, geometry.floor_m2 * copies, masses, doors)


def _unstated_heated_floors(
    project: Project, geometry: Geometry, surfaces: tuple[Surface, ...]
) -> Iterator[Surface]:
    """A zone that is heated through a floor that it does not state gets one, which passes no heat down."""
    heated = {surface.zone for surface in surfaces if surface.screed_m and surface.area_m2}
    for number, zone in enumerate(project.zones):
        if number not in heated and (screed_m := emitter_of(zone).screed_m):
            area_m2 = geometry.floor_m2[number] * zone.multiplier
            yield Surface(number, "interior_floor", "nothing", area_m2, 0.0, None, screed_m=screed_m)


def _stated_pieces(project: Project) -> Iterator[Piece]:
    index = {name: number for number, name in enumerate(project.zone_names)}
    for number, zone in enumerate(project.zones):
        if zone.surfaces is None:
            continue
        # Without area, these are there for an override to find.
        yield from (Piece(number, kind, beyond, 0.0) for kind, beyond in _OUTER.items())
        for it in zone.surfaces:
            beyond = index[it.neighbour] if it.neighbour else it.beyond or _OUTER.get(it.kind, "nothing")
            details = it.azimuth_deg, it.tilt_deg, it.construction, it.copies, it.shaded
            yield Piece(number, it.kind, beyond, it.area_m2, *details)


def _all_copies(project: Project, pieces: Iterable[Piece]) -> Iterator[Piece]:
    """Every copy of a zone has its walls. Copies of a storey are stacked, so only the ends meet others."""
    for piece in pieces:
        sides = [piece.zone, piece.beyond] if isinstance(piece.beyond, int) else [piece.zone]
        counts = [project.zones[side].multiplier for side in sides]
        copies = piece.copies or (min(counts) if piece.kind == "interior_floor" else max(counts))
        yield piece if copies == 1 else piece._replace(area_m2=piece.area_m2 * copies)
        if piece.copies is None:
            for side, count in zip(sides, counts, strict=True):
                if count > copies:
                    yield piece._replace(
                        zone=side, beyond="nothing", area_m2=piece.area_m2 * (count - copies)
                    )


def _merged(project: Project, geometry: Geometry, pieces: Iterable[Piece]) -> Iterator[Surface]:
    alike: dict[tuple[int, SurfaceKind, Beyond, str | None], list[Piece]] = defaultdict(list)
    for piece in pieces:
        alike[piece.zone, piece.kind, piece.beyond, piece.construction].append(piece)
        if piece.kind == "ground_floor" and project.zones[piece.zone].drawn:
            # A zone with no outer wall can still be given one by an override.
            alike.setdefault((piece.zone, "exterior_wall", "outdoors", None), [])
            alike.setdefault((piece.zone, "window", "outdoors", None), [])
    for (zone, kind, beyond, name), parts in alike.items():
        construction = project.constructions[name] if name else _usual(project.envelope, kind, beyond)
        area = float(sum(part.area_m2 for part in parts))
        u = u_value(construction, kind, beyond == "ground") if construction and beyond != "nothing" else 0.0
        facing = _facing(project, parts, geometry.facades[zone]) if beyond == "outdoors" else ()
        screed_m = emitter_of(project.zones[zone]).screed_m if kind.endswith("floor") else 0.0
        yield Surface(zone, kind, beyond, area, u, construction, False, name, facing, screed_m)


def _usual(envelope: Envelope, kind: SurfaceKind, beyond: Beyond) -> Construction | None:
    if beyond == "nothing":
        kind = "interior_wall" if kind.endswith(("wall", "window")) else "interior_floor"
    stated = getattr(envelope, kind) or envelope.exterior_wall
    return None if stated == "adiabatic" else stated


def _facing(project: Project, parts: list[Piece], facades: dict[float, float]) -> tuple[Facing, ...]:
    """A wall that states no azimuth faces all ways, and a floor none."""
    north, shares = project.envelope.north_deg, defaultdict[tuple[float, float], float](float)
    sizes = [part.area_m2 for part in parts]
    if not any(sizes):
        # An override may yet give it an area, which then lies as the zone's walls do.
        sizes = [facades.get(part.azimuth_deg or 0.0, 1.0) for part in parts]
    total = sum(sizes)
    for part, size in zip(parts, sizes, strict=True):
        tilt = _USUAL_TILT_DEG.get(part.kind, 90.0) if part.tilt_deg is None else part.tilt_deg
        ways = [0.0, 90.0, 180.0, 270.0] if part.azimuth_deg is None else [part.azimuth_deg]
        if not part.shaded and tilt < 180:
            for azimuth in ways:
                shares[(azimuth - north) % 360 if tilt else 0.0, tilt] += size / total / len(ways)
    return tuple(Facing(*way, share) for way, share in shares.items() if share)


def _with_overrides(
    project: Project, surfaces: Iterable[Surface]
) -> tuple[tuple[Surface, ...], list[Notice]]:
    names = project.zone_names
    groups: dict[Any, list[Surface]] = defaultdict(list)
    for surface in surfaces:
        neighbour = None if surface.neighbour is None else names[surface.neighbour]
        groups[surface.kind, frozenset((names[surface.zone], neighbour))].append(surface)
    unused = []
    for item in project.surfaces:
        if item.identity in groups:
            groups[item.identity] = list(_overridden(project, groups[item.identity], item))
        else:
            unused.append(
                Notice(
                    "override_unused",
                    '"{item.zone}" shares no {kind} with "{beyond}", so its override is not used. '
                    "Remove it, or join the zones by a link.",
                    item=item,
                    kind=item.kind.replace("_", " "),
                    beyond=item.neighbour or "outdoors",
                )
            )
    return tuple(it for group in groups.values() for it in group if it.area_m2 > 0 or it.overridden), unused


def _overridden(project: Project, group: list[Surface], override: SurfaceOverride) -> Iterator[Surface]:
    total = sum(surface.area_m2 for surface in group)
    for surface in [surface for surface in group if surface.area_m2] or group[:1]:
        surface = replace(surface, overridden=True)
        if override.area_m2 is not None:
            surface = replace(surface, area_m2=override.area_m2 * (surface.area_m2 / total if total else 1))
        if name := override.construction:
            named = project.constructions[name]
            u = u_value(named, surface.kind, surface.beyond == "ground")
            surface = replace(surface, construction=named, construction_name=name, u_w_per_m2k=u)
        if (stated := override.u_w_per_m2k) is not None:
            construction = surface.construction or Construction(u_w_per_m2k=stated)
            surface = replace(surface, u_w_per_m2k=stated, construction=construction)
        yield surface


def _hidden_neighbours(project: Project, masses: Iterable[Surface]) -> Iterator[Notice]:
    zones = [project.zones[number] for number in sorted({it.zone for it in masses if it.kind in _OUTER})]
    if pilots := [zone.name for zone in zones if zone.role == "controlled"]:
        yield Notice(
            "pilot_beside_nothing",
            "{zones} borders a part of the building that is not stated. No heat is counted through there, "
            "so the error is understated. Add the zone beyond to count it.",
            zones=listed(pilots),
        )
