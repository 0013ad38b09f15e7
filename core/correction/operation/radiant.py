"""Sensors feel the walls as well as the air, and so understate how far a pilot moved the air."""

from dataclasses import replace

import numpy as np

from ...conditions.hours import Hours
from ...hvac.emitters import emitter_of
from ...thermal.radiant import mean_radiant_c
from .. import settings
from ..pilot_log import PilotLog
from ..ridge import normal_equations
from ..weather import has_outdoor_log, unlogged_sun_kw
from .building import Model, Operation, estimate_operation


def calibrate_sensors(model: Model, log: PilotLog) -> tuple[PilotLog, Operation]:
    """The log as air temperatures, and the operation on it. A first pass takes the readings as they are."""
    first = estimate_operation(model, log)
    as_air = _as_air_temperatures(model, log, first)
    if as_air is log and np.abs(first.offset_k).max() < settings.SAME_LEVEL_K:
        return log, first
    return as_air, estimate_operation(model, as_air, first.offset_k)


def _as_air_temperatures(model: Model, log: PilotLog, operation: Operation) -> PilotLog:
    """With reading = offset + air + share × (surfaces − air) solved for the air, and one share for all."""
    conditions, hours = model.conditions, Hours.of(model.conditions)
    if (
        conditions.project.envelope.physics != "surfaces"
        or not has_outdoor_log(log.measured)
        or len(hours.edges) < 25
    ):
        return log
    air_c, heating_kw = hours.means(operation.temperature_c[1:]), hours.means(operation.load_kw[1:].clip(0))
    by_hour = mean_radiant_c(conditions, air_c, heating_kw, unlogged_sun_kw(conditions))
    middles = (hours.edges[1:] + hours.edges[:-1]) / 2
    surfaces_c = np.column_stack([np.interp(hours.log_edges, middles, zone) for zone in by_hour.T])
    # A heated floor moves the surfaces as far as the air, so its zone's readings understate nothing.
    by_air = np.array([not emitter_of(zone).in_floor for zone in conditions.project.zones])
    share = _radiant_share(operation, surfaces_c, by_air)
    if share < settings.NEGLIGIBLE_SHARE or not by_air.any():
        return log
    excess_k = np.nan_to_num(share / (1 - share) * (surfaces_c - operation.temperature_c)) * by_air
    zones = [
        replace(zone, readings=zone.readings - excess, smoothed=zone.smoothed - excess)
        for zone, excess in zip(log.zones, excess_k.T, strict=True)
    ]
    return replace(log, zones=zones, radiant_share=share)


def _radiant_share(operation: Operation, surfaces_c: np.ndarray, zones: np.ndarray) -> float:
    """How the readings follow the surfaces while thermostats hold the air, pooled over the zones."""
    mean, sd = settings.RADIANT_SHARE
    precision, total = sd**-2, mean * sd**-2
    for zone, run in operation.runs.items():
        for side, holding in zip(run.sides, run.states.holding, strict=True):
            weights = holding * side.known * operation.mixtures[zone].weight * zones[zone]
            droop_k = side.droop_k_per_kw * run.signal_kw
            error_k = side.sign * side.margin_k + droop_k - run.level_k
            gap_k = surfaces_c[:, zone] - (operation.temperature_c[:, zone] - error_k)
            # A valve's droop also moves the readings with the weather, and is known only roughly.
            columns = np.column_stack([gap_k, settings.DROOP_ERROR_SHARE * droop_k, error_k])
            spell = np.unique(run.level_k, return_inverse=True)[1]
            spell_means = [
                np.bincount(spell, weights * one) / (np.bincount(spell, weights) + 1e-9) for one in columns.T
            ]
            columns = columns - np.column_stack(spell_means)[spell]
            variance = np.average(columns[:, 2] ** 2, weights=weights + 1e-12) + settings.LEAST_NOISE_K**2
            gram, moments = normal_equations(columns[:, :2], columns[:, 2], weights / variance)
            through_droop = gram[0, 1] / (gram[1, 1] + 1)
            precision += gram[0, 0] - through_droop * gram[0, 1]
            total += moments[0] - through_droop * moments[1]
    # Where thermostats seldom hold, the readings stay as they are.
    shown = total / np.sqrt(precision) > settings.OUTLIER_SDS
    return float(min(total / precision, mean + 2 * sd)) if shown else 0.0
