"""Theorem 1 of Khabbazi and Kircher, for prices that are constant within each step."""

from dataclasses import dataclass

import numpy as np

from ..building.air_physics import air_network
from ..conditions.steps import Conditions
from ..messages import Notice, listed
from .accounting import signed_thermal_price

_UNCHANGED_K = 1e-4
_IDLE_KW = 1e-6
_TRICKLE_KW = 5e-3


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
    own_price, coupling = price[:, own], network.between[own]
    drop, degree_hours = (
        comparison.drop[:, own],
        comparison.mean_drop[:, own] * conditions.timeline.step_hours,
    )

    error = (price[:, ~own] @ coupling[:, ~own].T * degree_hours).sum()
    to_outside = own_price * network.zone_to_outside[own]
    to_other_zones = own_price * coupling.sum(axis=1) - price @ coupling.T
    conducted = ((to_outside + to_other_zones) * degree_hours).sum()
    capacitance = network.capacitance[own]
    stored_first = (capacitance * own_price * np.diff(drop, axis=0)).sum()
    # A stepped price has a derivative made of jumps, at the boundaries between steps.
    stored_second = -(capacitance * np.diff(own_price, axis=0) * drop[1:-1]).sum()
    return Theorem(float(error), float(conducted + stored_first), float(conducted + stored_second))


def broken_assumptions(
    conditions: Conditions, comparison: Comparison, least_k: float = _UNCHANGED_K
) -> list[Notice]:
    """Why the theorem may part from the savings. Temperatures closer than `least_k` count as equal."""
    names, own = np.array(conditions.project.zone_names), conditions.controlled
    broken = []
    if conditions.project.envelope.physics == "surfaces":
        broken.append(
            Notice(
                "theorem_walls",
                "The paper's formula takes U·A as the air-to-air conductance and stores heat only in the "
                "air. Here walls store heat too, and much of their exchange is radiation that bypasses the "
                "air.",
            )
        )
    moved = np.abs(comparison.drop).max(axis=0) * ~own
    if moved.max() > least_k:
        zones = names[np.argsort(-moved)[: np.count_nonzero(moved > least_k)]]
        broken.append(
            Notice(
                "theorem_neighbours_moved",
                f"The paper's formula needs every other zone's temperature unchanged, but {listed(zones)} "
                f"moved by up to {moved.max():.2g} K: no thermostat, an idle one, or equipment at its limit.",
            )
        )
    ends = np.abs(comparison.drop[[0, -1]]).max(axis=0) * own
    if ends.max() > least_k:
        broken.append(
            Notice(
                "theorem_end_state",
                f"The paper's formula needs equal start and end states, but {listed(names[ends > least_k])} "
                f"started or ended up to {ends.max():.2g} K from the baseline.",
            )
        )
    both_run = np.minimum(np.abs(comparison.baseline_kw), np.abs(comparison.experiment_kw)) > _TRICKLE_KW
    reversed_zones = (both_run & (comparison.baseline_kw * comparison.experiment_kw < 0)).any(axis=0)
    if reversed_zones.any():
        broken.append(
            Notice(
                "theorem_mode_changed",
                f"The paper's formula needs a cost linear in load, but {listed(names[reversed_zones])} "
                "heated in one run while cooling in the other.",
            )
        )
    return broken
