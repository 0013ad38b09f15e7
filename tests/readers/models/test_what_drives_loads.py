"""Small models against what EnergyPlus 25.2, the gbXML schema and ISO 13370 make of them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.building.surfaces import survey
from core.conditions.weather.source import placed
from core.project import edited
from core.project.schedules import sample
from core.readers.models.layers import resistance_of, soil_under_floor
from tests.readers.models.samples import (
    EAST,
    WEST,
    gbxml,
    ids,
    imported,
    shared_m2,
    sides,
    xml_room,
    xml_surface,
)

FOLDER = Path(__file__).parent.parent / "faults" / "models"
WEEK = pd.date_range("2024-01-08", periods=168, freq="h")
AT_WORK = (WEEK.day_of_week < 5) & (WEEK.hour >= 8) & (WEEK.hour < 18)


def model(name, old="", new=""):
    text = next(FOLDER.glob(f"{name}.*")).read_text()
    assert old in text
    return imported(text.replace(old, new))


def area_m2(result, kind):
    return sum(one.area_m2 for zone in result.project.zones for one in zone.surfaces if one.kind == kind)


def said(result, id):
    return next(notice.message for notice in (*result.assumed, *result.left_out) if notice.id == id)


@pytest.mark.parametrize(
    ("name", "l_per_s"),
    [
        ("ep_night_flush", 0),
        ("ep_template_hours", 100 * AT_WORK),
        ("ep_template_heat_pump", 100 * AT_WORK),
        ("ep_template_vrf", 100 * AT_WORK),
        ("ep_template_default_oa", 94.4 * AT_WORK),
        ("ep_ideal_availability", 100 * AT_WORK),
        ("ep_ideal_recovery", 20),
        ("gbx_oa_schedule", 100),
        ("gbx_oa_per_zone", 100 * AT_WORK),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_ventilation(name, l_per_s):
    np.testing.assert_allclose(sample(model(name).project.zones[0].ventilation_l_per_s, WEEK), l_per_s)


def test_limits_on_ventilation_and_cycling_fans_are_named():
    assert "Flush" in said(model("ep_night_flush"), "free_cooling")
    mild = model("ep_night_flush", "-100,,100,,1,,16,,26", "18,,100,,1,,-20,,35")
    assert mild.project.zones[0].ventilation_l_per_s == 333.3 and "Flush" in said(mild, "ventilation_limits")
    assert "SA" in said(model("ep_template_hours", "autosize,On,", "autosize,Off,"), "cycling_fans")
    assert "cycling_fans" not in ids(model("ep_template_hours").assumed)


def test_equipment_that_is_off_holds_no_setpoint():
    by_day, never_cools = model("ep_ideal_availability").project.zones
    np.testing.assert_array_equal(sample(by_day.heating_setpoint_c, WEEK) == 21, AT_WORK)
    assert (never_cools.heating_setpoint_c, never_cools.cooling_setpoint_c) == (21, None)


@pytest.mark.parametrize(
    ("name", "old", "new", "w_per_k"),
    [
        ("ep_mix_two_doors", "", "", 144.7),
        ("ep_mix_both_ways", "", "", 241.2),
        ("ep_mix_both_ways", "ZoneCrossMixing", "ZoneMixing", 120.6),
        ("ep_mix_delta", "", "", 0),
        ("ep_mix_delta", "M1,A,On,Flow/Zone,0.1,,,,B", "M1,B,On,Flow/Zone,0.1,,,,A", 120.6),
    ],
)
def test_mixing(name, old, new, w_per_k):
    assert sum(link.conductance_w_per_k for link in model(name, old, new).project.links) == w_per_k


def test_a_floor_over_a_stated_temperature_has_no_soil():
    project = model("ep_other_side").project
    floor = next(one for one in survey(project).surfaces if one.beyond == "ground")
    assert project.envelope.ground_temperature_c == 21
    assert 1 / floor.u_w_per_m2k == pytest.approx(0.15 / 1.95 + 1 / 8 + 0.13)


@pytest.mark.parametrize(("width_m", "shortfall"), [(10, 0.15), (20, 0.25), (40, 0.33)])
def test_a_bare_slab_follows_the_logarithmic_branch(width_m, shortfall):
    """The branch for insulated slabs falls short of it by these shares."""
    slab = 0.15 / 1.95
    as_insulated = slab + 0.13 + (0.457 * width_m + 0.3) / 2
    whole = slab + 0.13 + soil_under_floor(width_m * 20, 40, slab)
    assert 1 - whole / as_insulated == pytest.approx(shortfall, abs=0.005)


@pytest.mark.parametrize(("days", "ground_c"), [(365, 23), (30, 10)])
def test_a_years_weather_gives_the_ground(days, ground_c):
    hours = pd.date_range("2023-01-01", periods=24 * days, freq="h")
    weather = pd.DataFrame({"outdoor (°C)": 23 - 6 * np.cos(2 * np.pi * np.arange(len(hours)) / 8760)}, hours)
    files = {"tampa.csv": weather.round(2).to_csv(index_label="time").encode()}
    project = edited(model("ep_kiva").project, {"weather": {"file": "tampa.csv"}}, files)
    assert placed(project)[0].envelope.ground_temperature_c == ground_c


def test_the_ground_is_warm_in_florida():
    result = model("gbx_studs")
    assert result.project.envelope.ground_temperature_c == pytest.approx(22, abs=1)
    assert "ground_by_weather" in ids(result.assumed) & ids(model("ep_kiva").assumed) & ids(
        model("ep_ffactor").assumed
    )


@pytest.mark.parametrize(
    ("name", "construction", "u"),
    [("ep_gas_mixture", "Mixed", 1.39), ("ep_gas_mixture", "Pure", 1.36), ("gbx_low_e_panes", "win", 1.4)],
)
def test_glazing_from_its_panes_and_gases(name, construction, u):
    assert model(name).project.constructions[construction].u_w_per_m2k == pytest.approx(u, rel=0.03)


def test_an_openings_own_values_stand_before_its_types():
    for result in (
        model("gbx_opening_values"),
        model("gbx_opening_values", '"FixedWindow" ', '"FixedWindow" windowTypeIdRef="win"'),
    ):
        (window,) = (one for one in result.project.constructions.values() if one.shgc)
        assert (window.u_w_per_m2k, window.shgc) == (5.8, 0.25)


def test_studs_and_batts_are_parallel_paths():
    assert resistance_of(model("gbx_studs").tables["constructions"]["wall"]["layers"]) == pytest.approx(1.6)


def test_a_blower_door_in_air_changes_or_as_an_area():
    assert model("gbx_blower_ach").project.zones[0].air_changes_per_hour == 0.3
    leaky = model("gbx_blower_area")
    l_per_s = 8 * 929.03 * (0.000145 * 10 + 0.000174 * 16) ** 0.5
    assert leaky.project.zones[0].air_changes_per_hour == pytest.approx(l_per_s * 3.6 / 300, rel=0.01)


@pytest.mark.parametrize(
    "name",
    [
        "plain_wall_types",
        "repeated_partition",
        "floor_beside_itself",
        "condition_unknown",
        "named_constructions",
    ],
)
def test_two_rooms_however_they_are_labelled(name):
    result = model(name)
    assert (result.model.exterior_wall_area_m2, result.model.interzone_area_m2) == (90, 15)
    assert [area_m2(result, kind) for kind in ("ground_floor", "roof", "interior_wall")] == [50, 50, 15]
    assert all(zone.equipped for zone in result.project.zones) and "not_enclosed" not in ids(result.assumed)


def test_unlabelled_surfaces_between_spaces_are_shared_and_the_rest_outer():
    boxes = {"w": WEST, "e": EAST, "up": (0, 0, 3, 4, 5, 6)}
    surfaces = "".join(
        xml_surface(f"{id}-{side}", "Unknown", corners, id)
        for id, box in boxes.items()
        for side, corners in sides(box).items()
    )
    result = imported(gbxml("".join(f'<Space id="{id}"/>' for id in boxes), surfaces))
    assert sorted(shared_m2(result.project).values()) == [15, 20]
    assert [area_m2(result, kind) for kind in ("ground_floor", "roof", "exterior_wall")] == [50, 50, 144]


def test_a_partition_repeated_from_its_other_side_counts_once():
    east = (4.1, 0, 0, 10, 5, 3)
    surfaces = xml_room("w", WEST, ["east"]) + xml_room("e", east, ["west"])
    surfaces += xml_surface("a", "InteriorWall", sides(WEST)["east"], "w", "e")
    surfaces += xml_surface("b", "InteriorWall", sides(east)["west"], "e", "w")
    assert imported(gbxml('<Space id="w"/><Space id="e"/>', surfaces)).model.interzone_area_m2 == 15
