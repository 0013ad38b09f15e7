"""What a series that is no temperature measures, and the factor that takes it to SI."""

import re
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

import numpy as np

from ...messages import Notice
from ...project.read_options import series_unit
from ..series import Kind
from ..source import Source, quoted
from ..tables import vocabulary
from ..tables.column_roles import is_generic
from ..tables.raw_series import RawSeries, Table
from ..tables.vocabulary import says, words
from .units import (
    AIRFLOW_KG_PER_S,
    ENERGY_KWH,
    GAS_M3,
    GAS_M3_PER_H,
    POWER_KW,
    RUNTIME_H,
    SUN_W,
    SUN_WH,
    WIND_M_PER_S,
)

GAS_KWH_PER_M3 = 10.74
"""1,038 Btu/ft³, the mean of gas delivered in the US in 2023 (US EIA, FAQ 45)."""
_UNMISTAKABLE = ("kW", "kWh", "Wh", "MWh", "Btu/h", "kBtu/h", "kBtu", "MMBtu", "therm", "ccf", "cfm", "W/m2")
# Other units count as a word of a name only beside their quantity.
_NAMED_BESIDE = (
    (vocabulary.POWER, {*POWER_KW}),
    (vocabulary.ENERGY, {*ENERGY_KWH, *GAS_M3, *GAS_M3_PER_H}),
    (vocabulary.RUNTIME, {*RUNTIME_H}),
    (vocabulary.WIND, {*WIND_M_PER_S}),
    (re.compile("flow"), {*AIRFLOW_KG_PER_S}),
)


@dataclass(frozen=True)
class Measure:
    kind: Kind
    factor: float = 1.0
    """To kW, kg/s, W/m², m/s or a share; for an amount, to that times an hour."""
    is_amount: bool = False
    """Whether a reading adds up over time, as energy does and power does not."""
    is_state: bool = False
    fuel: str | None = None
    notices: tuple[Notice, ...] = ()
    is_known: bool = True
    """Whether its unit is, so that it can be converted."""


def measure_of(series: RawSeries, kind: Kind, table: Table, source: Source) -> Measure:
    """From the unit first and the name second. `kind` is what the name alone gives."""
    text = words(f"{series.name} {series.context}")
    if is_generic(series.name) or vocabulary.BARE_METER.fullmatch(words(re.sub(r"[(\[].*", "", series.name))):
        about = [table.facts.get(key, "") for key in ("type", "service", "fuel", "commodity")]
        text = " ".join(map(words, [text, *about, table.title, PureWindowsPath(source.name).stem]))
    unknown = Measure(kind, is_known=False)
    forced = source.options.units.get(series.name)
    is_rate = kind in (Kind.PRICE, Kind.EMISSIONS)
    if not forced and (is_rate or says(vocabulary.NOT_MEASURED, words(series.name))):
        return unknown
    unit = forced or series_unit(series.unit) or ("" if series.unit else _unit_in_words(series, text, table))
    values = series.values[np.isfinite(series.values)]
    if not len(values):
        return unknown
    fuel = _fuel(text)
    if unit in POWER_KW or unit in ENERGY_KWH:
        fuel = fuel or {"therm": "gas", "Dth": "gas", "ton": "heat"}.get(unit)
        return Measure(Kind.POWER, (POWER_KW | ENERGY_KWH)[unit], unit in ENERGY_KWH, fuel=fuel)
    if unit in SUN_W or unit in SUN_WH:
        is_sun = forced or kind is Kind.IRRADIANCE or vocabulary.sky_component(series.name)
        return Measure(Kind.IRRADIANCE, (SUN_W | SUN_WH)[unit], unit in SUN_WH) if is_sun else unknown
    if unit in WIND_M_PER_S:
        is_wind = vocabulary.WIND.search(text) and not vocabulary.NOT_MEAN_WIND.search(text)
        return Measure(Kind.WIND, WIND_M_PER_S[unit]) if forced or is_wind else unknown
    if says(vocabulary.LIQUID, text) and fuel != "gas" and not forced:
        unit = "" if unit in GAS_M3 or unit in AIRFLOW_KG_PER_S else unit
    if unit in GAS_M3 or (unit in GAS_M3_PER_H and fuel == "gas"):
        return _gas(series.name, (GAS_M3 | GAS_M3_PER_H)[unit], unit in GAS_M3, source)
    if unit in AIRFLOW_KG_PER_S and fuel != "gas":
        return Measure(Kind.AIRFLOW, AIRFLOW_KG_PER_S[unit])
    if vocabulary.HUMIDITY.search(words(f"{series.name} {series.unit}")) and (unit == "%" or not series.unit):
        return Measure(Kind.HUMIDITY, 1.0 if not unit and values.max() <= 1 else 0.01)
    if measure := _runtime(unit, values, text, series, bool(forced)):
        return replace(measure, fuel=fuel)
    if series.unit or unit:
        return unknown
    if kind is Kind.IRRADIANCE:
        return Measure(kind)
    return _without_unit(series.name, table, text, fuel, source) if kind is Kind.OTHER else unknown


def _unit_in_words(series: RawSeries, text: str, table: Table) -> str:
    """From the series' name, the heading over a long table's values, or a line such as "UOM, kWh"."""
    above = [
        table.facts.get(key, "")
        for key in ("uom", "unit", "units")
        if vocabulary.ENERGY.search(text) or vocabulary.BARE_METER.search(text)
    ]
    found = (_unit_in_name(series.name), _unit_in_name(series.context), *map(series_unit, above))
    return next(filter(None, found), "")


def _unit_in_name(name: str) -> str:
    """As in "main_kwh" or "Usage in kilowatt-hours". A lone letter, as in "Office W", names no unit."""
    text = re.sub(r"\b([km]) (wh?|btu)\b", r"\1\2", words(name))
    text = re.sub(r"\b(m|ft) ([23])\b", r"\1\2", text).replace("watt hour", "watthour")
    tokens = text.split()
    expected = {*_UNMISTAKABLE}
    for pattern, units in _NAMED_BESIDE:
        expected.update(units if pattern.search(text) else ())
    spellings = (
        "/".join(tokens[max(end - size, 0) : end]) for end in range(len(tokens), 0, -1) for size in (2, 1)
    )
    return next((unit for unit in map(series_unit, spellings) if unit in expected), "")


def _fuel(text: str) -> str | None:
    named = [fuel for fuel, pattern in vocabulary.FUELS.items() if says(pattern, text)]
    bought = [fuel for fuel in named if fuel != "heat"] or named
    return bought[0] if len(bought) == 1 else None


def _gas(name: str, cubic_metres: float, is_amount: bool, source: Source) -> Measure:
    content = source.options.gas_kwh_per_m3
    measure = Measure(Kind.POWER, cubic_metres * (content or GAS_KWH_PER_M3), is_amount, fuel="gas")
    if content:
        return measure
    message = (
        "{name} was read as gas that holds {content} kWh/m³ (1,038 Btu/ft³). If the bill gives another "
        "figure, set {option}."
    )
    notice = source.remark(
        "gas_heat_content", message, name=quoted(name), content=GAS_KWH_PER_M3, option="gas_kwh_per_m3"
    )
    return replace(measure, notices=(notice,))


def _runtime(unit: str, values: np.ndarray, text: str, series: RawSeries, forced: bool) -> Measure | None:
    is_equipment = vocabulary.EQUIPMENT.search(text) is not None
    if unit in RUNTIME_H and (forced or is_equipment or vocabulary.RUNTIME.search(text)):
        return Measure(Kind.RUNTIME, RUNTIME_H[unit], is_amount=True)
    if unit == "%" and (forced or vocabulary.RUNTIME.search(text)):
        return Measure(Kind.RUNTIME, 0.01)
    if (unit == "on/off" and forced) or "on off" in words(series.name):
        return Measure(Kind.RUNTIME, is_state=True)
    is_switch = is_equipment and not re.search(rf"{vocabulary.POWER.pattern}|\bdays\b", text)
    is_switch = is_switch and bool(np.isin(values, (0, 1)).all())
    if is_switch and (unit == "on/off" or not series.unit):
        return Measure(Kind.RUNTIME, is_state=True)
    return None


def _without_unit(name: str, table: Table, text: str, fuel: str | None, source: Source) -> Measure:
    is_energy, is_power = vocabulary.ENERGY.search(text), vocabulary.POWER.search(text)
    is_flow = re.search(r"\b(air ?flow|vfr)\b", text)
    if not (is_energy or is_power or is_flow) or vocabulary.NOT_A_LEVEL.search(words(name)):
        return Measure(Kind.OTHER, is_known=False)
    if is_flow or fuel not in (None, "electricity", "heat") or says(vocabulary.LIQUID, text):
        message = "{name} states no unit, so it is not used. Give its unit under {option}."
        notice = source.remark("meter_unit_unknown", message, name=quoted(name), option="units")
        return Measure(Kind.OTHER, notices=(notice,), is_known=False)
    # One file has one unit. Home Assistant's is the watt, and few pilots draw 200 kW.
    alike = (one.values for one in table.series if not one.unit and vocabulary.POWER.search(words(one.name)))
    in_watts = name.startswith("sensor.") or any((values >= 200).any() for values in alike)
    unit = "kWh" if is_energy and not is_power else "W" if in_watts else "kW"
    message = "no unit is stated for {name}; {unit} was assumed. If it is another, give it under {option}."
    notice = source.remark("meter_unit_assumed", message, name=quoted(name), unit=unit, option="units")
    return Measure(Kind.POWER, (POWER_KW | ENERGY_KWH)[unit], unit == "kWh", fuel=fuel, notices=(notice,))
