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
from ..tables.units import temperature_scale, unit_in_name
from ..tables.vendors import convention_of
from ..tables.vocabulary import kind_of_name, says, words
from .faults import is_identifier
from .units import (
    AIRFLOW_KG_PER_S,
    ENERGY_KWH,
    GAS_M3,
    GAS_M3_PER_H,
    LIQUID_ONLY,
    POWER_KW,
    RUNTIME_H,
    SUN_W,
    SUN_WH,
    WATER_M3,
    WATER_M3_PER_H,
    WIND_M_PER_S,
)

GAS_KWH_PER_M3 = 10.74
"""1,038 Btu/ft³, the mean of gas delivered in the US in 2023 (US EIA, FAQ 45)."""
PROPANE_KWH_PER_M3 = 26.0
"""As vapour: about 2,516 Btu/ft³."""
_GASES = {"gas": GAS_KWH_PER_M3, "propane": PROPANE_KWH_PER_M3}
_BY_UNIT = {"therm": "gas", "therm/h": "gas", "Dth": "gas", "ton": "heat", "ton-h": "heat"}


@dataclass(frozen=True)
class Measure:
    kind: Kind
    factor: float = 1.0
    """To kW, kg/s, W/m², m/s or a share; for an amount, to that times an hour."""
    is_amount: bool = False
    """Whether a reading adds up over time, as energy does and power does not."""
    is_state: bool = False
    is_water: bool = False
    """A flow in m³/h, which serves only to make a heat meter."""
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
    stated = series_unit(series.unit)
    # "Low tariff (kWh)" is a meter.
    is_rate = kind in (Kind.PRICE, Kind.EMISSIONS) and stated not in POWER_KW | ENERGY_KWH | GAS_M3
    if not forced and (is_rate or says(vocabulary.NOT_MEASURED, words(series.name))):
        return unknown
    unit = (
        forced or stated or ("" if series.unit else unit_in_name(series.name) or unit_in_name(series.context))
    )
    values = series.values[np.isfinite(series.values)]
    if not len(values) or (is_identifier(values) and not forced):
        return Measure(Kind.OTHER if len(values) else kind, is_known=False)
    fuel = _fuel(text)
    if unit in POWER_KW or unit in ENERGY_KWH:
        fuel = fuel or _BY_UNIT.get(unit)
        return Measure(Kind.POWER, (POWER_KW | ENERGY_KWH)[unit], unit in ENERGY_KWH, fuel=fuel)
    if unit in SUN_W or unit in SUN_WH:
        is_sun = forced or kind is Kind.IRRADIANCE or vocabulary.sky_component(series.name)
        return Measure(Kind.IRRADIANCE, (SUN_W | SUN_WH)[unit], unit in SUN_WH) if is_sun else unknown
    if unit in WIND_M_PER_S:
        is_wind = vocabulary.WIND.search(text) and not vocabulary.NOT_MEAN_WIND.search(text)
        return Measure(Kind.WIND, WIND_M_PER_S[unit]) if forced or is_wind else unknown
    if unit in WATER_M3 | WATER_M3_PER_H and _is_water(unit, text, fuel, table, bool(forced)):
        return Measure(Kind.OTHER, (WATER_M3 | WATER_M3_PER_H)[unit], unit in WATER_M3, is_water=True)
    if unit in GAS_M3 or (unit in GAS_M3_PER_H and fuel in _GASES):
        return _gas(series.name, (GAS_M3 | GAS_M3_PER_H)[unit], unit in GAS_M3, fuel, source)
    if unit in AIRFLOW_KG_PER_S and fuel != "gas":
        return Measure(Kind.AIRFLOW, AIRFLOW_KG_PER_S[unit])
    if vocabulary.HUMIDITY.search(words(f"{series.name} {series.unit}")) and (unit == "%" or not series.unit):
        return Measure(Kind.HUMIDITY, 1.0 if not unit and values.max() <= 1 else 0.01)
    if measure := _runtime(unit, values, text, series, table, bool(forced)):
        return replace(measure, fuel=fuel)
    if not unit and re.match(r"(?i)m(illi)?w|m?btu", series.unit):
        message = "{name} is not used, since {unit} has several meanings. Give its unit under {option}."
        doubt = source.remark(
            "meter_unit_unknown", message, name=quoted(series.name), unit=quoted(series.unit), option="units"
        )
        return replace(unknown, notices=(doubt,))
    if series.unit or unit:
        return unknown
    if kind is Kind.IRRADIANCE:
        return Measure(kind)
    return _without_unit(series.name, table, text, fuel, source) if kind is Kind.OTHER else unknown


def _fuel(text: str) -> str | None:
    named = [fuel for fuel, pattern in vocabulary.FUELS.items() if says(pattern, text)]
    bought = [fuel for fuel in named if fuel != "heat"] or named
    return bought[0] if len(bought) == 1 else None


def _is_water(unit: str, text: str, fuel: str | None, table: Table, forced: bool) -> bool:
    """By its unit or its name, or as the flow beside a heat meter's two temperatures."""
    if fuel in (*_GASES, "oil") or re.search(r"\bair", text):
        return False
    if unit in LIQUID_ONLY or (says(vocabulary.LIQUID, text) and not forced):
        return True
    circuit = [
        name
        for one in table.series
        if kind_of_name(one.name) is Kind.OTHER_TEMPERATURE or temperature_scale(one.unit)
        if vocabulary.SUPPLY.search(name := words(one.name)) or vocabulary.RETURN.search(name)
    ]
    # An air handler has a supply and a return too, but no count of cubic metres.
    of_water = any(
        vocabulary.LIQUID.search(name) or not re.search(r"supply|return|\bair", name) for name in circuit
    )
    if unit in WATER_M3:
        return not forced and (
            len(circuit) > 1 or any(_fuel(words(one.name)) == "heat" for one in table.series)
        )
    return not forced and len(circuit) > 1 and of_water and "supply" not in text


def _gas(name: str, cubic_metres: float, is_amount: bool, fuel: str | None, source: Source) -> Measure:
    fuel = fuel if fuel in _GASES else "gas"
    content = source.options.gas_kwh_per_m3 or _GASES[fuel]
    measure = Measure(Kind.POWER, cubic_metres * content, is_amount, fuel=fuel)
    if source.options.gas_kwh_per_m3:
        return measure
    notice = source.remark(
        "gas_heat_content",
        "{name} was read as {fuel} that holds {content} kWh/m³ ({btu:,.0f} Btu/ft³). If the bill gives "
        "another figure, set {option}.",
        name=quoted(name),
        fuel=fuel,
        content=content,
        btu=content * GAS_M3["ft3"] / ENERGY_KWH["Btu"],
        option="gas_kwh_per_m3",
    )
    return replace(measure, notices=(notice,))


def _runtime(
    unit: str, values: np.ndarray, text: str, series: RawSeries, table: Table, forced: bool
) -> Measure | None:
    is_equipment = vocabulary.EQUIPMENT.search(text) is not None
    if unit in RUNTIME_H and (forced or is_equipment or vocabulary.RUNTIME.search(text)):
        return Measure(Kind.RUNTIME, RUNTIME_H[unit], is_amount=True)
    if unit == "%" and (forced or vocabulary.RUNTIME.search(text)):
        return Measure(Kind.RUNTIME, 0.01)
    is_alone = is_generic(series.name) or all(one.unit == "on/off" for one in table.series)
    if (unit == "on/off" and (forced or is_alone)) or "on off" in words(series.name):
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
    # One file has one unit. Few pilots draw 200 kW.
    alike = (one.values for one in table.series if not one.unit and vocabulary.POWER.search(words(one.name)))
    in_watts = convention_of(name).power_unit == "W" or any((values >= 200).any() for values in alike)
    unit = "kWh" if is_energy and not is_power else "W" if in_watts else "kW"
    message = "no unit is stated for {name}; {unit} was assumed. If it is another, give it under {option}."
    notice = source.remark("meter_unit_assumed", message, name=quoted(name), unit=unit, option="units")
    return Measure(Kind.POWER, (POWER_KW | ENERGY_KWH)[unit], unit == "kWh", fuel=fuel, notices=(notice,))
