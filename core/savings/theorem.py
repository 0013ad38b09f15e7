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


def theorem(conditions: Conditions, comparison: Comparison) -> Theorem:
    """The paper's formulas, which use the temperatures of the controlled zones alone."""
    network, own = air_network(conditions.project, conditions.building), conditions.controlled
    running = np.abs(comparison.baseline_kw) > _IDLE_KW
    price = signed_thermal_price(
        conditions, np.where(running, comparison.baseline_kw, comparison.experiment_kw)
    )
    own_price, coupling = price[:, own], network.zone_to_zone[own]
    drop, degree_hours = (
        comparison.drop[:, own],
        comparison.mean_drop[:, own] * conditions.timeline.step_hours,
    )

    error = (price[:, ~own] @ coupling[:, ~own].T * degree_hours).sum()
    to_outside = own_price * network.zone_to_outside[own]
    to_other_zones = own_price * coupling.sum(axis=1) - price @ coupling.T
    conducted = ((to_outside + to_other_zones) * degree_hours).sum()
    capacitance = network.capacitance[: len(own)][own]
    stored_first = (capacitance * own_price * np.diff(drop, axis=0)).sum()
    # A stepped price has a derivative made of jumps, at the boundaries between steps.
    stored_second = -(capacitance * np.diff(own_price, axis=0) * drop[1:-1]).sum()
    return Theorem(float(error), float(conducted + stored_first), float(conducted + stored_second))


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
