"""Price files that could be read 100 times too high, or an interval late."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.project.read_options import ReadOptions
from core.readers import AmbiguousInput, read_rates, read_urdb
from tests.readers.samples import ids, table
from tests.readers.test_tariffs import rate


def prices(lines, zone="UTC", **options):
    text = lines if isinstance(lines, str) else "\n".join(lines)
    return read_rates(text.encode(), "prices.csv", ReadOptions(**options), zone)


def assert_holds(rates, starts, values):
    assert list(rates.values.index) == list(starts)
    np.testing.assert_allclose(rates.values, values)
    assert list(rates.ends[:-1]) == list(starts[1:])


@pytest.mark.parametrize(
    "heading",
    [
        "Preis (Ct./kWh)",
        "Price [c€/kWh]",
        "Prijs (€ct/kWh)",
        "Price (EUR cents per kWh)",
        "Price in cents (per kWh)",
        "Prix (centimes d'euro/kWh)",
        "Precio (cént./kWh)",
        "Hinta (snt/kWh)",
        "Pris (øre/kWh)",
        "Tarif (Rp./kWh)",
        "Cena (gr/kWh)",
        "Unit rate (p / kWh)",
        "Price (USc/kWh)",
        "price_ct_kwh",
        "PriceCentsPerKWh",
        "Price (0.01 EUR/kWh)",
    ],
)
def test_hundredths(heading):
    rates = prices(table(f"time,{heading}", "{t},{c}"))
    assert (rates.values.iloc[0], ids(rates)) == (pytest.approx(0.21), set())


@pytest.mark.parametrize(
    "header", ["time,Price (xy/kWh)", "time,Price (EUR/100 kWh)", "Prices in EUR/kWh\ntime,Price"]
)
def test_an_implausible_price_in_a_doubtful_unit_is_asked_about(header):
    with pytest.raises(AmbiguousInput) as question:
        prices(table(header, "{t},{c}"))
    assert question.value.field == "price_unit"
    assert prices(table(header, "{t},{c}"), price_unit="cents_per_kwh").values.iloc[0] == pytest.approx(0.21)


@pytest.mark.parametrize(
    ("unit", "cell", "notices"), [("EUR/kWh", "21", 1), ("EUR/MWh", "0.2", 1), ("JPY/kWh", "21", 0)]
)
def test_an_implausible_price_in_a_stated_unit_gets_a_warning(unit, cell, notices):
    assert ids(prices(table(f"time,Price ({unit})", "{t}," + cell))) == set(["price_implausible"] * notices)


@pytest.mark.parametrize("title", ["From EUR/MWh", "Cents per kWh were converted", "USD/MWh at source"])
def test_the_columns_unit_beats_the_titles(title):
    rates = prices(table(f"{title}\ntime,Price (EUR/kWh)", "{t},0.2"))
    assert (rates.values.iloc[0], rates.currency) == (0.2, "EUR")


@pytest.mark.parametrize("minutes", [5, 15, 30, 60])
def test_whole_days_from_one_step_past_midnight_are_stamped_at_their_ends(minutes):
    edges = pd.date_range("2024-07-15", "2024-07-17", freq=f"{minutes}min", tz="UTC")
    values = 50 + np.arange(len(edges) - 1) % 7
    lines = [
        "time,price ($/MWh)",
        *(f"{t:%Y/%m/%d %H:%M},{v}" for t, v in zip(edges[1:], values, strict=True)),
    ]
    assert_holds(prices(lines), edges[:-1], values / 1000)
    assert ids(prices(lines)) == {"stamps_assumed"}
    assert_holds(prices(lines, stamps="start"), edges[1:], values / 1000)


@pytest.mark.parametrize("first", ["2024-01-15", "2024-03-30", "2024-03-31", "2024-10-26"])
@pytest.mark.parametrize(
    ("heading", "minutes", "cell", "base"),
    [
        ("Hora", 60, "{}", 1),
        ("Hour", 60, "H{:02}", 1),
        ("Settlement Period", 30, "{}", 1),
        ("Kwartier", 15, "{}", 1),
        ("Slot", 30, "{}", 0),
    ],
)
def test_periods_numbered_through_the_day(first, heading, minutes, cell, base):
    last = pd.Timestamp(first) + pd.Timedelta(days=3)
    starts = pd.date_range(first, last, freq=f"{minutes}min", tz="Europe/Madrid", inclusive="left")
    numbers = pd.Series(0, starts).groupby(starts.date).cumcount() + base
    values = 50 + np.arange(len(starts)) * 7 % 31
    rows = (f"{t:%Y-%m-%d};{cell.format(n)};{v}" for t, n, v in zip(starts, numbers, values, strict=True))
    rates = prices([f"Date;{heading};Price (EUR/MWh)", *rows, "Total;7000;9000"], "Europe/Madrid")
    assert_holds(rates, starts, values / 1000)
    assert not rates.notices


@pytest.mark.parametrize("first", ["2024-03-09", "2024-11-02"])
def test_hours_ending_on_the_clock_skip_and_repeat(first):
    starts = pd.date_range(first, periods=71 if "03" in first else 73, freq="h", tz="America/Chicago")
    rows = (f"{t:%Y-%m-%d},{t.hour + 1},{50 + n}" for n, t in enumerate(starts))
    assert_holds(
        prices(["Date,HE,LMP ($/MWh)", *rows], "America/Chicago"),
        starts,
        0.05 + np.arange(len(starts)) / 1000,
    )


def test_the_market_day_starts_at_one_in_eastern_europe():
    starts = pd.date_range("2024-01-15 01:00", periods=48, freq="h", tz="Europe/Helsinki")
    rates = prices(table("time,Price (EUR/MWh)", "{t:%Y-%m-%d %H:%M},80", times=starts), "Europe/Helsinki")
    assert_holds(rates, starts, 0.08)


def test_a_totals_row_close_below_the_periods():
    rows = [f"2024-01-{day},{n},50" for day in (15, 16) for n in range(1, 49)]
    assert len(prices(["Date,Period,Price (£/MWh)", *rows, "Total,2352,4800"]).values) == 96


def test_periods_that_fill_no_day_are_refused():
    with pytest.raises(InputError, match="no whole day"):
        prices(["Date,Period,Price (£/MWh)", *(f"2024-01-15,{n},50" for n in range(1, 21))])


def test_quarters_numbered_within_numbered_hours():
    starts = pd.date_range("2024-01-15", periods=192, freq="15min", tz="UTC")
    rows = (f"{t:%m/%d/%Y},{t.hour + 1},{t.minute // 15 + 1},{50 + n % 9}" for n, t in enumerate(starts))
    rates = prices(["Delivery Date,Delivery Hour,Delivery Interval,Price ($/MWh)", *rows])
    assert_holds(rates, starts, 0.05 + np.arange(192) % 9 / 1000)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("valid_from,valid_to", "{a:%Y-%m-%dT%H:%M%z},{b:%Y-%m-%dT%H:%M%z}"),
        ("Von,Bis", "{a:%d.%m.%Y %H:%M},{b:%d.%m.%Y %H:%M}"),
        ("End,Start", "{b:%Y-%m-%d %H:%M},{a:%Y-%m-%d %H:%M}"),
        ("Date,From,To", "{a:%Y-%m-%d,%H:%M},{b:%H:%M}"),
        ("Start date,Start time,End date,End time", "{a:%Y-%m-%d,%H:%M},{b:%Y-%m-%d,%H:%M}"),
        ("Period", "{a:%d.%m.%Y %H:%M} - {b:%d.%m.%Y %H:%M}"),
        ("Date,Hours", "{a:%Y-%m-%d,%H:%M}-{b:%H:%M}"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_rates_of_unequal_length(header, row, order):
    times = [f"2024-10-{day} {clock}" for day in range(24, 30) for clock in ("00:30", "05:30")]
    edges = pd.DatetimeIndex(times, tz="Europe/London")
    rows = [row.format(a=a, b=b) + f",{9 + n % 2}" for n, (a, b) in enumerate(pairwise(edges))]
    rates = prices([header + ",Price (p/kWh)", *rows[::order]], "Europe/London")
    assert_holds(rates, edges[:-1], 0.09 + np.arange(11) % 2 / 100)
    assert rates.ends[-1] == edges[-1]


@pytest.mark.parametrize("second", [slice(None), slice(0, 3)])
def test_which_sequence_of_a_market_is_asked(second):
    starts = pd.date_range("2025-01-15", periods=48, freq="h", tz="UTC")
    lines = ["MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)"]
    for number, some in ((1, starts), (2, starts[second])):
        spans = (f"{t:%d/%m/%Y %H:%M:%S} - {t + pd.Timedelta(hours=1):%d/%m/%Y %H:%M:%S}" for t in some)
        lines += [f"{span},BZN|AT,Sequence {number},{number}00," for span in spans]
    with pytest.raises(AmbiguousInput) as question:
        prices(lines)
    assert question.value.choices == ("Sequence 1", "Sequence 2")
    assert_holds(prices(lines, column="Sequence 1"), starts, 0.1)


def test_the_demand_tier_stands_apart_and_a_coincident_charge_is_named():
    tiers = [[{"rate": 4, "max": 50}, {"rate": 3, "max": 90}, {"rate": 2}]]
    data = rate(flatdemandstructure=tiers, coincidentRateStrux=[{"coincidentRateTiers": [{"rate": 7}]}])
    tariff, night = read_urdb(data, "rate.json", 1, 3), pd.DatetimeIndex(["2024-01-10 03:00"])
    assert (tariff.price(night)[0], tariff.demand_windows(night)[0][1]) == (0.11, 2)
    assert "tariff_coincident_demand" in ids(tariff)
    assert "coincidentratestrux" in tariff.unapplied
