"""SI and IP units for display. Projects and results are always SI; only the edges convert."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

Values = TypeVar("Values", bound=Any)
"""A number, an array or a pandas object."""

FOOT_M = 0.3048
_POUND_KG = 0.45359237
BTU_J = 1055.05585262
_BTU_PER_HOUR_W = BTU_J / 3600
_CFM_L_PER_S = 1000 * FOOT_M**3 / 60
_RANKINE_K = 5 / 9
_CURRENCY_SYMBOLS = {"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "INR": "₹"}


@dataclass(frozen=True)
class Unit:
    """How one quantity is shown: displayed = SI value × `scale` + `offset`."""

    label: str = ""
    scale: float = 1.0
    offset: float = 0.0
    decimals: int = 1

    def to_display(self, si: Values) -> Values:
        return si * self.scale + self.offset

    def from_display(self, shown: Values) -> Values:
        return (shown - self.offset) / self.scale

    def format(self, si: float, decimals: int | None = None) -> str:
        """Such as "70.0 °F"."""
        number = format_number(self.to_display(si), self.decimals if decimals is None else decimals)
        return number + self.label if self.label in ("", "%") else f"{number} {self.label}"

    def title(self, name: str) -> str:
        """A label for a control, column or axis, such as "Setpoint (°F)"."""
        return f"{name} ({self.label})" if self.label else name

    def priced_in(self, currency: str) -> "Unit":
        """One of the `per_…` units as a price, such as "$/kWh"."""
        return replace(self, label=currency_symbol(currency) + self.label)


UNITLESS = Unit(decimals=2)
PERCENT = Unit("%", 100, decimals=0)


@dataclass(frozen=True)
class Units:
    """One unit for each quantity. The defaults are the units that the engine works in."""

    name: str = "SI"
    temperature: Unit = Unit("°C")
    temperature_difference: Unit = Unit("K")
    length: Unit = Unit("m", decimals=2)
    area: Unit = Unit("m²")
    volume: Unit = Unit("m³", decimals=0)
    u_value: Unit = Unit("W/m²·K", decimals=2)
    r_value: Unit = Unit("m²·K/W", decimals=2)
    conductance: Unit = Unit("W/K")
    thermal_power: Unit = Unit("kW", decimals=2)
    heat_flux: Unit = Unit("W/m²")
    heat: Unit = Unit("kWh")
    per_heat: Unit = Unit("/kWh", decimals=3)
    per_fuel: Unit = Unit("/kWh", decimals=3)
    per_electricity: Unit = Unit("/kWh", decimals=3)
    capacitance: Unit = Unit("kWh/K", decimals=2)
    thickness: Unit = Unit("mm", 1000)
    """Of a layer; stored in metres."""
    conductivity: Unit = Unit("W/m·K", decimals=3)
    density: Unit = Unit("kg/m³", decimals=0)
    specific_heat: Unit = Unit("J/kg·K", decimals=0)
    co2: Unit = Unit("kg CO₂")
    emission_factor: Unit = Unit("kg CO₂/kWh", decimals=3)
    fuel_emission_factor: Unit = Unit("kg CO₂/kWh", decimals=3)
    electric_power: Unit = Unit("kW", decimals=2)
    electricity: Unit = Unit("kWh")
    fuel: Unit = Unit("kWh")
    airflow: Unit = Unit("L/s", decimals=0)
    fan_power: Unit = Unit("W per L/s", decimals=2)
    degree_hours: Unit = Unit("K·h", decimals=0)


SI = Units()
IP = Units(
    name="IP",
    temperature=Unit("°F", 1.8, 32),
    temperature_difference=Unit("°F", 1.8),
    length=Unit("ft", 1 / FOOT_M),
    area=Unit("ft²", FOOT_M**-2, decimals=0),
    volume=Unit("ft³", FOOT_M**-3, decimals=0),
    u_value=Unit("Btu/h·ft²·°F", FOOT_M**2 * _RANKINE_K / _BTU_PER_HOUR_W, decimals=3),
    r_value=Unit("h·ft²·°F/Btu", _BTU_PER_HOUR_W / FOOT_M**2 / _RANKINE_K),
    conductance=Unit("Btu/h·°F", _RANKINE_K / _BTU_PER_HOUR_W),
    thermal_power=Unit("kBtu/h", 1 / _BTU_PER_HOUR_W),
    heat_flux=Unit("Btu/h·ft²", FOOT_M**2 / _BTU_PER_HOUR_W, decimals=2),
    heat=Unit("kBtu", 1 / _BTU_PER_HOUR_W),
    per_heat=Unit("/MMBtu", 1000 * _BTU_PER_HOUR_W, decimals=2),
    per_fuel=Unit("/therm", 100 * _BTU_PER_HOUR_W, decimals=2),
    capacitance=Unit("kBtu/°F", _RANKINE_K / _BTU_PER_HOUR_W, decimals=2),
    thickness=Unit("in", 12 / FOOT_M, decimals=2),
    conductivity=Unit("Btu·in/h·ft²·°F", 12 * FOOT_M * _RANKINE_K / _BTU_PER_HOUR_W, decimals=2),
    density=Unit("lb/ft³", FOOT_M**3 / _POUND_KG),
    specific_heat=Unit("Btu/lb·°F", _POUND_KG * _RANKINE_K / BTU_J, decimals=2),
    co2=Unit("lb CO₂", 1 / _POUND_KG),
    emission_factor=Unit("lb CO₂/kWh", 1 / _POUND_KG, decimals=3),
    fuel_emission_factor=Unit("lb CO₂/therm", 100 * _BTU_PER_HOUR_W / _POUND_KG),
    fuel=Unit("therms", 1 / (100 * _BTU_PER_HOUR_W)),
    airflow=Unit("cfm", 1 / _CFM_L_PER_S, decimals=0),
    fan_power=Unit("W/cfm", _CFM_L_PER_S, decimals=2),
    degree_hours=Unit("°F·h", 1.8, decimals=0),
)
UNIT_SYSTEMS = {"SI": SI, "IP": IP}


def format_number(value: float, decimals: int) -> str:
    """With thousands separators, a true minus sign, and no "−0"."""
    return f"{value:z,.{decimals}f}".replace("-", "−")


def currency_symbol(currency: str) -> str:
    """The symbol of a common currency; any other as it was written."""
    return _CURRENCY_SYMBOLS.get(currency.upper(), currency)


def format_money(amount: float, currency: str, decimals: int | None = None) -> str:
    """Such as "−$0.71" or "1,250 CHF". Cents are dropped from a thousand up."""
    if decimals is None:
        decimals = 0 if abs(amount) >= 1000 else 2
    number, symbol = format_number(amount, decimals), currency_symbol(currency)
    if len(symbol) > 1 or symbol.isalnum():
        return f"{number} {symbol}"
    return f"−{symbol}{number[1:]}" if number.startswith("−") else symbol + number
