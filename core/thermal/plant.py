"""Steps a network under thermostats. The baseline, the experiment and the replay of logs all use it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .closed_loop import FEW_NODES, ClosedLoops
from .dynamics import Dynamics
from .regimes import BLOCK_STEPS, Block, Regime, Thermostats, holds

_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Run:
    """Zone trajectories: temperatures at the step boundaries, the rest by step."""

    temperature: np.ndarray
    mean_temperature: np.ndarray
    load_kw: np.ndarray
    regime: np.ndarray
    final_state: np.ndarray
    extra_kw: np.ndarray | float = 0.0
    """The part of the load that `plus` added."""

    def plus(self, extra_kw: np.ndarray | float) -> "Run":
        """With the load that `Thermostats.bearing` set aside."""
        return replace(self, load_kw=self.load_kw + extra_kw, extra_kw=extra_kw)

    def after(self, departure: "Run") -> "Run":
        """The run that departs so from this one."""
        return Run(
            temperature=self.temperature + departure.temperature,
            mean_temperature=self.mean_temperature + departure.mean_temperature,
            load_kw=self.load_kw + departure.load_kw,
            regime=departure.regime,
            final_state=self.final_state + departure.final_state,
        )


class Plant:
    """A running building. It assumes that no thermostat changes regime, and backs up where one did."""

    def __init__(self, dynamics: Dynamics, state: np.ndarray, ramping: np.ndarray | bool = True) -> None:
        """Zones that are not `ramping` get a constant load in each step, as under the paper's MPC."""
        self.dynamics, self.state, self.ramping = dynamics, state, ramping & dynamics.uses_ramps
        self._may_ramp = np.any(self.ramping)
        self._temperature = dynamics.air @ state
        self._regime = np.full(dynamics.zones, Regime.IDLE)
        self._ramped = np.zeros(dynamics.zones, dtype=bool)
        self._loops = ClosedLoops(dynamics)
        self._columns = np.arange(dynamics.zones)

    def restart(self, state: np.ndarray) -> None:
        self.state, self._temperature = state, self.dynamics.air @ state

    def run(
        self,
        thermostats: Thermostats,
        push: Callable[[slice], np.ndarray] | None = None,
        watch: Callable[[float], None] | None = None,
    ) -> Run:
        """Advance through the steps of `thermostats`. `push` gives the modal forcing of some of them."""
        steps, zones = thermostats.idle_kw.shape
        outputs = np.empty((steps + 1, 2 * zones))
        outputs[0, :zones] = self._temperature
        loads, regimes = np.empty((steps, zones)), np.empty((steps, zones), dtype=np.int8)
        for first in range(0, steps, BLOCK_STEPS):
            block = slice(first, min(first + BLOCK_STEPS, steps))
            if watch is not None:
                watch(first / steps)
            forcing = None if push is None else push(block)
            outputs[1:][block], loads[block], regimes[block] = self._run_block(thermostats[block], forcing)
        loads.clip(thermostats.least_kw, thermostats.most_kw, out=loads)
        return Run(outputs[:, :zones], outputs[1:, zones:], loads, regimes, self.state)

    def _run_block(self, thermostats: Thermostats, push: np.ndarray | None) -> tuple[np.ndarray, ...]:
        dynamics, (steps, zones) = self.dynamics, thermostats.idle_kw.shape
        block = Block(self._loops, thermostats)
        rules, ramping = block.rules, self.ramping & ~block.emits
        outputs, (loads, regimes) = np.empty((steps, 2 * zones)), np.empty((2, steps, zones))
        seen = np.zeros(outputs.shape) if push is None else push @ dynamics.push_seen.T
        kept = np.zeros((steps, 1)) if push is None else push * dynamics.push_kept
        step, stretch = 0, 4
        longest = BLOCK_STEPS if len(self.state) <= FEW_NODES else 16
        switches = np.zeros(zones, dtype=int)
        while step < steps:
            ahead = slice(step, step + stretch)
            fixed, lowest, highest = rules[:, ahead, self._regime - Regime.FULL_COOLING.value, self._columns]
            held = holds(self._regime)
            if self._may_ramp:
                # A zone that keeps changing its mind within one step settles once its load is constant.
                arrived = np.abs(self._temperature - fixed[0]) < 10 * _TOLERANCE
                self._ramped = held & ramping & arrived & (switches < 4)
            states, load, results = block.follow(self.state, ahead, self._regime, self._ramped, (seen, kept))

            free = np.where(held, load, results[:, :zones])
            excess = free - free.clip(lowest, highest)
            wrong = np.abs(excess) > _TOLERANCE
            stop = wrong.any(axis=1)
            if self._may_ramp:
                steady = held & ramping & (np.abs(fixed[1:] - fixed[:-1]) < 10 * _TOLERANCE)
                stop[1:] |= (steady != self._ramped).any(axis=1)
            stop[1:] |= block.loop_changes[ahead][1:]
            good = int(stop.argmax()) if stop.any() else len(stop)
            if good:
                done = slice(step, step + good)
                outputs[done], loads[done] = results[:good], load[:good]
                regimes[done] = self._regime
                self.state, self._temperature = states[good], results[good - 1, :zones]
                step += good
                switches[:] = 0
            if good < len(stop) and wrong[good].any() and not (good and block.loop_changes[step]):
                # Too much load, or too low a temperature, calls for the next regime towards heating.
                self._switch(np.where(held, excess[good], -excess[good]) * wrong[good], switches)
            stretch = min(4 * stretch, longest) if good == len(stop) else max(good, stretch // 4, 2)
        return outputs, loads, regimes

    def _switch(self, excess: np.ndarray, switches: np.ndarray) -> None:
        """Move the zones that broke their bounds one regime along."""
        # A zone far out of bounds drags its neighbours out too, so it goes first.
        moving = np.abs(excess) > 0.02 * np.abs(excess).max()
        if switches.max() > 12:
            # One at a time, lowest first, cannot cycle (Murty's rule).
            moving = self._columns == np.flatnonzero(excess)[0]
        if switches.max() > 5000:
            raise ArithmeticError("The thermostats found no consistent state.")
        switches += moving
        self._regime = self._regime + moving * np.sign(excess).astype(int)
