"""A departure from the baseline that was under way before the period, and goes on after it."""

import numpy as np

from .dynamics import Dynamics
from .plant import Plant, Run
from .regimes import Thermostats

_SETTLED_K = 1e-4
_LEAD_IN_HOURS = 14 * 24
_MOST_LAPS = 60
_LAPS_REMEMBERED = 8


def run_periodic(dynamics: Dynamics, thermostats: Thermostats, ramping: np.ndarray | bool = True) -> Run:
    """The run in which the air and the walls start as they end.

    Each lap starts from the mix of the earlier laps' ends whose drifts best cancel (Anderson's method), so
    that walls far slower than the period settle in a few laps too.
    """
    shapes = dynamics.modes.shapes
    plant = Plant(dynamics, np.zeros(len(shapes)), ramping)
    plant.run(thermostats[-max(round(_LEAD_IN_HOURS / dynamics.step_hours), 1) :])
    ends, drifts = [], []
    for _ in range(_MOST_LAPS):
        start = plant.state
        run = plant.run(thermostats)
        ends.append(run.final_state)
        drifts.append(shapes @ (run.final_state - start))
        if np.abs(drifts[-1]).max() < _SETTLED_K:
            break
        changes = [np.diff(laps[-_LAPS_REMEMBERED:], axis=0).T for laps in (drifts, ends)]
        plant.restart(ends[-1] - changes[1] @ np.linalg.lstsq(changes[0], drifts[-1], rcond=1e-8)[0])
    return run
