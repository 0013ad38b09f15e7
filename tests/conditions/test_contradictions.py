"""Inputs that contradict each other are named, and do not pass for a result."""

from datetime import date, datetime

import pytest

from core import simulate
from core.building.opening_edits import door_rows
from core.building.surfaces import survey
from core.conditions.steps import conditions_for
from core.figures.trial import chance_text
from core.figures.verdict import verdict
from core.messages import InputError, Voice
from core.messages.units import IP
from core.planning.trial.design import plan_trial
from core.project import edited, example
from core.project.edits.models import lay_model
from core.project.edits.systems import with_system
from core.project.edits.zones import change_zones
from core.project.energy_units import units_for
from core.project.typical import adopt, typical_constructions
from core.readers.models import import_model
from pages.components.shell.changes import side_effect
from pages.components.shell.history import Work
from tests.buildings import box, project_of
from tests.readers.models.three_offices import model

PAPER, OFFICE = example("paper"), example("five_zone_office")


def ids(notices):
    return {notice.id for notice in notices}


def two_rooms(gap_m, width_m):
    return project_of(
        {"name": "A", "polygon_m": box(0, 0, 5, 4), "heating_setpoint_c": 21, "role": "controlled"},
        {"name": "B", "polygon_m": box(5 + gap_m, 0, 10 + gap_m, 4), "heating_setpoint_c": 21},
        doors=[{"zones": ["A", "B"], "width_m": width_m}],
    )


def test_a_door_passes_only_what_its_wall_allows():
    assert not survey(two_rooms(0, 4)).notices
    apart = simulate(two_rooms(3, 0.9))
    assert "door_without_wall" in ids(apart.warnings) and apart.overestimation == pytest.approx(0, abs=1e-9)
    assert ids(survey(two_rooms(0, 90)).notices) == {"door_without_wall"}
    assert door_rows(two_rooms(0, 90))[0]["w_per_k"] == pytest.approx(
        door_rows(two_rooms(0, 4))[0]["w_per_k"]
    )


def epw(latitude, longitude, offset):
    heading = [f"LOCATION,Town,,,TMY,1,{latitude},{longitude},{offset},100", *["COMMENTS 1,"] * 6]
    heading.append("DATA PERIODS,1,1,Data,Sunday,12/20,12/31")
    rest = "0,80,100000" + ",0" * 25
    hours = (f"2022,12,{day},{hour},0,?,{hour / 4},{rest}" for day in range(20, 32) for hour in range(1, 25))
    return "\n".join([*heading, *hours]).encode()


@pytest.mark.parametrize(
    ("place", "elsewhere"), [((41.98, -87.9, -6), False), ((49.5, 8.5, 1), True), ((25.8, -80.3, -5), True)]
)
def test_weather_from_another_place(place, elsewhere):
    changes = {"weather": {"file": "w.epw"}, "site": {"latitude_deg": 40.4, "longitude_deg": -86.9}}
    notices = conditions_for(edited(PAPER, changes, {"w.epw": epw(*place)})).notices
    assert ("weather_elsewhere" in ids(notices)) == elsewhere


def test_a_cold_snap_promises_nothing_for_july():
    assert "weather_out_of_season" not in ids(conditions_for(PAPER).notices)
    assert "weather_out_of_season" in ids(
        conditions_for(edited(PAPER, {"period.start": datetime(2023, 7, 5)})).notices
    )
    assert chance_text(plan_trial(PAPER, date(2023, 7, 5), 2)) == "Not known"


def test_a_system_without_zones_is_named_and_pays_nothing():
    served = edited(OFFICE, with_system(OFFICE, "Split systems with cycling fans"))
    result = simulate(edited(served, with_system(served, "VAV with reheat")))
    assert "system_without_zones" in ids(result.warnings) and "air handler" not in verdict(result)


def test_a_setback_after_the_period_is_named():
    for day, late in ((5, False), (6, True)):
        result = simulate(edited(PAPER, {"control.strategy": "setback", "control.first_day": day}))
        assert ("setback_after_period" in ids(result.warnings)) == late


def test_an_imported_building():
    tables = import_model(model(), "offices.idf").tables
    marked = {"correction.off_days": [date(2023, 1, 2)]}
    old = edited(PAPER, marked)
    offices = edited(old, lay_model(old, tables))
    assert not offices.correction.off_days
    revised = edited(offices, marked)
    assert edited(revised, lay_model(revised, tables)).correction.off_days

    without = edited(offices, change_zones(offices, {"Middle": None}))
    assert '"West" and "East" shared walls or floors with "Middle"' in side_effect(
        Work(offices), Work(without)
    )

    chosen = typical_constructions("brick", 0, 1)
    typical = survey(edited(offices, adopt(offices, chosen, 0, False, everywhere=True)))
    walls = {surface.u_w_per_m2k for surface in typical.surfaces if surface.kind == "exterior_wall"}
    assert walls == {chosen["exterior_wall"].u_w_per_m2k}


def test_a_page_hears_a_refusal_once_and_without_file_keys():
    def said(changes):
        with pytest.raises(InputError) as refusal:
            edited(OFFICE, changes)
        return Voice("page").say(refusal.value)

    assert len(said({f"zones.{index}.heating_setpoint_c": 500 for index in range(5)}).splitlines()) == 1
    assert said({"surfaces": [{"zone": "East", "kind": "roof", "area_m2": -1}]}).startswith(
        "Area of surface 1:"
    )


def test_a_name_cannot_turn_the_text_beside_it():
    assert edited(PAPER, {"zones.0.name": "Lab\u202e"}).zone_names[0] == "Lab"


def test_ip_gives_a_building_that_burns_gas_its_energy_in_btu():
    burning = edited(OFFICE, with_system(OFFICE, "Rooftop units with gas heat"))
    assert [units_for(one, IP).electricity.label for one in (PAPER, burning)] == ["kWh", "kBtu"]
