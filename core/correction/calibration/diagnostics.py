"""What a calibration found, in an engineer's words, and whether it may narrow an interval."""

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...messages import Notice, Quantity, listed
from .. import settings
from ..uncertainty import Z_AT_LEVEL
from .blocks import Blocks
from .hourly import HourlyLog
from .priors import FACTORS, Parameter
from .result import GUIDELINE_14, Door, Factor, MeterFit
from .solve import Solution

_SET_ASIDE = " The result rests on the building as entered."
_NOT_CONVERGED = Notice(
    "fit_not_converged",
    "The calibration found no best building. Check the plan's size, and each meter's unit and zones."
    + _SET_ASIDE,
)
_NOT_NARROWED = " The meters therefore do not narrow the interval."


def factors_of(parameters: list[Parameter], solution: Solution) -> tuple[Factor, ...]:
    reach = Z_AT_LEVEL * np.sqrt((solution.covariance + solution.jackknife).diagonal())
    identified = np.sqrt(solution.covariance.diagonal()) < 1 - settings.NEGLIGIBLE_SHARE
    return tuple(
        Factor(
            key=one.key,
            label=FACTORS[one.key].label,
            value=one.value(at),
            low=one.value(at - half),
            high=one.value(at + half),
            identified=bool(known),
        )
        for one, at, half, known in zip(parameters, solution.point, reach, identified, strict=True)
        if one.is_factor
    )


def doors_of(parameters: list[Parameter], solution: Solution, names: list[str]) -> tuple[Door, ...]:
    reach = Z_AT_LEVEL * np.sqrt((solution.covariance + solution.jackknife).diagonal())
    return tuple(
        Door(
            (names[one.zones[0]], names[one.zones[1]]),
            one.value(at),
            one.value(at - half),
            one.value(at + half),
        )
        for one, at, half in zip(parameters, solution.point, reach, strict=True)
        if one.key == "door" and at > settings.OUTLIER_SDS * half / Z_AT_LEVEL
    )


def meter_fit(hourly: HourlyLog, blocks: Blocks, held_out_kw: np.ndarray) -> MeterFit:
    observation, timeline = blocks.observation, hourly.conditions.timeline
    stated = observation.seen(hourly.parts_kw["all"]) + observation.fixed_kw
    stated = stated * (np.nan if observation.kind == "building" else 1)
    least = -np.inf if observation.kind == "airflow" else 0
    by_hour = np.column_stack([observation.kw, held_out_kw.clip(least), stated.clip(least), held_out_kw])
    is_hourly = observation.whole_hours == 1
    hours = np.flatnonzero(blocks.known) if is_hourly else blocks.first_hours
    values = by_hour[hours] if is_hourly else blocks.means(by_hour)
    series = pd.DataFrame(
        values,
        hourly.hours.starts(timeline)[hours],
        ["metered_kw", "predicted_kw", "stated_kw", "unclipped_kw"],
    )
    nmbe, cv_rmse, daily_cv_rmse = _errors(series)
    return MeterFit(
        observation.name,
        tuple(np.array(hourly.conditions.project.zone_names)[observation.zones].tolist()),
        1 if is_hourly else blocks.block_hours,
        nmbe,
        cv_rmse,
        *GUIDELINE_14["hourly"],
        daily_cv_rmse,
        None if observation.kind == "building" else _errors(series, "stated_kw")[1],
        series,
    )


def _errors(series: pd.DataFrame, of: str = "predicted_kw") -> tuple[float, float, float]:
    """NMBE, CV(RMSE), and the CV(RMSE) of whole days.

    While a zone idles, its logger's noise predicts loads either side of zero. Sums need both sides.
    """
    metered = series["metered_kw"]
    hourly, signed = (
        (metered - series[key]) / max(metered.abs().mean(), 1e-9) for key in (of, "unclipped_kw")
    )
    daily = signed.groupby((signed.index - signed.index[0]).days).transform("mean")
    return float(signed.mean()), float(np.sqrt((hourly**2).mean())), float(np.sqrt((daily**2).mean()))


def judged(
    meters: list[MeterFit], implausibilities: list[Notice], converged: bool
) -> tuple[list[Notice], bool, float]:
    """The warnings that a calibration deserves, whether it is too poor to use at all, and its misfit.

    Meters are judged by their sum, as savings are: an open door moves heat from one room's meter to the next.
    They are judged by the day, since nobody can predict the hour in which a heater or a kettle comes on.
    """
    columns = ["metered_kw", "predicted_kw", "unclipped_kw"]
    bias, _, misfit = _errors(pd.concat([meter.series[columns] for meter in meters]).groupby(level=0).sum())
    most_bias, most_misfit = GUIDELINE_14["hourly"]
    if not converged:
        return [_NOT_CONVERGED], True, misfit
    if abs(bias) <= most_bias and misfit <= most_misfit:
        return implausibilities, False, misfit
    sentence = (
        "The calibrated building predicts {names} poorly on days that it did not see: NMBE {bias:.0%} and "
        "daily CV(RMSE) {misfit:.0%}, against limits of {limits[0]:.0%} and {limits[1]:.0%}. Check for "
        "fans, ventilation, reheat or other loads that are not described."
    )
    names = listed([meter.name for meter in meters if not meter.passes] or [meter.name for meter in meters])
    values = {"names": names, "bias": bias, "misfit": misfit, "limits": GUIDELINE_14["hourly"]}
    return [Notice("fit_poor", sentence + _SET_ASIDE, **values), *implausibilities], True, misfit


def implausible(
    stated: Conditions, fitted: Conditions, parameters: list[Parameter], solution: Solution, mixed: set[str]
) -> list[Notice]:
    """Factors far outside their priors, and meters whose scale all the priors together speak against.

    `mixed` names the meters with other loads on them, which may follow the HVAC by chance. They are judged
    only where there is no other.
    """
    notices, names = [], stated.project.zone_names
    before, after = (one.network().zone_to_outside[stated.controlled].sum() for one in (stated, fitted))
    if before > 0 and abs(np.log(after / before)) > np.log(settings.MOST_LOSS_RATIO):
        sentence = (
            "By {meters}, the pilot's zones lose {change} heat than drawn: check ventilation, the "
            "constructions and each meter's multiplier."
        )
        values = {
            "meters": listed(one.meter for one in parameters if one.meter),
            "change": _more(after / before),
        }
        notices.append(Notice("fit_far_from_stated", sentence + _NOT_NARROWED, **values))
    for parameter, steps in sorted(
        zip(parameters, solution.point, strict=True), key=lambda pair: -abs(pair[1])
    ):
        if (
            len(notices) < 2
            and abs(steps) > settings.OUTLIER_SDS
            and parameter.key in FACTORS
            and FACTORS[parameter.key].check
            and stated.controlled[list(parameter.zones)].all()
        ):
            where = "".join(f" in {listed([names[zone]])}" for zone in parameter.zones)
            notices.append(
                Notice(
                    "fit_far_from_stated",
                    "{what}{where}: the meters show {change} than entered. Check {remedy}." + _NOT_NARROWED,
                    what=FACTORS[parameter.key].label,
                    where=where,
                    change=_more(parameter.value(steps)),
                    remedy=FACTORS[parameter.key].check,
                )
            )
    instruments = {one.meter: index for index, one in enumerate(parameters) if one.meter}
    judged_on = instruments.keys() - mixed or mixed
    scales = {
        name: _free_scale(index, parameters[index], solution)
        for name, index in instruments.items()
        if name in judged_on
    }
    notable = [
        name
        for name, (ratio, sds) in scales.items()
        if max(ratio, 1 / ratio) > settings.MOST_LOSS_RATIO and abs(sds) > 2 + (name in mixed)
    ]
    name = max(notable, key=lambda name: abs(scales[name][1]), default=None)
    if name is None:
        return notices
    sentence = (
        '"{name}" reads about {ratio:.2g} times what the building as entered can explain. Check its unit and '
        "multiplier, the COP, and the ventilation."
    )
    return [
        Notice("meter_scale_doubtful", sentence + _NOT_NARROWED, name=name, ratio=scales[name][0]),
        *notices,
    ]


def _more(ratio: float) -> str:
    return f"{abs(ratio - 1):.0%} {'more' if ratio > 1 else 'less'}"


def _free_scale(index: int, meter: Parameter, solution: Solution) -> tuple[float, float]:
    """The factor that a meter would be given if its scale were left free, and that in standard deviations."""
    precision = solution.information + np.eye(len(solution.point))
    released = 1 - meter.sd**2
    precision[index, index] -= released
    variance = np.linalg.inv(precision)[index, index]
    steps = solution.point[index] * (1 + released * variance)
    return meter.value(steps), float(steps / np.sqrt(variance))


def door_notices(doors: tuple[Door, ...]) -> list[Notice]:
    if not doors:
        return []
    widest = max(doors, key=lambda door: door.conductance_w_per_k)
    sentence = (
        "{zones} pass about {size} more heat to each other than drawn, as through an open door or a shared "
        "duct. The calibrated building allows for it{others}."
    )
    size = Quantity(widest.conductance_w_per_k, "conductance", ".2g")
    others = f", and for {len(doors) - 1} more" * (len(doors) > 1)
    return [Notice("fit_door_found", sentence, zones=listed(widest.zones), size=size, others=others)]
