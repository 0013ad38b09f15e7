"""Price series, emissions series and URDB tariffs."""

import json

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.project.read_options import ReadOptions
from core.readers import AmbiguousInput, read_rates, read_urdb
from tests.readers.samples import OFFICE, TIMES, ids, table

UTC_TIMES = TIMES.tz_localize("UTC")


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_days_of_23_and_25_hours_with_negative_prices(day, hours):
    starts = pd.date_range(day, periods=hours, freq="h", tz="Europe/Berlin")
    rows = [
        f'"{t:%d.%m.%Y %H:%M} - {t:%d.%m.%Y} {t.hour + 1:02}:00","{n - 5}.50","EUR"'
        for n, t in enumerate(starts)
    ]
    if hours == 23:
        rows.insert(2, '"31.03.2024 02:00 - 31.03.2024 03:00","",""')
    text = "\n".join(['"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|XX"', *rows])
    rates = read_rates(text.encode(), "prices.csv", default_timezone="America/Chicago")
    expected = [float(f"{n - 5}.50") / 1000 for n in range(hours)]
    np.testing.assert_allclose(rates.sample(starts + pd.Timedelta(minutes=59)), expected)
    assert rates.currency == "EUR"


def test_an_hour_ending_column_holds_over_the_hour_before():
    rows = [f"2024-11-03,{hour},{n}" for n, hour in enumerate([1, 2, *range(2, 25)])]
    rates = read_rates(
        "\n".join(["Date,Hour Ending,LMP ($/MWh)", *rows]).encode(), "p.csv", None, "America/Chicago"
    )
    starts = pd.date_range("2024-11-03", periods=25, freq="h", tz="America/Chicago")
    np.testing.assert_allclose(rates.sample(starts), np.arange(25) / 1000)


@pytest.mark.parametrize(
    ("heading", "quantity", "factor"),
    [
        ("price_per_kwh", "price", 1),
        ("Preis (ct/kWh)", "price", 0.01),
        ("Unit rate (p/kWh)", "price", 0.01),
        ("DE-LU [€/MWh]", "price", 0.001),
        ("Carbon intensity (gCO2eq/kWh)", "emissions", 0.001),
        ("Carbon intensity gCO₂eq/kWh (direct)", "emissions", 0.001),
        ("emissions_kg_per_kwh", "emissions", 1),
        ("MOER (lbs/MWh)", "emissions", 0.45359237e-3),
    ],
)
def test_units(heading, quantity, factor):
    rates = read_rates(table(f"time,{heading}", "{t},{c}").encode(), "r.csv", quantity=quantity)
    np.testing.assert_allclose(rates.sample(UTC_TIMES), OFFICE * factor)


@pytest.mark.parametrize("value", ["{f}", "{t.hour}.5", "4{t.second}"])
def test_an_unknown_unit_is_asked_about(value):
    data = table("time,value", "{t}," + value).encode()
    with pytest.raises(AmbiguousInput) as question:
        read_rates(data, "r.csv")
    assert question.value.field == "price_unit"
    written = [float(line.split(",")[1]) for line in data.decode().splitlines()[1:]]
    rates = read_rates(data, "r.csv", ReadOptions(price_unit="per_mwh"))
    np.testing.assert_allclose(rates.sample(UTC_TIMES) * 1000, written)


def test_a_missing_hour_or_period_is_an_error():
    lines = table("time,price (EUR/kWh)", "{t},{c}").splitlines()
    rates = read_rates("\n".join(lines[:10] + lines[11:]).encode(), "r.csv")
    with pytest.raises(InputError, match="no value for 2024-02-10 03:00"):
        rates.sample(UTC_TIMES)
    with pytest.raises(InputError, match="covers 2024-02-09 18:00 to 2024-02-12 06:00"):
        rates.sample(UTC_TIMES + pd.Timedelta(days=30))


def rate(**changes):
    peak = [[int(16 <= hour < 21 and month >= 5) for hour in range(24)] for month in range(12)]
    never = [[0] * 24] * 12
    fields = {
        "name": "TOU",
        "energyratestructure": [[{"rate": 0.1, "adj": 0.01, "max": 500}, {"rate": 0.2}], [{"rate": 0.3}]],
        "energyweekdayschedule": peak,
        "energyweekendschedule": never,
        "demandratestructure": [[{"rate": 0}], [{"rate": 9, "adj": 1}]],
        "demandweekdayschedule": peak,
        "demandweekendschedule": never,
        "flatdemandstructure": [[{"rate": 4}]],
        "flatdemandmonths": [0] * 12,
        "fixedchargefirstmeter": 30,
        "fixedchargeunits": "$/month",
    }
    return json.dumps({"items": [fields | changes]}).encode()


def test_a_urdb_tariff():
    january, july, july_saturday = "2024-01-10 17:00", "2024-07-10 17:00", "2024-07-13 17:00"
    times = pd.DatetimeIndex([january, july, july_saturday])
    tariff = read_urdb(rate(), "t.json")
    np.testing.assert_allclose(tariff.price(times), [0.11, 0.3, 0.11])
    np.testing.assert_allclose(read_urdb(rate(), "t.json", tier=2).price(times), [0.2, 0.3, 0.2])
    windows = [(price, list(mask)) for _, price, mask in tariff.demand_windows(times)]
    assert windows == [(10, [False, True, False]), (4, [True, True, True])]
    assert tariff.unapplied == ("energyratestructure.max", "fixedchargefirstmeter")
    assert ids(tariff) == {"tariff_tier", "tariff_fields_not_applied"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"{\n nope", "line 2: it is not valid JSON"),
        (b"[" * 100_000, "nested"),
        (b'{"items": []}', "no rate"),
        (rate(energyratestructure=None), "no energyratestructure"),
        (rate(energyratestructure=[[{"rate": "x"}]]), "no numeric rate"),
        (rate(demandratestructure=[1, 2]), "list of periods"),
        (rate(energyweekdayschedule=[[7] * 24] * 12), "energyweekdayschedule must be 12 by 24"),
    ],
    ids=range(7),
)
def test_a_broken_tariff_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        read_urdb(data, "t.json")


def test_a_tier_that_the_tariff_lacks_is_an_error():
    with pytest.raises(InputError, match="tier from 1 to 2"):
        read_urdb(rate(), "t.json", tier=3)
