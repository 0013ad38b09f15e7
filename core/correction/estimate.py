"""From the evidence to the difference that the pilot made."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..conditions.steps import Conditions
from ..messages import InputError, Wording
from ..thermal.convection import Convection
from ..thermal.dynamics import Dynamics, Modes
from ..thermal.thermostats import baseline_thermostats, forcing, warmed_up
from .evidence import Evidence
from .replay.baselines import Method, baseline_temperatures
from .replay.difference import Outcome, Replay, replay_of, run_replay
from .replay.loads import Operation, with_outdoor_log, without_outdoor_log
from .replay.outdoor import has_outdoor_log, unseen_sun_kw
from .replay.status import Status, judge
from .trends import Pricing, pricing


@dataclass(frozen=True)
class Model:
    """The building over the logged hours, as far as it is known."""

    conditions: Conditions
    modes: Modes
    load_kw: np.ndarray
    """By step and zone, the pilot's loads where something better than the model gives them; else NaN."""
    sun_factor: float = 1.0
    """On the bound of the sunshine that could pass for heating."""

    @cached_property
    def convection(self) -> Convection | None:
        conditions = self.conditions
        return Convection.of(conditions, unseen_sun_kw(conditions)) if conditions.project.fitted else None


@dataclass(frozen=True)
class Estimate:
    model: Model
    evidence: Evidence
    method: Method
    status: Status
    """As judged from the log alone."""
    operation: Operation
    replay: Replay
    outcome: Outcome

    @property
    def conditions(self) -> Conditions:
        return self.model.conditions

    @property
    def claimed(self) -> np.ndarray:
        return self.replay.claimed

    @cached_property
    def bill(self) -> Pricing:
        """Both runs, priced through the systems."""
        pilot_c, rough_kw = self.operation.status.temperature[1:], self.operation.load_kw[1:]
        return pricing(self.conditions, self.evidence.measured, self.outcome.comparison, pilot_c, rough_kw)

    @cached_property
    def savings(self) -> np.ndarray:
        """Money by step and account: the zones, then any air handlers."""
        return self.bill.saved()

    @cached_property
    def mode_in_doubt(self) -> np.ndarray:
        """Whether, for each zone, a notable part of its change in load falls where its mode is a guess."""
        comparison = self.outcome.comparison
        change = np.abs(comparison.baseline_kw - comparison.experiment_kw)
        return (change * self.operation.mode_guessed[1:]).sum(axis=0) > 0.05 * change.sum()

    @cached_property
    def lacks_setpoints(self) -> np.ndarray:
        """Whether each zone is controlled, and logged no setpoint for most of the time."""
        logs = self.evidence.logs
        missing = [log.controlled and log.lacks_setpoint[1:][self.claimed].mean() > 0.5 for log in logs]
        return np.array(missing)


def estimate(
    model: Model, evidence: Evidence, method: Method, watch: Callable[[float], None] | None = None
) -> Estimate:
    status, operation, replay = _prepared(model, evidence, method, evidence.off, evidence.counted)
    if not replay.segments:
        raise InputError(
            "The baseline log shares no times with the pilot's log. Check its dates, or choose the "
            "typical-day baseline{how}."
            if method == "log"
            else "The controlled zones have no readings in the period that counts. Check its dates.",
            id="nothing_to_claim",
            how=Wording(' (correction.baseline = "profile")', ""),
        )
    if method == "replay" and has_outdoor_log(evidence.measured):
        _allow_for_capacity(model, operation, replay)
    outcome = run_replay(model.conditions, model.modes, replay, watch)
    if has_outdoor_log(evidence.measured) and model.convection:
        pilot_c = operation.status.temperature[1:]
        before, after = model.convection.by_step(pilot_c + outcome.comparison.drop[1:], pilot_c)
        replay = replace(replay, convection_kw=before - after)
        outcome = run_replay(model.conditions, model.modes, replay)
    return Estimate(model, evidence, method, status, operation, replay, outcome)


def estimate_on_off_days(model: Model, evidence: Evidence, method: Method) -> Estimate:
    """The same method on the off days alone, without being told that they are."""
    status, operation, replay = _prepared(model, evidence, method, False, evidence.off[1:], evidence.off)
    replay = replace(replay, nominal=np.zeros_like(replay.nominal))
    outcome = run_replay(model.conditions, model.modes, replay)
    return Estimate(model, evidence, method, status, operation, replay, outcome)


def _prepared(
    model: Model,
    evidence: Evidence,
    method: Method,
    off: np.ndarray | bool,
    counted: np.ndarray,
    rows: np.ndarray | bool = True,
) -> tuple[Status, Operation, Replay]:
    conditions, readings = model.conditions, evidence.readings
    status = judge(evidence.logs, evidence.ties, off)
    if has_outdoor_log(evidence.measured):
        dynamics = Dynamics(model.modes, conditions.timeline.step_hours)
        operation = with_outdoor_log(conditions, dynamics, status, model.load_kw, model.sun_factor)
    else:
        operation = without_outdoor_log(conditions, status)
    known_x = baseline_temperatures(conditions, method, evidence) - readings
    usable = ~np.isnan(readings if method == "replay" else known_x)[:, conditions.controlled].any(axis=1)
    return status, operation, replay_of(conditions, operation, usable & rows, counted, known_x)


def _allow_for_capacity(model: Model, operation: Operation, replay: Replay) -> None:
    """A log that starts off its setpoint is not mid-pilot if the baseline could not hold it either."""
    conditions = model.conditions
    capacities = conditions.heating.capacity_kw + conditions.cooling.capacity_kw
    limited = conditions.controlled & np.isfinite(capacities)
    if limited.any():
        dynamics = Dynamics(model.modes, conditions.timeline.step_hours)
        state = warmed_up(dynamics, baseline_thermostats(conditions), forcing(conditions, model.modes))
        reachable = dynamics.air @ state - operation.status.temperature[0]
        start = replay.nominal[0]
        start[limited] = np.clip(reachable, np.minimum(start, 0), np.maximum(start, 0))[limited]
