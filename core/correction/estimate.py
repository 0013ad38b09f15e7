"""From measurements to the difference that the pilot made."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..conditions.steps import Conditions, check_size, conditions_over
from ..conditions.timeline import Timeline
from ..messages import InputError, Wording
from ..project.schema import Project
from ..thermal.dynamics import Dynamics, Modes, modes_of
from ..thermal.thermostats import baseline_thermostats, forcing, warmed_up
from .measurements import Measurements
from .replay.baselines import Method, baseline_temperatures, choose_method
from .replay.difference import Outcome, Replay, replay_of, run_replay
from .replay.loads import Operation, with_outdoor_log, without_outdoor_log
from .replay.outdoor import has_outdoor_log, outdoors_during
from .replay.status import Status, judge


@dataclass(frozen=True)
class Estimate:
    conditions: Conditions
    measurements: Measurements
    method: Method
    modes: Modes
    status: Status
    """As judged from the log alone."""
    operation: Operation
    replay: Replay
    outcome: Outcome

    @cached_property
    def claimed(self) -> np.ndarray:
        """Whether each step counts towards the savings."""
        steps = np.zeros(self.conditions.timeline.steps, dtype=bool)
        for segment in self.replay.segments:
            steps[segment] = True
        return steps

    @cached_property
    def mode_in_doubt(self) -> np.ndarray:
        """Whether, for each zone, a notable part of its change in load falls where its mode is a guess."""
        comparison = self.outcome.comparison
        change = np.abs(comparison.baseline_kw - comparison.experiment_kw)
        return (change * self.operation.mode_guessed[1:]).sum(axis=0) > 0.05 * change.sum()

    @cached_property
    def lacks_setpoints(self) -> np.ndarray:
        """Whether each zone is controlled, and logged no setpoint for most of the time."""
        logs, names = self.measurements, self.conditions.project.zone_names
        tables = logs.setpoint_c, logs.heating_setpoint_c, logs.cooling_setpoint_c
        logged = np.any([table.reindex(columns=names).notna().to_numpy() for table in tables], axis=0)
        return self.conditions.controlled & (logged[1:][self.claimed].mean(axis=0) < 0.5)


def estimate(
    project: Project, measured: Measurements, baseline: Measurements | None, watch: Callable[[float], None]
) -> Estimate:
    timeline = Timeline(measured.temperature_c.index, project.timezone)
    check_size(timeline.steps, len(project.zones), "Correct the log in parts.")
    method = choose_method(project, measured, baseline)
    conditions = conditions_over(project, timeline, outdoors_during(project, timeline, measured))
    modes = modes_of(conditions.network())
    dynamics = Dynamics(modes, timeline.step_hours)

    status = judge(conditions, measured)
    watch(0.1)
    modelled = has_outdoor_log(measured)
    operation = (
        with_outdoor_log(conditions, dynamics, status)
        if modelled
        else without_outdoor_log(conditions, status)
    )
    readings = measured.temperature_c.reindex(columns=project.zone_names).to_numpy()
    known_x = baseline_temperatures(conditions, method, measured, baseline) - readings
    claimed = ~np.isnan(readings if method == "replay" else known_x)[:, conditions.controlled].any(axis=1)
    replay = replay_of(conditions, operation, claimed, known_x)
    if not replay.segments:
        raise InputError(
            "The baseline log shares no times with the pilot's log. Check its dates, or choose the "
            "typical-day baseline{how}.",
            id="baseline_log_apart",
            how=Wording(' (correction.baseline = "profile")', ""),
        )
    if modelled and method == "replay":
        _allow_for_capacity(conditions, dynamics, operation, replay)
    outcome = run_replay(conditions, modes, replay, lambda share: watch(0.5 + share / 2))
    return Estimate(conditions, measured, method, modes, status, operation, replay, outcome)


def _allow_for_capacity(
    conditions: Conditions, dynamics: Dynamics, operation: Operation, replay: Replay
) -> None:
    """A log that starts off its setpoint is not mid-pilot if the baseline could not hold it either."""
    capacities = conditions.heating.capacity_kw + conditions.cooling.capacity_kw
    limited = conditions.controlled & np.isfinite(capacities)
    if limited.any():
        state = warmed_up(dynamics, baseline_thermostats(conditions), forcing(conditions, dynamics.modes))
        reachable = dynamics.air @ state - operation.status.temperature[0]
        start = replay.nominal[0]
        start[limited] = np.clip(reachable, np.minimum(start, 0), np.maximum(start, 0))[limited]
