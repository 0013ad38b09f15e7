"""What the engine computes for each step, as a function of that step's one control."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from ..conditions.steps import conditions_for
from ..planning.error_surface import Position, position_of
from ..planning.planner import Pilot, describe_pilot
from ..project import Project, edited, example, with_controlled
from ..simulation.experiment import simulate
from ..simulation.results import Simulation
from .paper import Variation

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings

ROOM, NEXT_DOOR = "Conference room", "Offices"
PLACES = {"Corner": "South-west", "Edge": "South", "Centre": "Centre"}


@dataclass(frozen=True)
class Trial:
    """A simulated pilot, with what its building's conductances predict."""

    result: Simulation
    pilot: Pilot
    position: Position
    price_of_heat: pd.Series

    @property
    def degree_hours(self) -> float:
        """The integral of x, baseline minus experiment temperature, in the controlled zone."""
        return float(self._drop.sum())

    @property
    def priced_degree_hours(self) -> float:
        """The integral of a·x, in money for each W/K of conductance."""
        return float((self._drop * self.price_of_heat).sum()) / 1000

    @property
    def saved_through_walls(self) -> float:
        return self.pilot.to_outside_w_per_k * self.priced_degree_hours

    @property
    def saved_by_timing(self) -> float:
        """The storage term of Theorem 1's second expression."""
        return self.result.theorem.savings_second_expression - self.saved_through_walls

    @property
    def _drop(self) -> pd.Series:
        result, zone = self.result, self.pilot.zones[0]
        assert result.project.period
        drop = result.baseline.mean_temperature_c[zone] - result.experiment.mean_temperature_c[zone]
        return drop * result.project.period.step_minutes / 60


@dataclass(frozen=True)
class Audit:
    """A simulated pilot, and the savings that its temperatures alone give."""

    trial: Trial
    corrected: "CorrectedSavings"


def conference_room(variation: Variation) -> Project:
    return edited(variation.project(), {"zones.0.name": ROOM, "zones.1.name": NEXT_DOOR})


def with_drift(drift_k: float) -> Trial:
    return _tried(conference_room(Variation(drift_k=drift_k)))


def with_shared_u(u: float) -> Trial:
    return _tried(conference_room(Variation(shared_u=u)))


def with_exterior_u(u: float) -> Trial:
    return _tried(conference_room(Variation(exterior_u=u)))


def with_peak_price(price: float) -> Trial:
    return _tried(conference_room(Variation(peak_price=price)))


def placed_at(place: str) -> Trial:
    return _tried(with_controlled(example("interior_zone"), [PLACES[place]]))


def audited_assuming(exterior_u: float) -> Audit:
    """The building is the paper's; only the auditor's idea of its exterior wall changes."""
    from ..correction.correct import correct  # The first five steps need none of its imports.

    trial = _tried(conference_room(Variation()))
    assumed = conference_room(Variation(exterior_u=exterior_u))
    return Audit(trial, correct(assumed, trial.result.temperature_log()))


def _tried(project: Project) -> Trial:
    result, conditions = simulate(project), conditions_for(project)
    zone = project.zone_names.index(result.controlled[0])
    heats = project.zones[zone].heats
    price = conditions.thermal_price(conditions.heating if heats else conditions.cooling)[:, zone]
    return Trial(
        result,
        describe_pilot(project, result.controlled),
        position_of(project),
        pd.Series(price if heats else -price, result.outdoor_c.index),
    )
