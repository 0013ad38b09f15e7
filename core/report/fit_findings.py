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
    "Each day is predicted by a fit that did not see it. NMBE is the bias and CV(RMSE) the scatter, as "
    "shares of the meter's mean; the next two columns are CV(RMSE) too. The limits are ASHRAE Guideline 14's "
    "for a calibrated model, but meeting them is not compliance with it."
)


def _within_hourly_limits(meter: MeterFit) -> bool:
    return abs(meter.nmbe) <= meter.nmbe_limit and meter.cv_rmse <= meter.cv_rmse_limit


def fit_text(fit: Fit) -> str:
    left_out = f" Left out: {listed(fit.left_out)}; the warnings say why." if fit.left_out else ""
    if not fit.meters:
        return f"No meter could be used, so the building is as stated.{left_out}"
    passing, count = sum(map(_within_hourly_limits, fit.meters)), len(fit.meters)
    if count == 1:
        meters = f"the meter {'within' if passing else 'outside'}"
    else:
        meters = f"{'each' if passing == count else passing or 'none'} of the {count} meters within"
    text = f"On days that it did not see, the fitted building predicts {meters} Guideline 14's hourly limits."
    if by_day := [meter.name for meter in fit.meters if meter.passes and not _within_hourly_limits(meter)]:
        text += f" By whole days it meets the stricter limits for months on {listed(by_day)}."
    if not fit.used:
        text += " The fit is set aside: the savings are those of the building as stated."
    elif not fit.trusted:
        text += " The fit is not trusted, and has not narrowed the interval."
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
        "Before the fit",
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
        Table(("What the meters found", "Against what was stated", "90% range"), rows, "lrr")
        if rows
        else None
    )


def as_stated_text(fit: Fit) -> str | None:
    labels = "; ".join(factor.label for factor in fit.factors if not factor.identified)
    return f"The data cannot identify these, so they stay as stated: {labels}." if labels else None


def meter_check_text(result: CorrectedSavings) -> str:
    check, currency = result.meter_check, result.currency
    if check is None:
        return (
            "The claim could not be checked by the meter alone. That needs meters on the controlled zones "
            "and no others, the outdoor temperature, and about a week of off days."
        )
    low, high = check.interval.low, check.interval.high
    place = "within" if low <= result.perceived_savings <= high else "outside"
    return (
        f"By the pilot's own meter alone, a weather regression on {check.off_days} off days gives perceived "
        f"savings of {money(check.perceived_savings, currency)} ({check.interval.level:.0%} interval: "
        f"{money_range(low, high, currency)}). The model's {money(result.perceived_savings, currency)} lies "
        f"{place} that. Neither counts what the other zones paid."
    )
