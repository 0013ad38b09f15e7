"""The net heat through each wall, floor, door and link between two zones.

A flow is what the temperatures and the heat sources would drive at steady state. Walls delay it, but over a
period the sums are exact, apart from the heat that the walls hold at its end.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..building.network import AS_STATED, air_links
from ..conditions.steps import Conditions
from ..thermal.dynamics import Modes
from ..thermal.plant import Run
from ..thermal.thermostats import airflow_kw_per_k


class HeatFlow(NamedTuple):
    """Net heat over the period. It is negative where it runs against the order of the names."""

    source: str
    target: str
    baseline_kwh: float
    experiment_kwh: float

    @property
    def extra_kwh(self) -> float:
        return self.experiment_kwh - self.baseline_kwh


@dataclass(frozen=True)
class Exchange:
    """Arrays are by zone, and flows by pair, from its first zone to its second."""

    pairs: np.ndarray
    """The zones that touch, or that a door or a link joins."""
    conductance: np.ndarray
    """Also between zones that do not touch, since radiation carries heat across the room between them."""
    from_emitters: np.ndarray
    """The share of each zone's heating (columns) that reaches each zone's air, as below a heated floor."""
    from_gains_kwh: np.ndarray
    """The same for the sun and radiant gains, over the period."""
    convection_kw: np.ndarray
    """By step: the extra heat that each zone gives the others as convection grows with the difference."""
    extra_to_outside_kwh: np.ndarray
    extra_stored_kwh: np.ndarray

    @cached_property
    def incidence(self) -> np.ndarray:
        """By pair and zone: 1 where its flow starts and −1 where it ends."""
        zones = np.eye(len(self.conductance))
        return zones[self.pairs[:, 0]] - zones[self.pairs[:, 1]]

    def flows(self, temperature: np.ndarray, heating: np.ndarray, given: np.ndarray | float) -> np.ndarray:
        """By row and pair. `given` is any further heat that each zone gives the others."""
        (first, second), between, shares = self.pairs.T, self.conductance, self.from_emitters
        direct = (temperature[:, first] - temperature[:, second]) * between[first, second]
        direct += heating[:, first] * shares[second, first] - heating[:, second] * shares[first, second]
        net = temperature * between.sum(axis=1) - temperature @ between + given
        net += heating * shares.sum(axis=0) - heating @ shares.T
        # What has no wall of its own passes through those that lie on its way, by their conductance.
        weighted = self.incidence * between[first, second, None]
        routes = np.linalg.pinv(self.incidence.T @ weighted, hermitian=True) @ weighted.T
        return direct + (net - direct @ self.incidence) @ routes

    def totals(self, degree_hours: np.ndarray, heating_kwh: np.ndarray, step_hours: float) -> np.ndarray:
        """In kWh, by pair. This and the arguments have a row for the baseline and for the experiment."""
        gains = self.from_gains_kwh.sum(axis=0) - self.from_gains_kwh.sum(axis=1)
        given = np.array([gains, gains + self.convection_kw.sum(axis=0) * step_hours])
        return self.flows(degree_hours, heating_kwh, given)


def exchange_of(
    conditions: Conditions, modes: Modes, baseline: Run, departure: Run, settled: bool
) -> Exchange:
    network, hours, own = modes.network, conditions.timeline.step_hours, conditions.controlled
    zones, between, reach = network.zone_count, network.zone_to_zone, network.settled.T
    joined = [(it.zone, it.neighbour) for it in conditions.building.surfaces if it.neighbour is not None]
    joined += [link[:2] for link in air_links(conditions.project, conditions.building, AS_STATED)]
    pairs = sorted({(min(pair), max(pair)) for pair in joined if between[pair] > 1e-12})
    gains_kwh = hours * np.concatenate([kind.sum(axis=0) for kind in conditions.gains_by_kind()])
    from_emitters = reach @ network.emitter_shares

    # Another zone's faces change only on the pilot's account, so its extra convection is heat to the pilot.
    extra_kw = np.broadcast_to(departure.extra_kw, departure.load_kw.shape)
    ties = between[:, ~own].sum(axis=1) * own
    others_kw = extra_kw * ~own
    convection_kw = others_kw - np.outer(others_kw.sum(axis=1), ties / (ties.sum() or 1))

    more_heating_kw = (baseline.load_kw + departure.load_kw).clip(0) - baseline.load_kw.clip(0)
    to_outside_kw = (
        departure.mean_temperature * (network.zone_to_outside + airflow_kw_per_k(conditions))
        + more_heating_kw * (1 - from_emitters.sum(axis=0))
        + (extra_kw - convection_kw)
    )
    return Exchange(
        pairs=np.array(pairs, dtype=int).reshape(-1, 2),
        conductance=between,
        from_emitters=from_emitters,
        from_gains_kwh=(reach @ network.gain_shares * gains_kwh).reshape(zones, -1, zones).sum(axis=1),
        convection_kw=convection_kw,
        extra_to_outside_kwh=to_outside_kw.sum(axis=0) * hours,
        extra_stored_kwh=reach
        @ (network.capacitance * (modes.shapes @ departure.final_state))
        * (not settled),
    )
