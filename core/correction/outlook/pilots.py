"""The year and the rollout that follow from a pilot, whether logged or simulated."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions, conditions_for
from ...messages import InputError, Notice, Progress, Quantity, no_progress
from ...project.edits.apply import edited
from ...simulation.results import Simulation
from ..assessment import Assessment
from ..calibration import Fit, Posterior
from ..off_days import OFF_DAYS
from ..savings import Estimate
from ..uncertainty import EQUIPMENT_DOWNSIDE, Z_AT_LEVEL
from ..weather import has_outdoor_log
from .pattern import SIGNS, Pattern, Seen, learnt
from .projection import Doubts, Outlook, projections
from .year import typical_year

_RUNNING_SHARE = 0.1
_MOST_OUTSIDE = 0.25
_BALANCE_C, _OVERLAP_K = 18.0, 8.0
"""Heating days are those below the usual base of degree-days; gains start the cooling well before it."""
_UNITS, _AIR_HANDLERS = (0.25, 0.25), (0.75, 0.5)
"""How far below and above a simulation through such systems the truth may lie, by the DOE buildings."""
_THROUGH_VAV = Notice(
    "outlook_through_vav",
    "The year and the rollout simulate a VAV system, whose minimum flows, reheat and fan schedules are known "
    "only roughly. They may be several times too high.",
)


def outlook_from_log(
    assessment: Assessment, fit: Fit | None, progress: Progress = no_progress
) -> Outlook | None:
    """What the logged pilot is worth in a typical year. None unless the project names that year's weather."""
    found = assessment.found
    logged = found.conditions
    if logged.project.correction.typical_year is None:
        return None
    year, notices = typical_year(logged)
    normal_days, ranges = assessment.suggested_days, logged.project.uncertainty
    pattern = _logged_pattern(found, normal_days)
    if normal_days:
        sentence = "The year leaves out {days} days that look like normal control. Mark {off} to settle it."
        notices.append(Notice("outlook_off_days_assumed", sentence, days=len(normal_days), off=OFF_DAYS))
    outside = None
    if has_outdoor_log(found.log.measured) and pattern.eased_k:
        outside, said = _weather_outside(found, year, pattern, fit.outdoor_offset_k if fit else 0.0)
        notices += said
    level_sd_k = max((level.sd_k for level in found.levels.values() if found.method == "replay"), default=0.0)
    setpoint_k = float(np.hypot(ranges.sensor_bias_k, Z_AT_LEVEL * level_sd_k))
    doubts = _doubts(year, pattern, setpoint_k, 1.0 if outside is None else outside)
    if fit and fit.posterior and fit.trusted:
        doubts = replace(doubts, building=(fit.posterior,))
        doubts = replace(doubts, below=0.0, above=0.0) if fit.knows_efficiency else doubts
    elif fit and fit.posterior:
        doubts = replace(doubts, building=(*doubts.building, fit.posterior), spans_stated=True)
    annual, rollout = projections(year, pattern, doubts, progress)
    return Outlook(annual, rollout, tuple(pattern.eased_k), outside, (*notices, *_limits(year, pattern)))


def outlook_from_simulation(simulation: Simulation, progress: Progress = no_progress) -> Outlook:
    """The same two figures before any pilot. MPC is repeated as its average day, and not planned anew."""
    project = edited(simulation.project, {"envelope.physics": simulation.project.envelope.physics or "air"})
    if not project.controlled_names:
        raise InputError(
            "No zone is controlled, so there is no pilot to project. Mark a zone.", id="no_controlled_zone"
        )
    simulated = conditions_for(project)
    year, notices = typical_year(simulated)
    if project.control.strategy == "setback":
        pattern = Pattern.scheduled(year)
    else:
        run, heating = simulation.experiment, simulated.heating
        # Under a proportional valve the temperature does not show the setpoint.
        played_c = simulation.heating_setpoint_c.reindex(columns=project.zone_names).to_numpy(float)
        valve_eased_k = np.where(heating.band_k > 0, heating.setpoint_c - played_c, np.nan)
        seen = {
            mode: Seen(
                sign * (getattr(simulated, mode).setpoint_c - run.mean_temperature_c.to_numpy()),
                sign * run.load_kw.to_numpy() > 1e-6,
                sign * simulation.baseline.load_kw.to_numpy() > 1e-6,
                valve_eased_k if mode == "heating" else None,
            )
            for mode, sign in SIGNS.items()
        }
        pattern = learnt(
            simulated.timeline.clock[:-1], seen, simulated.building.floor_m2 * simulated.controlled
        )
    annual, rollout = projections(year, pattern, _doubts(year, pattern, 0.0, 0.0), progress)
    return Outlook(annual, rollout, tuple(pattern.eased_k), None, (*notices, *_limits(year, pattern)))


def _logged_pattern(found: Estimate, normal_days: tuple[date, ...]) -> Pattern:
    conditions, operation, load_kw = found.conditions, found.operation, found.operation.load_kw[1:]
    looks_normal = conditions.timeline.clock[:-1].normalize().isin(pd.DatetimeIndex(normal_days))
    steps = found.claimed & ~found.log.off[1:] & ~looks_normal
    temperature = operation.temperature_c[1:]
    # Against a logged baseline, what counts is the distance from that log, wherever the setpoint lay.
    baseline = temperature + found.outcome.comparison.drop[1:]
    seen = {}
    for mode, sign in SIGNS.items():
        nothing = np.full(len(temperature) + 1, np.nan)
        setpoint = np.column_stack([normal.get(sign, nothing) for normal in found.log.normal_setpoints])[1:]
        # Under a valve, the pilot's own setpoint lies above its reading by the droop at that load.
        called_k = (
            found.replay.low_k - found.replay.droop_k_per_kw * operation.load_kw
            if sign > 0
            else found.replay.high_k
        )
        usual = np.where(
            np.isnan(setpoint), np.nan, temperature + called_k[1:] if found.method == "replay" else baseline
        )
        logged = np.column_stack([log.logged.get(sign, nothing) for log in found.log.zones])[1:]
        running = (np.sign(operation.regime[1:]) == sign) & (
            sign * load_kw >= _RUNNING_SHARE * np.abs(load_kw).mean(axis=0)
        )
        spared = (np.sign(found.outcome.regime) == sign) & (found.method == "replay")
        columns = sign * (usual - temperature), running, spared, sign * (setpoint - logged)
        seen[mode] = Seen(*(column[steps] for column in columns))
    return learnt(
        conditions.timeline.clock[:-1][steps], seen, conditions.building.floor_m2 * conditions.controlled
    )


def _doubts(year: Conditions, pattern: Pattern, setpoint_k: float, outside: float) -> Doubts:
    """With nothing known from meters."""
    ranges, described = year.project.uncertainty, year.systems.served[year.controlled].all()
    percents = [getattr(ranges, f"{mode}_equipment_percent") for mode in pattern.eased_k]
    extra = max(percents, default=0.0) / 100
    ends = (
        _AIR_HANDLERS
        if _has_air_handler(year)
        else _UNITS
        if described
        else (EQUIPMENT_DOWNSIDE * extra, extra)
    )
    return Doubts((Posterior.without_meters(year),), setpoint_k, *ends, outside)


def _has_air_handler(year: Conditions) -> bool:
    return bool(year.systems.air_handlers)


def _weather_outside(
    found: Estimate, year: Conditions, pattern: Pattern, offset_k: float
) -> tuple[float, list[Notice]]:
    """The share of the year's days in the pilot's modes that are colder or warmer than any in the log."""
    logged, daily = (
        pd.Series(one.outdoor_c).rolling(round(24 / one.timeline.step_hours), min_periods=1).mean()
        for one in (found.conditions, year)
    )
    logged = logged[min(round(24 / found.conditions.timeline.step_hours), len(logged)) - 1 :] - offset_k
    seasons = {"heating": daily < _BALANCE_C, "cooling": daily > _BALANCE_C - _OVERLAP_K}
    in_season = np.any([seasons[mode] for mode in pattern.eased_k], axis=0)
    outside = ~daily.between(logged.min(), logged.max())
    share = float(outside[in_season].mean() if in_season.any() else outside.mean())
    sentence = (
        "The log's days averaged {low} to {high} outdoors. {share:.0%} of the year's {modes} days lie "
        "outside that, where the savings rest on the model alone."
    )
    low, high = (Quantity(float(end), "temperature", ".0f") for end in (logged.min(), logged.max()))
    notice = Notice(
        "outlook_beyond_log", sentence, low=low, high=high, share=share, modes=" and ".join(pattern.eased_k)
    )
    return share, [notice] * (share > _MOST_OUTSIDE)


def _limits(year: Conditions, pattern: Pattern) -> list[Notice]:
    sentence = "The pilot showed no {mode}, so the year and the rollout leave those setpoints as they are."
    return [_THROUGH_VAV] * _has_air_handler(year) + [
        Notice("outlook_mode_unseen", sentence, mode=mode)
        for mode in SIGNS
        if getattr(year, mode).installed.any() and mode not in pattern.eased_k
    ]
