"""Thermostats, ideal or proportional, and the five things that a zone's equipment can be doing under one."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import pairwise

import numpy as np

from .closed_loop import ClosedLoops
from .dynamics import Dynamics

UNLIMITED = 1e6
"""Stands for no limit, in kW or K; infinity would turn products into NaN."""
BLOCK_STEPS = 512


class Regime(IntEnum):
    """In order of rising load. COOLING and HEATING hold a setpoint; the FULL ones are at capacity."""

    FULL_COOLING, COOLING, IDLE, HEATING, FULL_HEATING = -2, -1, 0, 1, 2


def holds(regime: np.ndarray) -> np.ndarray:
    """Where the load follows the thermostat. Elsewhere the load is fixed, and the temperature floats."""
    return np.abs(regime) == Regime.HEATING.value


@dataclass(frozen=True)
class Thermostats:
    """By step and zone. The load is `idle_kw` while a step ends between the setpoints. It rises as far as
    `most_kw` to hold the heating setpoint, and falls as far as `least_kw` to hold the cooling setpoint.

    The load above `idle_kw` is heating, and goes to the zone's emitter. The rest acts on its air.
    """

    heating_setpoint_c: np.ndarray
    cooling_setpoint_c: np.ndarray
    least_kw: np.ndarray
    idle_kw: np.ndarray
    most_kw: np.ndarray
    airflow_kw_per_k: np.ndarray = field(default_factory=lambda: np.zeros(1))
    """Ventilation takes this, times the zone's mean temperature, from its air. It is no part of the load."""
    droop_k_per_kw: np.ndarray = field(default_factory=lambda: np.zeros(1))
    """Heating holds T + droop·(load − idle) at `heating_setpoint_c`, which is thus the top of its band."""
    reference_heating_kw: np.ndarray = field(default_factory=lambda: np.zeros(0))
    """In a difference between two runs, the other run's heating. Absent, it is what `idle_kw` takes away."""

    def __post_init__(self) -> None:
        if self.reference_heating_kw.shape == (0,):
            vars(self)["reference_heating_kw"] = np.clip(-self.idle_kw, 0, UNLIMITED)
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
            Regime.FULL_HEATING: (most, -no_limit, heating - self.droop_k_per_kw * (most - idle)),
        }
        return np.array(list(rules.values())).transpose(1, 2, 0, 3)


class Block:
    """Some steps of thermostats on one network, as `ClosedLoop` takes them."""

    def __init__(self, loops: ClosedLoops, thermostats: Thermostats) -> None:
        self.loops, self.rules = loops, thermostats.rules()
        self.airflow, self.droop = thermostats.airflow_kw_per_k, thermostats.droop_k_per_kw
        self.emits = loops.dynamics.modes.network.has_emitter | self.droop.any(axis=0)
        """By zone, whether heating is an input apart from the load on the air."""
        changes = (self.airflow[1:] != self.airflow[:-1]) | (self.droop[1:] != self.droop[:-1])
        self.loop_changes = np.append(False, changes.any(axis=1))
        """By step, whether it needs another loop than the step before, even in the same regimes."""
        self._columns = np.arange(len(self.emits))
        self._on_air, self._emitted = self.rules[0], None
        if self.emits.any():
            least, cooling, idle, heating, most = self.rules[0].swapaxes(0, 1)
            reference = thermostats.reference_heating_kw
            off, resting = -reference, idle + reference
            on_air = np.stack([least + reference, cooling, resting, resting, resting], axis=1)
            emitted = np.stack([off, off, off, heating - self.droop * reference, most - resting], axis=1)
            self._on_air, self._emitted = np.where(self.emits, on_air, self.rules[0]), emitted * self.emits

    def follow(
        self,
        state: np.ndarray,
        steps: slice,
        regime: np.ndarray,
        ramped: np.ndarray,
        pushed: tuple[np.ndarray, np.ndarray],
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """As `ClosedLoop.follow`, in one regime by zone. `pushed` is its `seen` and `kept`, for the block."""
        modulating = self.emits & (regime == Regime.HEATING.value)
        loop = self.loops.get(
            held=holds(regime) & ~modulating,
            ramped=ramped,
            modulating=modulating,
            airflow=self.airflow[steps.start],
            droop=self.droop[steps.start],
        )
        chosen = steps, regime - Regime.FULL_COOLING.value, self._columns
        emitted = None if self._emitted is None else self._emitted[chosen]
        return loop.follow(state, self._on_air[chosen], emitted, pushed[0][steps], pushed[1][steps])


def loads_in_regimes(
    dynamics: Dynamics, state: np.ndarray, thermostats: Thermostats, regime: np.ndarray
) -> np.ndarray:
    """A quick rerun on a slightly different building, without weather or gains: loads by step and zone.

    Loads are continuous where a regime changes, so keeping the regimes errs only to second order.
    """
    loops, loads = ClosedLoops(dynamics), np.empty(regime.shape)
    no_ramps = np.zeros(dynamics.zones, dtype=bool)
    no_push = np.zeros((BLOCK_STEPS, 2 * dynamics.zones)), np.zeros((BLOCK_STEPS, 1))
    for first in range(0, len(loads), BLOCK_STEPS):
        steps = slice(first, first + BLOCK_STEPS)
        block, regimes = Block(loops, thermostats[steps]), regime[steps]
        changes = (regimes[1:] != regimes[:-1]).any(axis=1) | block.loop_changes[1:]
        for start, stop in pairwise([0, *np.flatnonzero(changes) + 1, len(regimes)]):
            states, load, _ = block.follow(state, slice(start, stop), regimes[start], no_ramps, no_push)
            loads[first + start : first + stop], state = load, states[-1]
    return loads
