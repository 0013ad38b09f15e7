"""Theorem 1 of Khabbazi and Kircher, for prices that are constant within each step."""

from dataclasses import dataclass

import numpy as np

from ..building.air_physics import air_network
from ..conditions.steps import Conditions
from ..messages import Notice, Quantity, listed
from .accounting import signed_thermal_price

_UNCHANGED_K = 1e-4
_IDLE_KW = 1e-6
_TRICKLE_KW = 5e-3
_WALLS = Notice(
    "theorem_walls",
    "The paper's formula takes U·A as the air-to-air conductance and stores heat only in the air. Here walls "
    "store heat too, and much of their exchange is radiation that bypasses the air.",
)
_NEEDS = {
    "theorem_neighbours_moved": "The paper's formula needs every other zone's temperature unchanged, but "
    "{zones} moved by up to {size}: no thermostat, an idle or proportional one, or equipment at its limit.",
    "theorem_end_state": "The paper's formula needs equal start and end states, but {zones} started or ended "
    "up to {size} from the baseline.",
    "theorem_mode_changed": "The paper's formula needs a cost linear in load, but {zones} heated in one run "
    "while cooling in the other.",
    "theorem_systems": "The paper's formula needs a cost linear in load, but the systems of {zones} also pay "
    "for fans, moisture, backup heat or reheat. The formula uses the plain COP.",
    "theorem_emitters": "The paper's formula needs heat to reach the air at once, but {zones} got theirs "
    "through a radiator or a heated floor.",
    "theorem_ventilation": "The paper's formula needs constant conductances, but {zones} also exchanged heat "
    "with ventilation air or a minimum supply flow, which the formula leaves out.",
}


@dataclass(frozen=True)
class Theorem:
    """The theorem's three expressions, in the tariff's currency, with nominal U·A as conductance."""

    error_term: float
    savings_first_expression: float
    """With the storage term C·a·dx/dt."""
    savings_second_expression: float
    """With the storage term −C·x·da/dt."""


@dataclass(frozen=True)
class Comparison:
    """A baseline and an experiment."""

    drop: np.ndarray
    """The paper's x at each step boundary: baseline minus experiment temperature."""
    mean_drop: np.ndarray
    baseline_kw: np.ndarray
    experiment_kw: np.ndarray


@dataclass(frozen=True)
class TheoremTerms:
    """The factors of Theorem 1. Rows are the controlled zones i, and columns all zones j."""

    controlled: np.ndarray
    """By zone."""
    capacitance: np.ndarray
    to_outside: np.ndarray
    coupling: np.ndarray
    """C_i in kWh/K, and α_i0 and α_ij in kW/K."""
    priced_drop: np.ndarray
    """∫ a_j x_i dt, in money per kW/K."""
    priced_change: np.ndarray
    priced_timing: np.ndarray
    """∫ a_i dx_i and ∫ x_i da_i, in money per kWh/K."""

    @property
    def own_priced_drop(self) -> np.ndarray:
        """∫ a_i x_i dt."""
        return self.priced_drop[:, self.controlled].diagonal()

    @property
    def errors(self) -> np.ndarray:
        """What each uncontrolled zone pays for each controlled one."""
        return self.coupling * self.priced_drop * ~self.controlled

    @property
    def price_gaps(self) -> np.ndarray:
        """Σ_j α_ij ∫ (a_i − a_j) x_i dt, which is zero where heat costs the same in every zone."""
        return (self.coupling * (self.own_priced_drop[:, None] - self.priced_drop)).sum(axis=1)

    def summed(self) -> Theorem:
        conducted = self.to_outside @ self.own_priced_drop + self.price_gaps.sum()
        return Theorem(
            error_term=float(self.errors.sum()),
            savings_first_expression=float(conducted + self.capacitance @ self.priced_change),
            savings_second_expression=float(conducted - self.capacitance @ self.priced_timing),
        )


def theorem(conditions: Conditions, comparison: Comparison) -> Theorem:
    """The paper's formulas, which use the temperatures of the controlled zones alone."""
    return theorem_terms(conditions, comparison).summed()


def theorem_terms(conditions: Conditions, comparison: Comparison) -> TheoremTerms:
    network, own = air_network(conditions.project, conditions.building), conditions.controlled
    running = np.abs(comparison.baseline_kw) > _IDLE_KW
    price = signed_thermal_price(
        conditions, np.where(running, comparison.baseline_kw, comparison.experiment_kw)
    )
    own_price, drop = price[:, own], comparison.drop[:, own]
    return TheoremTerms(
        controlled=own,
        capacitance=network.capacitance[: len(own)][own],
        to_outside=network.zone_to_outside[own],
        coupling=network.zone_to_zone[own],
        priced_drop=comparison.mean_drop[:, own].T @ price * conditions.timeline.step_hours,
        priced_change=(own_price * np.diff(drop, axis=0)).sum(axis=0),
        # A stepped price has a derivative made of jumps, at the boundaries between steps.
        priced_timing=(np.diff(own_price, axis=0) * drop[1:-1]).sum(axis=0),
    )


def broken_assumptions(
    conditions: Conditions, comparison: Comparison, least_k: float = _UNCHANGED_K
) -> list[Notice]:
    """Why the theorem may part from the savings. Temperatures closer than `least_k` count as equal."""
    names, own = np.array(conditions.project.zone_names), conditions.controlled
    moved = np.abs(comparison.drop).max(axis=0) * ~own
    ends = np.abs(comparison.drop[[0, -1]]).max(axis=0) * own
    both_run = np.minimum(np.abs(comparison.baseline_kw), np.abs(comparison.experiment_kw)) > _TRICKLE_KW
    reversed_zones = (both_run & (comparison.baseline_kw * comparison.experiment_kw < 0)).any(axis=0)
    shifted = np.abs(comparison.drop).max(axis=0) > least_k
    changed = shifted | (np.abs(comparison.baseline_kw - comparison.experiment_kw) > _TRICKLE_KW).any(axis=0)
    aired = conditions.airflow is not None and conditions.airflow.conductance.any(axis=0)
    emits = np.array([zone.heats and zone.emitter != "air" for zone in conditions.project.zones])
    offenders = {
        "theorem_neighbours_moved": (np.argsort(-moved)[: np.count_nonzero(moved > least_k)], moved.max()),
        "theorem_end_state": (np.flatnonzero(ends > least_k), ends.max()),
        "theorem_mode_changed": (np.flatnonzero(reversed_zones), 0.0),
        "theorem_systems": (np.flatnonzero(conditions.systems.served & changed), 0.0),
        "theorem_emitters": (np.flatnonzero(emits & changed), 0.0),
        "theorem_ventilation": (np.flatnonzero(aired & shifted), 0.0),
    }
    return [_WALLS] * (conditions.project.envelope.physics == "surfaces") + [
        Notice(id, _NEEDS[id], zones=listed(names[zones]), size=Quantity(k, "temperature_difference", ".2g"))
        for id, (zones, k) in offenders.items()
        if len(zones)
    ]
