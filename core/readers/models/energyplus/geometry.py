"""EnergyPlus's zones and surfaces, in the building's own axes."""

import math
from dataclasses import dataclass, field

from ....project.surfaces import Outside
from ..model import Face, FaceKind, Model, Opening, Space
from ..polygons import FARTHEST_M, Point, Polygon, enclosed_m3
from .constructions import construction_of
from .fields import DETAILED, FIELDS, INSETS, SIMPLE
from .objects import Object, Objects

_SIMPLE_BOUNDARIES = {
    "exterior": "outdoors",
    "roof": "outdoors",
    "adiabatic": "adiabatic",
    "interzone": "interzone",
}
_KINDS: dict[str, FaceKind] = {"wall": "wall", "floor": "floor", "roof": "ceiling", "ceiling": "ceiling"}


@dataclass
class Room:
    """What loads are stated per: a zone, or a Space in it."""

    zone: int
    floor_m2: float = 0.0
    volume_m3: float = 0.0
    outer_m2: float = 0.0
    outer_wall_m2: float = 0.0
    middle_m: float = 0.0
    people: float = 0.0


@dataclass
class Layout:
    """The zones and Spaces by name, and where each zone lies."""

    objects: Objects
    rooms: dict[Object, Room] = field(default_factory=dict)
    buried: list[tuple[Object, Face]] = field(default_factory=list)
    """The surfaces that meet the ground or a stated temperature."""

    def zone(self, user: Object, name: str) -> Object:
        return self.objects.needed(user, name, "zone", "zone")

    def rooms_of(self, user: Object, field: str = "zone_name") -> list[Room]:
        """Those that a field names, itself or by a list."""
        found = self.objects.needed(user, user[field], "zone", "zone", "zonelist", "space", "spacelist")
        if found in self.rooms:
            return [self.rooms[found]]
        member = found.type.removesuffix("list")
        return [self.rooms[self.objects.needed(found, name, member, member)] for name in found.rest if name]


def read_geometry(objects: Objects, model: Model) -> Layout:
    layout, zones = Layout(objects), objects.of("zone")
    for number, zone in enumerate(zones):
        if objects.named(zone.name, "zone") is not zone:
            raise zone.fault("has no name of its own")
        layout.rooms[zone] = Room(number)
        model.spaces.append(Space(zone.name, multiplier=round(zone.positive("multiplier", 1)) or 1))
    for part in objects.of("space"):
        layout.rooms[part] = Room(layout.rooms[layout.zone(part, part["zone_name"])].zone)
    for group in objects.of("zonegroup"):
        for room in layout.rooms_of(group, "zone_list_name"):
            model.spaces[room.zone].multiplier *= round(group.positive("zone_list_multiplier", 1)) or 1
    _read_faces(layout, model)
    for zone, space, shell in zip(zones, model.spaces, model.shells(), strict=True):
        if not shell:
            raise zone.fault("has no surfaces")
        _measure(zone, layout.rooms[zone], space, shell)
    for part in objects.of("space"):
        room = layout.rooms[part]
        whole = layout.rooms[zones[room.zone]]
        room.floor_m2, room.middle_m = max(part.number("floor_area", 0), 0) or room.floor_m2, whole.middle_m
        room.volume_m3 = max(part.number("volume", 0), 0) or whole.volume_m3 * room.floor_m2 / (
            whole.floor_m2 or 1
        )
    for mass in objects.of("internalmass"):
        for room in layout.rooms_of(mass, "space_name" if mass["space_name"] else "zone_name"):
            thing = construction_of(mass, objects, model), mass.positive("surface_area")
            model.spaces[room.zone].masses.append(thing)
    return layout


def _measure(zone: Object, room: Room, space: Space, shell: list[Polygon]) -> None:
    bottom, top = min(face.bottom_m for face in shell), max(face.top_m for face in shell)
    under = sum(face.area_m2 for face in shell if face.faces_down)
    area, volume, height = (max(zone.number(key, 0), 0) for key in ("floor_area", "volume", "ceiling_height"))
    space.area_m2 = room.floor_m2 = area or room.floor_m2 or under
    volume = volume or height * room.floor_m2 or enclosed_m3(shell) or room.floor_m2 * (top - bottom)
    space.volume_m3, room.volume_m3, room.middle_m = volume, volume, (bottom + top) / 2
    if zone.word("part_of_total_floor_area") == "no":
        space.conditioned = False


class _Axes:
    """World coordinates are turned back by the building's north axis, so that the plan stands square."""

    def __init__(self, objects: Objects) -> None:
        rules = objects.only("globalgeometryrules")
        self.clockwise = rules.word("vertex_entry_direction") == "clockwise"
        self.relative = not rules.word("coordinate_system").startswith(("world", "absolute"))
        self.simple_relative = not rules.word("rectangular_surface_coordinate_system").startswith(("w", "a"))
        self._building_deg = objects.only("building").number("north_axis", 0)
        self.north_deg = self._building_deg if self.relative else 0.0

    def placed(self, corners: list[Point], zone: Object, relative: bool) -> Polygon:
        if relative:
            x0, y0, z0 = (zone.number(f"{axis}_origin", 0) for axis in "xyz")
            corners = _turned(corners, zone.number("direction_of_relative_north", 0))
            corners = [(x + x0, y + y0, z + z0) for x, y, z in corners]
        return Polygon(_turned(corners, self._building_deg * relative - self.north_deg))

    def detailed(self, item: Object, coordinates: list[str], zone: Object) -> Polygon:
        values = [item.as_number(text or "0", "coordinates") for text in coordinates]
        if len(values) % 3 or len(values) < 9 or max(map(abs, values)) > FARTHEST_M:
            raise item.fault("does not have three or more corners, each with x, y and z in metres")
        corners = list(zip(values[::3], values[1::3], values[2::3], strict=True))
        return self.placed(corners[::-1] if self.clockwise else corners, zone, self.relative)

    def simple(self, item: Object, kind: str, zone: Object) -> Polygon:
        x, y, z = (item.number(f"starting_{axis}_coordinate", 0) for axis in "xyz")
        way = (
            item.number("azimuth_angle", 0),
            item.number("tilt_angle", {"wall": 90, "floor": 180}.get(kind, 0)),
        )
        sides = item.positive("length"), item.positive("height" if kind == "wall" else "width")
        return self.placed([*Polygon.rectangle((x, y, z), *way, *sides).corners], zone, self.simple_relative)


def _turned(corners: list[Point], clockwise_deg: float) -> list[Point]:
    if not clockwise_deg:
        return corners
    sin, cos = math.sin(math.radians(clockwise_deg)), math.cos(math.radians(clockwise_deg))
    return [(x * cos + y * sin, y * cos - x * sin, z) for x, y, z in corners]


def _read_faces(layout: Layout, model: Model) -> None:
    objects, axes = layout.objects, _Axes(layout.objects)
    model.envelope["north_deg"] = round(-axes.north_deg % 360, 2)
    faces: dict[Object, Face] = {}
    twins: dict[Object, Object] = {}
    for item in objects.of(*DETAILED, *SIMPLE):
        zone = layout.zone(item, item["zone_name"])
        face = _face(item, zone, layout, axes, model)
        face.beyond, twin = _beyond(item, face, layout)
        faces[item] = face
        if twin is not None and item not in twins:
            twins[twin] = item
        rooms = [zone, *filter(None, [objects.named(item["space_name"], "space")])]
        for room in map(layout.rooms.__getitem__, rooms):
            room.floor_m2 += face.polygon.area_m2 * (face.kind == "floor")
            room.outer_m2 += face.polygon.area_m2 * (face.beyond == "outdoors")
            room.outer_wall_m2 += face.polygon.area_m2 * (face.beyond == "outdoors" and face.kind == "wall")
        if isinstance(face.beyond, int) and twin is None and face.kind == "ceiling":
            layout.rooms[objects.of("zone")[face.beyond]].floor_m2 += face.polygon.area_m2
    for item in objects.of("fenestrationsurface:detailed", *INSETS):
        parent = objects.needed(item, item["building_surface_name"], "surface", *DETAILED, *SIMPLE)
        zone = layout.zone(parent, parent["zone_name"])
        faces[parent].openings.append(_opening(item, faces[parent], zone, axes, objects, model))
    for twin, item in twins.items():
        faces[item].back = faces[twin].polygon
    model.faces += [face for item, face in faces.items() if item not in twins]


def _face(item: Object, zone: Object, layout: Layout, axes: _Axes, model: Model) -> Face:
    stated = item.word("surface_type") or item.type
    if (kind := next((kind for word, kind in _KINDS.items() if stated.startswith(word)), None)) is None:
        raise item.fault('has the surface type "{type}", not Wall, Floor, Roof or Ceiling', type=stated)
    polygon = axes.detailed(item, item.rest, zone) if item.type in DETAILED else axes.simple(item, kind, zone)
    return Face(
        kind,
        layout.rooms[zone].zone,
        "nothing",
        polygon if kind == "wall" else polygon.facing(up=kind == "ceiling"),
        construction_of(item, layout.objects, model),
        shaded=item.word("sun_exposure") == "nosun",
    )


def _beyond(item: Object, face: Face, layout: Layout) -> tuple[int | Outside, Object | None]:
    """What lies beyond, and the surface that is its other side."""
    objects, name = layout.objects, item["outside_boundary_condition_object"]
    boundary = item.word("outside_boundary_condition")
    if item.type in SIMPLE:
        boundary = _SIMPLE_BOUNDARIES.get(item.type.rpartition(":")[2], "ground")
    if boundary == "interzone":
        boundary = "surface" if objects.named(name, *DETAILED, *SIMPLE) else "zone"
    if boundary == "surface" and name:
        twin = objects.needed(item, name, "surface", *DETAILED, *SIMPLE)
        return (
            ("nothing", None)
            if twin is item
            else (layout.rooms[layout.zone(twin, twin["zone_name"])].zone, twin)
        )
    if boundary in ("zone", "space"):
        return layout.rooms[objects.needed(item, name, "zone", boundary, "space")].zone, None
    if boundary in ("adiabatic", "surface"):
        return "nothing", None
    if boundary == "outdoors":
        return "outdoors", None
    if not boundary.startswith(("ground", "foundation", "otherside")):
        raise item.fault('has the outside boundary "{boundary}", which is not known', boundary=boundary)
    other_side = objects.named(name, "surfaceproperty:othersidecoefficients")
    if other_side and other_side.number("external_dry_bulb_temperature_coefficient", 0) >= 0.5:
        face.shaded = True
        return "outdoors", None
    if boundary == "othersideconditionsmodel" and face.kind != "floor" and face.polygon.middle[2] > 0:
        return "outdoors", None
    layout.buried.append((item, face))
    return "ground", None


def _opening(
    item: Object, parent: Face, zone: Object, axes: _Axes, objects: Objects, model: Model
) -> Opening:
    if item.type in INSETS:
        right, up = (item.number(f"starting_{axis}_coordinate", 0) for axis in "xz")
        polygon = parent.polygon.inset(right, up, item.positive("length"), item.positive("height"))
    else:
        coordinates = [item[name] for name in FIELDS[item.type][9:] if name in item.fields] + item.rest
        polygon = axes.detailed(item, coordinates, zone)
    opaque = (item.word("surface_type") or item.type).startswith("door")
    construction = construction_of(item, objects, model)
    return Opening("door" if opaque else "window", polygon, construction, item.positive("multiplier", 1))
