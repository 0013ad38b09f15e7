"""Small models, written out in each format. Rooms are boxes: (x0, y0, z0, x1, y1, z1)."""

from core.building.surfaces import survey
from core.readers.models import import_model

WEST, EAST = (0, 0, 0, 4, 5, 3), (4, 0, 0, 10, 5, 3)
LIBRARY = """
Material, Brick, Rough, 0.1, 0.5, 1800, 900, 0.9, 0.8;  ! a comment; with a semicolon, and a comma
Material:NoMass, Wool, Rough, 2;
WindowMaterial:SimpleGlazingSystem, Glass, 1.8, 0.5;
Construction, Wall, Brick, Wool;
Construction, Pane, Glass;
"""


def sides(box):
    """Each face's corners, anticlockwise from outside."""
    x0, y0, z0, x1, y1, z1 = box
    ring = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    walls = {
        name: [(*start, z1), (*start, z0), (*end, z0), (*end, z1)]
        for name, start, end in zip(
            ("south", "east", "north", "west"), ring, ring[1:] + ring[:1], strict=True
        )
    }
    return walls | {"floor": [(*at, z0) for at in ring[::-1]], "roof": [(*at, z1) for at in ring]}


def flat(corners):
    return ",".join(str(value) for corner in corners for value in corner)


def idf_room(name, box, zone="", space="", **beyond):
    """`beyond` gives a side's boundary and its object. A side given as None is left out."""
    text = f"Zone,{name},{zone};\n"
    for side, corners in sides(box).items():
        if boundary := beyond.get(side, "Ground," if side == "floor" else "Outdoors,"):
            kind = side if side in ("floor", "roof") else "wall"
            text += f"BuildingSurface:Detailed,{name} {side},{kind},Wall,{name},{space},{boundary},,,,"
            text += f"4,{flat(corners)};\n"
    return text


WINDOW = [(1, 0, 2), (1, 0, 1), (3, 0, 1), (3, 0, 2)]
TWO_ROOMS = (
    LIBRARY
    + idf_room("West", WEST, east="Surface,East west")
    + idf_room("East", EAST, west="Surface,West east")
    + f"FenestrationSurface:Detailed,Light,Window,Pane,West south,,,,1,4,{flat(WINDOW)};\n"
)


def loop(corners, scale=1):
    points = ("".join(f"<Coordinate>{value * scale}</Coordinate>" for value in corner) for corner in corners)
    inner = "".join(f"<CartesianPoint>{point}</CartesianPoint>" for point in points)
    return f"<PlanarGeometry><PolyLoop>{inner}</PolyLoop></PlanarGeometry>"


def xml_surface(id, kind, corners, *spaces, inner="", scale=1):
    adjacent = "".join(f'<AdjacentSpaceId spaceIdRef="{space}"/>' for space in spaces)
    head = f'<Surface id="{id}" surfaceType="{kind}" constructionIdRef="wall">'
    return f"{head}{adjacent}{loop(corners, scale)}{inner}</Surface>\n"


def xml_room(id, box, without=(), scale=1):
    kinds = {"floor": "RaisedFloor", "roof": "Roof"}
    return "".join(
        xml_surface(f"{id}-{side}", kinds.get(side, "ExteriorWall"), corners, id, scale=scale)
        for side, corners in sides(box).items()
        if side not in without
    )


def gbxml(spaces, surfaces, rest="", root='lengthUnit="Meters"', campus=""):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<gbXML xmlns="http://www.gbxml.org/schema" {root}>'
        f'<Campus id="c">{campus}<Building id="b">{spaces}</Building>\n{surfaces}</Campus>{rest}</gbXML>'
    )


def xml_two_rooms(west="", between="", scale=1, **parts):
    """`west` goes in the first space, and `between` in the wall that the two share."""
    spaces = (
        f'<Space id="w" zoneIdRef="z"><Name>Café</Name>{west}</Space>'
        '<Space id="e" zoneIdRef="z"><Name>East</Name></Space>'
    )
    shared = xml_surface("shared", "InteriorWall", sides(WEST)["east"], "w", "e", inner=between, scale=scale)
    return gbxml(
        spaces, xml_room("w", WEST, ["east"], scale) + xml_room("e", EAST, ["west"], scale) + shared, **parts
    )


def imported(text, **options):
    return import_model(text.encode(), "model", **options)


def zone(text, number=0):
    return imported(text).project.zones[number]


def ids(notices):
    return {notice.id for notice in notices}


def shared_m2(project):
    names = project.zone_names
    surfaces = [surface for surface in survey(project).surfaces if surface.neighbour is not None]
    return {(names[it.zone], names[it.neighbour]): round(it.area_m2, 2) for it in surfaces}
