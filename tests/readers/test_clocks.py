"""Date order, time zones and clock changes."""

import pandas as pd
import pytest

from core.messages import InputError
from core.readers import AmbiguousInput
from tests.readers.samples import ids, read, table, utc_texts

CHICAGO = "America/Chicago"
ROW = "{t:%Y-%m-%d %H:%M},{c}"


def through(start):
    return pd.date_range(start, periods=24, freq="20min", tz="UTC")


def on_clock(instants, header="time,Office"):
    return table(header, ROW, times=instants.tz_convert(CHICAGO))


@pytest.mark.parametrize("start", ["2024-03-10 05:00", "2024-11-03 04:00"])
@pytest.mark.parametrize("arrange", [list, reversed, lambda rows: sorted(rows, key=lambda row: row[:16])])
def test_both_clock_changes(start, arrange):
    header, *rows = on_clock(through(start)).splitlines()
    log = read("\n".join([header, *arrange(rows)]), CHICAGO)
    expected = read(table("time,Office", ROW, times=through(start)))
    pd.testing.assert_series_equal(log["Office"].values, expected["Office"].values)
    assert log.notices == ()


def test_each_series_of_a_long_table_passes_the_repeated_hour_twice():
    instants = through("2024-11-03 04:00")
    row = "{t:%Y-%m-%d %H:%M},A,{c}\n{t:%Y-%m-%d %H:%M},B,{h}"
    log = read(table("time,zone,value", row, times=instants.tz_convert(CHICAGO)), CHICAGO)
    assert list(log["A"].values.index) == list(log["B"].values.index) == list(instants)


def test_a_clock_that_ignores_daylight_saving_is_read_as_standard_time():
    instants = through("2024-03-10 05:00")
    log = read(table("time,Office", ROW, times=instants.tz_convert("Etc/GMT+6")), CHICAGO)
    assert list(log["Office"].values.index) == list(instants)
    assert ids(log) == {"clock_ignores_daylight_saving"}


def test_an_autumn_hour_seen_once_is_reported():
    times = through("2024-11-03 04:00").tz_convert("Etc/GMT+5")
    assert ids(read(table("time,Office", ROW, times=times), CHICAGO)) == {"clock_change_unseen"}


def test_the_row_beats_the_option_which_beats_the_header_which_beats_the_project():
    def first(heading, suffix="", **options):
        return utc_texts(read(f"{heading},Office\n2024-01-15 12:00{suffix},21\n", CHICAGO, **options))[0]

    assert first("time") == "18:00"
    assert first("time (UTC+2)") == "10:00"
    assert first("time (UTC+2)", timezone="Asia/Tokyo") == "03:00"
    assert first("time (UTC+2)", "-01:00", timezone="Asia/Tokyo") == "13:00"


def test_a_shared_abbreviation_follows_the_project():
    text = "time,Office\n2024-01-15 12:00 CST,21\n"
    assert utc_texts(read(text, "Asia/Shanghai")) == ["04:00"]
    assert utc_texts(read(text, "UTC")) == ["18:00"]


def test_an_unknown_zone_is_asked_about():
    with pytest.raises(AmbiguousInput, match="XQT") as question:
        read("time,Office\n2024-01-15 12:00 XQT,21\n")
    assert question.value.field == "timezone"


def test_one_ambiguous_day_is_asked_about():
    text = "time,Office\n03/04/2024 10:00,21\n03/04/2024 11:00,22\n"
    with pytest.raises(AmbiguousInput, match="03/04/2024") as question:
        read(text)
    assert (question.value.flag, question.value.choices) == ("--date-order", ("dmy", "mdy"))
    assert read(text, date_order="dmy")["Office"].first == "2024-04-03T10:00:00"
    assert read(text, date_order="mdy")["Office"].first == "2024-03-04T10:00:00"


def test_a_date_order_that_does_not_fit_is_an_error():
    with pytest.raises(InputError, match=r"line 2.*date_order"):
        read("time,Office\n23/04/2024 10:00,21\n23/04/2024 11:00,22\n", date_order="mdy")


def test_a_two_digit_year_on_one_day_is_taken_as_last_with_a_notice():
    log = read("time,Office\n26/01/16 10:00,21\n26/01/16 11:00,22\n")
    assert (log["Office"].first, ids(log)) == ("2016-01-26T10:00:00", {"date_order_assumed"})


def test_dates_without_a_year_cross_new_year():
    text = "Date/Time,Z [C]\n 12/31  23:00:00,20\n 12/31  24:00:00,21\n 01/01  01:00:00,22"
    log = read(text)
    assert (log.series[0].first, log.series[0].last) == ("--12-31T23:00:00", "--01-01T01:00:00")
    assert ids(log) == {"year_assumed"}
    assert utc_texts(read(text, year=2019), "%Y %H") == ["2019 23", "2020 00", "2020 01"]


def test_a_twelve_hour_clock_without_its_halves_is_refused():
    with pytest.raises(InputError, match="AM/PM"):
        read(table("time,Office", "{t:%Y-%m-%d %I:%M},{c}"))
