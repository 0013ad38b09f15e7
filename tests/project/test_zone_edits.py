import pytest

from core.messages import InputError
from core.messages.units import IP, SI
from core.project import edited, example
from core.project.edits.zones import add_zones, change_zones, corners_text, next_zone, parse_corners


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


def test_delete_carries_through(house):
    without = changed(house, {"Downstairs": None})
    assert (without.surfaces, without.links, without.correction.columns) == ((), (), {"outdoor": "OAT"})
    assert without.correction.baseline_columns == {}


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


@pytest.fixture
def metered(house):
    pair = ["Downstairs", "Upstairs"]
    return edited(
        house,
        {
            "doors": [{"zones": pair}],
            "systems": [{"name": "Downstairs unit", "kind": "single_zone", "zones": pair}],
            "correction.columns": {"Downstairs supply airflow": "F1", "Downstairs unit supply airflow": "F2"},
            "correction.meters": {
                "Both": {"zones": pair},
                "One": {"zones": pair[:1]},
                "All": {"covers": "hvac"},
            },
            "fitted": {"zones": {"Downstairs": {"losses": 2}}, "doors": house.links},
        },
    )


def test_no_table_keeps_a_name_that_is_gone(metered):
    for update in ({"name": "Hall"}, None):
        after = changed(metered, {"Downstairs": update})
        assert "Downstairs" not in repr(after.to_dict()).replace("Downstairs unit", "")


def test_systems_meters_and_the_fit_follow(metered):
    renamed, without = (changed(metered, {"Downstairs": update}) for update in ({"name": "Hall"}, None))
    assert renamed.doors[0].zones == renamed.systems[0].zones == ("Hall", "Upstairs")
    assert renamed.correction.columns == {"Hall supply airflow": "F1", "Downstairs unit supply airflow": "F2"}
    assert renamed.factors.of("Hall").losses == 2
    assert without.systems[0].zones == without.correction.meters["Both"].zones == ("Upstairs",)
    assert list(without.correction.meters) == ["Both", "All"]


def test_a_stated_surface_follows_its_neighbour_and_a_new_room_is_drawn(house):
    wall = {"kind": "interior_wall", "neighbour": "Garage", "area_m2": 9}
    stated = edited(house, {"zones.0.surfaces": [wall], "zones.0.volume_m3": 200, "zones.0.multiplier": 3})
    assert changed(stated, {"Garage": {"name": "Shop"}}).zones[0].surfaces[0].neighbour == "Shop"
    assert changed(stated, {"Garage": None}).zones[0].surfaces[0].neighbour is None
    new = edited(stated, add_zones(stated, [next_zone(stated) | {"storey": -1}])).zones[-1]
    assert (new.drawn, new.multiplier, new.beside) == (True, 1, "ground")
