"""A quick rerun on a slightly different building, with every thermostat in the regime that it had."""

import numpy as np

from .dynamics import Dynamics

_BLOCK = 512


def loads_in_regimes(
    dynamics: Dynamics, state: np.ndarray, ladder: np.ndarray, regime: np.ndarray
) -> np.ndarray:
    """Constant loads by step and zone, without weather or gains.

    Loads are continuous where a regime changes, so keeping the regimes errs only to second order.
    """
    zones = dynamics.zones
    observe, drive = dynamics.observe[:zones], np.ascontiguousarray(dynamics.drive[:, :zones])
    held = regime % 2 == 1
    fixed = np.take_along_axis(ladder, regime[:, None] + 1, axis=1)[:, 0]
    loads = np.where(held, -fixed, fixed)
    for first in range(0, len(loads), _BLOCK):
        block = slice(first, first + _BLOCK)
        patterns, numbers = np.unique(held[block], axis=0, return_inverse=True)
        # A held zone's row sets its temperature; any other's sets its load.
        solvers = np.linalg.inv(
            np.where(patterns[:, :, None], dynamics.direct[:zones, :zones], np.eye(zones))
        )
        for row, holds, number in zip(loads[block], held[block].astype(float), numbers.flat, strict=True):
            row[:] = solvers[number] @ (row - holds * (observe @ state))
            state = dynamics.decay * state + drive @ row
    return loads
