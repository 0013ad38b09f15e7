"""The baseline that never ran, as its difference from the pilot. Weather and gains cancel in it."""

from dataclasses import dataclass, replace

import numpy as np

from ..conditions.steps import Conditions
from ..savings.storage import borrowed_savings
from ..savings.theorem import Comparison
from ..thermal.dynamics import Dynamics, Modes
from ..thermal.plant import Plant
from ..thermal.regimes import UNLIMITED, Regime, Thermostats, loads_in_regimes
from ..thermal.thermostats import airflow_kw_per_k
from . import settings
from .baseline import HeldLevel
from .operation import Model, Operation
from .pilot_log import PilotLog
from .sensors import COOLING, HEATING, smoothing_rows


@dataclass(frozen=True)
class Replay:
    """The baseline's thermostats, in terms of x = baseline − logged temperature, by row and zone.

    The first six arrays are those of `Thermostats`, with loads counted from the pilot's.
    """

    low_k: np.ndarray
    high_k: np.ndarray
    least_kw: np.ndarray
    idle_kw: np.ndarray
    most_kw: np.ndarray
    droop_k_per_kw: np.ndarray
    pilot_kw: np.ndarray
    """Stands in for the pilot's load. Only its sign and the change from it carry meaning."""
    nominal_k: np.ndarray
    """x in the pilot zones if the baseline sat at its setpoints; it gives the starting state."""
    given: np.ndarray
    """Where x comes from a baseline log."""
    learnt: np.ndarray
    """Where x rests on the baseline's level, and not on a setpoint that both runs share."""
    noise_k: np.ndarray
    """By zone, the largest x that a single reading could show by chance."""
    segments: tuple[slice, ...]
    """The runs of steps that are replayed."""
    claimed: np.ndarray
    """Whether each step counts. Those before the reporting period only bring the walls up to date."""
    airflow_kw_per_k: np.ndarray
    """By step."""
    convection_kw: np.ndarray
    """By step, the part of the change in load that the network's fixed convection leaves out."""

    @property
    def thermostats(self) -> Thermostats:
        return Thermostats(
            heating_setpoint_c=self.low_k[1:],
            cooling_setpoint_c=self.high_k[1:],
            least_kw=self.least_kw[1:],
            idle_kw=self.idle_kw[1:],
            most_kw=self.most_kw[1:],
            airflow_kw_per_k=self.airflow_kw_per_k,
            droop_k_per_kw=self.droop_k_per_kw[1:],
        ).bearing(self.convection_kw)

    def biased(self, error_k: np.ndarray) -> "Replay":
        """With the baseline that much warmer against the readings."""
        return replace(self, low_k=self.low_k + error_k, high_k=self.high_k + error_k)

    def held(self, where: np.ndarray, mode: np.ndarray, x_k: np.ndarray | float = 0.0) -> "Replay":
        """With some zones held at `x_k` whatever load that takes. Those whose `mode` is 0 are never held."""
        ample_kw, droop = settings.AMPLE_KW * mode, settings.FORCED_DROOP_SHARE * self.droop_k_per_kw
        changes = {
            "low_k": np.where(mode > 0, x_k + droop * ample_kw, -UNLIMITED),
            "high_k": np.where(mode < 0, x_k, UNLIMITED),
            "least_kw": -np.abs(ample_kw),
            "idle_kw": -ample_kw,
            "most_kw": np.abs(ample_kw),
            "droop_k_per_kw": droop,
            "pilot_kw": ample_kw,
        }
        return replace(
            self, **{key: np.where(where, new, getattr(self, key)) for key, new in changes.items()}
        )


@dataclass(frozen=True)
class Outcome:
    comparison: Comparison
    regime: np.ndarray
    borrowed: np.ndarray
    """For each run of steps, the savings that are a change in stored heat."""


def replay_of(
    model: Model,
    log: PilotLog,
    operation: Operation,
    levels: dict[int, HeldLevel],
    known_x: np.ndarray | None,
) -> Replay:
    """`known_x` is NaN except where baseline temperatures are given, or None if none are."""
    conditions, shed_kw, mode = model.conditions, operation.sheddable_kw, operation.mode
    droop = np.broadcast_to(conditions.heating.droop_k_per_kw, mode.shape)
    capacity_kw = {HEATING: conditions.heating.capacity_kw, COOLING: conditions.cooling.capacity_kw}
    calls_k, spare_kw, learnt = {}, {}, np.zeros_like(operation.logged)
    for sign in (HEATING, COOLING):
        call_k, normal = _calls_k(model, log, operation, levels, sign)
        running, full = np.sign(operation.regime) == sign, operation.regime == sign * Regime.FULL_HEATING
        # Under the same setpoint, the baseline holds wherever the pilot did, whatever the readings say.
        same_k = np.where(running, droop * shed_kw * (sign == HEATING), np.minimum(call_k, 0))
        calls_k[sign] = np.where(normal, np.where(full, np.maximum(call_k, same_k), same_k), call_k)
        left_kw = np.maximum(capacity_kw[sign], (sign * operation.load_kw).max(axis=0)) - sign * np.where(
            running & (droop == 0), operation.load_kw, shed_kw
        )
        spare_kw[sign] = np.maximum(left_kw.clip(0), -sign * shed_kw)
        spare_kw[sign][full] = np.maximum(-sign * shed_kw[full], 0)
        learnt |= ~normal & (mode == sign)
    low_k = calls_k[HEATING]
    high_k = np.maximum(-calls_k[COOLING], low_k - droop * shed_kw.clip(0))
    held_k = low_k - droop * shed_kw
    resting_k = np.clip(0, low_k, np.maximum(low_k, high_k)) * (operation.regime == Regime.IDLE)
    nominal_k = np.select(
        [operation.regime == Regime.HEATING, operation.regime == Regime.COOLING], [held_k, high_k], resting_k
    )
    nominal_k[0] *= learnt[1]

    readings = log.readings if known_x is None else known_x
    usable = ~np.isnan(readings[:, conditions.controlled]).any(axis=1)
    # A room that is still recovering from an excluded day would seem to have been set back.
    rows = smoothing_rows(log.measured.step_hours) + 1
    recovering = np.convolve(log.excluded, np.ones(rows))[: len(usable)] > 0
    replayed = usable[:-1] & usable[1:] & ~recovering[1:] & np.logical_or.accumulate(log.counted[::-1])[::-1]
    edges = np.flatnonzero(np.diff(replayed, prepend=False, append=False)).reshape(-1, 2)
    noise_k = np.array([settings.OUTLIER_SDS * zone.noise_k for zone in log.zones])
    replay = Replay(
        low_k=low_k,
        high_k=high_k,
        least_kw=-spare_kw[COOLING],
        idle_kw=-shed_kw,
        most_kw=spare_kw[HEATING],
        droop_k_per_kw=droop,
        pilot_kw=mode * (mode * shed_kw).clip(0),
        nominal_k=nominal_k * conditions.controlled,
        given=np.zeros_like(learnt),
        learnt=learnt,
        noise_k=np.maximum(noise_k, settings.NOTABLE_K),
        segments=tuple(slice(start, stop) for start, stop in edges if log.counted[start:stop].any()),
        claimed=replayed & log.counted,
        airflow_kw_per_k=airflow_kw_per_k(conditions),
        convection_kw=np.broadcast_to(0.0, low_k[1:].shape),
    )
    if known_x is None:
        return replay
    given = ~np.isnan(known_x)
    replay = replace(replay, given=given, learnt=learnt & ~given)
    return replace(replay.held(given, mode, known_x), nominal_k=np.where(given, known_x, replay.nominal_k))


def _calls_k(
    model: Model, log: PilotLog, operation: Operation, levels: dict[int, HeldLevel], sign: int
) -> tuple[np.ndarray, np.ndarray]:
    """How far each reading lies short of where normal control stops this side's equipment.

    With it comes where that control is known to be in force.
    """
    call_k, normal = np.full(operation.mode.shape, -UNLIMITED), np.ones_like(operation.logged)
    for zone, setpoints in enumerate(log.normal_setpoints):
        if sign not in setpoints:
            continue
        half_band_k = model.conditions.heating.band_k[zone] / 2 * (sign == HEATING)
        call_k[:, zone] = sign * (setpoints[sign] - operation.temperature_c[:, zone]) + half_band_k
        if run := operation.runs.get(zone):
            side, level_k = next(one for one in run.sides if one.sign == sign), run.level_k
            if zone in levels:
                normal[:, zone] = side.known & (np.abs(side.change_k) <= settings.SAME_LEVEL_K)
                level_k = levels[zone].level_k[sign]
            call_k[:, zone] += sign * (level_k - run.offset_k) * operation.logged[:, zone]
    return call_k, normal


def run_replay(conditions: Conditions, modes: Modes, replay: Replay) -> Outcome:
    dynamics = Dynamics(modes, conditions.timeline.step_hours)
    drop = np.zeros(replay.low_k.shape)
    mean_drop, change_kw = np.zeros((2, *drop[1:].shape))
    stored = []
    regime = np.zeros(change_kw.shape, dtype=np.int8)
    thermostats = replay.thermostats
    for steps in replay.segments:
        plant = Plant(dynamics, _starting_state(conditions, modes, replay, steps), ramping=False)
        first = steps.start + int(replay.claimed[steps].argmax())
        if first > steps.start:
            regime[steps.start : first] = plant.run(thermostats[steps.start : first]).regime
        start, counted = plant.state, slice(first, steps.stop)
        run = plant.run(thermostats[counted]).plus(replay.convection_kw[counted])
        drop[first : steps.stop + 1] = run.temperature
        mean_drop[counted], change_kw[counted] = run.mean_temperature, run.load_kw
        regime[counted] = run.regime
        stored.append(run.final_state - start)
    pilot_kw = replay.pilot_kw[1:]
    comparison = Comparison(drop, mean_drop, pilot_kw + change_kw, pilot_kw)
    borrowed = [borrowed_savings(conditions, modes, change, pilot_kw) for change in stored]
    return Outcome(comparison, regime, np.array(borrowed))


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
    return bool((np.abs(replay.nominal_k[steps.start]) > replay.noise_k)[conditions.controlled].any())


def _starting_state(conditions: Conditions, modes: Modes, replay: Replay, steps: slice) -> np.ndarray:
    """Zero if the log starts at the baseline. If not, the pilot is taken to have settled."""
    network = modes.network
    if not starts_mid_pilot(conditions, replay, steps):
        return np.zeros(len(modes.shapes))
    first_day = slice(steps.start, min(steps.stop, steps.start + round(24 / conditions.timeline.step_hours)))
    usual = replay.nominal_k[first_day].mean(axis=0)
    floating = ~conditions.controlled & ((replay.pilot_kw[first_day] == 0).mean(axis=0) > 0.5)
    # The small term keeps a sealed floating zone solvable.
    balance = (network.zone_laplacian + 1e-12 * np.eye(network.zone_count))[floating]
    usual[floating] = np.linalg.solve(balance[:, floating], -balance[:, ~floating] @ usual[~floating])
    nodes = network.settled @ usual
    own = np.flatnonzero(conditions.controlled)
    nodes[own] = replay.nominal_k[steps.start, own]
    return modes.state_of(nodes)
