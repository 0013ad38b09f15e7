"""A departure from the baseline that was under way before the period, and goes on after it."""

import numpy as np

from .dynamics import Dynamics
from .plant import Plant, Run
from .regimes import Thermostats

_SETTLED_SHARE = 1e-4
"""The heat that a lap leaves in the building, or takes from it, beside the heat that the equipment moves."""
_LEAD_IN_HOURS = 14 * 24
_MOST_LAPS = 60
_LAPS_REMEMBERED = 8


def run_periodic(dynamics: Dynamics, thermostats: Thermostats, ramping: np.ndarray | bool = True) -> Run:
    """The run in which the air and the walls start as they end.

    Each lap starts from the mix of the earlier laps' ends whose drifts best cancel (Anderson's method), so
    that walls far slower than the period settle in a few laps too.
    """
    shapes, capacitance = dynamics.modes.shapes, dynamics.modes.network.capacitance
    plant = Plant(dynamics, np.zeros(len(shapes)), ramping)
    plant.run(thermostats[-max(round(_LEAD_IN_HOURS / dynamics.step_hours), 1) :])
    ends, drifts = [], []
    for _ in range(_MOST_LAPS):
        start = plant.state
        run = plant.run(thermostats)
        ends.append(run.final_state)
        drifts.append(shapes @ (run.final_state - start))
        moved_kwh = np.abs(run.load_kw).sum() * dynamics.step_hours
        if capacitance @ np.abs(drifts[-1]) <= _SETTLED_SHARE * moved_kwh + 1e-9:
            break
        changes = [np.diff(laps[-_LAPS_REMEMBERED:], axis=0).T for laps in (drifts, ends)]
        plant.restart(ends[-1] - changes[1] @ np.linalg.lstsq(changes[0], drifts[-1], rcond=1e-8)[0])
    return run
