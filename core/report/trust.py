"""How far a result can be trusted, in plain text: the off-day test, what would narrow it, and defaults."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..correction.off_days import as_ranges
from ..figures.verdict import money
from ..messages import Voice
from ..messages.table import Table
from ..messages.units import PERCENT, Units
from ..project.defaults import unset_inputs

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings


def has_metered_systems(result: CorrectedSavings) -> bool:
    return bool(result.project.systems) and any(
        one.covers != "building" for one in result.measurements.meters
    )


def basis(result: CorrectedSavings) -> str:
    """What the figure rests on."""
    fit = result.fit
    if any(notice.id == "estimates_disagree" for notice in result.warnings):
        return "From the on/off test on the meters, which contradicts the model."
    building = "the building as calibrated earlier" if result.project.fitted else "the building as entered"
    if fit and fit.meters and not fit.used:
        return f"From the logs and {building}. A calibration to the meters failed, and is set aside."
    if fit is None or not fit.used:
        if has_metered_systems(result):
            return f"From temperatures and {building}. Meters bear only on its systems' efficiency."
        return f"From temperatures and {building}. No meter calibrates it."
    meters = f"{len(fit.meters)} meter{'s' * (len(fit.meters) != 1)}"
    if fit.trusted:
        return f"From temperatures and a building calibrated to {meters}, and cross-validated."
    return f"The calibration to {meters} is not trusted, so it has not narrowed the interval."


def things_to_do(result: CorrectedSavings) -> list[str]:
    """At most three, of those that would narrow the interval most."""
    remedies = dict.fromkeys(item.remedy for item in result.sensitivities if item.remedy and item.swing)
    return [f"{remedy[0].upper()}{remedy[1:]}." for remedy in remedies][:3]


def off_day_text(result: CorrectedSavings) -> str:
    test = result.off_day_test
    if test is None:
        if result.suggested_off_days:
            days = ", ".join(as_ranges(result.suggested_off_days)).replace("..", " to ")
            text = f"No off days are marked, so the method is untested here. These look like some: {days}."
            if (savings := result.savings_under_suggested_off_days) is not None:
                text += f" With those, the savings would be {money(savings, result.currency)}."
            return text
        return "The log has fewer than two days marked as normal control, so the method is untested on it."
    found, scaled = (money(amount, result.currency) for amount in (test.savings, test.scaled_savings))
    sentence = (
        f"On the last {test.days} off day{'s' * (test.days != 1)}, where the answer is zero, the method "
        f"finds {found}. Over the length of the pilot that would be {scaled}"
    )
    if result.interval.excludes_zero:
        sentence += f", or {PERCENT.format(abs(test.scaled_savings / result.true_savings))} of the estimate"
    return f"{sentence}. The interval allows for what scatter does not explain."


def leading_input(result: CorrectedSavings, units: Units) -> str:
    first = result.sensitivities[0]
    low, high = (money(end, result.currency) for end in sorted((first.at_low, first.at_high)))
    if low == high:
        return "No input moves the savings noticeably."
    return (
        f"The input that matters most: {first.input} ({Voice('page', units).say(first.span)}). "
        f"Alone it moves the savings from {low} to {high}."
    )


def next_step(result: CorrectedSavings) -> str | None:
    return f"To narrow the interval most, {result.narrowest.remedy}." if result.narrowest else None


def offsets_table(result: CorrectedSavings, units: Units) -> Table | None:
    """Without the loggers that agree with their thermostats."""
    rows = [
        (zone, "not known" if offset is None else units.temperature_difference.format(offset, 2))
        for zone, offset in result.logger_offsets_k.items()
        if offset is None or round(offset, 2)
    ]
    return Table(("Zone", "Logger minus thermostat"), rows, "lr") if rows else None


def defaults_text(result: CorrectedSavings, units: Units) -> str | None:
    say = Voice("page", units).say
    items = "; ".join(f"{one.name} ({say(one.value)})" for one in unset_inputs(result.project))
    fitted = " The calibration has adjusted those that the meters identify." * bool(result.project.fitted)
    return f"Still at a default or an example's value: {items}.{fitted}" if items else None
