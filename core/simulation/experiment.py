"""A baseline and an experiment on the same building, and the savings between them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..conditions.steps import Conditions, conditions_for
from ..control.comfort import band_notices, baseline_notices, violations
from ..control.mpc import mpc_thermostats
from ..control.posing import comfort_band
from ..messages import Notice, Progress, no_progress
from ..project.edits.apply import edited
from ..project.schedules import sample
from ..project.schema import Project
from ..savings.storage import borrowed_savings, storage_notices
from ..savings.theorem import Comparison, broken_assumptions, theorem_terms
from ..thermal.dynamics import Dynamics, modes_of
from ..thermal.plant import Run
from ..thermal.regimes import Thermostats
from ..thermal.thermostats import (
    baseline_thermostats,
    departing_from,
    dial_settings,
    run_baseline,
    run_departure,
)
from .billing import billed
from .caveats import capacity_notices, physics_notices, repayment_notices, setback_notices
from .heat_flows import exchange_of
from .results import Simulation

_WALLS_MATTER_DAYS = 120
"""In a longer period, the few days of repaying them are lost among the rest."""
_NO_PILOT = Notice(
    "no_controlled_zone", "No zone is controlled, so the experiment is the baseline. Mark a zone."
)
_DEMAND = Notice(
    "theorem_demand_charge",
    "Theorem 1 does not cover demand charges, which are not linear in load. They are simulated on the "
    "building's peak in each calendar month, and prorated by the share of the month that is simulated.",
)


def simulate(project: Project, progress: Progress = no_progress) -> Simulation:
    """Run the building under its thermostats, then with the controlled zones under `project.control`."""

    def watch(label: str, start: float, share: float) -> Callable[[float], None]:
        progress(start, label)
        return lambda done: progress(start + share * done, label)

    progress(0.0, "Building the model")
    conditions = conditions_for(project)
    modes = modes_of(conditions.network())
    dynamics = Dynamics(modes, conditions.timeline.step_hours)
    baseline = run_baseline(conditions, dynamics, watch("Running the baseline", 0.05, 0.15))
    control = project.control
    if control.strategy != "mpc" or not conditions.controlled.any():
        eased = departing_from(baseline, baseline_thermostats(conditions, _setback_k(conditions)))
        return _compared(conditions, dynamics, baseline, eased, ramping=True)

    def under_mpc(conditions: Conditions, watch: Callable[[float], None]) -> Simulation:
        played = mpc_thermostats(conditions, dynamics, baseline, watch)
        return _compared(conditions, dynamics, baseline, played, ramping=~conditions.controlled)

    days = conditions.timeline.steps * dynamics.step_hours / 24
    if control.settled is not None or not modes.network.has_wall_nodes or days > _WALLS_MATTER_DAYS:
        return under_mpc(conditions, watch("Planning and running the experiment", 0.2, 0.8))
    result = under_mpc(conditions, watch("Planning and running the experiment", 0.2, 0.4))
    ongoing = replace(conditions, project=edited(project, {"control.settled": True}))
    settled = under_mpc(ongoing, watch("Checking whether the period's end moves the result", 0.6, 0.4))
    return replace(result, warnings=(*repayment_notices(result, settled), *result.warnings))


def _setback_k(conditions: Conditions) -> np.ndarray:
    control, clock = conditions.project.control, conditions.timeline.clock[:-1]
    day = (clock.normalize() - clock[0].normalize()).days.to_numpy() + 1
    active = (day >= control.first_day) & (day <= (control.last_day or np.inf))
    return np.outer(sample(control.setback_k, clock) * active, conditions.controlled)


def _compared(
    conditions: Conditions, dynamics: Dynamics, baseline: Run, played: Thermostats, ramping: np.ndarray | bool
) -> Simulation:
    """`played` are the experiment's thermostats, as departures from the baseline."""
    project, own, network = conditions.project, conditions.controlled, dynamics.modes.network
    names, times = pd.Index(project.zone_names), conditions.timeline.times
    settled = bool(project.control.settled)
    departure = run_departure(conditions, dynamics, baseline, played, settled=settled, ramping=ramping)
    experiment = baseline.after(departure)
    sums = billed(conditions, baseline, experiment)
    heating_c, cooling_c = (
        pd.DataFrame(dial + baseline.temperature[1:], times[:-1], names).loc[:, own].dropna(axis=1)
        for dial in dial_settings(conditions, played)
    )

    banded = own & (project.control.strategy == "mpc")
    low, high = (np.where(banded, limit, np.nan) for limit in comfort_band(conditions, baseline))
    missed = violations(conditions, experiment.temperature[1:], low[1:], high[1:])
    comparison = Comparison(
        -departure.temperature, -departure.mean_temperature, baseline.load_kw, experiment.load_kw
    )
    terms = theorem_terms(conditions, comparison)
    broken = broken_assumptions(conditions, comparison) + [_DEMAND] * bool(sums["demand_charge"])
    owed = -departure.final_state * (not settled)
    borrowed = borrowed_savings(conditions, dynamics.modes, owed, baseline.load_kw)
    warnings = (
        *[_NO_PILOT] * (not own.any()),
        *setback_notices(conditions),
        *band_notices(missed),
        *baseline_notices(conditions, baseline.temperature),
        *storage_notices(borrowed, sums["true_savings"], project.tariff.currency),
        *capacity_notices(conditions),
        *physics_notices(project),
        *conditions.notices,
        *broken,
    )

    across = network.zone_to_zone[own] * ~own
    degree_hours = comparison.mean_drop.sum(axis=0) * dynamics.step_hours
    ties = across.sum(axis=0)
    return Simulation(
        **sums,
        warnings=warnings,
        theorem=terms.summed(),
        theorem_terms=terms,
        broken_assumptions=tuple(broken),
        violations=tuple(missed),
        heat_from_neighbours_kwh=float((across * (degree_hours[own, None] - degree_hours)).sum()),
        project=project,
        exchange=exchange_of(conditions, dynamics.modes, baseline, departure, settled),
        comfort_low_c=pd.DataFrame(low[:, banded], times, names[banded]),
        comfort_high_c=pd.DataFrame(high[:, banded], times, names[banded]),
        heating_setpoint_c=heating_c,
        cooling_setpoint_c=cooling_c,
        outdoor_c=pd.Series(conditions.outdoor_c, times[:-1]),
        neighbours=tuple(
            names[np.argsort(-ties, kind="stable")[: np.count_nonzero(ties > 1e-3 * ties.max())]]
        ),
    )
