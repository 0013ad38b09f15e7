"""The likelihood of each thing that a zone's equipment can be doing, given its reading and its load."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from .. import settings

_EVEN = 0.5
"""The prior weight of idling, and of holding a setpoint."""


@dataclass(frozen=True)
class Side:
    """A zone's heating or its cooling. Arrays are by row, and signed so that cooling mirrors heating."""

    sign: int
    margin_k: np.ndarray
    """How far the reading lies past the point where the equipment stops, before the sensor's offset."""
    change_k: np.ndarray
    """The logged setpoint minus the normal one."""
    known: np.ndarray
    """Whether the setpoint in force is known. Elsewhere the baseline's is a rough guide to it."""
    logged: np.ndarray
    bounds_idling: np.ndarray
    """False where the setpoint may be the other side's."""
    droop_k_per_kw: float
    capacity_kw: float
    """`UNLIMITED` unless it is stated."""

    def __getitem__(self, rows: slice) -> "Side":
        arrays = {key: values[rows] for key, values in vars(self).items() if np.ndim(values)}
        return replace(self, **arrays)


@dataclass(frozen=True)
class States:
    """Likelihoods or probabilities by row. All but `idle` have a first axis for the sides."""

    idle: np.ndarray
    holding: np.ndarray
    at_capacity: np.ndarray
    unexplained: np.ndarray
    """Running, at a temperature that the thermostat does not explain."""

    @property
    def running(self) -> np.ndarray:
        return self.holding + self.at_capacity + self.unexplained

    @property
    def total(self) -> np.ndarray:
        return self.idle + self.running.sum(axis=0)

    def normalised(self) -> "States":
        total = self.total
        return States(*(part / total for part in vars(self).values()))


def density(value: np.ndarray, sd: np.ndarray | float) -> np.ndarray:
    return np.exp(-0.5 * (value / sd) ** 2) / (np.sqrt(2 * np.pi) * sd)


def likelihoods(
    sides: list[Side],
    offset_k: np.ndarray,
    hold_sd_k: float,
    load_kw: np.ndarray,
    load_sd_kw: np.ndarray,
    load_range_kw: float,
    stillness: np.ndarray,
    side_priors: np.ndarray,
) -> States:
    """`stillness` is how much likelier each row's rate of change is under a thermostat than afloat."""
    if_known, if_unknown = settings.UNEXPLAINED_PRIORS
    satisfied, rarest, parts = np.ones(1), np.array(if_unknown), []
    for side, prior in zip(sides, side_priors, strict=True):
        margin_k, kw = side.margin_k - side.sign * offset_k, side.sign * load_kw
        sd_k = np.where(side.known, hold_sd_k, settings.UNKNOWN_SETPOINT_SD_K)
        rare = np.where(side.known, if_known, if_unknown) * ~side.logged
        satisfied = satisfied * np.where(side.bounds_idling, ndtr(margin_k / sd_k), 1)
        rarest = np.minimum(rarest, rare)

        error_k, error_sd_k = (
            margin_k + side.droop_k_per_kw * kw,
            np.hypot(sd_k, side.droop_k_per_kw * load_sd_kw),
        )
        runs = ndtr(kw / load_sd_kw) * ndtr((side.capacity_kw - kw) / load_sd_kw)
        runs = (runs + settings.OUTLIER_SHARE) / min(load_range_kw, side.capacity_kw)
        short = ndtr(-error_k / error_sd_k)
        holding = _EVEN * density(error_k, error_sd_k) * runs * stillness
        at_capacity = np.where(side.known, _EVEN, rare) * short * density(kw - side.capacity_kw, load_sd_kw)
        unexplained = np.maximum(rare, if_known * short) * runs
        parts.append(prior * np.array([holding * settings.FLOATING_RANGE_K, at_capacity, unexplained]))
    idle = (_EVEN * satisfied + rarest) * (
        density(load_kw, load_sd_kw) + settings.OUTLIER_SHARE / load_range_kw
    )
    return States(idle, *np.swapaxes(parts, 0, 1))
