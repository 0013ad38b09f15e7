"""A meter in any unit, layout, language and interval gives back its energy."""

import io
import json
import zipfile
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.readers import AmbiguousInput, Kind, read_log
from tests.readers.samples import ids, read

FOLDER = Path(__file__).parent / "faults" / "meters"
FAULTS = json.loads((FOLDER / "manifest.json").read_text("utf-8"))

# How many of each make a kW or a kWh, from published factors.
POWERS = {"W": 1000, "Watts": 1000, "kWatts": 1, "kilowatt": 1, "MW": 1e-3, "BTU/hr": 3412.14, "MBH": 3.41214}
POWERS |= {"tons": 1 / 3.51685, "MJ/h": 3.6, "kcal/h": 859.845, "kWth": 1, "Kilovatios": 1}
ENERGIES = {"Wh": 1000, "kW-hr": 1, "kilowatt hours": 1, "Kilowattstunden": 1, "kilowattheures": 1, "KWH": 1}
ENERGIES |= {"megawatt-hours": 1e-3, "MJ": 3.6, "gigajoules": 3.6e-3, "therms": 1 / 29.3071, "kBtu": 3.41214}
ENERGIES |= {"кВт·ч": 1}
ENERGIES |= {"ton-hrs": 1 / 3.51685, "RTh": 1 / 3.51685, "Gcal": 8.59845e-4, "watt-minutes": 60_000}
LANGUAGES = [
    ("Start", "Usage", "Unit", "Type", "%m/%d/%Y", ",", "."),
    ("Von", "Verbrauch", "Einheit", "Zählwerk", "%d.%m.%Y", ";", ","),
    ("Début", "Valeur", "Unité", "Grandeur", "%d/%m/%Y", ";", ","),
    ("Van", "Afname", "Eenheid", "Register", "%d-%m-%Y", ";", ","),
    ("Start", "Förbrukning", "Enhet", "Typ", "%Y-%m-%d", "\t", ","),
]
LAYOUTS = ["heading", "unit row", "unit column", "type column", "preamble", "title", "times across"]
LAYOUTS += ["dates across", "days across", "register", "countdown", "sections", "zip"]


def load_kw(random, minutes):
    starts = pd.date_range("2024-02-13", "2024-02-17", freq=f"{minutes}min", inclusive="left")
    wave = 1.2 + np.sin(np.arange(len(starts)) * minutes / 200)
    return pd.Series(random.uniform(1, 30) * wave * random.uniform(0.7, 1.3, len(starts)), starts)


def written(values, unit, layout, language):
    time, usage, unit_word, type_word, date, separator, decimal = language
    cells = [
        np.format_float_positional(value, 9, fractional=False, trim="0").replace(".", decimal)
        for value in values
    ]
    stamps = values.index.strftime(f"{date} %H:%M")
    days, clocks = values.index.strftime(date).unique(), values.index.strftime("%H:%M").unique()
    rows, heading = list(map(list, zip(stamps, cells, strict=True))), f"{usage} ({unit})"
    match layout:
        case "unit row":
            table = [[time, usage], ["", unit], *rows]
        case "unit column":
            table = [[time, usage, unit_word], *([*row, unit] for row in rows)]
        case "type column":
            table = [
                ["ID", time, usage, type_word],
                *(["70012345678", *row, f"Import ({unit})"] for row in rows),
            ]
        case "preamble":
            table = [["ID", type_word, unit_word], ["0042", "Import", unit], [time, usage], *rows]
        case "title":
            table = [[f"{usage} in {unit}"], [time, "Main"], *rows]
        case "times across":
            by_day = np.reshape(cells, (len(days), -1))
            table = [["Date", unit_word, *clocks, "Total"]]
            table += [[day, unit, *row, "99"] for day, row in zip(days, by_day, strict=True)]
        case "dates across":
            table = [["Meter", unit_word, *stamps], ["Main", unit, *cells]]
        case "days across":
            by_time = np.reshape(cells, (len(days), -1)).T
            table = [[heading], ["", *days], *([at, *row] for at, row in zip(clocks, by_time, strict=True))]
        case "sections":
            table = [["Meter 1"], [time, heading], *rows, [], ["Meter 1"], [time, heading]]
            table += [[stamp, "0"] for stamp in stamps]
        case _:
            table = [[time, heading], *rows]
    return "\n".join(separator.join(row) for row in table)


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return packed.getvalue()


def meters(log):
    return [one for one in log.series if one.kind is Kind.POWER]


def kw_over(meter, kw):
    edges = kw.index.append(kw.index[-1:] + kw.index.freq)
    return meter.intervals.over(edges.as_unit("s").asi8)


@pytest.mark.parametrize("seed", range(130))
def test_a_meter_gives_back_its_energy(seed):
    random = np.random.default_rng(seed)
    layout, minutes = LAYOUTS[seed % len(LAYOUTS)], random.choice([15, 30, 60])
    counts = layout in ("register", "countdown")
    unit = str(random.choice(list(ENERGIES if counts else POWERS | ENERGIES)))
    kw = load_kw(random, minutes)
    values = kw * (POWERS.get(unit) or ENERGIES[unit] * minutes / 60)
    sign = -1 if layout == "countdown" else 1
    if counts:
        totals = sign * (values.sum() * random.uniform(0, 3) + np.append(0, values.cumsum()))
        values = pd.Series(totals, kw.index.append(kw.index[-1:] + kw.index.freq))
    text = written(values, unit, layout, LANGUAGES[random.integers(len(LANGUAGES))])
    log = read(
        zipped({"usage.csv": text, "usage.html": "<html>", "Read me.txt": "?"}) if layout == "zip" else text
    )
    assert len(meters(log)) == 1 + (layout == "sections") and not log.temperatures
    np.testing.assert_allclose(kw_over(meters(log)[0], kw), sign * kw, rtol=1e-3)


@pytest.mark.parametrize("right", FAULTS, ids=lambda right: right["file"])
def test_exports_that_were_misread(right):
    found = read_log((FOLDER / right["file"]).read_bytes(), right["file"]).to_dict()
    if "message_names" in right:
        assert right["message_names"] in str(found["warnings"]) and found["series"][0]["kind"] == "power"
        return
    named = [one for one in found["series"] if right["series"] in one["name"]]
    if right["mean"] is None:
        assert not any("mean" in one for one in named)
    else:
        assert (named[0]["count"], named[0]["first"]) == (
            right["count"],
            right.get("first", named[0]["first"]),
        )
        assert named[0]["mean"] == pytest.approx(right["mean"], rel=5e-4)


KW = load_kw(np.random.default_rng(0), 30).round(3)


def table(columns):
    return pd.DataFrame(columns, KW.index).to_csv(index_label="start")


@pytest.mark.parametrize(
    "headings",
    [range(1, 49), range(48), KW.index[:48].strftime("%I:%M %p kWh"), KW.index[1:49].strftime("%H:%M")],
)
def test_periods_across_the_top(headings):
    by_day = pd.DataFrame((KW / 2).to_numpy().reshape(-1, 48), KW.index[::48].date, headings)
    (meter,) = read("Consumption (kWh)\n" + by_day.to_csv(index_label="Date")).series
    np.testing.assert_allclose(kw_over(meter, KW), KW)


def test_nem12_is_on_market_time_and_leaves_out_null_data():
    def day(index, quality):
        cells = ",".join(map(str, KW.iloc[48 * index : 48 * index + 48] * 500))
        return f"300,{KW.index[48 * index]:%Y%m%d},{cells},{quality},,,20240301000000,"

    channel = "200,6001234567,E1B1,1,{},N1,42,WH,30,"
    lines = [channel.format("E1"), day(0, "A"), day(1, "V"), "400,1,40,A,,", "400,41,48,N,,"]
    text = "\n".join(
        [*lines, channel.format("B1"), day(0, "A"), channel.format("E1"), day(2, "N"), day(3, "A")]
    )
    used, exported = read(text, "Australia/Sydney").series
    expected = np.where(np.isin(np.arange(192), range(88, 144)), np.nan, KW)
    np.testing.assert_allclose(kw_over(used, KW.shift(-10, freq="h")), expected)
    assert "exported" in exported.name and exported.count == 48
    with pytest.raises(InputError, match="line 2: this NEM12 record"):
        read(text.replace("WH,30", "WH,60"))


@pytest.mark.parametrize("code", [65535, 4294967.295, 2147483647, 99999.9, -9999])
def test_an_error_code_is_no_reading(code):
    (meter,) = read(table({"Main (kW)": KW.mask(np.arange(len(KW)) % 50 == 7, code)})).series
    assert meter.count == len(KW) - 4 and "sentinel_values" in ids(meter)


@pytest.mark.parametrize("values", [KW * 1e6, KW * 1e-6, KW.mask(KW.index == KW.index[9], 812_345.6 / 5)])
def test_a_size_beyond_belief_is_named(values):
    assert "meter_implausible" in ids(read(table({"Main (kW)": values})).series[0])


def test_a_reading_that_looks_like_a_code_is_kept_among_its_like():
    (meter,) = read(table({"Main (W)": (KW * 1000).round().mask(KW.index == KW.index[5], 9999)})).series
    assert meter.count == len(KW) and not meter.notices


@pytest.mark.parametrize("last_day_included", [True, False])
@pytest.mark.parametrize("spelling", ["%m/%d/%Y", "%d/%m/%Y"])
def test_bills_follow_one_another(spelling, last_day_included):
    edges = pd.Timestamp("2023-01-03") + pd.to_timedelta(np.cumsum([0, 33, 29, 31, 28, 32, 30, 34]), "D")
    ends = edges[1:] - pd.Timedelta(days=int(last_day_included))
    rows = [
        f"{a:{spelling}},{b:{spelling}},{48 * (c - a).days}"
        for a, b, c in zip(edges, ends, edges[1:], strict=False)
    ]
    (meter,) = read("\n".join(["Start date,End date,Usage (kWh)", *rows])).series
    np.testing.assert_allclose(meter.intervals.over(edges.as_unit("s").asi8), 2)


@pytest.mark.parametrize(
    ("headings", "per_m3_per_h", "drop_k", "name"),
    [
        (
            ("Office HW flow (gpm)", "Office HW supply temp (°C)", "Office HW return temp (°C)"),
            4.40287,
            10,
            "office heating",
        ),
        (("Durchfluss [l/h]", "Vorlauf [°C]", "Rücklauf [°C]"), 1000, 20, "heating delivered by"),
        (("Flow (m3/h)", "Flow temperature (°C)", "Return temperature (°C)"), 1, 15, "heating"),
        (("CHW flow (L/s)", "CHWS temp (°C)", "CHWR temp (°C)"), 1 / 3.6, -6, "cooling"),
    ],
)
def test_heat_from_water(headings, per_m3_per_h, drop_k, name):
    flow_m3_per_h = KW * 3600 / (4180 * abs(drop_k))
    back_c = 30 + np.sin(np.arange(len(KW)) / 9).round(2)
    log = read(
        table(dict(zip(headings, (flow_m3_per_h * per_m3_per_h, back_c + drop_k, back_c), strict=True)))
    )
    (meter,) = meters(log)
    np.testing.assert_allclose(kw_over(meter, KW), KW, rtol=0.015)
    assert meter.fuel == "heat" and name in meter.name and not log.temperatures


def test_an_air_handler_is_no_heat_meter():
    columns = {
        "AHU flow (m3/h)": KW * 100,
        "AHU supply temp (°C)": 14 + KW / 99,
        "AHU return temp (°C)": 22 + KW / 99,
    }
    assert [one.kind for one in read(table(columns)).series] == [Kind.AIRFLOW, *[Kind.OTHER_TEMPERATURE] * 2]


def test_a_load_without_a_unit_is_asked_about_and_is_no_room():
    load = 15 * KW / KW.mean()
    log = read(table({"Kitchen": load}), name="energy usage.csv")
    assert not log.temperatures and "What is the unit" in log.notices[0].message
    assert read(table({"Kitchen": 20 + load / 40}), name="energy usage.csv").temperatures
    (milliwatts,) = read(table({"Power (mW)": load})).series
    assert milliwatts.intervals is None and "meter_unit_unknown" in ids(milliwatts)


@pytest.mark.parametrize("order", list(permutations(range(4))))
def test_starts_and_ends_in_any_order_of_columns(order):
    times = {"From": KW.index, "To": KW.index + KW.index.freq}
    columns = [
        pd.Series(stamps.strftime(spelling), name=f"{side} {part}")
        for side, stamps in times.items()
        for part, spelling in (("date", "%Y-%m-%d"), ("time", "%H:%M"))
    ]
    written = pd.concat([columns[at] for at in order], axis=1).assign(kW=KW.to_numpy())
    np.testing.assert_allclose(kw_over(read(written.to_csv(index=False)).series[0], KW), KW)


def test_a_column_of_ok_is_not_kelvins():
    (meter,) = read(table({"Yksikkö": "kWh", "Määrä": KW / 2, "Laatu": "OK"})).series
    np.testing.assert_allclose(kw_over(meter, KW), KW)


def test_a_zip_of_several_meters_asks_which():
    files = zipped({"electric.csv": table({"Main (kW)": KW}), "gas.csv": table({"Gas (kW)": KW})})
    with pytest.raises(AmbiguousInput) as question:
        read(files)
    assert question.value.choices == ("electric.csv", "gas.csv")
    assert read(files, sheet="gas.csv").series[0].fuel == "gas"
