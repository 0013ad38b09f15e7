"""Ideal thermostats, and the five things that a zone's equipment can be doing under one."""

from dataclasses import dataclass, field, replace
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
    airflow_kw_per_k: np.ndarray = field(default_factory=lambda: np.zeros(1))
    """Ventilation takes this, times the zone's mean temperature, from its air. It is no part of the load."""

    def __post_init__(self) -> None:
        vars(self).update(zip(vars(self), np.broadcast_arrays(*vars(self).values()), strict=True))

    def __len__(self) -> int:
        return len(self.idle_kw)

    def __getitem__(self, steps: slice | np.ndarray) -> "Thermostats":
        return Thermostats(*(values[steps] for values in vars(self).values()))

    def bearing(self, extra_kw: np.ndarray | float) -> "Thermostats":
        """What is left to the network, when the equipment must also meet a load that it does not model."""
        least, idle, most = (kw - extra_kw for kw in (self.least_kw, self.idle_kw, self.most_kw))
        return replace(self, least_kw=least, idle_kw=idle, most_kw=most)

    def rules(self) -> np.ndarray:
        """What each regime fixes, and the lowest and highest that the other quantity may be while it lasts.

        The axes are those three, the step, the regime from FULL_COOLING up, and the zone.
        """
        limits = self.heating_setpoint_c, self.cooling_setpoint_c, self.least_kw, self.idle_kw, self.most_kw
        heating, cooling, least, idle, most = np.clip(limits, -UNLIMITED, UNLIMITED)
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
    drive, (to_final, to_mean) = (
        dynamics.drive[:, :zones],
        np.vsplit(dynamics.direct[:, :zones], 2),
    )
    observe, observe_mean = np.vsplit(dynamics.observe, 2)
    held, loads = holds(regime), np.empty(regime.shape)
    for first in range(0, len(loads), BLOCK_STEPS):
        block = slice(first, first + BLOCK_STEPS)
        fixed, _, _ = thermostats[block].rules()
        loads[block] = np.take_along_axis(fixed, regime[block, None] - Regime.FULL_COOLING, axis=1)[:, 0]
        airflows = thermostats.airflow_kw_per_k[block]
        solvers: dict[bytes, np.ndarray] = {}
        for row, is_held, airflow, vented in zip(
            loads[block], held[block], airflows, np.count_nonzero(airflows, axis=1), strict=True
        ):
            key = is_held.tobytes() + airflow.tobytes()
            if key not in solvers:
                # A held zone's row sets its temperature; any other's sets its load.
                to_load = np.eye(zones) + airflow[:, None] * to_mean
                solvers[key] = np.linalg.inv(np.where(is_held[:, None], to_final, to_load))
            carried_off = airflow * (observe_mean @ state) if vented else 0.0
            row[:] = solvers[key] @ (row - np.where(is_held, observe @ state, carried_off))
            state = dynamics.decay * state + drive @ row
            if vented:
                row += carried_off + airflow * (to_mean @ row)
    return loads
