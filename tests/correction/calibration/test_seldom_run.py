"""In a mild spell the equipment seldom runs. Its meter must say when, and its standby must not."""

from functools import cache

import numpy as np
import pytest

from core import correct, simulate
from core.correction.calibration import diagnostics
from core.correction.calibration.observations import standby_of
from core.project import edited
from tests.correction.calibration.metered import METER, drawn, weather_file

OFFSET_K = 0.6
HOURS = np.arange(24 * 14)
SWING = np.sin(HOURS * np.pi / 12)


def mild(outdoor_c=15, **changes):
    gains = {f"zones.{zone}.internal_gains_w_per_m2": {"09:00": 34, "18:00": 6} for zone in (0, 1)}
    timing = {"control.setback_k": {"05:00": -1, "08:00": 2}}
    return edited(drawn(), gains | timing | changes, {"year.csv": weather_file(30, outdoor_c)})


@cache
def pilot(outdoor_c=15):
    run = simulate(mild(outdoor_c, fitted={}))
    log = run.temperature_log().iloc[:, :3]
    log += np.random.default_rng(1).normal((0, OFFSET_K, 0), 0.1, log.shape)
    return run, log.round(1).assign(**{METER: run.experiment.input_kw["Pilot"].shift(1, freq="15min")})[1:]


@cache
def corrected(standby_kw, step_kwh):
    log = pilot()[1]
    register = np.floor((log[METER].fillna(0) + standby_kw).cumsum() / 4 / step_kwh) * step_kwh
    return correct(mild(), log.assign(**{METER: (4 * register.diff()).round(4)}))


@pytest.mark.parametrize(("standby_kw", "step_kwh"), [(0.01, 0.0001), (0.1, 0.0001), (0.008, 0.01)])
def test_standby_changes_nothing(standby_kw, step_kwh):
    result, truth = corrected(standby_kw, step_kwh), pilot()[0]
    assert "meter_standby" in {notice.id for notice in result.warnings}
    without = corrected(0, 0.0001).true_savings
    assert result.true_savings == pytest.approx(without, abs=0.05 * abs(truth.perceived_savings))
    assert result.interval.low < truth.true_savings < result.interval.high


@pytest.mark.parametrize("outdoor_c", [17, 18])
def test_a_meter_shows_when_equipment_ran_though_its_fit_is_set_aside(monkeypatch, outdoor_c):
    monkeypatch.setattr(diagnostics, "judged", lambda *_: ([], True, 1.0))
    truth, log = pilot(outdoor_c)
    result, unmetered = (correct(mild(outdoor_c), table) for table in (log, log.drop(columns=METER)))
    assert not result.fit.used and result.project.fitted is None
    assert result.before_meters.true_savings == pytest.approx(unmetered.true_savings)
    assert result.logger_offsets_k["Pilot"] == pytest.approx(OFFSET_K, abs=0.05)
    with_meter, without = (abs(one.true_savings - truth.true_savings) for one in (result, unmetered))
    assert with_meter < 0.6 * without
    before = result.before_meters.interval
    assert result.interval.low <= before.low and result.interval.high >= before.high


def test_a_small_steady_load_is_standby_only_while_the_zone_rests():
    kw = np.where(SWING > 0, 0.5, 0.05)
    assert standby_of(kw, np.zeros(len(kw), dtype=bool)) == (0, 0)
    assert standby_of(kw, SWING <= 0)[0] == pytest.approx(0.05)


def test_a_heater_that_loses_ground_at_capacity_has_no_standby():
    assert standby_of(np.where(SWING > -0.5, 2.0, 0.0), SWING > 0) == (0, 0)
