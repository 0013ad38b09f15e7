"""One zone's states, sensor offset and load bias, estimated together by expectation-maximisation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import erfcx, ndtr

from .. import settings
from ..ridge import Ridge, normal_equations
from ..sensors import ZoneLog, moving_mean, smoothing_rows, step_noise_share
from .loads import LoadSignal
from .states import Side, States, density, likelihoods


@dataclass(frozen=True)
class ZoneRun:
    """Arrays are by row, and those of `states` as it describes."""

    sides: list[Side]
    states: States
    level_k: np.ndarray
    """Reading minus setpoint while the thermostat holds: the sensor's offset, and any turn of the dial."""
    offset_k: float
    level_sd_k: float
    offset_sd_k: float
    """Larger than `level_sd_k` where the level changed, since any of its values may be the sensor's own."""
    hold_sd_k: float
    signal_kw: np.ndarray
    """The load by the heat balance or the meter, less its bias."""
    load_kw: np.ndarray
    """By side and row, the expected load if that side runs."""
    side_shares: np.ndarray
    """By side and row, its share of the running in the days around."""


class ZoneMixture:
    def __init__(
        self,
        log: ZoneLog,
        sides: list[Side],
        signal: LoadSignal,
        step_hours: float,
        offset_sd_k: float,
        excluded: np.ndarray,
    ) -> None:
        self.log, self.sides, self.signal, self.step_hours = log, sides, signal, step_hours
        self.prior_sd_k = max(offset_sd_k, settings.LEAST_NOISE_K)
        self.weight = ~(np.isnan(log.readings) | excluded) * min(step_hours / settings.CORRELATION_HOURS, 1.0)
        """How much of an independent observation each row is."""
        self.least_sd_k = max(log.noise_k / np.sqrt(smoothing_rows(step_hours)), settings.LEAST_NOISE_K)
        spread_kw = np.linalg.norm(signal.bias_columns, axis=1) + signal.noise_kw
        self.load_range_kw = float(np.sqrt(3 * np.mean(signal.kw**2 + spread_kw**2)))

        self._start(np.zeros(len(signal.kw)), 1.0)

    def fit(self) -> ZoneRun:
        levels_k = self._likeliest_levels()
        # From its prior, the load's error would not find its way down to an exact model's.
        start = self._maximise(levels_k, 1.0, rounds=0)
        exact = self._maximise(levels_k, settings.LEAST_LOAD_ERROR, rounds=0) > start + 1
        if exact:
            # A free bias pays for its coefficients.
            free = self._maximise(levels_k, 1.0) - self.signal.bias_columns.shape[1] / 2
            exact = self._maximise(levels_k, settings.LEAST_LOAD_ERROR) > free
        if not exact:
            self._maximise(levels_k, 1.0)
        return self.run(self.sides)

    def run(self, sides: list[Side]) -> ZoneRun:
        """With the parameters as they are. Other `sides` say what would be found with less known."""
        states, (signal_kw, sd_kw) = self._likelihoods(sides).normalised(), self._load()
        signed = np.array([side.sign * signal_kw for side in sides])
        capacity_kw = np.array([[side.capacity_kw] for side in sides])
        held = self._held(states).sum(axis=0)
        offset_k = _weighted_median(self.level_k, held)
        level_variance = 1 / (held.sum() / self.hold_sd_k**2 + self.prior_sd_k**-2)
        changes = held @ (self.level_k - offset_k) ** 2 / (held.sum() + 1e-9)
        return ZoneRun(
            sides=sides,
            states=states,
            level_k=self.level_k,
            offset_k=offset_k,
            level_sd_k=float(np.sqrt(level_variance)),
            offset_sd_k=float(min(np.sqrt(level_variance + changes), self.prior_sd_k)),
            hold_sd_k=self.hold_sd_k,
            signal_kw=signal_kw,
            load_kw=np.minimum(signed + sd_kw * _inverse_mills_ratio(signed / sd_kw), capacity_kw),
            side_shares=self.side_shares,
        )

    @cached_property
    def stillness(self) -> np.ndarray:
        """Half of all holding is taken to be at a steady setpoint, where only noise moves the reading."""
        rate = np.nan_to_num(np.diff(self.log.smoothed, prepend=self.log.smoothed[0])) / self.step_hours
        noise_k = max(self.log.noise_k, settings.LEAST_NOISE_K) * step_noise_share(
            smoothing_rows(self.step_hours)
        )
        still_sd = noise_k / self.step_hours
        moving_sd = np.hypot(still_sd, settings.FLOATING_RATE_SD_K_PER_HOUR)
        return (1 + moving_sd / still_sd * np.exp(-0.5 * rate**2 * (still_sd**-2 - moving_sd**-2))) / 2

    def _load(self) -> tuple[np.ndarray, np.ndarray]:
        """The load less its bias, and the standard deviation of that."""
        signal = self.signal
        variance = (self.scatter_scale * signal.scatter_kw) ** 2 + signal.noise_kw**2
        variance = variance + self.bias.variance(signal.bias_columns)
        return signal.kw - signal.bias_columns @ self.bias.coefficients, np.sqrt(variance)

    def _start(self, levels_k: np.ndarray, load_error: float) -> None:
        count = self.signal.bias_columns.shape[1]
        self.level_k, self.hold_sd_k = levels_k, max(settings.HOLD_SD_K[0], self.least_sd_k)
        self.prior_scale = self.scatter_scale = load_error
        self.bias = Ridge(np.zeros(count), load_error**2 * np.eye(count))
        self.side_shares = np.full((len(self.sides), len(levels_k)), 1 / len(self.sides))

    def _maximise(self, levels_k: np.ndarray, load_error: float, rounds: int = settings.ROUNDS) -> float:
        """Moves the parameters for some rounds from this start, and returns the log-likelihood."""
        self._start(levels_k, load_error)
        spell = np.cumsum(np.diff(levels_k, prepend=levels_k[0]) != 0)
        for _ in range(rounds):
            states = self._likelihoods(self.sides).normalised()
            self._update_level(states, spell)
            self._update_load_error(states)
            self._update_side_shares(states)
        return float(self.weight @ np.log(self._likelihoods(self.sides).total))

    def _likelihoods(self, sides: list[Side]) -> States:
        return likelihoods(
            sides,
            self.level_k,
            self.hold_sd_k,
            *self._load(),
            self.load_range_kw,
            self.stillness,
            self.side_shares,
        )

    def _held(self, states: States) -> np.ndarray:
        """By side and row, the weight of a reading as an observation of the level."""
        return states.holding * [side.known for side in self.sides] * self.weight

    def _likeliest_levels(self) -> np.ndarray:
        """The best path through a grid of levels (Viterbi). A pilot zone's level cannot change."""
        if not any(side.known.any() for side in self.sides):
            return self.level_k
        count = round(settings.LARGEST_OFFSET_K / settings.HOLD_SD_K[0])
        grid = np.linspace(-1, 1, 2 * count + 1) * settings.LARGEST_OFFSET_K
        stride = max(round(1 / self.step_hours), 1)
        rows = slice(None, None, stride)
        load_kw, load_sd_kw = self._load()
        found = likelihoods(
            [side[rows] for side in self.sides],
            grid[:, None],
            self.hold_sd_k,
            load_kw[rows],
            load_sd_kw[rows],
            self.load_range_kw,
            self.stillness[rows],
            self.side_shares[:, rows],
        )
        known = np.any([side.known[rows] for side in self.sides], axis=0)
        scores = np.log(found.total) * known * self.weight[rows] * stride
        block_rows = max(round(settings.LEVEL_BLOCK_HOURS / self.step_hours / stride), 1)
        starts = [0] if self.log.controlled else np.arange(0, scores.shape[1], block_rows)
        # Student's t, since a stated setpoint can be far out.
        prior = -2 * np.log1p((grid / self.prior_sd_k) ** 2 / 3)
        path = _best_path(np.add.reduceat(scores, starts, axis=1).T + prior, settings.CLEAR_NATS)
        return grid[path[np.searchsorted(starts, np.arange(len(self.level_k)) // stride, "right") - 1]]

    def _update_level(self, states: States, spell: np.ndarray) -> None:
        held, (kw, sd_kw) = self._held(states), self._load()
        seen_k = np.array([side.sign * side.margin_k + side.droop_k_per_kw * kw for side in self.sides])
        precision = np.bincount(spell, held.sum(axis=0)) / self.hold_sd_k**2
        total = np.bincount(spell, (held * seen_k).sum(axis=0)) / self.hold_sd_k**2
        self.level_k = (total / (precision + self.prior_sd_k**-2))[spell]
        from_load = np.array([side.droop_k_per_kw * sd_kw for side in self.sides]) ** 2
        variance = (held * ((seen_k - self.level_k) ** 2 - from_load)).sum() / (held.sum() + 1e-9)
        sd_k = _shrunk(max(variance, self.least_sd_k**2) ** 0.5, held.sum(), settings.HOLD_SD_K[0])
        self.hold_sd_k = max(min(sd_k, settings.HOLD_SD_K[1]), self.least_sd_k)

    def _update_load_error(self, states: States) -> None:
        """A Tobit regression: a row that is idle or at capacity shows the bias; any other bounds it."""
        signal, (kw, sd_kw) = self.signal, self._load()
        near = density(kw, sd_kw)
        idle = states.idle * near / (near + settings.OUTLIER_SHARE / self.load_range_kw)
        curvature, slope, informative, squares = idle, idle * kw, idle, idle * kw**2
        for side, running, full in zip(self.sides, states.running, states.at_capacity, strict=True):
            beyond_kw = kw - side.sign * side.capacity_kw
            curvature, slope = curvature + full, slope + full * beyond_kw
            informative, squares = informative + full, squares + full * beyond_kw**2
            for inward, from_limit_kw in ((side.sign, kw), (-side.sign, beyond_kw)):
                score = inward * from_limit_kw / sd_kw
                modulating = (running - full) * ndtr(score) / (ndtr(score) + settings.OUTLIER_SHARE)
                ratio = _inverse_mills_ratio(score)
                curvature += modulating * ratio * (score + ratio)
                slope -= modulating * inward * sd_kw * ratio
                informative += modulating * (score < 0)
                squares += modulating * (score < 0) * from_limit_kw**2
        scatter = (self.scatter_scale * signal.scatter_kw) ** 2 + signal.noise_kw**2
        target = signal.kw - kw + slope / (curvature + 1e-12)
        # Where no setpoint vouches for the states, any bias could be learnt by calling the zone idle.
        weight = self.weight * ~signal.measured * np.any([side.known for side in self.sides], axis=0)
        self.bias = Ridge.of(
            *normal_equations(signal.bias_columns, target, weight * curvature / scatter), self.prior_scale**2
        )

        excess = weight @ ((squares - informative * signal.noise_kw**2) / (signal.scatter_kw**2 + 1e-18))
        count = weight @ informative
        self.scatter_scale = _shrunk(
            max(excess / (count + 1e-9), settings.LEAST_LOAD_ERROR**2) ** 0.5, count, self.prior_scale
        )

    def _update_side_shares(self, states: States) -> None:
        if len(self.sides) > 1:
            rows = round(settings.MODE_HOURS / self.step_hours) // 2 * 2 + 1
            running = np.array([moving_mean(one * (self.weight > 0), rows) for one in states.running])
            running = running.clip(0) + settings.OUTLIER_SHARE
            self.side_shares = running / running.sum(axis=0)


def _shrunk(sd: float, count: float, prior_sd: float) -> float:
    """A standard deviation from `count` observations, with its prior as one more on a logarithmic scale."""
    return float(np.exp((count * np.log(sd) + np.log(prior_sd)) / (count + 1)))


def _inverse_mills_ratio(score: np.ndarray) -> np.ndarray:
    """φ(z) / Φ(z): by how many standard deviations a normal's mean rises when it is cut off at −z."""
    return np.sqrt(2 / np.pi) / erfcx(-np.minimum(score, 20) / np.sqrt(2))


def _weighted_median(values: np.ndarray, weights: np.ndarray) -> float:
    order = np.argsort(values, kind="stable")
    total = weights[order].cumsum()
    return float(values[order][np.searchsorted(total, total[-1] / 2)])


def _best_path(scores: np.ndarray, change_cost: float) -> np.ndarray:
    """`scores` are log-probabilities by block and level."""
    best, came_from = scores[0], []
    for block in scores[1:]:
        changed = best.max() - change_cost
        came_from.append(np.where(best >= changed, np.arange(len(best)), best.argmax()))
        best = np.maximum(best, changed) + block
    path = [int(best.argmax())]
    for step in reversed(came_from):
        path.append(int(step[path[-1]]))
    return np.array(path[::-1])
