"""A year and a rollout, in sentences and small tables of plain text."""

from __future__ import annotations

from calendar import month_abbr
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..figures.verdict import money, money_range
from ..messages.table import Table
from ..messages.units import PERCENT, Unit, Units, format_money, format_number

if TYPE_CHECKING:
    from ..correction.outlook import Outlook, Projection
    from ..correction.uncertainty import Interval


def scopes(outlook: Outlook) -> dict[str, Projection]:
    def zones(projection: Projection) -> str:
        return f"{len(projection.zones)} zone{'s' * (len(projection.zones) != 1)}"

    return {
        f"The pilot ({zones(outlook.annual)})": outlook.annual,
        f"Rollout ({zones(outlook.rollout)})": outlook.rollout,
    }


def outlook_text(outlook: Outlook, currency: str) -> str:
    def worth(projection: Projection) -> str:
        amount, interval = money(abs(projection.true_savings), currency), projection.interval
        if interval.low <= 0 <= interval.high:
            span = money_range(interval.low, interval.high, currency)
            return f"has savings that cannot be told from zero ({span})"
        verb = "save" if projection.true_savings >= 0 else "cost"
        return f"would {verb} the building {amount}" + " more" * (projection.true_savings < 0)

    return (
        f"In a typical year the pilot {worth(outlook.annual)}. In every zone it {worth(outlook.rollout)}, "
        f"where scaling its claim by floor area promises {money(outlook.rollout.scaled_claim, currency)}."
    )


def reach_text(outlook: Outlook) -> str:
    """What the year claims, and how far it reaches past what was seen."""
    text = f"It counts {' and '.join(outlook.modes) or 'nothing'}"
    text += " alone, since the pilot showed no other." if len(outlook.modes) == 1 else "."
    if outlook.weather_outside_share is not None:
        share = PERCENT.format(outlook.weather_outside_share)
        text += f" Of such days in the year, {share} are colder or warmer than any in the log."
    return text


def outlook_table(outlook: Outlook, currency: str, units: Units) -> Table:
    def ranged(value: float | None, interval: Interval | None, unit: Unit) -> str:
        if value is None or interval is None:
            return ""
        low, high = (
            format_number(unit.to_display(end), decimals(unit)) for end in (interval.low, interval.high)
        )
        return f"{unit.format(value, decimals(unit))} ({low} to {high})"

    def decimals(unit: Unit) -> int:
        return 1 if unit is PERCENT else 0

    cells: dict[str, Callable[[Projection], str]] = {
        "True savings": lambda one: (
            f"{money(one.true_savings, currency)} "
            f"({money_range(one.interval.low, one.interval.high, currency)})"
        ),
        "Share of the HVAC bill": lambda one: ranged(one.share_of_bill, one.share_interval, PERCENT),
        "Electricity and fuel": lambda one: ranged(one.energy_kwh, one.energy_interval, units.electricity),
        "Emissions": lambda one: ranged(one.kg_co2, one.co2_interval, units.co2),
        "The claim, scaled up": lambda one: money(one.scaled_claim, currency),
        "The building's HVAC bill before": lambda one: money(one.baseline_cost, currency),
    }
    by_scope = scopes(outlook)
    rows = [(name, *map(cell, by_scope.values())) for name, cell in cells.items()]
    heading = f"A typical year ({outlook.annual.interval.level:.0%} interval)"
    return Table((heading, *by_scope), [row for row in rows if any(row[1:])], "lrr")


def months_table(projection: Projection, currency: str, units: Units) -> Table:
    has_co2 = projection.kg_co2 is not None
    rows = [
        (
            month_abbr[number],
            format_money(month["true_savings"], currency),
            " to ".join(format_money(month[end], currency) for end in ("low", "high")),
            PERCENT.format(month["true_savings"] / month["baseline_cost"], 1)
            if month["baseline_cost"]
            else "",
            units.electricity.format(month["energy_kwh"], 0),
            *([units.co2.format(month["kg_co2"], 0)] if has_co2 else []),
        )
        for number, month in projection.months.to_dict("index").items()
    ]
    headings = ("Month", "True savings", f"{projection.interval.level:.0%} interval", "Of the bill", "Energy")
    return Table((*headings, *["Emissions"] * has_co2), rows, "lrrrrr")
