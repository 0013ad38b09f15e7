"""Importing a model against one with a tenth of its surfaces."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from core.readers.models import import_model

from .timing import Row, medians, seconds, slower

Room = tuple[int, int, int]
Corners = list[tuple[int, int, int]]
_SIDE_M = 4
_STEPS = {"Wall": [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0)], "Roof": [(0, 0, 1)], "Floor": [(0, 0, -1)]}
_LAYERS = {"Board": (0.013, 0.16, 800, 1090), "Wool": (0.1, 0.04, 30, 840), "Concrete": (0.2, 1.7, 2300, 880)}


def _faces(size: Room) -> Iterator[tuple[Room, Room | None, str, Corners]]:
    """Of a block of cubes: each room, the one beyond, the kind of face and its corners. Shared ones once."""
    rooms = dict.fromkeys(product(*map(range, size)))
    for room, (kind, steps) in product(rooms, _STEPS.items()):
        for step in steps:
            beyond = (room[0] + step[0], room[1] + step[1], room[2] + step[2])
            if beyond in rooms and sum(step) < 0:
                continue
            axis, corners = [abs(it) for it in step].index(1), []
            for across, up in ((0, 0), (1, 0), (1, 1), (0, 1))[:: sum(step)]:
                offset = {axis: int(sum(step) > 0), (axis + 1) % 3: across, (axis + 2) % 3: up}
                x, y, z = (_SIDE_M * (room[it] + offset[it]) for it in range(3))
                corners.append((x, y, z))
            yield room, beyond if beyond in rooms else None, kind, corners


def _name(room: Room | None) -> str:
    return "Room-{}-{}-{}".format(*room) if room else ""


def block_idf(size: Room) -> bytes:
    objects = [f"Material,{name},Rough,{','.join(map(str, values))}" for name, values in _LAYERS.items()]
    objects += [
        "Construction,Outer,Wool,Concrete,Board",
        "Construction,Inner,Board,Concrete,Board",
        "Schedule:Compact,Use,,Through: 12/31,For: AllDays,Until: 8:00,0.1,Until: 18:00,1,Until: 24:00,0.1",
    ]
    for x, y, z in product(*map(range, size)):
        name = _name((x, y, z))
        objects += [f"Zone,{name}", f"Lights,{name} lights,{name},Use,Watts/Area,,10"]
    for number, (room, beyond, kind, corners) in enumerate(_faces(size)):
        boundary = "Zone" if beyond else "Ground" if kind == "Floor" else "Outdoors"
        objects.append(
            f"BuildingSurface:Detailed,S{number},{kind},{'Inner' if beyond else 'Outer'},{_name(room)},,"
            f"{boundary},{_name(beyond)},,,,4,{','.join(str(value) for it in corners for value in it)}"
        )
    return "".join(f"{text};\n" for text in objects).encode()


def block_gbxml(size: Room) -> bytes:
    spaces = "".join(f'<Space id="{_name((x, y, z))}"/>' for x, y, z in product(*map(range, size)))
    surfaces = []
    for number, (room, beyond, kind, corners) in enumerate(_faces(size)):
        outer = {"Wall": "ExteriorWall", "Roof": "Roof", "Floor": "SlabOnGrade"}[kind]
        stated = ("InteriorWall" if kind == "Wall" else "Ceiling") if beyond else outer
        sides = "".join(f'<AdjacentSpaceId spaceIdRef="{_name(side)}"/>' for side in (room, beyond) if side)
        points = ("".join(f"<Coordinate>{value}</Coordinate>" for value in corner) for corner in corners)
        loop = "".join(f"<CartesianPoint>{point}</CartesianPoint>" for point in points)
        surfaces.append(
            f'<Surface id="S{number}" surfaceType="{stated}">{sides}'
            f"<PlanarGeometry><PolyLoop>{loop}</PolyLoop></PlanarGeometry></Surface>"
        )
    return f"<gbXML><Campus><Building>{spaces}</Building>{''.join(surfaces)}</Campus></gbXML>".encode()


def rows() -> Iterator[Row]:
    # Both have the same cross-section, so that zones grow as surfaces do.
    sizes = (43, 5, 2), (4, 5, 2)
    many, few = (sum(1 for _ in _faces(size)) for size in sizes)
    for name, write in (("IDF", block_idf), ("gbXML", block_gbxml)):
        jobs = (partial(seconds, partial(import_model, write(size), name)) for size in sizes)
        large_s, small_s = medians(*jobs, repeats=7)
        yield slower(f"Importing {name} with {many:,} surfaces, against {few:,}", large_s, small_s, 12)
