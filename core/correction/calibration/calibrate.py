"""From a log with meters to a calibrated building."""

import numpy as np

from ...conditions.steps import Conditions
from ...messages import Notice, Progress, Quantity, no_progress
from ...project.fitted import Fitted
from .. import settings
from ..measurements import Measurements
from ..operation import Model, Operation
from ..pilot_log import PilotLog
from ..uncertainty import Z_AT_LEVEL
from ..weather import has_outdoor_log
from . import diagnostics, priors
from .blocks import Blocks
from .hourly import HourlyLog
from .observations import Observation, floating_observations, observations_of
from .posterior import Posterior
from .priors import Parameter
from .result import Fit
from .screening import has_enough, level_ratio, screened
from .solve import solve

_CONTRADICTED = ("meter_negative", "meter_implausible", "meter_above_total")
_NO_SUN = Notice(
    "fit_without_sun",
    "The logs have no irradiance, so the calibration has to guess the sun from the time of day and is less "
    "sure. Add a log of it, or a weather file of the same days.",
)


def has_observations(measured: Measurements) -> bool:
    return bool(measured.meters) or not measured.zone_trends.airflow_kg_per_s.empty


def calibrate(
    model: Model, log: PilotLog, operation: Operation, progress: Progress = no_progress
) -> Fit | None:
    """`model` is the building as entered, and `operation` its estimate. None if no meter bears on it."""
    progress(0.0, "Checking the meters")
    conditions, measured = model.conditions, log.measured
    project = conditions.project
    if reason := _impossible(conditions, measured):
        return Fit(project, False, left_out=tuple(meter.name for meter in measured.meters), notices=(reason,))
    hourly = HourlyLog(conditions, log, operation)
    offered, unusable = observations_of(hourly, model.measured_kw)
    meters, faults, left_out = screened(
        hourly, offered, lambda share: progress(0.2 * share, "Checking the meters")
    )
    notices = [*unusable, *faults, *filter(None, map(_standby_notice, meters))]
    ratios = {
        one.name: level_ratio(hourly, one) for one in offered if one.kind != "airflow" and has_enough(one)
    }
    if not meters:
        return (
            Fit(project, False, left_out=left_out, meter_ratios=ratios, notices=tuple(notices))
            if notices
            else None
        )

    observations = [*meters, *filter(has_enough, floating_observations(hourly))]
    blocks, parameters = (
        [Blocks(one, hourly) for one in observations],
        _parameters(hourly, observations, operation),
    )
    solution = solve(
        hourly, blocks, parameters, lambda share: progress(0.2 + 0.8 * share, "Calibrating the building")
    )
    calibrated = project.model_copy(update={"fitted": priors.table_of(parameters, solution.point, project)})

    fits = [
        diagnostics.meter_fit(hourly, *pair)
        for pair in zip(blocks[: len(meters)], solution.held_out_kw, strict=False)
    ]
    on_pilot = [fit for fit, one in zip(fits, meters, strict=True) if _is_on_pilot(one, conditions)]
    mixed = {one.name for one in meters if one.kind == "building"}
    implausible = diagnostics.implausible(
        conditions, conditions.under(calibrated.fitted), parameters, solution, mixed
    )
    doubts, useless, misfit = diagnostics.judged(on_pilot or fits, implausible, solution.converged)
    doors = () if useless else diagnostics.doors_of(parameters, solution, project.zone_names)
    if hourly.unlogged_sun_kw is not None:
        notices.append(_NO_SUN)
    sources = {
        "The calibrated building": solution.covariance,
        "Scatter between held-out days": solution.jackknife,
    }
    own_input = np.any([one.zones * (one.kind == "meter") for one in meters], axis=0)
    doubted = {*left_out, *(meter.name for meter in measured.meters if meter.suspect in _CONTRADICTED)}
    doubted_on_pilot = any(one.name in doubted and _is_on_pilot(one, conditions) for one in offered)
    values = {one.key: one.value(sds) for one, sds in zip(parameters, solution.point, strict=True)}
    fit = Fit(
        calibrated,
        trusted=not doubts and not doubted_on_pilot,
        converged=solution.converged,
        misfit=misfit,
        meter_ratios=ratios,
        factors=diagnostics.factors_of(parameters, solution),
        doors=doors,
        meters=tuple(fits),
        left_out=left_out,
        notices=(*notices, *doubts, *diagnostics.door_notices(doors)),
        outdoor_offset_k=values["outdoor_offset"],
        knows_efficiency=bool(own_input[conditions.controlled].all()),
        by_airflows_alone=all(one.kind == "airflow" for one in meters),
        load_kw=_metered_loads(hourly, meters, (project if useless else calibrated).factors),
        posterior=Posterior(project, parameters, solution.point, sources),
    )
    return fit.set_aside(project) if useless else fit


def _is_on_pilot(observation: Observation, conditions: Conditions) -> bool:
    return observation.kind != "building" and bool(observation.zones[conditions.controlled].any())


def _impossible(conditions: Conditions, measured: Measurements) -> Notice | None:
    if conditions.timeline.steps * conditions.timeline.step_hours < 24 * settings.LEAST_METER_DAYS:
        sentence = "The building is not calibrated to the meters: that needs a log of at least {days} days."
        return Notice("fit_log_too_short", sentence, days=settings.LEAST_METER_DAYS)
    if not has_outdoor_log(measured):
        sentence = (
            "The building is not calibrated to the meters: that needs the outdoor temperature. Add a log of "
            "it, or a weather file of the same days."
        )
        return Notice("fit_needs_weather", sentence)
    return None


def _standby_notice(meter: Observation) -> Notice | None:
    if meter.standby_kw <= settings.NEGLIGIBLE_SHARE * abs(np.nanmean(meter.kw)):
        return None
    sentence = (
        'The meter "{name}" reads about {size} while its zones are idle. That is taken as standby, the same '
        "with and without the pilot, and is left out of the calibration."
    )
    return Notice(
        "meter_standby", sentence, name=meter.name, size=Quantity(meter.standby_kw, "electric_power", ".2g")
    )


def _parameters(hourly: HourlyLog, observations: list[Observation], operation: Operation) -> list[Parameter]:
    conditions = hourly.conditions
    watched = np.any(
        [conditions.controlled, *(one.zones for one in observations if one.zones.sum() == 1)], axis=0
    )
    offset_sd_k = np.where(hourly.logged, conditions.project.uncertainty.logger_offset_k / Z_AT_LEVEL, 0.0)
    for zone, run in operation.runs.items():
        offset_sd_k[zone] = np.hypot(run.offset_sd_k, run.hold_sd_k)
    scales = {
        one.instrument: priors.AIRFLOW_SD
        if one.kind == "airflow"
        else priors.RUNTIME_SD
        if one.from_runtime
        else priors.METER_SD
        for one in observations
        if one.instrument
    }
    reads_input = any(one.reads_input for one in observations)
    return [
        *(
            one
            for one in priors.building_parameters(conditions)
            if reads_input or not one.key.endswith("cop")
        ),
        *priors.zone_parameters(conditions, watched, offset_sd_k),
        *(Parameter("meter", sd, meter=name) for name, sd in scales.items()),
    ]


def _metered_loads(hourly: HourlyLog, meters: list[Observation], fitted: Fitted) -> np.ndarray:
    """By step and zone, from the zones' own hourly meters."""
    load_kw = np.full(hourly.air_c.shape, np.nan)
    for meter in meters:
        if meter.zones.sum() == 1 and meter.kind in ("meter", "heat") and meter.interval_hours <= 1:
            weights = meter.weights.sum(axis=1)
            if meter.reads_input:
                weights = weights / np.where(weights > 0, fitted.heating_cop, fitted.cooling_cop)
            runs, kw = weights != 0, meter.kw - meter.fixed_kw
            kw[kw <= meter.resting_kw] = 0
            load_kw[runs, meter.zones] = kw[runs] / weights[runs]
    return hourly.hours.to_steps(load_kw)
