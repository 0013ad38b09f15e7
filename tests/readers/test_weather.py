"""Weather files, sampled at instants."""

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.project.read_options import ReadOptions
from core.readers import AmbiguousInput, read_weather
from tests.readers.samples import OUTDOOR, TIMES, table


def epw(year=None, source="TMY3"):
    """Temperature is the day of the month plus a hundredth of the hour. Only hour 13 has sun."""
    lines = [f"LOCATION,Town,IL,USA,{source},1,41.5,-87.5,-6.0,200", "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"]
    for day in pd.date_range(f"{year or 2023}-01-01", f"{year or 2023}-12-31"):
        for hour in range(1, 25):
            start = f"{year or 1980 + day.month * 5 % 7},{day.month},{day.day},{hour},60,?"
            lines.append(f"{start},{day.day + hour / 100},99.9,50,1e5,0,0,0,{600 * (hour == 13)},9999,0")
    return "\n".join(lines).encode()


def at(*times):
    return pd.DatetimeIndex(times, tz="Etc/GMT+6").tz_convert("UTC")


@pytest.fixture(scope="module")
def typical():
    return read_weather(epw(), "town.epw", default_timezone="America/Chicago")


def test_temperature_stands_at_the_hours_end_and_sun_at_its_middle(typical):
    sampled = typical.sample(at("2031-07-04 12:00", "2031-07-04 12:30", "2031-07-04 13:00"))
    np.testing.assert_allclose(sampled["outdoor_c"], [4.12, 4.125, 4.13])
    np.testing.assert_allclose(sampled["ghi"], [300, 600, 300])
    assert list(sampled) == ["outdoor_c", "ghi", "dhi"]
    assert (typical.latitude, typical.longitude) == (41.5, -87.5)


def test_a_typical_year_wraps_and_repeats_28_february(typical):
    times = at(
        "2023-12-31 23:00", "2024-01-01 00:00", "2024-01-01 00:30", "2024-02-29 12:00", "2024-03-01 12:00"
    )
    np.testing.assert_allclose(typical.sample(times)["outdoor_c"], [31.23, 31.24, 16.125, 28.12, 1.12])


def test_an_actual_year_serves_only_itself():
    weather = read_weather(epw(2012, "AMY"), "town.epw")
    assert weather.sample(at("2012-02-29 12:00"))["outdoor_c"].item() == pytest.approx(29.12)
    with pytest.raises(InputError, match=r"covers 2012-01-01.*period is 2023-05-01"):
        weather.sample(at("2023-05-01 12:00"))


def test_a_table_that_mixes_years_is_a_typical_year():
    hours = pd.date_range("2023-01-01", periods=8760, freq="h")
    rows = [
        f"{t:%m/%d}/{1980 + t.month * 5 % 7},{t.hour + 1:02}:00,0,1,{t.day + (t.hour + 1) / 100}"
        for t in hours
    ]
    header = '725300,"TOWN",IL,-6.0,41.5,-87.5,200\n'
    header += "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),GHI source,Dry-bulb (C)"
    weather = read_weather("\n".join([header, *rows]).encode(), "tmy3.csv")
    assert weather.sample(at("2030-07-04 12:00"))["outdoor_c"].item() == pytest.approx(4.12)
    assert weather.latitude == 41.5


def test_a_table_is_interpolated_and_reaches_one_reading_past_its_ends():
    weather = read_weather(table("time,temp (°C)", "{t},{o}").encode(), "w.csv")
    start, end = weather.span
    hour = pd.Timedelta(hours=1)
    sampled = weather.sample(pd.DatetimeIndex([start - hour, start + hour / 2, end + hour]))
    np.testing.assert_allclose(sampled["outdoor_c"], [OUTDOOR[0], OUTDOOR[:2].mean(), OUTDOOR[-1]])
    with pytest.raises(InputError, match="covers 2024-02-09 18:00 to 2024-02-12 05:00"):
        weather.sample(pd.DatetimeIndex([end + 2 * hour]))


def test_a_long_gap_matters_only_inside_the_period():
    lines = table("time,temp (°C)", "{t},{o}").splitlines()
    weather = read_weather("\n".join(lines[:20] + lines[28:]).encode(), "w.csv")
    times = TIMES.tz_localize("UTC")
    np.testing.assert_allclose(weather.sample(times[30:])["outdoor_c"], OUTDOOR[30:])
    with pytest.raises(InputError, match="gap from 2024-02-10 12:00"):
        weather.sample(times)


def test_unlabelled_times_beside_an_offset_column_are_utc():
    text = table(
        ',"coordinates (lat,lon)",utc_offset (hrs),temperature (degC)',
        '{t:%m/%d/%y %H:%M},"(40.4, -86.9)",-5,{o}',
    )
    weather = read_weather(text.encode(), "w.csv", default_timezone="America/Chicago")
    assert (weather.span[0], weather.longitude) == (TIMES[0].tz_localize("UTC"), -86.9)


def test_two_temperatures_are_asked_about():
    data = table("time,A (°C),B (°C)", "{t},{c},{o}").encode()
    with pytest.raises(AmbiguousInput) as question:
        read_weather(data, "w.csv")
    assert question.value.choices == ("A (°C)", "B (°C)")
    np.testing.assert_allclose(
        read_weather(data, "w.csv", ReadOptions(column="B (°C)")).readings["outdoor_c"], OUTDOOR
    )


def test_sun_as_energy_in_each_hour_stands_mid_hour():
    text = table("hour ending,temperature (°C),Global radiation (J/cm²)", "{t},{o},72")
    sun = read_weather(text.encode(), "station.csv").readings["ghi"]
    assert (f"{sun.index[0]:%H:%M}", sun.iloc[0]) == ("17:30", pytest.approx(200))
