"""The report's charts."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from ..correction.exports import cumulative_savings
from ..figures.fit import LINES, meter_lines
from ..figures.style import BASELINE, EXPERIMENT, LIMITS, PERCEIVED, TRUE
from ..figures.verdict import money
from ..messages.units import Units, currency_symbol
from .outline import Figure
from .plots import Bar, Line, bar_chart, time_chart

if TYPE_CHECKING:
    from ..correction.calibration.result import MeterFit
    from ..correction.correct import CorrectedSavings


def temperature_chart(result: CorrectedSavings, zone: str, units: Units) -> str:
    def shown(table: pd.DataFrame) -> pd.Series:
        return units.temperature.to_display(table[zone]).tz_convert(result.project.timezone)

    lines = (
        Line("Measured", shown(result.measurements.temperature_c), EXPERIMENT),
        Line("Baseline", shown(result.baseline_temperature_c), BASELINE, dashed=True),
    )
    return time_chart(units.temperature.title(zone), lines, least_span=2 * units.temperature.scale)


def cumulative_chart(result: CorrectedSavings) -> str:
    sums = cumulative_savings(result)
    lines = (Line("Perceived", sums["perceived"], PERCEIVED, dashed=True), Line("True", sums["true"], TRUE))
    return time_chart(f"Savings so far ({currency_symbol(result.currency)})", lines, least_span=0.01)


def meter_chart(meter: MeterFit, timezone: str) -> str:
    means, unit = meter_lines(meter, timezone)
    lines = [
        Line(name, means[key], colour, dashed=dash != "solid")
        for key, (name, colour, dash) in LINES.items()
        if key in means
    ]
    return time_chart(f"{meter.name[:32]}: {unit}", lines, least_span=0.01)


def sensitivity_chart(result: CorrectedSavings) -> str:
    """Each input's reach about the estimate, under the interval that they make together."""
    centre, interval = result.true_savings, result.interval
    bars = [Bar(f"All inputs ({interval.level:.0%} interval)", interval.low, interval.high, TRUE)]
    bars += [
        Bar(one.input, min(centre, one.at_low, one.at_high), max(centre, one.at_low, one.at_high), LIMITS)
        for one in result.sensitivities
    ]
    axis = f"True savings ({currency_symbol(result.currency)})"
    title = "How far each uncertain input moves the savings"
    return bar_chart(title, axis, bars, (centre, money(centre, result.currency)))


def promise_chart(figure: Figure, currency: str) -> str:
    """What the pilot's own meters promise, above what the building gets."""
    promised, true = (money(amount, currency) for amount in (figure.promised, figure.savings))
    bars = (
        Bar(figure.promise, 0, figure.promised, PERCEIVED, label=promised),
        Bar(
            "True, with its interval",
            0,
            figure.savings,
            TRUE,
            (figure.interval.low, figure.interval.high),
            true,
        ),
    )
    return bar_chart(figure.name, f"Savings ({currency_symbol(currency)})", bars)
