"""The baseline that never ran, as its difference from the pilot. Weather and gains cancel in it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...conditions.steps import Conditions
from ...savings.storage import borrowed_savings
from ...savings.theorem import Comparison
from ...thermal.dynamics import Dynamics, Modes
from ...thermal.plant import Plant
from ...thermal.regimes import UNLIMITED, Regime, Thermostats, loads_in_regimes
from ...thermal.thermostats import airflow_kw_per_k
from .loads import AMPLE_KW, Operation

_STARTS_AT_BASELINE_K = 0.15


@dataclass(frozen=True)
class Replay:
    """The baseline's thermostats, in terms of x = baseline − logged temperature, with rows as in `Status`."""

    low: np.ndarray
    high: np.ndarray
    least: np.ndarray
    idle: np.ndarray
    most: np.ndarray
    logged_kw: np.ndarray
    """Stands in for the pilot's load. Only its sign and the change from it carry meaning."""
    nominal: np.ndarray
    """x in the controlled zones if the baseline sat at its setpoints; it gives the starting state."""
    given: np.ndarray
    """Where x comes from a baseline log."""
    noise_k: np.ndarray
    """By zone, the largest x that a single reading could show by chance."""
    segments: tuple[slice, ...]
    """The runs of steps that are replayed."""
    claimed: np.ndarray
    """Whether each step counts. Those before the period that counts only bring the walls up to date."""

    airflow_kw_per_k: np.ndarray
    """By step."""
    convection_kw: np.ndarray
    """By step, the part of the change in load that the network's fixed convection leaves out."""

    @property
    def thermostats(self) -> Thermostats:
        low, high, least, idle, most = (
            row[1:] for row in (self.low, self.high, self.least, self.idle, self.most)
        )
        return Thermostats(low, high, least, idle, most, self.airflow_kw_per_k).bearing(self.convection_kw)

    def biased(self, error_k: np.ndarray) -> "Replay":
        return replace(self, low=self.low + error_k, high=self.high + error_k)

    def with_zones(self, where: np.ndarray, logged_kw: np.ndarray) -> "Replay":
        """With some zones held whatever happens (given a load), or never held (given none)."""
        held = np.where(logged_kw != 0, UNLIMITED, 0)
        return replace(
            self,
            low=np.where(where, 0, self.low),
            high=np.where(where, UNLIMITED, self.high),
            least=np.where(where, -held, self.least),
            idle=np.where(where, -held, self.idle),
            most=np.where(where, held, self.most),
            logged_kw=np.where(where, logged_kw, self.logged_kw),
        )


@dataclass(frozen=True)
class Outcome:
    comparison: Comparison
    regime: np.ndarray
    borrowed: float


def replay_of(
    conditions: Conditions, operation: Operation, usable: np.ndarray, counted: np.ndarray, known_x: np.ndarray
) -> Replay:
    """`usable` marks rows and `counted` steps. `known_x` is NaN unless baseline temperatures are given."""
    status, to_give = operation.status, operation.to_give_kw
    low = np.nan_to_num(status.low - status.temperature, nan=-UNLIMITED)
    high = np.nan_to_num(status.high - status.temperature, nan=UNLIMITED)
    heating, cooling = conditions.heating.capacity_kw, conditions.cooling.capacity_kw
    spare_heating = np.where(to_give > 0, (heating - operation.load_kw.clip(0)).clip(0), heating - to_give)
    spare_cooling = np.where(
        to_give < 0, (cooling + operation.load_kw.clip(None, 0)).clip(0), cooling + to_give
    )
    most = np.where(status.regime == Regime.FULL_HEATING, 0, spare_heating)
    least = np.where(status.regime == Regime.FULL_COOLING, 0, -spare_cooling)

    resting = np.clip(
        0, low * (status.regime != Regime.FULL_HEATING), high * (status.regime != Regime.FULL_COOLING)
    )
    nominal = np.select(
        [status.regime == Regime.HEATING, status.regime == Regime.COOLING], [low, high], resting
    )
    replayed = usable[:-1] & usable[1:] & np.logical_or.accumulate(counted[::-1])[::-1]
    edges = np.flatnonzero(np.diff(replayed, prepend=False, append=False)).reshape(-1, 2)
    segments = tuple(slice(start, stop) for start, stop in edges if counted[start:stop].any())
    given = ~np.isnan(known_x)
    noise_k = np.maximum(3 * status.tolerance_k, _STARTS_AT_BASELINE_K)
    replay = Replay(
        low,
        high,
        least,
        -to_give,
        most,
        to_give,
        nominal * conditions.controlled,
        given,
        noise_k,
        segments,
        replayed & counted,
        airflow_kw_per_k(conditions),
        np.broadcast_to(0.0, low[1:].shape),
    )

    if not given.any():
        return replay
    replay = replay.with_zones(given, AMPLE_KW * operation.mode)
    return replace(
        replay, low=np.where(given, known_x, replay.low), nominal=np.where(given, known_x, replay.nominal)
    )


def run_replay(
    conditions: Conditions, modes: Modes, replay: Replay, watch: Callable[[float], None] | None = None
) -> Outcome:
    dynamics = Dynamics(modes, conditions.timeline.step_hours)
    drop = np.zeros(replay.low.shape)
    mean_drop, change_kw = np.zeros((2, *drop[1:].shape))
    stored = np.zeros(len(modes.shapes))
    regime = np.zeros(change_kw.shape, dtype=np.int8)
    thermostats = replay.thermostats
    for steps in replay.segments:
        plant = Plant(dynamics, _starting_state(conditions, modes, replay, steps), ramping=False)
        first = steps.start + int(replay.claimed[steps].argmax())
        if first > steps.start:
            regime[steps.start : first] = plant.run(thermostats[steps.start : first]).regime
        start, counted = plant.state, slice(first, steps.stop)
        run = plant.run(thermostats[counted], watch=watch).plus(replay.convection_kw[counted])
        drop[first : steps.stop + 1] = run.temperature
        mean_drop[counted], change_kw[counted] = run.mean_temperature, run.load_kw
        regime[counted] = run.regime
        stored += run.final_state - start
    logged_kw = replay.logged_kw[1:]
    comparison = Comparison(drop, mean_drop, logged_kw + change_kw, logged_kw)
    return Outcome(comparison, regime, borrowed_savings(conditions, modes, stored, logged_kw))


def load_change_in_regimes(
    conditions: Conditions, modes: Modes, replay: Replay, regime: np.ndarray
) -> np.ndarray:
    """Baseline minus logged load, for a replay so like an earlier one that its regimes can be kept."""
    dynamics, change_kw = Dynamics(modes, conditions.timeline.step_hours), np.zeros(regime.shape)
    thermostats = replay.thermostats
    for steps in replay.segments:
        start = _starting_state(conditions, modes, replay, steps)
        change_kw[steps] = loads_in_regimes(dynamics, start, thermostats[steps], regime[steps])
    return (change_kw + replay.convection_kw) * replay.claimed[:, None]


def starts_mid_pilot(conditions: Conditions, replay: Replay, steps: slice) -> bool:
    return bool((np.abs(replay.nominal[steps.start]) > replay.noise_k)[conditions.controlled].any())


def _starting_state(conditions: Conditions, modes: Modes, replay: Replay, steps: slice) -> np.ndarray:
    """Zero if the log starts at the baseline. If not, the pilot is taken to have settled."""
    network = modes.network
    if not starts_mid_pilot(conditions, replay, steps):
        return np.zeros(len(modes.shapes))
    first_day = slice(steps.start, min(steps.stop, steps.start + round(24 / conditions.timeline.step_hours)))
    usual = replay.nominal[first_day].mean(axis=0)
    floating = ~conditions.controlled & ((replay.logged_kw[first_day] == 0).mean(axis=0) > 0.5)
    # The small term keeps a sealed floating zone solvable.
    balance = (network.zone_laplacian + 1e-12 * np.eye(network.zone_count))[floating]
    usual[floating] = np.linalg.solve(balance[:, floating], -balance[:, ~floating] @ usual[~floating])
    nodes = network.settled @ usual
    own = np.flatnonzero(conditions.controlled)
    nodes[own] = replay.nominal[steps.start, own]
    return modes.state_of(nodes)
