"""One known load, written as each kind of meter would write it, reads back as that load."""

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.project.read_options import SERIES_UNITS, ReadOptions
from core.readers import Intervals, Kind, read_log
from core.readers.meters import units
from tests.readers.samples import read
from tests.shared_data import PUBLIC, ROOT, needs, needs_public, shared

EDGES = pd.date_range("2024-01-15", periods=3 * 96 + 1, freq="15min")
SECONDS = EDGES.as_unit("s").asi8.astype(float)
KW = np.round(
    np.maximum(3 + 4 * np.sin(np.arange(288) / 9) + np.random.default_rng(1).normal(0, 0.5, 288), 0), 2
)
TOTAL = np.append(0, np.cumsum(KW / 4))


def csv(heading, values, times=EDGES[1:], time="time"):
    return "\n".join([f"{time},{heading}", *(f"{t},{v}" for t, v in zip(times, values, strict=True))])


def only(text, zone="UTC", name="log.csv", **options):
    (series,) = read(text, zone, name, **options).series
    return series


def said(series):
    return {notice.id for notice in series.notices}


# The factors are published ones: 3,412.14 Btu in a kWh, 29.3071 kWh in a therm, 35.3147 ft³ in a m³.
@pytest.mark.parametrize(
    ("heading", "per_kw", "fuel"),
    [
        ("Heater (W)", 1000, None),
        ("main_electric_kw", 1, "electricity"),
        ("Heater power W", 1000, None),
        ("Leistung [kW]", 1, None),
        ("Z1 meter (kWh)", 0.25, None),
        ("Usage(Real energy in kilowatt-hours)", 0.25, None),
        ("Stromverbrauch [Wh]", 250, "electricity"),
        ("Electricity:HVAC [J](TimeStep)", 900_000, "electricity"),
        ("Boiler (Btu/hr)", 3412.14, None),
        ("Boiler gas (MBH)", 3.41214, "gas"),
        ("Gas kBtu", 3.41214 / 4, "gas"),
        ("Furnace (therms)", 0.25 / 29.3071, "gas"),
        ("Gas (m³)", 0.25 / 10.74, "gas"),
        ("gas_m3", 0.25 / 10.74, "gas"),
        ("Gas flow (m3/h)", 1 / 10.74, "gas"),
        ("Boiler CCF", 0.25 / 29.3071 / 1.038, "gas"),
        ("Box 2 reheat delivered (kW)", 1, "heat"),
        ("Thermal Zone 1 unit (kW)", 1, None),
        ("Design studio meter (kW)", 1, None),
        ("SP1 meter (kW)", 1, None),
        ("Chiller (tons)", 1 / 3.51685, "heat"),
    ],
)
def test_power_and_energy(heading, per_kw, fuel):
    series = only(csv(heading, KW * per_kw))
    assert (series.kind, series.fuel) == (Kind.POWER, fuel)
    np.testing.assert_allclose(series.intervals.over(SECONDS), KW, rtol=1e-3, atol=1e-9)


@pytest.mark.parametrize(
    ("heading", "written", "kind", "si"),
    [
        ("Box airflow (cfm)", 1000, Kind.AIRFLOW, 0.47195 * 1.204),
        ("Box flow [l/s]", 100, Kind.AIRFLOW, 0.1204),
        ("Supply flow (m³/h)", 360, Kind.AIRFLOW, 0.1204),
        ("VAV1_SA_CFM", 1000, Kind.AIRFLOW, 0.47195 * 1.204),
        ("Box supply airflow (kg/s)", 0.2, Kind.AIRFLOW, 0.2),
        ("Return air (%RH)", 45, Kind.HUMIDITY, 0.45),
        ("Heat Stage 1 (sec)", 450, Kind.RUNTIME, 0.5),
        ("Furnace runtime (min)", 3, Kind.RUNTIME, 0.2),
        ("Heater duty (%)", 30, Kind.RUNTIME, 0.3),
        ("GHI (Wh/m²)", 100, Kind.IRRADIANCE, 400),
        ("Globalstrahlung (J/cm2)", 36, Kind.IRRADIANCE, 400),
        ("Box supply air temperature (F)", 59, Kind.OTHER_TEMPERATURE, 15),
    ],
)
def test_trends(heading, written, kind, si):
    series = only(csv(heading, [written] * 288))
    assert series.kind is kind
    np.testing.assert_allclose(series.intervals.over(SECONDS), si, rtol=1e-4)


@pytest.mark.parametrize(
    "heading",
    [
        "Hot water flow (L/s)",
        "Water meter (m3)",
        "Main kVARh (kWh)",
        "Airflow setpoint (cfm)",
        "Reheat valve (%)",
        "Power factor",
    ],
)
def test_what_is_no_meter(heading):
    assert only(csv(heading, KW)).intervals is None


@pytest.mark.parametrize(
    ("time", "times", "options", "assumed"),
    [
        ("time", EDGES[1:], {}, True),
        ("time", EDGES[:-1], {}, True),
        ("interval start", EDGES[:-1], {}, False),
        ("period ending", EDGES[1:], {}, False),
        ("time", EDGES[:-1], {"stamps": "start"}, False),
        ("interval start", EDGES[1:], {"stamps": "end"}, False),
    ],
)
def test_stamps_at_either_end(time, times, options, assumed):
    series = only(csv("Meter (kWh)", KW / 4, times, time), **options)
    np.testing.assert_allclose(series.intervals.over(SECONDS), KW, atol=1e-9)
    assert ("stamps_assumed" in said(series)) is assumed


def test_days_cut_at_local_midnight_but_stamped_in_utc():
    times = (EDGES[:-1] + pd.Timedelta(hours=6)).strftime("%Y-%m-%dT%H:%MZ")
    series = only(csv("Meter (kW)", KW, times), "America/Chicago")
    np.testing.assert_allclose(series.intervals.over(SECONDS + 6 * 3600), KW, atol=1e-9)


def test_missing_rows_stay_unknown():
    kept = (np.arange(288) < 100) | (np.arange(288) > 110)
    series = only(csv("Meter (kWh)", KW[kept] / 4, EDGES[1:][kept]))
    np.testing.assert_allclose(series.intervals.over(SECONDS), np.where(kept, KW, np.nan), atol=1e-9)


def changed(values, rows, to):
    values = values.copy()
    values[rows] = to
    return values


REGISTERS = {
    "from zero": (TOTAL, []),
    "large": (TOTAL + 7_754_010, []),
    "rolls over": ((TOTAL + 99_900) % 100_000, []),
    "rolls over often": (TOTAL % 100, []),
    "sixteen bits": ((TOTAL + 65_400) % 65_536, []),
    "is reset": (np.append(TOTAL[:150] + 4321, TOTAL[150:] - TOTAL[150]), [149]),
    "is replaced": (np.append(TOTAL[:150], TOTAL[150:] + 50_000), [149]),
    "counts each day": (TOTAL - np.append(0, TOTAL[:-1:96].repeat(96)), []),
}


@pytest.mark.parametrize("register", REGISTERS)
def test_running_totals(register):
    readings, unknown = REGISTERS[register]
    series = only(csv("Main (kWh)", readings, EDGES))
    np.testing.assert_allclose(series.intervals.over(SECONDS), changed(KW, unknown, np.nan), atol=1e-6)
    assert said(series) == ({"register_reset"} if unknown else set())


@pytest.mark.parametrize(("rows", "to"), [([70], 0), ([70, 71, 72], 0), ([70], 9e6), ([70], -999)])
def test_a_bad_reading_of_a_register_loses_no_energy(rows, to):
    series = only(csv("Main (kWh)", changed(TOTAL + 5000, rows, to), EDGES))
    np.testing.assert_allclose(
        series.intervals.over(SECONDS[::16]), KW.reshape(-1, 16).mean(axis=1), atol=1e-6
    )


def test_a_load_that_climbs_until_it_is_switched_off_is_no_register():
    hours = np.arange(24 * 7) % 24
    used = np.where((hours > 7) & (hours < 18), hours / 10, 0)
    series = only(csv("Cooling (kWh)", used, pd.date_range("2024-07-01 01:00", periods=168, freq="h")))
    np.testing.assert_allclose(series.intervals.values, used)
    assert only(csv("Main (kWh)", TOTAL[1:]), cumulative=False).intervals.values[-1] == pytest.approx(
        4 * TOTAL[-1]
    )


@pytest.mark.parametrize("seed", range(8))
def test_any_load_gives_its_energy_as_amounts_and_as_a_register(seed):
    random = np.random.default_rng(seed)
    used = random.gamma(random.uniform(0.3, 9), size=288) * (random.random(288) < random.uniform(0.2, 1.2))
    used = np.round(used * 10 ** random.uniform(-1, 2) + random.choice([0, 50]), 3)
    register = np.append(0, np.cumsum(used)) + random.choice([0, 123_456])
    for text in (csv("Meter (kWh)", used), csv("Meter (kWh)", register, EDGES)):
        assert only(text).intervals.over(SECONDS[[0, -1]])[0] * 72 == pytest.approx(used.sum())


@pytest.mark.parametrize("words", [("on", "off"), ("1", "0"), ("True", "False"), ("heating", "idle")])
@pytest.mark.parametrize("layout", ["time,Heater\n{}", "time,entity_id,state\n{}"])
def test_a_heater_that_is_switched(words, layout):
    times = ["00:00", "00:20", "01:45", "03:00", "11:30", "12:00"]
    name = "switch.heater," if "entity" in layout else ""
    rows = "\n".join(f"2024-01-15 {t},{name}{words[n % 2]}" for n, t in enumerate(times))
    series = only(layout.format(rows))
    assert series.kind is Kind.RUNTIME
    np.testing.assert_allclose(series.intervals.over(SECONDS[[0, 4, 8, 12, 48]]), [1 / 3, 0.25, 1, 0.5 / 9])


def test_units_that_change_from_row_to_row():
    cells = [f"{kw} kW" if kw >= 1 else f"{kw * 1000} W" for kw in KW]
    np.testing.assert_allclose(only(csv("Main", cells)).intervals.values, KW)


def test_a_unit_is_assumed_aloud_or_given():
    assumed = only(csv("Heater power", KW * 1000))
    assert said(assumed) >= {"meter_unit_assumed"}
    np.testing.assert_allclose(assumed.intervals.values, KW)
    assert (said(flow := only(csv("Box airflow", KW))), flow.intervals) == ({"meter_unit_unknown"}, None)
    for heading in ("Z1", "Z1 (°C)", "Z1 (kWh)"):
        np.testing.assert_allclose(
            only(csv(heading, KW + 20), units={heading: "KW"}).intervals.values, KW + 20
        )
    np.testing.assert_allclose(only(csv("Gas (m3)", KW / 40), gas_kwh_per_m3=10).intervals.values, KW)
    with pytest.raises(ValueError, match="not a known unit"):
        ReadOptions(units={"Z1": "furlongs"})


def test_every_unit_that_can_be_given_has_a_factor():
    tables = [table for table in vars(units).values() if isinstance(table, dict) and "__name__" not in table]
    rest = {unit for unit in SERIES_UNITS if unit.partition("/")[0] not in "CFK"} - set().union(*tables)
    assert rest == {"%", "on/off"}


def test_green_button_csv_with_two_fuels():
    lines = ["Name,A Customer", "Service,1", "", "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES"]
    for start, kw in zip(EDGES, KW, strict=False):
        end = start + pd.Timedelta(minutes=14)
        lines.append(f"Electric usage,{start:%m/%d/%Y,%H:%M},{end:%H:%M},{kw / 4},kWh,$0.10,")
    gas = [f"Natural gas usage,01/{day}/2024,00:00,23:59,2.4,therms,$2.10," for day in (15, 16, 17)]
    for text in ("\n".join(lines), "\n".join(lines + gas)):
        meters = {one.fuel: one for one in read(text).series if one.kind is Kind.POWER}
        np.testing.assert_allclose(meters["electricity"].intervals.over(SECONDS), KW, atol=1e-9)
        assert not meters["electricity"].notices
    np.testing.assert_allclose(meters["gas"].intervals.over(SECONDS), 2.93071, rtol=1e-5)


def feed(*meters):
    def entry(address, content, *links):
        related = "".join(f'<link rel="related" href="{link}"/>' for link in links)
        return f'<entry><link rel="self" href="{address}"/>{related}<content>{content}</content></entry>'

    entries = [
        entry("Time/1", "<e:LocalTimeParameters><e:tzOffset>-21600</e:tzOffset></e:LocalTimeParameters>")
    ]
    for n, (service, unit, power, values) in enumerate(meters):
        readings = "".join(
            f"<e:IntervalReading><e:cost>9</e:cost><e:timePeriod><e:duration>900</e:duration><e:start>{start:.0f}"
            f"</e:start></e:timePeriod><e:value>{value:.0f}</e:value></e:IntervalReading>"
            for start, value in zip(SECONDS, values, strict=False)
        )
        kind = f"<e:powerOfTenMultiplier>{power}</e:powerOfTenMultiplier><e:uom>{unit}</e:uom>"
        point = (
            f"<e:UsagePoint><e:ServiceCategory><e:kind>{service}</e:kind></e:ServiceCategory></e:UsagePoint>"
        )
        entries += [
            entry(f"Point/{n}/Reading/1/Block/1", f"<e:IntervalBlock>{readings}</e:IntervalBlock>"),
            entry(f"Point/{n}", point),
            entry(f"Point/{n}/Reading/1", "<e:MeterReading/>", f"Type/{n}"),
            entry(f"Type/{n}", f"<e:ReadingType>{kind}</e:ReadingType>"),
        ]
    return (
        f'<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">{"".join(entries)}</feed>'
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_green_button_xml(encoding):
    log = read(feed((0, 72, -1, KW * 2500), (1, 169, -8, KW / 4 / 29.3071 * 1e8)).encode(encoding))
    assert ([one.fuel for one in log.series], log.utc_offset_hours) == (["electricity", "gas"], -6)
    for one in log.series:
        np.testing.assert_allclose(one.intervals.over(SECONDS), KW, rtol=1e-4, atol=1e-9)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: '<!DOCTYPE feed [<!ENTITY a "1">]>' + text, "entities"),
        (lambda text: '<?xml version="1.0" encoding="shift_jis"?>' + text, "damaged"),
        (lambda text: text[:-200], "damaged"),
        (lambda text: text.replace("e:ReadingType", "e:Other"), "unit is unknown"),
        (lambda text: text.replace("IntervalReading", "Other"), "no interval readings"),
        (lambda text: text.replace(">900<", ">soon<"), "no valid start and duration"),
    ],
)
def test_a_bad_green_button_file(change, cause):
    with pytest.raises(InputError, match=cause):
        read(change(feed((0, 72, 0, KW))))


def test_intervals_are_joined_and_averaged():
    first = Intervals(np.array([0.0, 10]), np.array([10.0, 20]), np.array([1.0, 3]))
    second = Intervals(np.array([10.0, 30]), np.array([20.0, 40]), np.array([3.0, 5]))
    whole = Intervals.joined([second, first])
    np.testing.assert_allclose(whole.over(np.array([-5.0, 5, 15, 35, 40])), [np.nan, 2, np.nan, 5])
    np.testing.assert_allclose(whole.over(np.array([15.0, 35]), least_cover=0.5), [4])


def assert_all_are_means(path):
    log, written = read_log(path.read_bytes(), path.name), pd.read_csv(path)
    for one in log.series:
        if one.unit and one.kind is not Kind.AIR_TEMPERATURE:
            factor = {"W": 1e-3, "m3/h": 1.204 / 3600}.get(one.unit, 1)
            np.testing.assert_allclose(one.intervals.values, written[one.name].dropna() * factor, atol=0.01)
            assert one.intervals.ends[0] == one.values.index[0].timestamp()


def test_the_sites_meters():
    assert_all_are_means(ROOT / "validation" / "sites" / "grid_setback" / "meters.csv")


@needs("hvac")
@needs("twin-house")
def test_trend_logs_of_other_buildings():
    assert_all_are_means(shared("hvac") / "five_zone_winter" / "meters.csv")
    assert_all_are_means(shared("twin-house") / "pulses" / "data.csv")


@needs_public
def test_a_real_register_agrees_with_the_power_beside_it():
    log = read((PUBLIC / "logs" / "metasys_long_power_only.csv").read_bytes())
    power, energy = (
        next(s for s in log.series if f"{name} (" in s.name) for name in ("Main-kW", "kWh-Energy")
    )
    assert energy.to_dict()["mean"] == pytest.approx(power.to_dict()["mean"], rel=0.05)
    assert only((PUBLIC / "logs" / "homeassistant_power_only.csv").read_bytes()).kind is Kind.POWER


@pytest.mark.parametrize("mark", [",", "."])
def test_watts_with_their_thousands_grouped(mark):
    cells = [f'"{kw * 1000:,.0f}"'.replace(",", mark) for kw in KW]
    np.testing.assert_allclose(only(csv("Main (W)", cells)).intervals.values, KW)
    assert "decimal_assumed" in said(only(csv("Main (W)", ['"1,250"', '"2,500"'] * 144)))


@pytest.mark.parametrize("first", ["2024-03-09", "2024-11-02"])
@pytest.mark.parametrize("on_old_clock", [True, False])
def test_ends_of_intervals_through_a_clock_change(first, on_old_clock):
    edges = pd.date_range(first, periods=289, freq="15min", tz="America/Chicago")
    ends = (
        edges[:-1].tz_localize(None) + pd.Timedelta(minutes=15)
        if on_old_clock
        else edges[1:].tz_localize(None)
    )
    log = read(csv("Main (kW)", KW, ends, "interval end"), "America/Chicago")
    np.testing.assert_allclose(log.series[0].intervals.over(edges.as_unit("s").asi8), KW, atol=1e-9)
    assert not log.all_notices


def test_a_long_table_of_meters_with_its_unit_above():
    rows = [f"{t},{meter},15,{meter * kw / 4}" for t, kw in zip(EDGES, KW, strict=False) for meter in (1, 2)]
    for header in ("start,Meter Number,Duration,kWh", "UOM,kWh\nstart,Meter Number,Duration,Consumption"):
        meters = [one for one in read("\n".join([header, *rows])).series if one.intervals]
        np.testing.assert_allclose([one.intervals.values for one in meters], [KW, 2 * KW])
        assert not meters[0].notices


def test_coarse_dials_that_seldom_move():
    series = only(csv("Gas (ccf)", 321 + np.arange(289) // 100, EDGES))
    assert series.intervals.over(SECONDS[[0, -1]])[0] * 72 == pytest.approx(2 * 1.038 * 29.3071, rel=1e-3)
