"""What a series is taken to be, and which of its cells count."""

import json

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.readers import AmbiguousInput, Kind
from tests.readers.samples import OFFICE, TIMES, ids, read, table, wide

ISO = "{t:%Y-%m-%d %H:%M}"


@pytest.mark.parametrize(
    "name",
    [
        "Power room",
        "Valve room",
        "101",
        "=1+1",
        "<b>x</b>",
        "Zone F",
        "C",
        "Coat room",
        "Plant room 2",
        "Data",
    ],
)
@pytest.mark.parametrize("value", ["{c}", "{f}"])
def test_bare_zone_names_are_temperatures(name, value):
    log = read(table(f"timestamp,{name},{name} setpoint", f"{ISO},{value},{value}"))
    assert [series.kind for series in log.series] == [Kind.AIR_TEMPERATURE, Kind.SETPOINT]
    np.testing.assert_allclose(log[name].values, OFFICE, atol=0.01)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("entity_id,state,last_changed", "sensor.washer_power,{c}," + ISO),
        ("time,name,value", ISO + ",Panel A,{c} kW"),
        ("time,Office (kW),Office humidity,Office valve", ISO + ",{c},{h},{f}"),
        ("time,A,B", ISO + ",{n},1"),
    ],
)
def test_other_quantities_are_not_temperatures(header, row):
    log = read(table(header, row))
    assert log.series
    assert all(series["mean_c"] is None for series in log.to_dict()["series"])


def test_kinds():
    header = "time,Temp °C,Dew point °C,Supply air temp,Cooling SP,GHI,Price (EUR/MWh),Temp offset (°C)"
    log = read(table(header, ISO + ",{c},{o},{h},24,100,80,0.5"))
    assert [series.kind.value for series in log.series] == [
        "air temperature",
        "other temperature",
        "other temperature",
        "setpoint",
        "irradiance",
        "price",
        "other",
    ]


@pytest.mark.parametrize("heading", ["temperature", "outdoor"])
def test_a_level_that_fits_two_units_is_asked_about(heading):
    text = f"time,{heading}\n2024-01-15 10:00,40\n2024-01-15 11:00,41\n"
    with pytest.raises(AmbiguousInput) as question:
        read(text)
    assert (question.value.field, question.value.choices) == ("unit", ("C", "F", "K"))
    assert read(text, unit="F")[heading].mean_c == pytest.approx(4.7222, abs=1e-4)


def test_outdoor_readings_alone_are_taken_as_celsius_with_a_notice():
    assert ids(read(table("time,outdoor", ISO + ",{o}"))) == {"unit_assumed"}


def test_whole_degrees_in_a_station_record_are_fahrenheit_in_standard_time():
    text = "STATION,DATE,HourlyDryBulbTemperature\n722,2020-07-01T00:52:00,23\n722,2020-07-01T01:52:00,23\n"
    series = read(text, "America/New_York").temperatures[0]
    assert series.mean_c == pytest.approx(-5)
    assert series.values.index[0] == pd.Timestamp("2020-07-01 05:52Z")


def test_one_series_can_be_given_its_unit():
    text = table("time,Office (°C),Fan", ISO + ",{c},{f}")
    assert read(text)["Fan"].kind is Kind.OTHER
    np.testing.assert_allclose(read(text, units={"Fan": "F"})["Fan"].values, OFFICE, atol=0.01)
    with pytest.raises(InputError, match='Did you mean "Fan"'):
        read(text, units={"Fun": "F"})


def test_a_logger_switched_between_units():
    log = read("time,unit,value\n2024-01-15 10:00,C,20\n2024-01-15 11:00,F,68\n")
    np.testing.assert_allclose(log["value"].values, [20, 20])


@pytest.mark.parametrize(
    ("cell", "notices"),
    [
        *[
            (cell, set())
            for cell in ("", " ", "NaN", "inf", "#N/A", "No Data", "unavailable", "21.0 {down}", "45s")
        ],
        ("-999", {"sentinel_values"}),
        ("32767", {"sentinel_values"}),
        ("about 21", {"unreadable_values"}),
        ("21,5", {"misaligned_rows"}),
    ],
)
def test_a_cell_without_a_reading_is_left_out(cell, notices):
    lines = table("time,Office", ISO + ",{c}").splitlines()
    lines[11] = f"{TIMES[10]},{cell}"
    log = read("\n".join(lines))
    np.testing.assert_allclose(log["Office"].values, np.delete(OFFICE, 10))
    assert ids(log) == notices
    assert all("line 12" in notice.message for notice in log.notices if notice.id != "sentinel_values")


def test_stale_rows_are_left_out_and_alarms_kept():
    statuses = ["{ok}", "{down}", "{alarm}", "{fault,stale}"]
    rows = [f"2024-01-15 1{hour}:00;{status};2{hour}" for hour, status in enumerate(statuses)]
    log = read("\n".join(["Timestamp;Status;Value (°C)", *rows]))
    assert list(log.series[0].values) == [20, 22]
    assert len(log.series[0].outages) == 2


def test_repeated_stamps_are_counted_then_averaged():
    series = read("time,Office\n2024-01-15 10:00,20\n2024-01-15 10:00,22\n2024-01-15 11:00,24\n")["Office"]
    assert (series.count, series.mean_c, series.conflicts, list(series.values)) == (3, 22, 1, [21, 24])


def test_change_of_value_is_told_from_a_periodic_log_with_gaps():
    times = TIMES[0] + pd.to_timedelta(np.cumsum(np.random.default_rng(0).integers(60, 9000, 60)), unit="s")
    changes = "\n".join(["time,Office", *(f"{t},{20 + n % 3 / 2}" for n, t in enumerate(times))])
    assert read(changes)["Office"].change_of_value
    assert not read(changes, change_of_value=False)["Office"].change_of_value
    with_gaps = [line for n, line in enumerate(wide().splitlines()) if n % 7 != 3]
    assert not any(series.change_of_value for series in read("\n".join(with_gaps)).series)


def test_the_inspect_json_is_strict():
    log = read(table("time,Office (F),Outdoor Temp (F),RH", ISO + ",{f},,40"))
    office, outdoor, humidity = json.loads(json.dumps(log.to_dict(), allow_nan=False))["series"]
    assert (office["unit"], office["count"]) == ("degF", 60)
    assert office["mean_c"] == pytest.approx(OFFICE.mean())
    assert (outdoor["count"], outdoor["mean_c"], outdoor["first"], humidity["mean_c"]) == (
        0,
        None,
        None,
        None,
    )
