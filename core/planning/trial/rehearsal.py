"""Trials simulated on a calendar, and what `correct` makes of the logs that they would leave."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time

import numpy as np
import pandas as pd

from ...building.network import Scaling
from ...conditions.steps import Conditions, conditions_for
from ...control.mpc import mpc_thermostats
from ...correction.correct import correct
from ...correction.uncertainty import Z_AT_LEVEL, Interval, Sensitivity
from ...project.edits.apply import edited
from ...project.schedules import sample
from ...project.schema import Project
from ...savings.ledger import Ledger, Loads
from ...thermal.dynamics import Dynamics, modes_of
from ...thermal.plant import Run
from ...thermal.regimes import Thermostats
from ...thermal.thermostats import (
    baseline_thermostats,
    dial_settings,
    forcing,
    run_baseline,
    run_from,
    warmed_up,
)
from .calendar import Calendar

LOG_MINUTES = 15
NOISE_K = 0.1
"""The standard deviation of one reading."""


@dataclass(frozen=True)
class Outcome:
    """One simulated trial."""

    true_savings: float
    interval: Interval
    largest_doubt: Sensitivity

    @property
    def holds(self) -> bool:
        return self.interval.low <= self.true_savings <= self.interval.high


def during(project: Project, calendar: Calendar) -> Project:
    """The project over the calendar's days, as it will be when the logs are corrected."""
    period = {"start": datetime.combine(calendar.start, time()), "days": 7 * calendar.weeks}
    return edited(
        project,
        {
            "period": period | {"step_minutes": LOG_MINUTES},
            "envelope.physics": project.envelope.physics or "air",
            "correction": {"off_days": calendar.off_days},
        },
    )


class Rehearsal:
    """The pilot's setpoints are set once, for the building as stated. Each trial then meets another one."""

    def __init__(self, project: Project, calendar: Calendar, logged_zones: Sequence[str]) -> None:
        self.project, self.logged_zones = during(project, calendar), list(logged_zones)
        self.conditions = conditions = conditions_for(self.project)
        dynamics = Dynamics(modes_of(conditions.network()), conditions.timeline.step_hours)
        self.normal, pilot = baseline_thermostats(conditions), _pilot_thermostats(conditions, dynamics)
        self.on = ~conditions.timeline.clock[:-1].normalize().isin(pd.DatetimeIndex(calendar.off_days))
        switched = np.outer(self.on, conditions.controlled)
        self.trial = replace(
            self.normal,
            heating_setpoint_c=np.where(switched, pilot.heating_setpoint_c, self.normal.heating_setpoint_c),
            cooling_setpoint_c=np.where(switched, pilot.cooling_setpoint_c, self.normal.cooling_setpoint_c),
        )
        self.as_stated = self._run(dynamics)[1]

    def outcome(self, random: np.random.Generator) -> Outcome:
        """With the fabric and each logger's offset drawn from the project's ranges, and noisy readings."""
        ranges, conditions = self.project.uncertainty, self.conditions

        def factor(percent: float) -> float:
            return (1 + percent / 100) ** (random.standard_normal() / Z_AT_LEVEL)

        scaling = Scaling(
            exterior_u=factor(ranges.exterior_u_percent),
            interior_u=factor(ranges.interior_u_percent),
            floor_u=factor(ranges.interior_u_percent),
            infiltration=factor(ranges.infiltration_percent),
            convection=factor(ranges.convection_percent),
            mass=factor(ranges.mass_percent),
        )
        run, ledger = self._run(
            Dynamics(modes_of(conditions.network(scaling)), conditions.timeline.step_hours)
        )
        found = correct(self.project, self._log(run, random))
        return Outcome(float(ledger.saved().sum()), found.interval, found.sensitivities[0])

    def _run(self, dynamics: Dynamics) -> tuple[Run, Ledger]:
        state = warmed_up(dynamics, self.normal, forcing(self.conditions, dynamics.modes))
        runs = [run_from(self.conditions, dynamics, state, played) for played in (self.normal, self.trial)]
        before, after = (Loads(run.load_kw, run.mean_temperature) for run in runs)
        return runs[1], Ledger(self.conditions, before, after)

    def _log(self, run: Run, random: np.random.Generator) -> pd.DataFrame:
        project, conditions = self.project, self.conditions
        columns = {"outdoor (°C)": np.append(conditions.outdoor_c, conditions.outdoor_c[-1])}
        for name in self.logged_zones:
            columns[f"{name} (°C)"] = run.temperature[:, project.zone_names.index(name)]
        log = pd.DataFrame(
            columns, conditions.timeline.times.tz_convert(project.timezone).rename("timestamp")
        )
        log += random.normal(0, project.uncertainty.logger_offset_k / Z_AT_LEVEL, log.shape[1])
        log += random.normal(0, NOISE_K, log.shape)
        for kind, dials in zip(("heating", "cooling"), dial_settings(conditions, self.trial), strict=True):
            for zone in np.flatnonzero(conditions.controlled & getattr(conditions, kind).installed):
                setpoints = dials[:, zone]
                log[f"{project.zone_names[zone]} {kind} setpoint (°C)"] = np.append(setpoints[0], setpoints)
        return log.round(2)


def _pilot_thermostats(conditions: Conditions, dynamics: Dynamics) -> Thermostats:
    """As if the pilot were always on. MPC makes one plan for all the weeks."""
    control = conditions.project.control
    if control.strategy == "setback":
        setback_k = sample(control.setback_k, conditions.timeline.clock[:-1])
        return baseline_thermostats(conditions, np.outer(setback_k, conditions.controlled))
    ongoing = edited(
        conditions.project,
        {"control.horizon_hours": None, "control.settled": dynamics.modes.network.has_wall_nodes},
    )
    baseline = run_baseline(conditions, dynamics, lambda done: None)
    planned = mpc_thermostats(replace(conditions, project=ongoing), dynamics, baseline, lambda done: None)
    return replace(
        planned,
        heating_setpoint_c=planned.heating_setpoint_c + baseline.temperature[1:],
        cooling_setpoint_c=planned.cooling_setpoint_c + baseline.temperature[1:],
    )
