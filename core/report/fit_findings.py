"""What the meters showed, in sentences and small tables of plain text."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..figures.verdict import money, money_range
from ..messages import listed
from ..messages.table import Table
from ..messages.units import PERCENT, Units

if TYPE_CHECKING:
    from ..correction.calibration.result import Fit, MeterFit
    from ..correction.correct import CorrectedSavings

GUIDELINE_NOTE = (
    "Each day is predicted by a calibration without it. NMBE is the bias and CV(RMSE) the scatter, as "
    "shares of the meter's mean; the next two columns are CV(RMSE) too. The limits are ASHRAE Guideline 14's "
    "for a calibrated model, but meeting them is not compliance with it."
)


def _within_hourly_limits(meter: MeterFit) -> bool:
    return abs(meter.nmbe) <= meter.nmbe_limit and meter.cv_rmse <= meter.cv_rmse_limit


def fit_text(fit: Fit) -> str:
    left_out = f" Left out: {listed(fit.left_out)}; the warnings say why." if fit.left_out else ""
    if not fit.meters:
        return f"No meter could be used, so the building is not calibrated.{left_out}"
    passing, count = sum(map(_within_hourly_limits, fit.meters)), len(fit.meters)
    if count == 1:
        meters = f"the meter {'within' if passing else 'outside'}"
    else:
        meters = f"{'each' if passing == count else passing or 'none'} of the {count} meters within"
    text = f"On held-out days, the calibrated building predicts {meters} Guideline 14's hourly limits."
    if by_day := [meter.name for meter in fit.meters if meter.passes and not _within_hourly_limits(meter)]:
        text += f" By whole days it meets the stricter limits for months on {listed(by_day)}."
    if not fit.used:
        text += " The calibration is set aside, and changes no factor."
    elif not fit.trusted:
        text += " The calibration is not trusted, and has not narrowed the interval."
    return text + left_out


def before_and_after_table(result: CorrectedSavings) -> Table | None:
    if result.before_meters is None:
        return None
    rows = [
        (name, money(savings, result.currency), money_range(interval.low, interval.high, result.currency))
        for name, savings, interval in (
            ("Before the meters", result.before_meters.true_savings, result.before_meters.interval),
            ("With the meters", result.true_savings, result.interval),
        )
    ]
    return Table(("True savings", "Estimate", f"{result.interval.level:.0%} interval"), rows, "lrr")


def accuracy_table(fit: Fit) -> Table | None:
    rows = [
        (
            meter.name,
            f"{meter.interval_hours} h",
            f"{PERCENT.format(meter.nmbe, 1)} (±{meter.nmbe_limit:.0%})",
            f"{PERCENT.format(meter.cv_rmse)} ({meter.cv_rmse_limit:.0%})",
            PERCENT.format(meter.daily_cv_rmse),
            "" if meter.stated_cv_rmse is None else PERCENT.format(meter.stated_cv_rmse),
            "Yes" if _within_hourly_limits(meter) else "By day" if meter.passes else "No",
        )
        for meter in fit.meters
    ]
    headings = (
        "Meter",
        "Step",
        "NMBE (limit)",
        "CV(RMSE) (limit)",
        "By day",
        "As entered",
        "Within limits",
    )
    return Table(headings, rows, "lrrrrr") if rows else None


def factor_table(fit: Fit, units: Units) -> Table | None:
    rows = [
        (factor.label, f"×{factor.value:.2f}", f"×{factor.low:.2f} to ×{factor.high:.2f}")
        for factor in fit.factors
        if factor.identified
    ]
    show = units.conductance.format
    rows += [
        (
            f"Air between {listed(door.zones)}, not stated",
            show(door.conductance_w_per_k, 0),
            f"{show(door.low, 0)} to {show(door.high, 0)}",
        )
        for door in fit.doors
    ]
    return (
        Table(("What the meters found", "Against what was entered", "90% range"), rows, "lrr")
        if rows
        else None
    )


def as_stated_text(fit: Fit) -> str | None:
    labels = "; ".join(factor.label for factor in fit.factors if not factor.identified)
    return (
        f"The data cannot identify these, so they stay near what was entered: {labels}." if labels else None
    )


def on_off_table(result: CorrectedSavings) -> Table | None:
    """The model beside what the meters alone show."""
    currency, model = result.currency, result.model_estimate
    parts = [
        ("Whole building, by the model", model.true_savings, model.interval),
        *(
            (f"{name}, by the on/off test", one.savings, one.interval)
            for name, one in (
                ("Whole building", result.on_off.building),
                ("Pilot zones", result.on_off.pilot),
            )
            if one
        ),
    ]
    rows = [
        (name, money(savings, currency), money_range(ends.low, ends.high, currency))
        for name, savings, ends in parts
    ]
    return (
        Table(("Savings", "Estimate", f"{model.interval.level:.0%} interval"), rows, "lrr")
        if len(rows) > 1
        else None
    )


def meter_check_text(result: CorrectedSavings) -> str:
    metered = result.on_off.building or result.on_off.pilot
    if metered is None:
        return (
            "There is no on/off test. That needs meters that cover the pilot zones or the whole building, "
            "and at least three whole off days and three pilot days."
        )
    weighs = result.true_savings != result.model_estimate.true_savings
    return (
        f"The on/off test compares {metered.pilot_days} pilot days with {metered.off_days} off days on the "
        "meters alone, allowing for the weather. "
        + ("The result weighs it against the model." if weighs else "It is too rough to move the result.")
    )
