"""In a mild spell the equipment seldom runs. Its meter must say when, and its standby must not."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from core import correct, simulate
from core.correction.fit import verdict
from core.correction.fit.standby import Standby, standby_of
from core.correction.replay.signals import Sensor
from core.project import edited
from tests.correction.fit.metered import METER, drawn, weather_file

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


def corrected(standby_kw, step_kwh):
    log = pilot()[1]
    register = np.floor((log[METER].fillna(0) + standby_kw).cumsum() / 4 / step_kwh) * step_kwh
    return correct(mild(), log.assign(**{METER: (4 * register.diff()).round(4)}))


@pytest.mark.parametrize(("standby_kw", "step_kwh"), [(0.01, 0.0001), (0.1, 0.0001), (0.008, 0.01)])
def test_standby_changes_nothing(standby_kw, step_kwh):
    result, truth = corrected(standby_kw, step_kwh), pilot()[0]
    assert "meter_standby" in {notice.id for notice in result.warnings}
    assert result.true_savings == pytest.approx(truth.true_savings, abs=0.2 * abs(truth.perceived_savings))


@pytest.mark.parametrize(("outdoor_c", "tied_without_meter"), [(17, True), (18, False)])
def test_a_meter_shows_when_equipment_ran_though_its_fit_is_set_aside(
    monkeypatch, outdoor_c, tied_without_meter
):
    monkeypatch.setattr(verdict, "judged", lambda *_: ([], True))
    truth, log = pilot(outdoor_c)
    result, unmetered = (correct(mild(outdoor_c), table) for table in (log, log.drop(columns=METER)))
    assert not result.fit.used and result.project.fitted is None
    assert result.before_meters.true_savings == pytest.approx(unmetered.true_savings)
    assert (unmetered.logger_offsets_k["Pilot"] is not None) == tied_without_meter
    assert result.logger_offsets_k["Pilot"] == pytest.approx(OFFSET_K, abs=0.05)
    with_meter, without = (abs(one.true_savings - truth.true_savings) for one in (result, unmetered))
    assert with_meter < without / 4
    before = result.before_meters.interval
    assert result.interval.low <= before.low and result.interval.high >= before.high


@pytest.mark.parametrize("sign", [1, -1])
def test_a_small_steady_load_under_a_thermostat_is_no_standby(sign):
    kw, mode = np.where(SWING > 0, 0.5, 0.05), np.full((len(HOURS), 1), sign)
    held = 21 + np.random.default_rng(0).normal(0, 0.05, mode.shape)
    coasting = held - sign * 0.2 * pd.Series(SWING <= 0).groupby(HOURS // 24).cumsum().to_numpy()[:, None]
    assert standby_of(kw, held, mode) == Standby()
    assert standby_of(kw, coasting, mode).mean_kw == pytest.approx(0.05)


def test_a_heater_that_loses_ground_flat_out_has_no_standby():
    kw = np.where(SWING > -0.5, 2.0, 0.0)
    assert standby_of(kw, 20 + 2 * SWING[:, None], np.ones((len(HOURS), 1))) == Standby()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_rare_hold_ties_a_logger_only_if_the_meter_runs_just_then(sign):
    hours = np.arange(0, 240, 0.25)
    free = 1.5 + np.sin(hours * np.pi / 12) + 1.2 * np.sin(hours / 30)
    above = sign * free.clip(0) + OFFSET_K + np.random.default_rng(0).normal(0, 0.1, len(hours))
    sensor, running = Sensor(above, 0.25), free < 0
    assert sensor.hold_while(above, sign, running).offset_k == pytest.approx(OFFSET_K, abs=0.05)
    assert sensor.hold_while(above, sign, np.roll(running, 24)) is None
    assert sensor.hold_while(above, sign, running & (running.cumsum() < 8)) is None
