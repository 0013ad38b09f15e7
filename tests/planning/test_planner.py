from itertools import combinations

import numpy as np
import pytest

from core import plan, simulate
from core.building.surfaces import survey
from core.planning.error_surface import position_of, simulated_surface
from core.planning.planner import describe_pilot
from core.planning.trial.instruments import instruments_for
from core.project import example
from core.savings.error_surface import closed_form, square_zone_gamma
from tests.buildings import changed, flats, project_of, random_rooms, reference
from tests.simulation.faults import fault


def random_floor(seed, rooms):
    random = np.random.default_rng(seed)
    zones = [
        {"name": f"Z{n}", "polygon_m": polygon, "heating_setpoint_c": 21}
        for n, polygon in enumerate(random_rooms(random, rooms))
    ]
    return project_of(*zones)


def error_by_hand(surfaces, chosen):
    outside = sum(
        item.conductance_w_per_k for item in surfaces if item.neighbour is None and item.zone in chosen
    )
    shared = [item for item in surfaces if item.neighbour is not None]
    across = sum(
        item.conductance_w_per_k for item in shared if (item.zone in chosen) != (item.neighbour in chosen)
    )
    return across / outside if outside else np.inf


def test_corner_edge_and_centre():
    errors = [zone.relative_error for zone in plan(reference("interior_zone")).zones]
    assert errors == pytest.approx([2] * 4 + [6] * 4 + [None])


@pytest.mark.parametrize("seed", range(6))
def test_best_sets_match_brute_force(seed):
    project = random_floor(seed, 5 + seed)
    surfaces = survey(project).surfaces
    for size, best in enumerate(plan(project).best_sets, start=1):
        least = min(
            error_by_hand(surfaces, chosen) for chosen in combinations(range(len(project.zones)), size)
        )
        assert best.exact
        assert best.relative_error == pytest.approx(least)
        assert error_by_hand(surfaces, [int(name[1:]) for name in best.zones]) == pytest.approx(least)


def test_searched_sets_are_labelled_and_close_to_the_best(monkeypatch):
    project = random_floor(1, 14)
    exact = plan(project).best_sets
    monkeypatch.setattr("core.planning.pilot_sets.MAX_EXACT_SETS", 20)
    searched = plan(project).best_sets
    assert [best.exact for best in searched] == [True] + [False] * 12 + [True]
    assert [best.relative_error for best in searched] == pytest.approx(
        [best.relative_error for best in exact], rel=0.1
    )


def test_sensors_go_where_the_heat_does():
    neighbours = describe_pilot(reference("interior_zone"), ["A1"]).neighbours
    assert [(item.name, item.needs_sensor) for item in neighbours] == [("A2", True), ("B1", True)]
    assert [item.share for item in neighbours] == pytest.approx([0.5, 0.5])


def test_the_papers_building_lies_at_beta_2_gamma_1():
    position = position_of(example("paper"))
    assert (position.beta, position.gamma, position.relative_error) == pytest.approx((2, 1, 2))
    assert position_of(example("interior_zone")).relative_error is None
    assert [square_zone_gamma(walls) for walls in range(5)] == pytest.approx([None, 3, 1, 1 / 3, 0])


def test_mpc_follows_the_closed_form_until_prices_vary():
    flat = changed(example("paper"), tariff__price_per_kwh=0.1, equipment__heating_cop=3)
    peaky = changed(flat, tariff__price_per_kwh={"14:00": 0.4, "19:00": 0.1})
    betas, gammas = [0.5, 2], [1 / 3, 1, 3]
    assert simulated_surface(flat, betas, gammas).relative_error == pytest.approx(closed_form(betas, gammas))
    assert (simulated_surface(peaky, betas, gammas).relative_error < 0.9 * closed_form(betas, gammas)).all()


def test_a_room_between_garages_ranks_first():
    project = fault("between_garages")
    first = plan(project).zones[0]
    assert (first.name, first.relative_error) == ("Middle", 0)
    assert position_of(project).gamma == 0


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_the_error_beside_unconditioned_zones_is_that_of_a_steady_setback(seed, physics):
    roles = {
        "zones__0__role": "controlled",
        "zones__1__role": "unconditioned",
        "zones__3__role": "unconditioned",
    }
    control = {"strategy": "setback", "setback_k": 0.5, "settled": True}
    project = changed(random_floor(seed, 6), envelope__physics=physics, control=control, **roles)
    project = changed(
        project, zones__0__ventilation_l_per_s=20 * seed, zones__1__ventilation_l_per_s=5 * seed
    )
    simulated = simulate(project).relative_error
    assert describe_pilot(project, ["Z0"]).relative_error == pytest.approx(simulated, rel=1e-3, abs=1e-4)
    alone = {zone.name: zone.relative_error for zone in plan(project).zones}
    assert alone["Z0"] == pytest.approx(simulated, rel=1e-3, abs=1e-4)


def test_a_zone_is_planned_on_the_fuel_of_its_system():
    tariff = {"price_per_kwh": {"14:00": 0.4, "19:00": 0.1}, "fuels": {"gas": {"price_per_kwh": 0.04}}}
    electric = changed(random_floor(0, 2), tariff=tariff, zones__0__role="controlled")
    furnace = {"name": "Furnace", "kind": "single_zone", "zones": ["Z0"], "heating_fuel": "gas"}
    project = changed(electric, systems=[furnace])
    warned = ["plan_prices_differ" in [one.id for one in plan(it).warnings] for it in (electric, project)]
    assert warned == [False, True]
    advised = [one.what for one in instruments_for(project, describe_pilot(project, ["Z0"]))]
    assert "Hourly meter on the HVAC's gas" in advised
    assert simulated_surface(project, [2], [1]).relative_error == pytest.approx(closed_form([2], [1]))


@pytest.mark.parametrize("physics", ["air", "surfaces"])
@pytest.mark.parametrize("emitter", ["radiator", "floor"])
@pytest.mark.parametrize("below", ["default", "unconditioned"])
def test_with_emitters_the_ratio_is_that_of_a_lasting_setback(emitter, physics, below):
    control = {"strategy": "setback", "setback_k": 1, "settled": True}
    steady = {"weather": {"outdoor_c": 10}, "tariff": {"price_per_kwh": 0.2}, "control": control}
    project = changed(flats(emitter, physics), zones__0__role=below, **steady)
    ranked = {zone.name: zone.relative_error for zone in plan(project).zones}
    assert ranked["Flat 1"] == pytest.approx(simulate(project).relative_error, rel=5e-3)
    assert describe_pilot(project, ["Flat 1"]).relative_error == pytest.approx(ranked["Flat 1"])
    pair = plan(project).best_sets[1]
    assert describe_pilot(project, pair.zones).relative_error == pytest.approx(pair.relative_error)
