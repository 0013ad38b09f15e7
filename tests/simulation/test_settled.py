import numpy as np
import pytest

from core import simulate
from tests.buildings import changed, restless_building
from tests.simulation.faults import fault, ids


@pytest.mark.parametrize("control", [{}, {"control__horizon_hours": 24, "period__step_minutes": 60}])
def test_two_days_and_twenty_give_the_same_savings_a_day(control):
    short, long = (simulate(fault("heavy_and_short", period__days=days, **control)) for days in (2, 20))
    assert short.true_savings / 2 == pytest.approx(long.true_savings / 20, rel=0.005)
    assert short.relative_error == pytest.approx(long.relative_error, rel=0.005)
    assert not {"stored_heat", "walls_repaid"} & ids(short)


def test_a_settled_day_is_like_the_last_of_a_long_setback():
    setback = {"control__strategy": "setback", "control__setback_k": {"22:00": 3, "06:00": 0}}
    settled = simulate(fault("heavy_and_short", period__days=1, **setback))
    long = simulate(fault("heavy_and_short", period__days=30, control__settled=False, **setback))
    last_day = (long.baseline.cost - long.experiment.cost).iloc[-96:]
    assert settled.true_savings == pytest.approx(last_day.to_numpy().sum(), rel=1e-3)


def test_an_hour_of_a_steady_setback_saves_the_steady_heat_loss():
    def saved_kw(days):
        project = fault("heavy_and_short", period__days=days, control__strategy="setback")
        return simulate(project).true_savings_thermal_kwh / (24 * days)

    assert saved_kw(1 / 24) == pytest.approx(saved_kw(10), rel=0.01)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_the_departure_ends_as_it_starts(seed, physics):
    result = simulate(changed(restless_building(seed, physics), control__settled=True))
    departure = (result.experiment.temperature_c - result.baseline.temperature_c).to_numpy()
    assert departure[0] == pytest.approx(departure[-1], abs=1e-3)
    assert np.abs(departure).max() > 0.1


def test_without_it_a_warning_gives_the_settled_savings():
    unsaid, settled = (
        simulate(fault("heavy_and_short", control__settled=None)),
        simulate(fault("heavy_and_short")),
    )
    (warning,) = [notice for notice in unsaid.warnings if notice.id == "walls_repaid"]
    assert f"${settled.true_savings:.2f}" in warning.message
    chosen = simulate(fault("heavy_and_short", control__settled=False))
    assert chosen.true_savings == unsaid.true_savings
    assert "walls_repaid" not in ids(chosen)


def test_there_is_no_warning_where_the_end_hardly_matters():
    project = fault("heavy_and_short", control__settled=None, period__days=100, period__step_minutes=60)
    assert "walls_repaid" not in ids(simulate(project))
