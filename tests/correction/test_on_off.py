"""The on/off test on meters whose right answer is known by construction."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from core.conditions.steps import conditions_over
from core.conditions.timeline import Timeline
from core.conditions.weather.source import weather_for
from core.correction.measurements import Meter, gather, read_logs
from core.correction.on_off import OnOff, on_off_test
from core.project import edited

from .measurements.site import csv, site

TIMES = pd.date_range("2024-01-08", periods=28 * 24 + 1, freq="h")
DAY = np.arange(28 * 24) // 24
OFF = DAY // 7 % 2 == 0
NEVER = np.zeros_like(OFF)
PRICE, SAVED_KW = 0.1, 0.3
SAVINGS = PRICE * SAVED_KW * (~OFF).sum()


@cache
def building(gas=False):
    project = edited(site(), {"weather": {"outdoor_c": 0}, "equipment.heating_cop": 2})
    if gas:
        changes = {"tariff.fuels": {"gas": {"price_per_kwh": 0.05}}, "equipment.heating_fuel": "gas"}
        project = edited(project, changes)
    wave = 20 + np.sin(np.arange(len(TIMES))).round(2)
    measured = gather(project, read_logs(project, {"log.csv": csv({"Office": wave, "Hall": wave}, TIMES)}))
    timeline = Timeline(measured.temperature_c.index, "UTC")
    return conditions_over(project, timeline, weather_for(project, timeline)), measured


def lagged(values, hours):
    return pd.Series(values * 1.0).ewm(alpha=1 / hours, adjust=False).mean().to_numpy()


def weather_and_load(seed=0, noise_kw=0.005):
    """Spells of weather, and a load that follows them late, rests at weekends and errs alike for days."""
    random = np.random.default_rng(seed)
    outdoor_c = lfilter([1], [1, -0.98], random.normal(0, 0.8, len(DAY)))
    errors = lfilter([1], [1, -0.4], random.normal(0, noise_kw, 28))[DAY]
    return outdoor_c, 0.1 * (20 - lagged(outdoor_c, 12)) - 0.4 * (DAY % 7 >= 5) + errors


OUTDOOR_C, LOAD_KW = weather_and_load()
PILOT_KW = LOAD_KW - SAVED_KW * ~OFF


def meter(kw=PILOT_KW, name="own", zones=("Office",), covers="zones", fuel="electricity", hours=1, **more):
    return Meter(name, pd.Series(np.append(np.nan, kw)), hours, fuel, covers, zones, **more)


def main_meter(kw, **more):
    return meter(kw, "main", ("Office", "Hall"), "building", **more)


def on_off(*meters, outdoor_c=OUTDOOR_C, off=OFF, counted=~NEVER, excluded=NEVER, left_out=(), gas=False):
    conditions, measured = building(gas)
    conditions, measured = replace(conditions, outdoor_c=outdoor_c), replace(measured, meters=meters)
    return on_off_test(conditions, measured, off, counted, excluded, left_out)


def test_it_finds_the_savings_behind_weather_and_weekends():
    result = on_off(meter())
    assert result.building is None
    assert result.pilot.savings == pytest.approx(SAVINGS, rel=0.05)
    assert result.pilot.energy_kwh == pytest.approx(SAVINGS / PRICE, rel=0.05)
    assert result.pilot.baseline_cost == pytest.approx(PRICE * LOAD_KW[~OFF].sum(), rel=0.01)
    assert (result.pilot.off_days, result.pilot.pilot_days) == (14, 14)
    assert json.loads(json.dumps(result.to_dict()))["pilot"]["meters"] == ["own"]


def test_heat_that_the_walls_give_up_and_take_back_is_not_saved():
    off = DAY // 3 % 2 == 0
    saved_kw = SAVED_KW * (~off + 1.2 * (~off - lagged(~off, 20)))
    found = on_off(meter(LOAD_KW - saved_kw), off=off).pilot
    assert saved_kw[~off].sum() > 1.2 * saved_kw.sum()
    assert found.savings == pytest.approx(PRICE * saved_kw.sum(), rel=0.08)


@pytest.mark.parametrize("saved_kw", [0, SAVED_KW])
def test_the_interval_holds_about_nine_times_in_ten(saved_kw):
    held, saved = [], saved_kw * (~OFF + (~OFF - lagged(~OFF, 15)))
    for seed in range(60):
        outdoor_c, load_kw = weather_and_load(seed, noise_kw=0.1)
        interval = on_off(meter(load_kw - saved), outdoor_c=outdoor_c).pilot.interval
        held.append(interval.low <= PRICE * saved.sum() <= interval.high)
    assert 0.82 <= np.mean(held) < 1


def test_it_follows_a_load_that_turns_from_heating_to_cooling():
    outdoor_c = 15 + 2 * OUTDOOR_C
    load_kw = 0.5 + 0.1 * np.abs(lagged(outdoor_c, 6) - 15)
    found = on_off(meter(load_kw - SAVED_KW * ~OFF), outdoor_c=outdoor_c).pilot
    assert found.savings == pytest.approx(SAVINGS, rel=0.05)


def test_daily_readings_give_what_hourly_ones_do():
    daily = meter(PILOT_KW.reshape(-1, 24).mean(axis=1)[DAY], hours=24)
    assert on_off(daily).pilot.savings == pytest.approx(on_off(meter()).pilot.savings)


def test_missing_excluded_and_unreported_days_count_for_nothing():
    days = np.isin(DAY, [9, 10])
    shut = meter(np.where(days, 0, PILOT_KW))
    gap = meter(np.where(days, np.nan, PILOT_KW))
    for result in (on_off(gap), on_off(shut, excluded=days), on_off(shut, counted=~days)):
        assert (result.pilot.pilot_days, len(result.pilot.days)) == (12, 26)
        assert result.pilot.savings == pytest.approx(SAVINGS * 12 / 14, rel=0.06)


def test_heat_is_priced_at_the_thermal_price_and_not_counted_twice():
    heat = meter(2 * PILOT_KW, "heat", fuel="heat", use="heating")
    expected = on_off(meter()).pilot
    assert on_off(heat).pilot.energy_kwh == pytest.approx(expected.energy_kwh)
    assert on_off(heat).pilot.savings == pytest.approx(expected.savings)
    assert on_off(heat, meter()).pilot == expected


def test_the_building_takes_the_most_precise_meters_that_cover_it():
    hall_kw = LOAD_KW + SAVED_KW / 3 * ~OFF
    plugs_kw = np.random.default_rng(1).uniform(1, 3, 28)[DAY]
    meters = meter(), meter(hall_kw, "hall", ("Hall",)), main_meter(PILOT_KW + hall_kw + plugs_kw)
    result = on_off(*meters)
    assert (result.pilot.meters, result.building.meters) == (("own",), ("own", "hall"))
    assert result.building.savings == pytest.approx(SAVINGS * 2 / 3, rel=0.15)
    assert on_off(*meters, left_out=("hall",)).building.meters == ("main",)


def test_a_meter_of_another_fuel_says_nothing_of_the_pilot():
    assert on_off(main_meter(LOAD_KW), gas=True).building is None
    assert on_off(main_meter(PILOT_KW, fuel="gas"), gas=True).building.savings == pytest.approx(
        SAVINGS / 2, rel=0.05
    )


@pytest.mark.parametrize(
    ("one", "off"),
    [
        (meter(), DAY < 2),
        (meter(), DAY < 26),
        (meter(), NEVER),
        (meter(hours=168), OFF),
        (meter(0 * LOAD_KW), OFF),
        (meter(suspect="meter_stuck"), OFF),
        (meter(use="fans"), OFF),
    ],
)
def test_there_is_no_figure_without_the_data_for_one(one, off):
    assert on_off(one, off=off) == OnOff(None, None)


def test_constant_weather_and_an_exact_meter_do_no_harm():
    found = on_off(meter(2 - SAVED_KW * ~OFF), outdoor_c=np.zeros(len(DAY))).pilot
    assert found.savings == pytest.approx(SAVINGS, rel=0.02)
