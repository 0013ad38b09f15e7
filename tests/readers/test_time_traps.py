"""Times that could be read wrongly without a word."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.readers import AmbiguousInput, read_weather
from tests.readers.samples import OFFICE, TIMES, ids, read, table
from tests.readers.test_exports import workbook

QUARTERS = pd.date_range("2024-02-13 20:00", periods=60, freq="15min")


def assert_reads(log, times=TIMES):
    (series,) = log.temperatures
    assert list(series.values.index) == list(times.tz_localize("UTC"))
    np.testing.assert_allclose(series.values, OFFICE)


@pytest.mark.parametrize("times", [TIMES, QUARTERS], ids=["hours", "quarters"])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date;Time", "{t:%Y-%m-%d;%H.%M}"),
        ("Pvm;Aika", "{t:%d.%m.%Y;%-H.%M.%S}"),
        ("Data;Godzina", "{t:%Y-%m-%d;%H,%M}"),
        ("Date;Time", "{t:%Y-%m-%d;%I.%M %p}"),
        ("Date;Time", "{t:%Y%m%d;%H%M%S}"),
        ("Date;Hour;Minute", "{t:%Y-%m-%d;%H;%M}"),
        ("Year;Month;Day;Time", "{t:%Y;%m;%d;%H:%M}"),
        ("Jahr;Monat;Tag;Uhrzeit", "{t:%Y;%m;%d;%H.%M}"),
        ("Year;Month;Day;Hour;Minute", "{t.year}.0;{t.month}.0;{t.day}.0;{t.hour}.0;{t.minute}.0"),
        ("YYYY;MM;DD;HHMM", "{t:%Y;%m;%d;%H%M}"),
        ("Year;m;d;Time;Time zone", "{t:%Y;%m;%d;%H:%M};UTC"),
        ("Day;Month;Year;Local time", "{t:%d;%b;%Y;%I:%M %p}"),
        ("ts", "{t:%Y-%m-%dT%H:%M:%S}+00:00 GMT+0"),
        ("ts", "{t:%Y-%m-%dT%H:%M:%S}Z Rel"),
        ("ts", "{t:%Y-%m-%dT%H:%M:%S}Z Sao-Tome2"),
        ("ts", "{t:%Y-%m-%dT%H:%M:%S}+00:00[Etc/GMT-0]"),
    ],
)
def test_spellings(header, row, times):
    assert_reads(read(table(header + ";Office (°C)", row + ";{c}", times=times)), times)


def test_decimal_hours_are_no_clock():
    rows = (f"{t:%Y-%m-%d},{t.hour + t.minute / 60:.2f},{c}" for t, c in zip(QUARTERS, OFFICE, strict=True))
    assert_reads(read("\n".join(["Date,Time,Office", *rows])), QUARTERS)


@pytest.mark.parametrize(
    "halves", [("dop.", "odp."), ("vorm.", "nachm."), ("a. m.", "p. m."), ("π.μ.", "μ.μ."), ("上午", "下午")]
)
@pytest.mark.parametrize("between", [",", " "])
def test_halves_of_the_day_in_other_languages(halves, between):
    clock = "{t:%p%I:%M:%S}" if halves[0] == "上午" else "{t:%I:%M:%S %p}"
    text = table(f"Date{between}Time,Office", "{t:%Y-%m-%d}" + between + clock + ",{c}")
    assert_reads(read(text.replace("AM", halves[0]).replace("PM", halves[1])))


@pytest.mark.parametrize("clock", ["{t:%I:%M} o'clock", "kl. {t:%H} sharp", "~{t:%H:%M}"])
def test_a_time_that_cannot_be_read_names_no_series(clock):
    with pytest.raises(InputError, match=r'line 2: ".*(06|18).*" in the time column'):
        read(table("Date,Time,Office", "{t:%Y-%m-%d}," + clock + ",{c}"))


@pytest.mark.parametrize("header", ["Hour (UTC)", "hour_utc", "HH [GMT]", "Time UTC"])
@pytest.mark.parametrize("days", [("Year,Month,Day", "{t:%Y,%m,%d}"), ("Date", "{t:%Y-%m-%d}")])
def test_a_zone_in_the_heading_of_the_hour(header, days):
    assert_reads(read(table(f"{days[0]},{header},Office", days[1] + ",{t:%H},{c}"), "America/Denver"))


@pytest.mark.parametrize(
    "row", ["54321 {t:%Y%m%d %H%M}", "54321 {t:%Y%m%d%H}", "40001 {epoch}", "7250009484 45000 {t:%Y%m%d %H}"]
)
def test_a_stations_number_is_no_date(row):
    assert_reads(read(table("", row + " {c}")))


def test_rows_that_all_have_one_time_are_refused():
    with pytest.raises(InputError, match="every row has the same time"):
        read(table("time,Office", "2024-01-15 10:00,{c}"))


@pytest.mark.parametrize("design", [["01/21", "07/21"], ["12/21", "12/21", "08/21"], ["02/11"]])
def test_design_days_are_left_out(design):
    days = [(day, 9) for day in design] + [("02/10", 20), ("02/11", 21)]
    rows = (f" {day}  {hour:02}:00:00,{value}" for day, value in days for hour in range(1, 25))
    log = read("\n".join(["Date/Time,Zone Air Temperature [C](Hourly)", *rows]), year=2023)
    series = log.series[0]
    assert (series.count, series.mean_c, series.first) == (48, 20.5, "2023-02-10T01:00:00")
    assert ids(log) == {"design_days"}


@pytest.mark.parametrize("text", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"])
def test_days_that_a_spreadsheet_turned_into_months(text):
    times = TIMES + pd.Timedelta(days=2)
    cells = [f"{t:{text}}" if t.day > 12 else datetime(t.year, t.day, t.month, t.hour) for t in times]
    log = read(workbook({"Log": [["Time", "Office"], *zip(cells, OFFICE, strict=True)]}))
    assert_reads(log, times)
    assert ids(log) == {"day_and_month_swapped"}


def test_days_that_all_became_months_are_asked_about():
    text = table("time,Office", "{t:%Y-%d-%m %H:%M},{c}")
    with pytest.raises(AmbiguousInput, match="day and month"):
        read(text)
    assert_reads(read(text, date_order="dmy"))
    assert read(text, date_order="ymd").series[0].first == "2024-09-02T18:00:00"


@pytest.mark.parametrize("minutes", [(15, 30, 45, 0), (0, 15, 30, 45), (60,) * 4, (0,) * 4, (30, 60)])
def test_an_epw_file_goes_by_the_order_of_its_rows(minutes):
    head = ["LOCATION,Town,-,X,AMY,0,50,8,1,120", f"DATA PERIODS,1,{len(minutes)},Data,Monday,1/15,1/15"]
    rows = [
        f"2024,1,15,{hour},{minute},?,3,-5,70,1e5,0,0,0,0,0,0" for hour in range(1, 25) for minute in minutes
    ]
    weather = read_weather("\n".join(head + rows).encode(), "town.epw")
    ends = pd.date_range("2024-01-15", "2024-01-16", periods=len(rows) + 1, tz="Etc/GMT-1")[1:]
    assert list(weather.readings["outdoor_c"].index) == list(ends)
    assert (weather.utc_offset_hours, weather.timezone, weather.elevation_m) == (1, "Etc/GMT-1", 120)
    assert list(weather.sample_dew_point(ends[:2])) == [-5, -5]


@pytest.mark.parametrize(
    ("header", "row", "zone", "written_in", "hours_off", "warned"),
    [
        ("valid_time,t2m", "{t},{c}", "America/Denver", "UTC", 0, True),
        ("station,valid,tmpc", "DEN,{t},{c}", "America/Denver", "UTC", 0, True),
        ("station,valid,tmpc", "DEN,{t},{c}", "America/Denver", "America/Denver", 0, True),
        ("time,temp,wspd", "{t},{c},3", "Asia/Tokyo", "UTC", 0, True),
        ("STATIONS_ID,MESS_DATUM,TT_TU", "44,{t:%Y%m%d%H},{c}", "Europe/Berlin", "UTC", 0, True),
        ("time,G(i),T2m,WS10m", "{t:%Y%m%d:%H%M},0,{c},2", "Europe/Rome", "UTC", 0, True),
        ("DATE,REPORT_TYPE,TMP", "{t},FM-15,{c}", "Europe/Paris", "UTC", 0, True),
        ("time,outdoor", "{t},{c}", "America/Denver", "UTC", 7, True),
        ("time,outdoor", "{t},{c}", "America/Denver", "America/Denver", 0, False),
    ],
)
def test_weather_that_states_no_zone(header, row, zone, written_in, hours_off, warned):
    times = pd.date_range("2024-01-15", periods=96, freq="h", tz=zone)
    celsius = np.round(5 * np.cos((times.hour - 15) * np.pi / 12) + np.arange(96) / 30, 1)
    rows = (
        row.format(t=t, c=c)
        for t, c in zip(times.tz_convert(written_in).tz_localize(None), celsius, strict=True)
    )
    weather = read_weather("\n".join([header, *rows]).encode(), "weather.csv", default_timezone=zone)
    assert weather.span[0] == times[0] + pd.Timedelta(hours=hours_off)
    assert ("clock_assumed" in ids(weather), weather.utc_offset_hours) == (warned, None)


@pytest.mark.parametrize(
    ("start", "pattern", "stated"),
    [
        ("2024-01-15", "%Y-%m-%d %H:%M%z", (-6, "Etc/GMT+6")),
        ("2024-03-09", "%Y-%m-%d %H:%M%z", (-6, "America/Chicago")),
        ("2024-01-15", "%Y-%m-%d %H:%M", (None, None)),
    ],
)
def test_a_log_tells_the_clock_that_its_stamps_carry(start, pattern, stated):
    times = pd.date_range(start, periods=60, freq="h", tz="America/Chicago")
    log = read(table("time,Office", "{t:" + pattern + "},{c}", times=times))
    assert (log.utc_offset_hours, log.timezone) == stated
