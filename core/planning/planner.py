"""Before a pilot: which zones to take, and which neighbours to watch."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..building.network import Network
from ..building.physics import build_network
from ..building.surfaces import Building, survey
from ..conditions.equipment import in_each_zone, valves
from ..conditions.systems.layout import kw_per_k_of_l_per_s
from ..hvac.emitters import emitter_of
from ..messages import InputError, Notice
from ..messages.notebook import as_html
from ..messages.table import Table
from ..messages.units import PERCENT
from ..project.fabric import Zone
from ..project.schedules import sample
from ..project.schema import Project
from ..savings.error_surface import slow_price_error
from ..simulation.caveats import physics_notices
from .pilot_sets import Coupling, best_sets

SENSOR_SHARE = 0.2
"""A neighbour with this share of the pilot's exchange needs a sensor, whatever its thermostat."""
_LEAST_SHARE = 0.02


@dataclass(frozen=True)
class ZoneError:
    name: str
    relative_error: float | None
    """Of piloting this zone alone, under slowly changing prices. None where it is unbounded."""
    to_other_zones_w_per_k: float
    to_outside_w_per_k: float


@dataclass(frozen=True)
class PilotSet:
    zones: tuple[str, ...]
    relative_error: float | None
    exact: bool
    """False where a search found the set, and a better one may exist."""


@dataclass(frozen=True)
class Neighbour:
    name: str
    share: float
    """Of the conductance between the pilot and all other zones."""
    needs_sensor: bool
    reason: str


@dataclass(frozen=True)
class PilotPlan:
    zones: tuple[ZoneError, ...]
    """Zones with heating or cooling, best first."""
    best_sets: tuple[PilotSet, ...]
    """For pilots of 1, 2, … zones."""
    warnings: tuple[Notice, ...]
    physics: str = "air"

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        return {key: list(part) if isinstance(part, tuple) else part for key, part in asdict(self).items()}

    def _repr_html_(self) -> str:
        rows = [
            [
                zone.name,
                "Unbounded" if zone.relative_error is None else PERCENT.format(zone.relative_error),
                f"{zone.to_other_zones_w_per_k:,.1f}",
                f"{zone.to_outside_w_per_k:,.1f}",
            ]
            for zone in self.zones
        ]
        table = Table(("Zone", "Error", "To other zones (W/K)", "To outside (W/K)"), rows, "lrrr")
        return as_html("Each zone as a pilot, best first", table, self.warnings)


@dataclass(frozen=True)
class Pilot:
    """One choice of zones."""

    zones: tuple[str, ...]
    relative_error: float | None
    to_other_zones_w_per_k: float
    to_outside_w_per_k: float
    neighbours: tuple[Neighbour, ...]


def plan(project: Project) -> PilotPlan:
    """Rank the zones, and sets of them, by how far their own savings would overstate the building's."""
    building = survey(project)
    network = build_network(project, building)
    names = np.array(project.zone_names)
    equipped = np.array([zone.equipped for zone in project.zones])
    if not equipped.any():
        raise InputError("No zone has heating or cooling, so none can be piloted. Give a zone a setpoint.")
    between, to_outside = conductances(project, building, network, ~equipped)
    mutual = (between + between.T) / 2
    coupling = Coupling(mutual[equipped][:, equipped], between.sum(axis=1)[equipped], to_outside[equipped])
    zones = [
        ZoneError(str(name), slow_price_error(across, outside), 1000 * float(across), 1000 * float(outside))
        for name, across, outside in zip(names[equipped], coupling.to_zones, coupling.to_outside, strict=True)
    ]
    zones.sort(key=lambda zone: np.inf if zone.relative_error is None else round(zone.relative_error, 9))
    sets = [
        PilotSet(
            tuple(names[equipped][chosen].tolist()),
            slow_price_error(*(sums[0] for sums in coupling.sums(chosen[None]))),
            exact,
        )
        for chosen, exact in best_sets(coupling)
    ]
    warnings = *building.notices, *physics_notices(project), *_price_notices(project)
    return PilotPlan(tuple(zones), tuple(sets), warnings, project.envelope.physics or "air")


def describe_pilot(project: Project, zones: Collection[str]) -> Pilot:
    """The error of piloting these zones together, and the neighbours that they exchange heat with."""
    building = survey(project)
    network = build_network(project, building)
    inside = np.isin(project.zone_names, list(zones))
    floating = np.array([not zone.equipped for zone in project.zones]) & ~inside
    between, to_outside = conductances(project, building, network, floating)
    across, outside = float(between[inside][:, ~inside].sum()), float(to_outside[inside].sum())
    ties = network.zone_to_zone[inside].sum(axis=0) * ~inside
    neighbours = [
        _neighbour(project.zones[zone], float(ties[zone] / ties.sum()))
        for zone in np.argsort(-ties.round(12), kind="stable")
        if ties[zone] > 1e-3 * ties.sum() + 1e-12
    ]
    chosen = tuple(name for name in project.zone_names if name in zones)
    return Pilot(chosen, slow_price_error(across, outside), 1000 * across, 1000 * outside, tuple(neighbours))


def conductances(
    project: Project, building: Building, network: Network, floating: np.ndarray, with_emitters: bool = True
) -> tuple[np.ndarray, np.ndarray]:
    """Steady conductances between zones and to the outside, when heat only passes through `floating` ones.

    They are per K of the row's setpoint: the heat that each other zone then makes up, and the heat that is
    saved in all. Only radiators, heated floors and valves make them differ from the network's own.
    """
    between, to_outside = network.zone_to_zone, network.zone_to_outside + _mean_ventilation(project)
    # The small term keeps a sealed floating zone solvable.
    balance = (np.diag(between.sum(axis=1) + to_outside + 1e-15) - between)[floating][:, floating]
    follows = np.linalg.solve(balance, between[floating])
    both_held = np.outer(~floating, ~floating)
    through = (between + between[:, floating] @ follows) * both_held
    np.fill_diagonal(through, 0)
    to_outside = to_outside + to_outside[floating] @ follows
    band_k, capacity_kw = valves(project, building)
    if not (with_emitters and band_k.any()):
        return through, to_outside

    # Heat q reaches the air as delivered·q, which must equal laplacian·(setpoints − droop·q).
    droop = np.divide(band_k, capacity_kw, out=0 * band_k, where=capacity_kw > 0)
    delivered = network.settled.T @ network.emitter_shares
    delivered = np.where(both_held, delivered + follows.T @ delivered[floating], np.eye(len(droop)))
    laplacian = (np.diag(through.sum(axis=1) + to_outside) - through) * both_held
    per_k = np.linalg.solve(delivered + laplacian * droop, laplacian).T
    return np.diag(per_k.diagonal()) - per_k, per_k.sum(axis=1)


def _mean_ventilation(project: Project) -> np.ndarray:
    """Its conductance over a year. An air handler's outdoor air is conditioned centrally, and not counted."""
    year, central = pd.date_range("2023", periods=8760, freq="h"), _under_air_handlers(project)
    litres = [
        0.0 if zone.name in central else sample(zone.ventilation_l_per_s, year).mean() * zone.multiplier
        for zone in project.zones
    ]
    return kw_per_k_of_l_per_s(project) * np.array(litres)


def _under_air_handlers(project: Project) -> set[str]:
    return {name for system in project.air_handlers for name in system.zones}


def _neighbour(zone: Zone, share: float) -> Neighbour:
    setpoints = zone.heating_setpoint_c, zone.cooling_setpoint_c
    if not zone.equipped:
        floats = "It has no thermostat, so the pilot moves its temperature."
    elif zone.heats and zone.cools:
        floats = "Only its temperature shows whether it is heating, cooling or idle."
    elif emitter_of(zone).band_k:
        floats = "Its valve lets it drift with the pilot, and makes up only part of the heat."
    elif any(isinstance(setpoint, dict) for setpoint in setpoints):
        floats = "It floats when its setpoint steps back."
    elif zone.heating_capacity_kw is not None or zone.cooling_capacity_kw is not None:
        floats = "Its equipment may reach its limit."
    else:
        floats = None
    if share < _LEAST_SHARE:
        return Neighbour(zone.name, share, False, "It exchanges little heat with the pilot.")
    if floats is None and share < SENSOR_SHARE:
        return Neighbour(zone.name, share, False, "Its share is small, and its thermostat should hold it.")
    return Neighbour(
        zone.name, share, True, floats or "Its share is large: confirm that its thermostat holds."
    )


def _price_notices(project: Project) -> list[Notice]:
    keys = "heating_cop", "cooling_cop", "heating_fuel", "cooling_fuel"
    stated = zip(project.zones, *(in_each_zone(project, key) for key in keys), strict=True)
    equipment = {(zone.heats, zone.cools, *values) for zone, *values in stated if zone.equipped}
    if _under_air_handlers(project):
        sentence = (
            "The ratio counts the zones' heat. Under a shared air handler, minimum flow and reheat can move "
            "the bill far more. Simulate the pilot to see its error in money."
        )
        return [Notice("plan_prices_differ", sentence)]
    sentence = (
        "The ratio assumes that heat costs the same in every zone, but the zones' equipment differs. "
        "Simulate the pilot to see its error in money."
    )
    return [Notice("plan_prices_differ", sentence)] * (len(equipment) > 1)
