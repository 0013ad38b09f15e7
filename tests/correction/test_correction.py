from datetime import date, datetime

import numpy as np
import pytest

from core import InputError, correct, simulate
from core.correction.weather import cop_curves
from core.messages.units import SI
from core.project import example
from core.report.project_tables import thermostats_table
from tests.buildings import changed, held_building, reference, restless_building
from tests.two_rooms import ACROSS_KW_PER_K, KWH_PER_K, OUTSIDE_KW_PER_K, pair, steady_log


def ids(result):
    return {warning.id for warning in result.warnings}


def without_setpoints(log):
    return log.drop(columns=log.filter(like="setpoint").columns)


@pytest.mark.parametrize("keep", [lambda log: log, without_setpoints], ids=["setpoints", "no setpoints"])
@pytest.mark.parametrize(
    "project",
    [
        example("paper"),
        changed(example("paper"), period__start=datetime(2022, 11, 4), period__step_minutes=60),
        reference("two_storeys"),
        reference("mixed_equipment"),
        reference("mixed_equipment", control__objective="building"),
        *(held_building(seed, cooling=seed % 2) for seed in range(4)),
    ],
)
def test_round_trip(project, keep):
    simulation = simulate(project)
    result = correct(project, keep(simulation.temperature_log()))
    assert result.true_savings == pytest.approx(simulation.true_savings, rel=0.01)
    assert result.perceived_savings == pytest.approx(simulation.perceived_savings, rel=0.01)
    assert result.paper_formula_savings == pytest.approx(simulation.true_savings, rel=0.01)


@pytest.mark.parametrize("seed", range(10))
def test_round_trip_with_floating_zones(seed):
    simulation = simulate(project := restless_building(seed))
    result = correct(project, simulation.temperature_log())
    assert result.true_savings == pytest.approx(simulation.true_savings, rel=0.01, abs=1e-3)


def test_a_steady_setback_saves_its_degree_hours_and_says_that_it_started_mid_pilot():
    result = correct(pair(), steady_log())
    assert result.true_savings_thermal_kwh == pytest.approx(2 * 96 * OUTSIDE_KW_PER_K)
    assert result.overestimation == pytest.approx(0.1 * 2 * 96 * ACROSS_KW_PER_K)
    assert {"starts_mid_pilot", "setpoints_inferred"} <= ids(result)


def test_massive_walls_earn_no_credit_for_a_log_that_starts_mid_pilot():
    heavy = pair(envelope__physics="surfaces", envelope__mass="heavy")
    short, long = (correct(heavy, steady_log(days)).true_savings / days for days in (2, 8))
    assert short == pytest.approx(long, rel=1e-4)


def test_a_log_that_ends_cold_names_the_borrowed_heat():
    log = steady_log(days=1)
    log.iloc[:48, 1] = 21
    result = correct(pair(), log)
    assert result.borrowed_savings == pytest.approx(0.1 * 2 * KWH_PER_K)
    assert "stored_heat" in ids(result)


@pytest.mark.parametrize(("gap_hours", "claimed"), [(5, 96), (24, 71.75)])
def test_short_gaps_are_filled_and_long_ones_claim_nothing(gap_hours, claimed):
    log = steady_log()
    result = correct(pair(), log.drop(log.index[100 : 100 + 4 * gap_hours]))
    assert result.hours_claimed == claimed
    assert result.true_savings_thermal_kwh == pytest.approx(2 * claimed * OUTSIDE_KW_PER_K)
    assert result.paper_formula_savings == pytest.approx(result.true_savings)


def test_an_unlogged_neighbour_is_replayed_and_widens_the_interval():
    logged, unlogged = correct(pair(), steady_log()), correct(pair(), steady_log().drop(columns="Next"))
    assert unlogged.true_savings == pytest.approx(logged.true_savings)
    assert unlogged.interval.high > logged.interval.high
    assert "neighbours_unlogged" in ids(unlogged)


def test_an_unheated_neighbour_is_a_resistance_in_series():
    result = correct(pair(zones__1__role="unconditioned"), steady_log().drop(columns="Next"))
    in_series = 1 / (1 / ACROSS_KW_PER_K + 1 / OUTSIDE_KW_PER_K)
    assert result.true_savings_thermal_kwh == pytest.approx(2 * 96 * (OUTSIDE_KW_PER_K + in_series))


def test_a_cooled_neighbour_gains_from_a_heating_setback():
    cooled = {
        "zones__1__heating_setpoint_c": None,
        "zones__1__cooling_setpoint_c": 24,
        "zones__1__cooling_cop": 2,
    }
    result = correct(pair(**cooled), steady_log(neighbour=24.0))
    assert result.zone_savings["Next"] == pytest.approx(0.1 / 2 * 2 * 96 * ACROSS_KW_PER_K)


def test_a_biased_or_cycling_neighbour_still_counts_as_held():
    cycling = 21.6 + 0.3 * np.sin(np.arange(385) * 2.1)
    result = correct(pair(), steady_log(neighbour=cycling))
    assert result.true_savings == pytest.approx(correct(pair(), steady_log()).true_savings, rel=0.03)
    assert "setpoint_offset" in ids(result)


def test_other_baselines_replace_a_wrong_setpoint():
    project, before = pair(zones__0__heating_setpoint_c=25), steady_log(start="2022-12-01", pilot=20.0)
    for baseline, method in ((before, "profile"), (steady_log(pilot=20.0), "log")):
        result = correct(project, steady_log(), baseline)
        assert (result.baseline_method, result.true_savings_thermal_kwh) == (
            method,
            pytest.approx(96 * OUTSIDE_KW_PER_K),
        )

    log = steady_log(pilot=20.0)
    log.loc["2023-01-10":"2023-01-11", "Pilot"] = 19.0
    result = correct(changed(project, correction__off_days=[date(2023, 1, 9), date(2023, 1, 12)]), log)
    assert result.true_savings_thermal_kwh == pytest.approx(48 * OUTSIDE_KW_PER_K, rel=1e-3)
    with pytest.raises(InputError, match="shares no times"):
        correct(changed(project, correction__baseline="log"), log, before)


def test_the_interval_is_seeded_and_follows_the_stated_ranges():
    certain = dict.fromkeys([key for key in pair().uncertainty.model_dump() if key != "seed"], 0)
    project = pair(envelope__physics="surfaces", uncertainty=certain | {"cop_percent": 20})
    result = correct(project, steady_log())
    assert result.interval == correct(project, steady_log()).interval
    assert [result.interval.low, result.interval.high] == pytest.approx(
        result.true_savings * np.array([1 / 1.2, 1.2]), rel=0.01
    )
    assert result.sensitivities[0].input == "COP"


def test_no_pilot_cannot_be_told_from_zero():
    noise = np.random.default_rng(0).normal(0, 0.1, 385)
    result = correct(pair(), steady_log(pilot=21.05 + noise))
    assert "not_distinguishable_from_zero" in ids(result)


def test_a_new_building_is_corrected_with_surfaces_and_a_missing_outdoor_log_is_named():
    result = correct(
        pair(envelope__physics=None, equipment__heating_cop=[[-10, 2], [10, 4]]),
        steady_log().drop(columns="outdoor"),
    )
    assert result.project.envelope.physics == "surfaces"
    assert "outdoor_missing" in ids(result)
    assert "Outdoor temperature" in {item.input for item in result.sensitivities}


def test_a_systems_own_equipment_is_the_one_that_is_reported():
    system = {"name": "Unit", "kind": "single_zone", "zones": ["Pilot"], "heating_cop": [[-10, 2], [10, 4]]}
    project = pair(systems=[system])
    assert cop_curves(project) == [((-10, 2), (10, 4))]
    pilot, other = thermostats_table(project, SI).rows
    assert pilot[0] == "Pilot" and pilot[4] != other[4]
