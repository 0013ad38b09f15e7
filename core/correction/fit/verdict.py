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
_FAR_SCALE, _NOTABLE_SCALE = 2.3, 1.35
_WIDE_SCALE = 1.0
_MOST_LOSS_RATIO = 1.6
_REMEDIES = {
    **dict.fromkeys(
        ("exterior_u", "ground_u", "losses"), "the constructions, thermal bridges and ventilation"
    ),
    **dict.fromkeys(("partition_u", "floor_u", "links"), "the partitions, doors and shared ducts"),
    **dict.fromkeys(("mass", "contents"), "the building's mass and furniture"),
    **dict.fromkeys(("sun", "sun_on_walls"), "blinds, shading, the glazing and where north is"),
    **dict.fromkeys(("heating_cop", "cooling_cop"), "the COP, fans and backup heat"),
    "infiltration": "ventilation and open windows",
    "convection": "for fans or radiant heating",
    "gains": "the people, lights and machines",
}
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
    if gauge.kind != "airflow":
        held_out_kw, stated = held_out_kw.clip(0), stated.clip(0)
    hourly = np.column_stack([gauge.kw, held_out_kw, stated * (np.nan if gauge.kind == "building" else 1)])
    is_hourly = gauge.interval_hours < 1.5
    hours = np.flatnonzero(readings.known) if is_hourly else readings.first_hours
    values = hourly[hours] if is_hourly else readings.blocks(hourly)
    starts = record.hours.starts(timeline)[hours]
    errors = (values[:, :1] - values[:, 1:]) / max(np.abs(values[:, 0]).mean(), 1e-9)
    fitted_cv, stated_cv = np.sqrt((errors**2).mean(axis=0))
    daily = pd.Series(errors[:, 0]).groupby(readings.clock[hours].normalize()).transform("mean")
    return MeterFit(
        gauge.name,
        tuple(np.array(record.conditions.project.zone_names)[gauge.zones].tolist()),
        1 if is_hourly else readings.block_hours,
        float(errors[:, 0].mean()),
        float(fitted_cv),
        *GUIDELINE_14["hourly"],
        float(np.sqrt((daily**2).mean())),
        None if np.isnan(stated_cv) else float(stated_cv),
        pd.DataFrame(values, starts, ["metered_kw", "predicted_kw", "stated_kw"]),
    )


def poor_fit(meters: list[MeterFit]) -> list[Notice]:
    """Meters count by their size, since the errors of one that hardly runs are large shares of nothing."""
    sizes = [meter.series["metered_kw"].abs().mean() for meter in meters]
    errors = [(abs(meter.nmbe), meter.cv_rmse, meter.daily_cv_rmse) for meter in meters]
    bias, scatter, daily = np.average(errors, axis=0, weights=np.add(sizes, 1e-12))
    most_bias, most_scatter = GUIDELINE_14["hourly"]
    if meets_guideline(bias, scatter, daily):
        return []
    sentence = (
        "The fitted building predicts {names} poorly on days that it did not see: NMBE {bias:.0%} and "
        "CV(RMSE) {scatter:.0%}, where Guideline 14 allows {most_bias:.0%} and {most_scatter:.0%}. The "
        "result therefore rests on the building as stated. Check for fans, ventilation, reheat or other "
        "loads that are not described."
    )
    names = listed(meter.name for meter in meters if not meter.passes)
    values = {"bias": bias, "scatter": scatter, "most_bias": most_bias, "most_scatter": most_scatter}
    return [Notice("fit_poor", sentence, names=names, **values)]


def implausible(
    stated: Conditions, fitted: Conditions, unknowns: list[Unknown], solution: Solution
) -> list[Notice]:
    """Factors far outside their priors, and meters whose scale all the priors together speak against."""
    notices, names = [], stated.project.zone_names
    before, after = (one.network().zone_to_outside[stated.controlled].sum() for one in (stated, fitted))
    if before > 0 and abs(np.log(after / before)) > np.log(_MOST_LOSS_RATIO):
        sentence = "The pilot's zones lose {change} heat than drawn: check ventilation and the constructions."
        notices.append(Notice("fit_far_from_stated", sentence + _NOT_NARROWED, change=_more(after / before)))
    for unknown, steps in zip(unknowns, solution.point, strict=True):
        if abs(steps) > _FAR and unknown.key in _REMEDIES and stated.controlled[list(unknown.zones)].all():
            where = "".join(f" in {listed([names[zone]])}" for zone in unknown.zones)
            notices.append(
                Notice(
                    "fit_far_from_stated",
                    "{what}{where}: the meters show {change} than stated. Check {remedy}." + _NOT_NARROWED,
                    what=LABELS.get(unknown.key, "Heat loss"),
                    where=where,
                    change=_more(unknown.value(steps)),
                    remedy=_REMEDIES[unknown.key],
                )
            )
    scales = {one.meter: _free_scale(index, one, solution) for index, one in enumerate(unknowns) if one.meter}
    notable = [name for name, (ratio, _) in scales.items() if max(ratio, 1 / ratio) > _NOTABLE_SCALE]
    name = max(notable, key=lambda name: abs(scales[name][1]), default=None)
    if name is None or abs(scales[name][1]) <= _FAR_SCALE:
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
    sentence = (
        "{zones} pass about {size} more heat between them than drawn, as through an open door or a shared "
        "duct. The fitted building has it."
    )
    return [
        Notice(
            "fit_door_found",
            sentence,
            zones=listed(d.zones),
            size=Quantity(d.conductance_w_per_k, "conductance", ".2g"),
        )
        for d in doors
    ]
