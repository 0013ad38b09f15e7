"""Ideal thermostats, and the five things that a zone's equipment can be doing under one."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from .dynamics import Dynamics

UNLIMITED = 1e6
"""Stands for no limit, in kW or K; infinity would turn products into NaN."""
BLOCK_STEPS = 512


class Regime(IntEnum):
    """In order of rising load. COOLING and HEATING hold a setpoint; the FULL ones are at capacity."""

    FULL_COOLING, COOLING, IDLE, HEATING, FULL_HEATING = -2, -1, 0, 1, 2


def holds(regime: np.ndarray) -> np.ndarray:
    """Where the temperature is at a setpoint. Elsewhere the load is fixed, and the temperature floats."""
    return np.abs(regime) == Regime.HEATING.value


@dataclass(frozen=True)
class Thermostats:
    """By step and zone. The load is `idle_kw` while a step ends between the setpoints. It rises as far as
    `most_kw` to hold the heating setpoint, and falls as far as `least_kw` to hold the cooling setpoint.
    """

    heating_setpoint_c: np.ndarray
    cooling_setpoint_c: np.ndarray
    least_kw: np.ndarray
    idle_kw: np.ndarray
    most_kw: np.ndarray

    def __post_init__(self) -> None:
        vars(self).update(zip(vars(self), np.broadcast_arrays(*vars(self).values()), strict=True))

    def __len__(self) -> int:
        return len(self.idle_kw)

    def __getitem__(self, steps: slice) -> "Thermostats":
        return Thermostats(*(values[steps] for values in vars(self).values()))

    def rules(self) -> np.ndarray:
        """What each regime fixes, and the lowest and highest that the other quantity may be while it lasts.

        The axes are those three, the step, the regime from FULL_COOLING up, and the zone.
        """
        heating, cooling, least, idle, most = np.clip(list(vars(self).values()), -UNLIMITED, UNLIMITED)
        no_limit = np.full(idle.shape, np.inf)
        rules = {
            Regime.FULL_COOLING: (least, cooling, no_limit),
            Regime.COOLING: (cooling, least, idle),
            Regime.IDLE: (idle, heating, cooling),
            Regime.HEATING: (heating, idle, most),
            Regime.FULL_HEATING: (most, -no_limit, heating),
        }
        return np.array(list(rules.values())).transpose(1, 2, 0, 3)


def loads_in_regimes(
    dynamics: Dynamics, state: np.ndarray, thermostats: Thermostats, regime: np.ndarray
) -> np.ndarray:
    """A quick rerun on a slightly different building, without weather or gains: loads by step and zone.

    Loads are continuous where a regime changes, so keeping the regimes errs only to second order.
    """
    zones = dynamics.zones
    observe, drive = dynamics.observe[:zones], np.ascontiguousarray(dynamics.drive[:, :zones])
    held, loads = holds(regime), np.empty(regime.shape)
    for first in range(0, len(loads), BLOCK_STEPS):
        block = slice(first, first + BLOCK_STEPS)
        fixed, _, _ = thermostats[block].rules()
        loads[block] = np.take_along_axis(fixed, regime[block, None] - Regime.FULL_COOLING, axis=1)[:, 0]
        patterns, numbers = np.unique(held[block], axis=0, return_inverse=True)
        # A held zone's row sets its temperature; any other's sets its load.
        solvers = np.linalg.inv(
            np.where(patterns[:, :, None], dynamics.direct[:zones, :zones], np.eye(zones))
        )
        for row, is_held, number in zip(loads[block], held[block].astype(float), numbers.flat, strict=True):
            row[:] = solvers[number] @ (row - is_held * (observe @ state))
            state = dynamics.decay * state + drive @ row
    return loads
