"""Steps a network under ideal thermostats. The baseline, the experiment and the replay of logs all use it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .dynamics import Dynamics
from .regimes import BLOCK_STEPS, Regime, Thermostats, holds

_TOLERANCE = 1e-7
_FEW_NODES = 64
"""Up to this size, a stretch of steps costs little more than one, and a wrong guess wastes little."""
_CACHE_BYTES = 20_000_000


@dataclass(frozen=True)
class Run:
    """Zone trajectories: temperatures at the step boundaries, the rest by step."""

    temperature: np.ndarray
    mean_temperature: np.ndarray
    load_kw: np.ndarray
    regime: np.ndarray
    final_state: np.ndarray


def joined(runs: list[Run]) -> Run:
    """One run out of several that follow each other."""
    return Run(
        np.vstack([runs[0].temperature[:1], *(run.temperature[1:] for run in runs)]),
        np.vstack([run.mean_temperature for run in runs]),
        np.vstack([run.load_kw for run in runs]),
        np.vstack([run.regime for run in runs]),
        runs[-1].final_state,
    )


class Plant:
    """A running building. It assumes that no thermostat changes regime, and backs up where one did."""

    def __init__(self, dynamics: Dynamics, state: np.ndarray, ramping: np.ndarray | bool = True) -> None:
        """Zones that are not `ramping` get a constant load in each step, as under the paper's MPC."""
        self.dynamics, self.state, self.ramping = dynamics, state, ramping & dynamics.uses_ramps
        self._temperature = dynamics.air @ state
        self._regime = np.full(dynamics.zones, Regime.IDLE)
        self._ramped = np.zeros(dynamics.zones, dtype=bool)
        self._gains: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        self._columns = np.arange(dynamics.zones)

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
        dynamics, rules, (steps, zones) = self.dynamics, thermostats.rules(), thermostats.idle_kw.shape
        outputs, (loads, regimes) = np.empty((steps, 2 * zones)), np.empty((2, steps, zones))
        seen = np.zeros(outputs.shape) if push is None else push @ dynamics.push_seen.T
        kept = np.zeros((steps, 1)) if push is None else push * dynamics.push_kept
        step, stretch = 0, 4
        longest = BLOCK_STEPS if len(self.state) <= _FEW_NODES else 16
        switches = np.zeros(zones, dtype=int)
        while step < steps:
            ahead = slice(step, step + stretch)
            fixed, lowest, highest = rules[:, ahead, self._regime - Regime.FULL_COOLING.value, self._columns]
            held = holds(self._regime)
            # A zone that keeps changing its mind within one step settles once its load is constant.
            may_ramp = held & self.ramping & (switches < 4)
            self._ramped = may_ramp & (np.abs(self._temperature - fixed[0]) < 10 * _TOLERANCE)
            states, inputs, results = self._follow(held, fixed, seen[ahead], kept[ahead])

            free = np.where(held, inputs[:, :zones], results[:, :zones])
            excess = free - free.clip(lowest, highest)
            wrong = np.abs(excess) > _TOLERANCE
            stop = wrong.any(axis=1)
            if len(stop) > 1:
                steady = held & self.ramping & (np.abs(fixed[1:] - fixed[:-1]) < 10 * _TOLERANCE)
                stop[1:] |= (steady != self._ramped).any(axis=1)
            good = int(stop.argmax()) if stop.any() else len(stop)
            if good:
                done = slice(step, step + good)
                outputs[done], loads[done] = results[:good], inputs[:good, :zones]
                regimes[done] = self._regime
                self.state, self._temperature = states[good], results[good - 1, :zones]
                step += good
                switches[:] = 0
            if good < len(stop) and wrong[good].any():
                # Too much load, or too low a temperature, calls for the next regime towards heating.
                self._switch(np.where(held, excess[good], -excess[good]) * wrong[good], switches)
            stretch = min(4 * stretch, longest) if good == len(stop) else max(good, stretch // 4, 2)
        return outputs, loads, regimes

    def _follow(
        self, held: np.ndarray, fixed: np.ndarray, seen: np.ndarray, kept: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """States, inputs and outputs over some steps, if every zone stays in its regime."""
        dynamics, zones = self.dynamics, self.dynamics.zones
        solved, gain = self._feedback(np.concatenate([held, self._ramped]))
        inputs = np.zeros(seen.shape)
        inputs[:, :zones] = np.where(held, 0.0, fixed)
        wanted = fixed[:, solved % zones] - (seen + inputs @ dynamics.direct.T)[:, solved]
        states = np.empty((len(fixed) + 1, len(self.state)))
        states[0] = self.state
        if len(self.state) <= _FEW_NODES:
            closed_loop = dynamics.drive[:, solved] @ gain
            transition = np.diag(dynamics.decay) - closed_loop @ dynamics.observe[solved]
            states[1:] = kept + inputs @ dynamics.drive.T + wanted @ closed_loop.T
            _accumulate(states, transition)
            observed = states[:-1] @ dynamics.observe.T
            inputs[:, solved] = (wanted - observed[:, solved]) @ gain.T
        else:
            observed = np.empty(seen.shape)
            for step, state in enumerate(states[:-1]):
                observed[step] = dynamics.observe @ state
                inputs[step, solved] = gain @ (wanted[step] - observed[step, solved])
                states[step + 1] = dynamics.decay * state + dynamics.drive @ inputs[step] + kept[step]
        return states, inputs, observed + seen + inputs @ dynamics.direct.T

    def _feedback(self, is_solved: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The inputs that are solved for, and the matrix that gives them from the errors of their outputs."""
        key = is_solved.tobytes()
        if key not in self._gains:
            if len(self._gains) * self.dynamics.direct.nbytes > _CACHE_BYTES:
                del self._gains[next(iter(self._gains))]
            solved = np.flatnonzero(is_solved)
            self._gains[key] = solved, np.linalg.inv(self.dynamics.direct[solved][:, solved])
        return self._gains[key]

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


def _accumulate(rows: np.ndarray, transition: np.ndarray) -> None:
    """Turn rows into x[k] = transition·x[k−1] + rows[k], in log₂(n) passes."""
    power, reach = transition.T, 1
    while reach < len(rows):
        rows[reach:] += rows[:-reach] @ power
        power, reach = power @ power, 2 * reach
