"""How far each part of a system may draw more or less than its model says, and what that is worth.

A part's input is the model's times 1 + level + slope × outdoor temperature + bend × spare capacity. Savings
and meter readings are both linear in those coefficients, so a Gaussian prior on them stays Gaussian.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...conditions.steps import Conditions
from ...conditions.systems import Draw, Inputs, inputs
from ..uncertainty import Z_AT_LEVEL

TERMS = 3
_SPREADS = {
    # Standard deviations of the level, the slope per 10 K and the bend: judgement.
    "compressor": (0.12, 0.12, 0.12),
    "burner": (0.06, 0.04, 0.06),
    "backup": (0.5, 0.2, 0.2),
    "drying": (0.4, 0.3, 0.3),
    "fans": (0.4, 0.0, 0.3),
}
_ALIKE = 0.7
"""The correlation of one coefficient between two units or air handlers."""
_SLOPE_K = 10.0


@dataclass(frozen=True)
class Efficiency:
    """The coefficients of every draw, term and account of the systems, in that order."""

    first_draw: int
    """Draws before this one are those of zones outside any system."""
    usual_outdoor_c: float
    full_kw: tuple[np.ndarray, ...]
    """For each draw and account, the input from which spare capacity is counted."""
    mean: np.ndarray
    covariance: np.ndarray

    def effects(self, conditions: Conditions, drawn: Inputs) -> Iterator[tuple[Draw, slice, np.ndarray]]:
        """Each draw, its coefficients' positions, and kW per unit of each, by step, term and account."""
        warmer, start = ((conditions.outdoor_c - self.usual_outdoor_c) / _SLOPE_K)[:, None], 0
        for draw, full in zip(drawn.draws[self.first_draw :], self.full_kw, strict=True):
            spare = (0.5 - draw.kw / full).clip(-1)
            at = slice(start, start + TERMS * len(full))
            yield draw, at, np.stack([draw.kw, draw.kw * warmer, draw.kw * spare], axis=1)
            start = at.stop

    def inputs(self, conditions: Conditions, load_kw: np.ndarray, zone_c: np.ndarray) -> Inputs:
        """The systems' one function, corrected by these coefficients."""
        drawn = inputs(conditions, load_kw, zone_c)
        if not self.mean.any():
            return drawn
        corrected = [
            replace(draw, kw=(draw.kw + (kw * self.mean[at].reshape(TERMS, -1)).sum(axis=1)).clip(0))
            for draw, at, kw in self.effects(conditions, drawn)
        ]
        return replace(drawn, draws=(*drawn.draws[: self.first_draw], *corrected))

    def doubt(self, conditions: Conditions, baseline: Inputs, pilot: Inputs) -> float:
        """The half-width of the savings' 90% range, from the coefficients alone."""
        worth = np.zeros(len(self.mean))
        for sign, drawn in ((1, baseline), (-1, pilot)):
            for draw, at, kw in self.effects(conditions, drawn):
                worth[at] += sign * np.tensordot(conditions.fuel_price(draw.fuel), kw, 1).ravel()
        variance = max(worth @ self.covariance @ worth, 0.0)
        return float(Z_AT_LEVEL * np.sqrt(variance) * conditions.timeline.step_hours)


def as_rated(conditions: Conditions, pilot: Inputs) -> Efficiency:
    """Before any meter is read."""
    served = np.append(conditions.systems.served, np.ones(pilot.shape[1], dtype=bool))
    draws = [draw for draw in pilot.draws if served[draw.accounts[0]]]
    kinds = [
        (_kind(conditions, draw), term) for draw in draws for term in range(TERMS) for _ in draw.accounts
    ]
    _, groups = np.unique([f"{kind} {term}" for kind, term in kinds], return_inverse=True)
    rated = conditions.project.uncertainty.cop_percent / 100 / Z_AT_LEVEL
    spread = np.array(
        [np.hypot(_SPREADS[kind][term], rated * ((kind, term) == ("compressor", 0))) for kind, term in kinds]
    )
    correlation = _ALIKE * (groups[:, None] == groups) + (1 - _ALIKE) * np.eye(len(groups))
    weights = sum(draw.kw.sum(axis=1) for draw in draws) + np.full(pilot.shape[0], 1e-9)
    return Efficiency(
        len(pilot.draws) - len(draws),
        float(np.average(conditions.outdoor_c, weights=weights)),
        tuple(np.where(draw.kw.any(axis=0), draw.kw.max(axis=0), np.inf) for draw in draws),
        np.zeros(len(spread)),
        correlation * spread * spread[:, None],
    )


def _kind(conditions: Conditions, draw: Draw) -> str:
    if draw.part in _SPREADS:
        return draw.part
    zones = draw.accounts[draw.accounts < len(conditions.project.zones)]
    pumps_heat = draw.part == "cooling" or (conditions.heating.cop[:, zones] > 1.05).any()
    return "compressor" if pumps_heat else "burner"
