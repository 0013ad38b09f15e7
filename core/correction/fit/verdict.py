"""What a fit found, in an engineer's words, and whether it may narrow an interval."""

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...messages import Notice, Quantity, listed
from ..uncertainty import Z_AT_LEVEL
from .evidence import Readings
from .record import Record
from .result import GUIDELINE_14, Door, Factor, MeterFit, meets_guideline
from .solve import Solution
from .unknowns import LABELS, Unknown

_FAR = 3.0
"""In prior spreads. Chance puts one of a fit's dozen factors further out in one fit of thirty."""
_FAR_SCALE, _NOTABLE_SCALE = 2.3, 1.25
_WIDE_SCALE = 1.0
_MOST_LOSS_RATIO = 1.6
"""The envelope and infiltration stand in for each other, so it is their sum that is judged."""
_REMEDIES = {
    **dict.fromkeys(("partition_u", "floor_u", "links"), "the partitions, doors and shared ducts"),
    **dict.fromkeys(("mass", "floor_mass", "contents"), "the building's mass and furniture"),
    **dict.fromkeys(("sun", "sun_on_walls"), "blinds, shading, the glazing and where north is"),
    **dict.fromkeys(("heating_cop", "cooling_cop"), "the COP, fans and backup heat"),
    "convection": "for fans or radiant heating",
    "gains": "the people, lights and machines",
}
_MOST_FINDINGS = 2
_SET_ASIDE = " The result rests on the building as stated."
_NOT_NARROWED = " The meters therefore do not narrow the interval."


def factors_of(unknowns: list[Unknown], solution: Solution) -> tuple[Factor, ...]:
    reach = Z_AT_LEVEL * np.sqrt((solution.covariance + solution.scatter).diagonal())
    return tuple(
        Factor(
            one.key, LABELS[one.key], one.value(at), one.value(at - half), one.value(at + half), bool(known)
        )
        for one, at, half, known in zip(unknowns, solution.point, reach, solution.identified, strict=True)
        if one.is_factor
    )


def doors_of(unknowns: list[Unknown], solution: Solution, names: list[str]) -> tuple[Door, ...]:
    reach = Z_AT_LEVEL * np.sqrt((solution.covariance + solution.scatter).diagonal())
    return tuple(
        Door(
            (names[one.zones[0]], names[one.zones[1]]),
            one.value(at),
            one.value(at - half),
            one.value(at + half),
        )
        for one, at, half in zip(unknowns, solution.point, reach, strict=True)
        if one.key == "door" and at > 1.5 * half
    )


def meter_fit(record: Record, readings: Readings, held_out_kw: np.ndarray) -> MeterFit:
    gauge, timeline = readings.gauge, record.conditions.timeline
    stated = gauge.seen(record.parts_kw["all"]) + gauge.fixed_kw
    stated = stated * (np.nan if gauge.kind == "building" else 1)
    least = -np.inf if gauge.kind == "airflow" else 0
    hourly = np.column_stack([gauge.kw, held_out_kw.clip(least), stated.clip(least), held_out_kw])
    is_hourly = gauge.whole_hours == 1
    hours = np.flatnonzero(readings.known) if is_hourly else readings.first_hours
    values = hourly[hours] if is_hourly else readings.blocks(hourly)
    series = pd.DataFrame(
        values,
        record.hours.starts(timeline)[hours],
        ["metered_kw", "predicted_kw", "stated_kw", "unclipped_kw"],
    )
    nmbe, cv_rmse, daily_cv_rmse = _errors(series)
    return MeterFit(
        gauge.name,
        tuple(np.array(record.conditions.project.zone_names)[gauge.zones].tolist()),
        1 if is_hourly else readings.block_hours,
        nmbe,
        cv_rmse,
        *GUIDELINE_14["hourly"],
        daily_cv_rmse,
        None if gauge.kind == "building" else _errors(series, "stated_kw")[1],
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
    meters: list[MeterFit], implausibilities: list[Notice], reads_heat: bool
) -> tuple[list[Notice], bool]:
    """The warnings that a fit deserves, and whether it is too poor to use at all.

    Meters are judged by their sum, as savings are: an open door moves heat from one room's meter to the next.
    Unless they read heat itself, a poor fit that is implausible too has most likely fitted the equipment.
    """
    columns = ["metered_kw", "predicted_kw", "unclipped_kw"]
    bias, scatter, daily = _errors(
        pd.concat([meter.series[columns] for meter in meters]).groupby(level=0).sum()
    )
    if meets_guideline(bias, scatter, daily):
        return implausibilities, False
    sentence = (
        "The fitted building predicts {names} poorly on days that it did not see: NMBE {bias:.0%} and "
        "CV(RMSE) {scatter:.0%}, where Guideline 14 allows {limits[0]:.0%} and {limits[1]:.0%}. Check for "
        "fans, ventilation, reheat or other loads that are not described."
    )
    useless = bool(implausibilities) and not reads_heat
    names = listed([meter.name for meter in meters if not meter.passes] or [meter.name for meter in meters])
    values = {"names": names, "bias": bias, "scatter": scatter, "limits": GUIDELINE_14["hourly"]}
    poor = Notice("fit_poor", sentence + (_SET_ASIDE if useless else _NOT_NARROWED), **values)
    return [poor] if useless else [poor, *implausibilities], useless


def implausible(
    stated: Conditions, fitted: Conditions, unknowns: list[Unknown], solution: Solution, mixed: set[str]
) -> list[Notice]:
    """Factors far outside their priors, and meters whose scale all the priors together speak against.

    `mixed` names the meters with other loads on them, which may follow the HVAC by chance.
    """
    notices, names = [], stated.project.zone_names
    before, after = (one.network().zone_to_outside[stated.controlled].sum() for one in (stated, fitted))
    if before > 0 and abs(np.log(after / before)) > np.log(_MOST_LOSS_RATIO):
        sentence = (
            "By {meters}, the pilot's zones lose {change} heat than drawn: check ventilation, the "
            "constructions and each meter's multiplier."
        )
        values = {
            "meters": listed(one.meter for one in unknowns if one.meter),
            "change": _more(after / before),
        }
        notices.append(Notice("fit_far_from_stated", sentence + _NOT_NARROWED, **values))
    for unknown, steps in sorted(zip(unknowns, solution.point, strict=True), key=lambda pair: -abs(pair[1])):
        if (
            len(notices) < _MOST_FINDINGS
            and abs(steps) > _FAR
            and unknown.key in _REMEDIES
            and stated.controlled[list(unknown.zones)].all()
        ):
            where = "".join(f" in {listed([names[zone]])}" for zone in unknown.zones)
            notices.append(
                Notice(
                    "fit_far_from_stated",
                    "{what}{where}: the meters show {change} than stated. Check {remedy}." + _NOT_NARROWED,
                    what=LABELS[unknown.key],
                    where=where,
                    change=_more(unknown.value(steps)),
                    remedy=_REMEDIES[unknown.key],
                )
            )
    scales = {one.meter: _free_scale(index, one, solution) for index, one in enumerate(unknowns) if one.meter}
    notable = [
        name
        for name, (ratio, steps) in scales.items()
        if max(ratio, 1 / ratio) > _NOTABLE_SCALE and abs(steps) > (_FAR if name in mixed else _FAR_SCALE)
    ]
    name = max(notable, key=lambda name: abs(scales[name][1]), default=None)
    if name is None:
        return notices
    sentence = (
        '"{name}" reads about {ratio:.2g} times what the building as stated can explain. Check its unit and '
        "multiplier, the COP, and the ventilation."
    )
    return [
        Notice("meter_scale_doubtful", sentence + _NOT_NARROWED, name=name, ratio=scales[name][0]),
        *notices,
    ]


def _more(ratio: float) -> str:
    return f"{abs(ratio - 1):.0%} {'more' if ratio > 1 else 'less'}"


def _free_scale(index: int, meter: Unknown, solution: Solution) -> tuple[float, float]:
    """The factor that a meter would be given if its scale were left free, and that in standard deviations."""
    precision = solution.information + np.eye(len(solution.point))
    released = 1 - (meter.spread / _WIDE_SCALE) ** 2
    precision[index, index] -= released
    variance = np.linalg.inv(precision)[index, index]
    steps = solution.unpinned[index] * (1 + released * variance)
    return meter.value(steps), float(steps / np.sqrt(variance))


def door_notices(doors: tuple[Door, ...]) -> list[Notice]:
    if not doors:
        return []
    widest = max(doors, key=lambda door: door.conductance_w_per_k)
    sentence = (
        "{zones} pass about {size} more heat to each other than drawn, as through an open door or a shared "
        "duct. The fitted building allows for it{others}."
    )
    size = Quantity(widest.conductance_w_per_k, "conductance", ".2g")
    others = f", and for {len(doors) - 1} more" * (len(doors) > 1)
    return [Notice("fit_door_found", sentence, zones=listed(widest.zones), size=size, others=others)]
