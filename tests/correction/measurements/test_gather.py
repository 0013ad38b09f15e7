"""The grid, gaps, setpoints and data checks."""

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from tests.correction.measurements.site import TIMES, WAVE, csv, measure, site
from tests.readers.samples import ids

SETBACK = np.where(TIMES.hour < 6, 17.0, 21.0)


def test_a_regular_log_passes_unchanged():
    measured = measure(csv({"Office": WAVE, "Hall": 21, "Office setpoint": SETBACK}))
    assert list(measured.temperature_c.index) == list(TIMES.tz_localize("UTC"))
    np.testing.assert_array_equal(measured.temperature_c["Office"], WAVE)
    np.testing.assert_array_equal(measured.setpoint_c["Office"], SETBACK)
    assert (measured.step_hours, measured.outdoor_c, measured.notices) == (0.25, None, ())
    assert measured.heating_setpoint_c.shape == (288, 0)


@pytest.mark.parametrize(
    ("start", "step", "rows", "minutes"),
    [
        ("00:00", "1h", 50, 60),
        ("00:00:02", "10min", 50, 10),
        ("00:00", "1min", 50, 5),
        ("00:07", "30min", 50, 15),
        ("00:00", "7min", 50, 5),
        ("00:00", "2h", 50, 15),
        ("00:00", "10min", 9000, 15),
    ],
)
def test_the_step(start, step, rows, minutes):
    times = pd.date_range(f"2024-01-15 {start}", periods=rows, freq=step)
    measured = measure(csv({"Office": np.resize(WAVE, rows)}, times), site(timezone="Asia/Kolkata"))
    local = measured.temperature_c.index.tz_convert("Asia/Kolkata")
    assert measured.step_hours * 60 == pytest.approx(minutes)
    assert (local.minute % minutes == 0).all() and (local.second == 0).all()
    assert measured.temperature_c.notna().all(axis=None)


def test_files_on_different_clocks_and_rates_meet():
    ramp = np.linspace(18, 22, 288)
    hall = csv({"Hall (F)": ramp[::4] * 1.8 + 32}, TIMES[::4].tz_localize("UTC").tz_convert("Asia/Tokyo"))
    measured = measure({"a.csv": csv({"Office": ramp}), "b.csv": hall})
    np.testing.assert_allclose(measured.temperature_c["Hall"][:-3], ramp[:-3], atol=1e-5)


@pytest.mark.parametrize(("rows", "filled"), [(24, True), (25, False)])
def test_gaps_are_filled_up_to_six_hours(rows, filled):
    kept = np.r_[0:100, 100 + rows : 288]
    measured = measure(csv({"Office": WAVE[kept], "Office setpoint": 21}, TIMES[kept]))
    for frame in (measured.temperature_c, measured.setpoint_c):
        assert list(np.flatnonzero(frame["Office"].isna())) == ([] if filled else list(range(100, 125)))
    assert ids(measured) == {"gaps_filled" if filled else "long_gaps"}
    assert measured.quality.loc["Office", "longest_gap_hours"] == rows / 4


def test_a_coarse_setpoint_covers_the_interval_before_its_row():
    hourly = csv({"Office heating setpoint": SETBACK[::4]}, TIMES[::4])
    setpoint = measure({"a.csv": csv({"Office": WAVE}), "b.csv": hourly}).heating_setpoint_c["Office"]
    assert list(setpoint["2024-01-15 05:00":"2024-01-15 06:00"]) == [17, 21, 21, 21, 21]


def test_changes_of_value_hold_forward_until_an_outage():
    rows = [
        *(f"Office,{value},{time}" for value, time in zip(WAVE, TIMES, strict=True)),
        "Office setpoint,17,2024-01-15 00:00",
        "Office setpoint,21,2024-01-15 06:00",
        "Hall,21,2024-01-15 00:00",
        "Hall,unavailable,2024-01-16 12:00",
        "Hall,21.2,2024-01-17 00:00",
    ]
    measured = measure("\n".join(["entity_id,state,last_changed", *rows]).encode())
    assert list(measured.setpoint_c["Office"]) == [17] * 25 + [21] * 263
    np.testing.assert_array_equal(measured.temperature_c["Hall"], [21] * 145 + [np.nan] * 47 + [21.2] * 96)


@pytest.mark.parametrize("reading", [85, 0, 35])
def test_an_impossible_reading_is_dropped_and_bridged(reading):
    measured = measure(csv({"Office": np.where(np.arange(288) == 50, reading, WAVE)}))
    np.testing.assert_allclose(measured.temperature_c["Office"], WAVE, atol=0.02)
    assert ids(measured) == {"impossible_readings", "gaps_filled"}


@pytest.mark.parametrize(
    ("hall", "expected"),
    [
        (21.0, set()),
        (np.where(np.arange(288) < 120, 21.4, 21), {"stuck_readings"}),
        (WAVE + 3, {"neighbour_drift"}),
        (np.where(np.arange(288) < 200, 21, np.nan), {"low_coverage", "long_gaps"}),
        (WAVE - 15, {"neighbour_drift", "unusual_temperature"}),
    ],
)
def test_checks(hall, expected):
    measured = measure(csv({"Office (°C)": WAVE, "Hall (°C)": hall}))
    assert ids(measured) == expected
    assert all('"Hall"' in notice.message for notice in measured.notices)


def test_conflicting_duplicates_are_reported():
    assert ids(measure(csv({"Office": WAVE}) + b"2024-01-15 01:00:00,20.9\n")) == {"conflicting_duplicates"}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "no logs"),
        (csv({"Office (kW)": WAVE}), "no temperatures"),
        (csv({"Hall": WAVE}), 'controlled zone "Office"'),
        (csv({"Office (°C)": WAVE + 55}), "impossible"),
        (csv({"Office (°F)": WAVE}), "beyond the setpoints"),
        (csv({"Office": WAVE + 50, "Hall temp": WAVE}), "do not look like temperatures"),
        (csv({"Office": WAVE[:1]}, TIMES[:1]), "too short"),
        (csv({"Office": WAVE[::96]}, TIMES[::96]), "more than 6 hours apart"),
        (csv({"Office": WAVE}) + b"1999-01-01 00:00:00,20\n", "wrong date"),
        (
            {"a": csv({"Office": WAVE}), "b": csv({"Hall": WAVE}, TIMES + pd.Timedelta(days=9))},
            "do not overlap",
        ),
    ],
    ids=range(10),
)
def test_unusable_logs_are_explained(files, cause):
    with pytest.raises(InputError, match=cause):
        measure(files)
