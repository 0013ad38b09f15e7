"""The flows between zones account for each zone's change in load."""

import numpy as np
import pytest

from core import simulate
from core.project import example
from tests.buildings import box, changed, flats, held_building, project_of, restless_building

SETBACK = {"control__strategy": "setback", "control__setback_k": {"07:00": 0, "20:00": 3}}


def hours_of(result):
    return result.project.period.step_minutes / 60


def given_kwh(result):
    """The extra heat that each zone gives the others."""
    given = dict.fromkeys(result.project.zone_names, 0.0)
    for flow in result.to_dict()["heat_flows"]:
        given[flow["from"]] += flow["experiment_kwh"] - flow["baseline_kwh"]
        given[flow["to"]] -= flow["experiment_kwh"] - flow["baseline_kwh"]
    return np.array(list(given.values()))


def more_load_kwh(result):
    return (result.experiment.load_kw - result.baseline.load_kw).sum().to_numpy() * hours_of(result)


@pytest.mark.parametrize(
    "project",
    [
        *(held_building(seed, cooling=seed % 2) for seed in range(4)),
        *(changed(restless_building(seed), **SETBACK) for seed in range(4)),
        *(changed(restless_building(seed, "surfaces"), **SETBACK) for seed in range(4, 8)),
        *(changed(flats(kind, "surfaces"), **SETBACK) for kind in ("radiator", "floor")),
        example("vav_office"),
    ],
)
def test_flows_losses_and_stored_heat_balance_each_zones_load(project):
    result = simulate(project)
    load, exchange = more_load_kwh(result), result.exchange
    accounted = given_kwh(result) + exchange.extra_to_outside_kwh + exchange.extra_stored_kwh
    assert np.abs(load).max() > 0.01
    assert accounted == pytest.approx(load, abs=2e-3 * np.abs(load).max())
    by_step = np.abs(result.extra_flows_kw().sum(axis=0)) * hours_of(result)
    assert by_step == pytest.approx([flow.extra_kwh for flow in result.heat_flows], abs=1e-6)


@pytest.mark.parametrize("name", ["paper", "five_zone_office"])
def test_a_held_neighbour_gives_all_of_its_extra_load(name):
    result = simulate(example(name))
    others = [zone.role != "controlled" for zone in result.project.zones]
    load = more_load_kwh(result)[others]
    assert given_kwh(result)[others] == pytest.approx(load, abs=0.01 * np.abs(load).max())


def test_heat_runs_from_the_warmer_room_and_only_between_rooms_that_touch():
    rooms = [
        {"name": name, "polygon_m": box(4 * at, 0, 4 * at + 4, 5), "heating_setpoint_c": setpoint}
        for at, (name, setpoint) in enumerate({"A": 20, "B": 22, "C": 22}.items())
    ]
    project = changed(project_of(*rooms), zones__0__role="controlled", control__strategy="setback")
    flows = simulate(changed(project, control__settled=True)).heat_flows
    # 15 m² at 2 W/m²K, over 72 hours, across 2 K and then 4 K.
    assert flows[0] == ("B", "A", pytest.approx(4.32), pytest.approx(8.64))
    assert len(simulate(changed(project, envelope__physics="surfaces")).heat_flows) == len(flows) == 2
