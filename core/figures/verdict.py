"""Savings in words that stay true for a loss, no change, an understatement or an unbounded error."""

from ..messages.units import PERCENT, Units, format_money
from ..savings.accounting import Savings

NOTHING = 5e-5
"""Less money than this is rounding."""


def money(amount: float, currency: str) -> str:
    """A small amount keeps enough decimals not to read as zero."""
    return format_money(amount, currency, 4 if NOTHING <= abs(amount) < 0.01 else None)


def money_range(low: float, high: float, currency: str) -> str:
    return f"{money(low, currency)} to {money(high, currency)}"


def money_change(savings: float, currency: str) -> str:
    """Such as "saves $1.80" or "pays $1.19 more"."""
    if abs(savings) < NOTHING:
        return "no change"
    amount = money(abs(savings), currency)
    return f"saves {amount}" if savings > 0 else f"pays {amount} more"


def energy_text(kwh: float, kg_co2: float | None, units: Units) -> str:
    """Such as "12.0 kWh · 4.8 kg CO₂"."""
    return units.electricity.format(kwh) + ("" if kg_co2 is None else f" · {units.co2.format(kg_co2)}")


def ratio_text(relative_error: float | None) -> str:
    return "Unbounded" if relative_error is None else PERCENT.format(relative_error)


def error_text(savings: Savings) -> str:
    """The relative error, or why a percentage would mislead."""
    if abs(savings.overestimation) < NOTHING:
        return PERCENT.format(0)
    if savings.relative_error is None or abs(savings.true_savings) < NOTHING:
        return "Unbounded"
    return "Net loss" if savings.true_savings < 0 else PERCENT.format(savings.relative_error)


def has_air_handler(savings: Savings) -> bool:
    project = getattr(savings, "project", None)
    return project is not None and any(system.zones for system in project.air_handlers)


def others_name(savings: Savings) -> str:
    """What the pilot's own meters miss."""
    return "the air handler and the other zones" if has_air_handler(savings) else "the other zones"


def verdict(savings: Savings, pilot: str = "The pilot") -> str:
    """What the controlled zones' own bill shows, and what the building's does."""
    perceived, true, gap = savings.perceived_savings, savings.true_savings, savings.overestimation
    shown, real, shifted = (money(abs(amount), savings.currency) for amount in (perceived, true, gap))
    if abs(perceived) < NOTHING:
        claim = f"{pilot} shows no savings"
    else:
        claim = f"{pilot} appears to save {shown}" if perceived > 0 else f"{pilot} appears to lose {shown}"
    if abs(gap) < NOTHING:
        return f"{claim}, and that holds for the whole building: no cost moves to other zones."
    if abs(true) < NOTHING or savings.relative_error is None:
        building = "saves nothing" if gap > 0 else "loses nothing"
    else:
        only = "only " if perceived * true > 0 and abs(true) < abs(perceived) else ""
        building = f"{'saves' if true > 0 else 'loses'} {only}{real}"
    others = others_name(savings) + (f" pay {shifted} more" if gap > 0 else f" save {shifted}")
    if getattr(savings, "demand_charge", None):
        others = f"the rest of its bill {'rises' if gap > 0 else 'falls'} by {shifted}"
    return f"{claim}, but the building {building}: {others}."
