import numpy as np
import pytest
import shapely
from shapely import affinity

from core.building.geometry import measure
from core.project import edited, example
from core.project.edits.joining import joined
from tests.plans.samples import ROOMS


def outline(shape):
    return shape.exterior.coords[:-1]


def boxes(**rooms):
    return {name: outline(shapely.box(*room)) for name, room in rooms.items()}


def bounds(outlines):
    return {name: shapely.Polygon(corners).bounds for name, corners in outlines.items()}


def test_rooms_meet_on_the_centre_lines_and_outer_walls_stay():
    assert bounds(joined(boxes(**ROOMS), 0.5)) == {
        "Lounge": (0, 0, 5.2, 6),
        "Study": (5.2, 0, 10, 3),
        "Bedroom": (5.2, 3, 10, 6),
    }


def test_rooms_that_touch_stand_apart_or_meet_at_a_corner_are_left_alone():
    rooms = boxes(a=(0, 0, 4, 4), b=(4, 0, 8, 4), far=(8.6, 0, 12, 4), diagonal=(-4, 4.2, -0.2, 8))
    assert joined(rooms, 0.5) == {}


def test_a_room_in_the_crook_of_another():
    crook = [(0, 0), (10, 0), (10, 10), (5.2, 10), (5.2, 4.8), (0, 4.8)]
    new = joined({"crook": crook, **boxes(room=(0, 5.2, 4.8, 10))}, 0.5)
    assert shapely.Polygon(new["room"]).equals(shapely.box(0, 5, 5, 10))
    assert shapely.Polygon(new["crook"]).area == pytest.approx(75)


def partitioned(random, room, cuts):
    """A floor cut into rooms, with T-junctions and near crossings."""
    axis = int(room[3] - room[1] > room[2] - room[0])
    if not cuts:
        return [room]
    one, other = list(room), list(room)
    one[axis + 2] = other[axis] = room[axis] + random.uniform(0.4, 0.6) * (room[axis + 2] - room[axis])
    return partitioned(random, one, cuts - 1) + partitioned(random, other, cuts - 1)


@pytest.mark.parametrize("seed", range(20))
def test_a_roughly_traced_floor_gets_back_its_shared_walls(seed):
    random = np.random.default_rng(seed)
    rooms, turn = partitioned(random, (0, 0, 24, 16), 4), random.choice([0, 27])

    def floor(insets):
        shapes = (shapely.box(*box) for box in np.array(rooms) + insets * (1, 1, -1, -1))
        return {f"{at}": outline(affinity.rotate(one, turn, (0, 0))) for at, one in enumerate(shapes)}

    def measured(outlines):
        zones = [{"name": name, "polygon_m": corners} for name, corners in outlines.items()]
        return measure(edited(example("paper"), {"zones": zones}).zones)

    true = measured(floor(np.zeros(4)))
    new = joined(floor(random.uniform(0.04, 0.12, (len(rooms), 4))), 0.5)
    found = measured(new)
    assert sum(found.shared_wall_m2.values()) == pytest.approx(sum(true.shared_wall_m2.values()), rel=0.02)
    assert not found.near_misses
    assert joined(new, 0.5) == {}
