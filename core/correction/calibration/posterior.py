"""What the uncertainty of a building's factors does to anything that is computed from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...conditions.steps import Conditions
from ...project.schema import Project
from ..settings import MOST_DIRECTIONS
from ..uncertainty import Z_AT_LEVEL
from .priors import Parameter, building_parameters, table_of

_NUDGE = 0.25


@dataclass(frozen=True)
class Posterior:
    """The covariance of the parameters about `point`, from each source. Without meters it is the prior."""

    project: Project
    """Before the parameters are applied."""
    parameters: list[Parameter]
    point: np.ndarray
    sources: dict[str, np.ndarray]

    @classmethod
    def without_meters(cls, conditions: Conditions) -> "Posterior":
        """The priors, about whatever factors the project has."""
        parameters, factors = building_parameters(conditions), conditions.project.factors
        point = np.array([np.log(getattr(factors, one.key)) / one.sd for one in parameters])
        return cls(conditions.project, parameters, point, {"The building as entered": np.eye(len(point))})

    def half_widths(self, outcome_of: Callable[[Project], Any]) -> dict[str, np.ndarray]:
        """The half-width of the 90% range that each source gives an outcome, or an array of outcomes.

        Small steps are taken, since factors that trade off against each other do so along a curve.
        """
        moves = [index for index, parameter in enumerate(self.parameters) if parameter.describes_building]
        sources = {name: covariance[np.ix_(moves, moves)] for name, covariance in self.sources.items()}
        root = np.linalg.cholesky(sum(sources.values()) + 1e-12 * np.eye(len(moves)))
        turned = np.linalg.qr(np.random.default_rng(0).standard_normal(root.shape))[0][:, :MOST_DIRECTIONS]
        # A door cannot close further than shut, so the steps are taken about doors that are ajar.
        directions = _NUDGE * (root @ turned).T
        is_door = np.array([self.parameters[index].key == "door" for index in moves])
        centre = self.point[moves]
        centre = np.where(is_door, np.maximum(centre, -directions.min(axis=0)), centre)

        def outcome(point: np.ndarray) -> np.ndarray:
            table = table_of([self.parameters[index] for index in moves], point, self.project)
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
