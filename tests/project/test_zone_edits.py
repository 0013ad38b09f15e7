import pytest

from core.messages import InputError
from core.messages.units import IP, SI
from core.project import edited, example
from core.project.edits.zones import add_zones, change_zones, corners_text, layout, next_zone, parse_corners


@pytest.fixture
def house():
    return edited(
        example("two_storey_house"),
        {
            "links": [{"zones": ["Downstairs", "Upstairs"], "conductance_w_per_k": 50}],
            "correction.columns": {"down stairs": "T1", "Downstairs setpoint": "SP1", "outdoor": "OAT"},
            "correction.baseline_columns": {"Downstairs": "Old T1"},
            "zones.0.heating_capacity_kw": 6,
        },
    )


def changed(project, updates):
    return edited(project, change_zones(project, updates))


def test_rename_carries_through(house):
    renamed = changed(house, {"Downstairs": {"name": " Hall "}})
    assert (renamed.surfaces[0].zone, renamed.surfaces[0].neighbour) == ("Hall", "Garage")
    assert renamed.links[0].zones == ("Hall", "Upstairs")
    assert renamed.correction.columns == {"Hall": "T1", "Hall setpoint": "SP1", "outdoor": "OAT"}
    assert renamed.correction.baseline_columns == {"Hall": "Old T1"}


def test_two_zones_can_swap_names(house):
    swapped = changed(house, {"Downstairs": {"name": "Garage"}, "Garage": {"name": "Downstairs"}})
    assert swapped.links[0].zones == ("Garage", "Upstairs")


def test_delete_carries_through_and_layout_brings_it_back(house):
    without = changed(house, {"Downstairs": None})
    assert (without.surfaces, without.links, without.correction.columns) == ((), (), {"outdoor": "OAT"})
    assert without.correction.baseline_columns == {}
    assert edited(without, layout(house)) == house


def test_new_zone_is_run_like_the_nearest_conditioned_one(house):
    zone = edited(house, add_zones(house, [next_zone(house)])).zones[-1]
    assert (zone.name, zone.role, zone.polygon_m[0]) == ("Zone 4", "default", (14, 0))
    assert (zone.heating_setpoint_c, zone.internal_gains_w_per_m2, zone.heating_capacity_kw) == (21, 5, None)


def test_first_zone_can_be_controlled_at_once():
    empty = edited(example("paper"), {"zones": None})
    drawn = edited(empty, add_zones(empty, [next_zone(empty)]))
    assert changed(drawn, {"Zone 1": {"role": "controlled"}}).zones[0].heats


def test_conditioning_a_zone_gives_it_setpoints(house):
    assert changed(house, {"Garage": {"role": "controlled"}}).zones[2].heating_setpoint_c == 21


@pytest.mark.parametrize(
    ("update", "words"),
    [
        ({"Garage": {"name": "upstairs"}}, "Duplicate"),
        ({"Garage": {"name": None}}, "empty"),
        ({"Upstairs": {"storey": 0}}, "overlap"),
        ({"Garage": {"polygon_m": [(20, 0), (25, 5), (25, 0), (20, 4)]}}, "crosses"),
        ({"Attic": None}, "no zone"),
    ],
)
def test_refusals(house, update, words):
    with pytest.raises(InputError, match=words):
        changed(house, update)


def test_corners_shown_in_feet_come_back_exactly(house):
    outline = house.zones[2].polygon_m
    assert tuple(parse_corners(corners_text(outline, IP.length), IP.length, house)) == outline


def test_two_corners_make_a_rectangle(house):
    assert parse_corners("(−1, 0) (2, 3)", SI.length, house) == [(-1, 0), (2, 0), (2, 3), (-1, 3)]


@pytest.mark.parametrize("text", ["", "0, 0; 5", "0, 0; five, 5", "0, 0; 5, 0; 5"])
def test_unreadable_corners(house, text):
    with pytest.raises(InputError, match="x, y pairs"):
        parse_corners(text, SI.length, house)
