"""What the doubt about a building's factors does to anything that is computed from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...conditions.steps import Conditions
from ...project.schema import Project
from ..uncertainty import Z_AT_LEVEL
from .unknowns import Unknown, building_unknowns, table_of

_MOST_DIRECTIONS = 20
_NUDGE = 0.25


@dataclass(frozen=True)
class Doubt:
    """How unsure a building's factors are: the covariance of each source of doubt, about `point`."""

    project: Project
    """Before the unknowns are applied."""
    unknowns: list[Unknown]
    point: np.ndarray
    sources: dict[str, np.ndarray]

    @classmethod
    def without_meters(cls, conditions: Conditions) -> "Doubt":
        """The priors, about whatever factors the project has."""
        unknowns, factors = building_unknowns(conditions), conditions.project.factors
        point = np.array([np.log(getattr(factors, one.key)) / one.spread for one in unknowns])
        return cls(conditions.project, unknowns, point, {"The building as stated": np.eye(len(point))})

    def spreads(self, outcome_of: Callable[[Project], Any]) -> dict[str, np.ndarray]:
        """The half-width of the 90% range that each source gives an outcome, or an array of outcomes.

        Small steps are taken, since factors that trade off against each other do so along a curve.
        """
        moves = [index for index, unknown in enumerate(self.unknowns) if unknown.describes_building]
        sources = {name: covariance[np.ix_(moves, moves)] for name, covariance in self.sources.items()}
        root = np.linalg.cholesky(sum(sources.values()) + 1e-12 * np.eye(len(moves)))
        turned = np.linalg.qr(np.random.default_rng(0).standard_normal(root.shape))[0][:, :_MOST_DIRECTIONS]
        # A door cannot close further than shut, so the steps are taken about doors that are ajar.
        directions = _NUDGE * (root @ turned).T
        is_door = np.array([self.unknowns[index].key == "door" for index in moves])
        centre = self.point[moves]
        centre = np.where(is_door, np.maximum(centre, -directions.min(axis=0)), centre)

        def outcome(point: np.ndarray) -> np.ndarray:
            table = table_of([self.unknowns[index] for index in moves], point, self.project)
            return np.asarray(outcome_of(self.project.model_copy(update={"fitted": table})))

        usual = outcome(centre)
        changes = np.array([(outcome(centre + step) - usual) / _NUDGE for step in directions])
        # Past the limit, the directions are a fair sample of them all.
        total = (changes**2).sum(axis=0) * len(moves) / len(directions)
        slopes = np.linalg.solve(root.T, turned) @ changes.reshape(len(changes), -1)
        shares = {
            name: ((c @ slopes) * slopes).sum(axis=0).reshape(total.shape) for name, c in sources.items()
        }
        whole = np.maximum(sum(shares.values()), 1e-300)
        return {name: Z_AT_LEVEL * np.sqrt(total * share.clip(0) / whole) for name, share in shares.items()}
