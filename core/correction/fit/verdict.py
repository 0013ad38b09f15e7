"""What a fit found, in an engineer's words, and whether it may narrow an interval."""

import numpy as np
import pandas as pd

from ...messages import Notice, Quantity, listed
from ..uncertainty import Z_AT_LEVEL
from .evidence import Readings
from .record import Record
from .result import GUIDELINE_14, Door, Factor, MeterFit
from .solve import Solution
from .unknowns import LABELS, Unknown

_FAR = 2.6
"""Prior spreads: chance puts one factor in a hundred further out."""
_WIDE_SCALE = 1.0
_FINDINGS = {
    "losses": ("The building loses {change} heat than drawn", "ventilation, leaks and thermal bridges"),
    "coupling": ("The rooms pass {change} heat to each other than drawn", "doors, ducts and partitions"),
    "convection": ("The air passes {change} heat to the walls than modelled", "for fans or radiant heating"),
    "mass": ("The building stores {change} heat than drawn", "its mass and furniture"),
    "sun": ("The sun brings {change} heat than drawn", "blinds, shading, the glazing and where north is"),
    "gains": ("People and machines give {change} heat than stated", "the internal gains"),
    "cop": ("The equipment gives {change} heat for its input than stated", "the COP, fans and backup heat"),
}
_FINDING_OF = {
    **dict.fromkeys(("exterior_u", "ground_u", "infiltration", "losses"), "losses"),
    **dict.fromkeys(("partition_u", "floor_u", "links"), "coupling"),
    **dict.fromkeys(("mass", "contents"), "mass"),
    **dict.fromkeys(("sun", "sun_on_walls"), "sun"),
    **dict.fromkeys(("heating_cop", "cooling_cop"), "cop"),
    **{key: key for key in ("convection", "gains")},
}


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
    return MeterFit(
        gauge.name,
        tuple(np.array(record.conditions.project.zone_names)[gauge.zones].tolist()),
        1 if is_hourly else readings.block_hours,
        float(errors[:, 0].mean()),
        float(fitted_cv),
        *GUIDELINE_14["hourly"],
        None if np.isnan(stated_cv) else float(stated_cv),
        pd.DataFrame(values, starts, ["metered_kw", "predicted_kw", "stated_kw"]),
    )


def poor_fit(meters: list[MeterFit]) -> list[Notice]:
    """Meters count by their size, since the errors of one that hardly runs are large shares of nothing."""
    sizes = [meter.series["metered_kw"].abs().mean() for meter in meters]
    bias, scatter = np.average([(abs(m.nmbe), m.cv_rmse) for m in meters], axis=0, weights=sizes)
    most_bias, most_scatter = GUIDELINE_14["hourly"]
    if bias <= most_bias and scatter <= most_scatter:
        return []
    sentence = (
        "The fitted building predicts {names} poorly on days that it did not see: NMBE {bias:.0%} and "
        "CV(RMSE) {scatter:.0%}, where Guideline 14 allows {most_bias:.0%} and {most_scatter:.0%}. The "
        "meters therefore do not narrow the interval. Check for fans, ventilation or other loads that are "
        "not stated."
    )
    names = listed(meter.name for meter in meters if not meter.passes)
    values = {"bias": bias, "scatter": scatter, "most_bias": most_bias, "most_scatter": most_scatter}
    return [Notice("fit_poor", sentence, names=names, **values)]


def implausible(unknowns: list[Unknown], solution: Solution, names: list[str]) -> list[Notice]:
    """Factors far outside their priors, and meters whose scale all the priors together speak against."""
    notices = {}
    for index in np.argsort(np.abs(solution.point)):
        unknown, steps = unknowns[index], solution.point[index]
        if abs(steps) > _FAR and unknown.key in _FINDING_OF:
            finding, remedy = _FINDINGS[_FINDING_OF[unknown.key]]
            ratio = unknown.value(steps)
            notices[finding] = Notice(
                "fit_far_from_stated",
                finding + "{where}: check " + remedy + ". The meters therefore do not narrow the interval.",
                change=f"{abs(ratio - 1):.0%} {'more' if ratio > 1 else 'less'}",
                where=f" in {listed([names[unknown.zones[0]]])}" if unknown.zones else "",
            )
    scales = {one.meter: _free_scale(index, one, solution) for index, one in enumerate(unknowns) if one.meter}
    name = max(scales, key=lambda name: abs(scales[name][1]))
    if abs(scales[name][1]) <= _FAR:
        return list(notices.values())
    sentence = (
        '"{name}" reads about {ratio:.2g} times what the building as stated can explain. Check its unit and '
        "multiplier, the COP, and the ventilation. The meters therefore do not narrow the interval."
    )
    return [Notice("meter_scale_doubtful", sentence, name=name, ratio=scales[name][0]), *notices.values()]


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
