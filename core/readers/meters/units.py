"""The units of `read_options.SERIES_UNITS`, each as a multiple of the one that its table is named for."""

import numpy as np

from ...messages.units import BTU_J, FOOT_M
from ...project.read_options import series_unit

_BTU_KWH = BTU_J / 3.6e6
_KCAL_KWH = 4186.8 / 3.6e6
_GALLON_M3 = 231 * (FOOT_M / 12) ** 3
AIR_KG_PER_M3 = 1.204
"""Standard air: dry, at 20 °C and sea level."""

POWER_KW = {"W": 1e-3, "kW": 1.0, "MW": 1e3, "Btu/h": _BTU_KWH, "kBtu/h": 1e3 * _BTU_KWH}
POWER_KW |= {"MMBtu/h": 1e6 * _BTU_KWH, "ton": 12_000 * _BTU_KWH, "therm/h": 1e5 * _BTU_KWH}
POWER_KW |= {"MJ/h": 1 / 3.6, "GJ/h": 1e3 / 3.6, "kcal/h": _KCAL_KWH}
ENERGY_KWH = {
    "Wh": 1e-3,
    "kWh": 1.0,
    "MWh": 1e3,
    "GWh": 1e6,
    "Wmin": 1e-3 / 60,
    "J": 1 / 3.6e6,
    "kJ": 1 / 3600,
    "MJ": 1 / 3.6,
    "GJ": 1e3 / 3.6,
}
ENERGY_KWH |= {"Btu": _BTU_KWH, "kBtu": 1e3 * _BTU_KWH, "therm": 1e5 * _BTU_KWH}
ENERGY_KWH |= {"MMBtu": 1e6 * _BTU_KWH, "Dth": 1e6 * _BTU_KWH, "ton-h": 12_000 * _BTU_KWH}
ENERGY_KWH |= {"kcal": _KCAL_KWH, "Mcal": 1e3 * _KCAL_KWH, "Gcal": 1e6 * _KCAL_KWH}
GAS_M3 = {"m3": 1.0, "ft3": FOOT_M**3, "ccf": 100 * FOOT_M**3, "mcf": 1000 * FOOT_M**3}
GAS_M3_PER_H = {"m3/h": 1.0, "cfh": FOOT_M**3}
_M3_PER_S = {"m3/s": 1.0, "m3/h": 1 / 3600, "L/s": 1e-3, "cfm": FOOT_M**3 / 60}
AIRFLOW_KG_PER_S = {"kg/s": 1.0, "kg/h": 1 / 3600} | {u: v * AIR_KG_PER_M3 for u, v in _M3_PER_S.items()}
LIQUID_ONLY = {"L/min": 0.06, "L/h": 1e-3, "gpm": 60 * _GALLON_M3, "gal": _GALLON_M3, "litre": 1e-3}
WATER_M3 = GAS_M3 | {unit: LIQUID_ONLY[unit] for unit in ("gal", "litre")}
WATER_M3_PER_H = {unit: size for unit, size in LIQUID_ONLY.items() if unit not in WATER_M3}
WATER_M3_PER_H |= {"m3/h": 1.0, "m3/s": 3600.0, "L/s": 3.6, "kg/s": 3.6, "kg/h": 1e-3}
SUN_W = {"W/m2": 1.0, "kW/m2": 1e3, "Btu/h/ft2": 1e3 * _BTU_KWH / FOOT_M**2}
SUN_WH = {
    "Wh/m2": 1.0,
    "kWh/m2": 1e3,
    "J/m2": 1 / 3600,
    "kJ/m2": 1 / 3.6,
    "MJ/m2": 1e3 / 3.6,
    "J/cm2": 10 / 3.6,
}
WIND_M_PER_S = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 5280 * FOOT_M / 3600, "kn": 1852 / 3600}
RUNTIME_H = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0}


def ratio(unit: str, other: str) -> float:
    """How many of `other` make one `unit`, as files write them. NaN if they measure different things."""
    one, two = series_unit(unit), series_unit(other)
    tables = (POWER_KW, ENERGY_KWH, GAS_M3, AIRFLOW_KG_PER_S, SUN_W, SUN_WH, WIND_M_PER_S, RUNTIME_H)
    return next((table[one] / table[two] for table in tables if one in table and two in table), np.nan)
