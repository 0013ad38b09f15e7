"""Radiators, heated floors and real sensors: against simulations, and occupied buildings in EnergyPlus."""

import numpy as np
import pytest

from core import correct, simulate
from core.conditions.hours import Hours
from core.conditions.steps import conditions_for
from core.project import edited
from core.thermal.balance import Balance, Drivers
from core.thermal.radiant import mean_radiant_c
from tests.correction.calibration.metered import drawn
from validation.cases import LIVED_IN, metered_site


def heated_by(emitter):
    return drawn(**{f"zones.{zone}.emitter": emitter for zone in (0, 1)})


@pytest.mark.parametrize("emitter", ["radiator", "floor"])
def test_the_heat_balance_gives_back_an_emitters_daily_heat(emitter):
    run = simulate(heated_by(emitter)).experiment
    conditions, air_c = conditions_for(heated_by(emitter)), run.temperature_c.to_numpy()
    hours = Hours.of(conditions)
    drivers = Drivers.of(
        conditions,
        hours,
        hours.means(run.mean_temperature_c.to_numpy()),
        np.diff(hours.at_edges(air_c), axis=0),
    )
    found = Balance(conditions.network(), np.ones(2, dtype=bool), heated=True).loads_kw(drivers)
    daily, truth = (
        kw[24:].reshape(-1, 24, 2).mean(axis=1) for kw in (found, hours.means(run.load_kw.to_numpy()))
    )
    assert daily.mean(axis=0) == pytest.approx(truth.mean(axis=0), rel=0.01)
    assert np.std(daily - truth) < 0.04 * truth.mean()


@pytest.mark.parametrize("method", ["replay", "log"])
@pytest.mark.parametrize("emitter", ["radiator", "floor"])
def test_round_trip_through_an_emitter(emitter, method):
    run = simulate(project := heated_by(emitter))
    baseline = run.baseline.temperature_c[["Pilot"]] if method == "log" else None
    result = correct(project, run.temperature_log(), baseline)
    assert result.true_savings == pytest.approx(run.true_savings, rel=0.1)


def test_a_sensor_that_feels_the_walls_still_gives_the_savings():
    run = simulate(project := drawn())
    conditions, log = conditions_for(project), run.temperature_log().iloc[:, :3]
    hours, air_c = Hours.of(conditions), run.experiment.mean_temperature_c.to_numpy()
    walls_c = hours.to_steps(mean_radiant_c(conditions, hours.means(air_c), 0 * hours.means(air_c)))
    log.iloc[1:, 1:] += 0.3 * (walls_c - log.iloc[1:, 1:])
    as_air = correct(edited(project, {"envelope.physics": "surfaces"}), log.iloc[1:])
    assert as_air.true_savings == pytest.approx(run.true_savings, rel=0.03)


@pytest.mark.parametrize("name", ["cycling_house", "floor_flats", "radiator_corner"])
def test_occupied_buildings_with_meters(name):
    project, logs, truths = metered_site(LIVED_IN / name, project_file="project_emitters.toml")
    result = correct(project, logs)
    assert result.true_savings == pytest.approx(truths["true_savings"], rel=0.15)
    assert result.interval.low < truths["true_savings"] < result.interval.high
    assert result.fit.converged and not result.fit.left_out
