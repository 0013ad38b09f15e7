"""From a log with meters to a fitted building."""

import numpy as np

from ...conditions.steps import Conditions
from ...messages import Notice, Progress, no_progress
from ...project.fitted import Fitted
from ..measurements import Measurements
from ..replay.outdoor import has_outdoor_log, sunshine_during
from .doubt import Doubt
from .gauges import Gauge, floating_gauges, gauges_of
from .record import Record
from .result import Fit
from .screening import LEAST_DAYS, has_enough, screened
from .unknowns import Unknown, building_unknowns, table_of, zone_unknowns

_METER, _RUNTIME, _AIRFLOW = 0.012, 0.12, 0.07
"""Standard deviations of scale: a class 2 meter, a nameplate's rated power, a VAV box's flow sensor."""
_CONTRADICTED = ("meter_negative", "meter_implausible", "meter_above_total")
_NO_SUN = Notice(
    "fit_without_sun",
    "The logs have no irradiance, so the fit has to guess the sun from the time of day and is less sure. Add "
    "a log of it, or a weather file of the same days.",
)


def fit_building(
    conditions: Conditions,
    measured: Measurements,
    offsets_k: np.ndarray,
    doubt_k: np.ndarray,
    progress: Progress = no_progress,
) -> Fit | None:
    """Fit the stated building to the log's meters and temperatures. None if the log has no meter to fit to.

    `offsets_k` is what each zone's logger reads above its thermostat, and `doubt_k` its standard deviation.
    """
    if not measured.meters and measured.zone_trends.airflow_kg_per_s.empty:
        return None
    # Imported late: they need scipy's solvers, which a correction without meters can do without.
    from . import verdict
    from .evidence import Readings
    from .solve import solve

    progress(0.0, "Checking the meters")
    conditions = conditions.under(None)
    project, names = conditions.project, conditions.project.zone_names
    if reason := _unfit(conditions, measured):
        return Fit(project, False, left_out=tuple(meter.name for meter in measured.meters), notices=(reason,))
    sunshine = sunshine_during(project, conditions.timeline, measured)
    temperature_c = measured.temperature_c.reindex(columns=names).to_numpy() - offsets_k
    record = Record(conditions, temperature_c, sunshine.global_horizontal if sunshine else 0.0)
    offered, unusable = gauges_of(record, measured)
    gauges, faults, left_out = screened(
        record, offered, lambda share: progress(0.2 * share, "Checking the meters")
    )
    notices = unusable + faults
    notices += [notice for one in gauges for notice in one.standby.notices(one.name, one.kw)]
    if not gauges:
        return Fit(project, False, left_out=left_out, notices=tuple(notices)) if notices else None

    readings = [Readings(gauge, record) for gauge in (*gauges, *filter(has_enough, floating_gauges(record)))]
    unknowns = _unknowns(record, [one.gauge for one in readings], doubt_k)
    solution = solve(
        record, readings, unknowns, lambda share: progress(0.2 + 0.8 * share, "Fitting the building")
    )
    project = project.model_copy(update={"fitted": table_of(unknowns, solution.point, project)})

    pairs = zip(readings[: len(gauges)], solution.held_out_kw, strict=False)
    meters = [verdict.meter_fit(record, one, kw) for one, kw in pairs]
    on_pilot = [m for m, g in zip(meters, gauges, strict=True) if _is_on_pilot(g, conditions)]
    reads_heat = all(g.kind == "heat" or np.allclose(g.weights[g.weights != 0], 1) for g in gauges)
    mixed = {gauge.name for gauge in gauges if gauge.kind == "building"}
    implausible = verdict.implausible(conditions, conditions.under(project.fitted), unknowns, solution, mixed)
    doubts, useless = verdict.judged(on_pilot or meters, implausible, reads_heat)
    doors = () if useless else verdict.doors_of(unknowns, solution, names)
    if record.unseen_sun_kw is not None:
        notices.append(_NO_SUN)
    sources = {"The fitted building": solution.covariance, "Scatter between held-out days": solution.scatter}
    own_input = np.any([g.zones * (g.kind == "meter") for g in gauges], axis=0)
    doubted = {*left_out, *(meter.name for meter in measured.meters if meter.suspect in _CONTRADICTED)}
    doubted_on_pilot = any(gauge.name in doubted and _is_on_pilot(gauge, conditions) for gauge in offered)
    fit = Fit(
        project,
        trusted=not doubts and not doubted_on_pilot,
        factors=verdict.factors_of(unknowns, solution),
        doors=doors,
        meters=tuple(meters),
        left_out=left_out,
        notices=(*notices, *doubts, *verdict.door_notices(doors)),
        outdoor_offset_k=next(
            u.value(at) for u, at in zip(unknowns, solution.point, strict=True) if u.key == "outdoor_offset"
        ),
        knows_efficiency=bool(own_input[conditions.controlled].all()),
        by_airflows_alone=all(gauge.kind == "airflow" for gauge in gauges),
        load_kw=_metered_loads(record, gauges, (conditions.project if useless else project).factors),
        doubt=Doubt(conditions.project, unknowns, solution.point, sources),
    )
    return fit.set_aside(conditions.project) if useless else fit


def _is_on_pilot(gauge: Gauge, conditions: Conditions) -> bool:
    return gauge.kind != "building" and bool(gauge.zones[conditions.controlled].any())


def _unfit(conditions: Conditions, measured: Measurements) -> Notice | None:
    if conditions.timeline.steps * conditions.timeline.step_hours < 24 * LEAST_DAYS:
        sentence = "The building is not fitted to the meters: that needs a log of at least {days} days."
        return Notice("fit_log_too_short", sentence, days=LEAST_DAYS)
    if not has_outdoor_log(measured):
        sentence = (
            "The building is not fitted to the meters: that needs the outdoor temperature. Add a log of "
            "it, or a weather file of the same days."
        )
        return Notice("fit_needs_weather", sentence)
    return None


def _unknowns(record: Record, gauges: list[Gauge], doubt_k: np.ndarray) -> list[Unknown]:
    watched = np.any([record.conditions.controlled, *(g.zones for g in gauges if g.zones.sum() == 1)], axis=0)
    scales = {
        gauge.instrument: _AIRFLOW if gauge.kind == "airflow" else _RUNTIME if gauge.from_runtime else _METER
        for gauge in gauges
        if gauge.instrument
    }
    reads_input = any(gauge.reads_input for gauge in gauges)
    return [
        *(one for one in building_unknowns(record.conditions) if reads_input or not one.key.endswith("cop")),
        *zone_unknowns(record.conditions, watched, doubt_k * record.logged),
        *(Unknown("meter", spread, meter=name) for name, spread in scales.items()),
    ]


def _metered_loads(record: Record, gauges: list[Gauge], fitted: Fitted) -> np.ndarray:
    hourly = np.full(record.air_c.shape, np.nan)
    for gauge in gauges:
        if gauge.zones.sum() == 1 and gauge.kind in ("meter", "heat") and gauge.interval_hours <= 1:
            weights = gauge.weights.sum(axis=1)
            if gauge.reads_input:
                weights = weights / np.where(weights > 0, fitted.heating_cop, fitted.cooling_cop)
            runs, kw = weights != 0, gauge.kw - gauge.fixed_kw
            kw[kw <= gauge.standby.scatter_kw] = 0
            hourly[runs, gauge.zones] = kw[runs] / weights[runs]
    return record.hours.to_steps(hourly)
