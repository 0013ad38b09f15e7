"""The building as the paper's thermal circuit, and its whole network as matrices."""

import io
import zipfile
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..building.network import GAIN_KINDS
from ..conditions.steps import Conditions, conditions_for
from ..messages.spreadsheet import safe_csv
from ..project.schema import Project

_GAIN_NAMES = dict(
    zip(GAIN_KINDS, ("convective gains", "radiant gains", "sun on walls", "sun on roof"), strict=True)
)
_READ_ME = """The thermal network that Crosszone simulates. Units are kW, kWh, degrees C and hours.

    dT/dt = A T + B u

T has a node for each zone's air, and then any nodes of walls, floors and emitters.
u has the outdoor and ground temperatures, each zone's heating and cooling (both positive), and its gains.

A.csv, B.csv  The matrices, with their rows and columns named
C.csv         Each node's heat capacity
alpha.csv     Steady conductances between the zones' air, and to outdoors and the ground
inputs.csv    For each step: the parts of u that no controller chooses, each zone's setpoints and thermal
              prices (energy price / COP), and the comfort band at the step's start

The matrices leave out ventilation and supply air, which follow schedules, and, under "surfaces" physics,
the part of natural convection that varies with the temperatures.
"""


@dataclass(frozen=True)
class Circuit:
    """One node for each zone. Arrays are by zone, in kWh/K and kW/K."""

    names: list[str]
    capacitance: np.ndarray
    between: np.ndarray
    to_outdoors: np.ndarray
    to_ground: np.ndarray
    other_nodes: int
    """Of walls, floors and emitters. With any, the conductances are those of the steady state."""
    ventilated: bool
    heating_price: np.ndarray
    cooling_price: np.ndarray
    """The least and the greatest thermal price (rows) of each zone."""
    band_k: tuple[float, float]
    """The comfort band at its narrowest and widest."""

    def neighbours(self, zone: int) -> list[int]:
        """Most closely tied first."""
        order = np.argsort(-self.between[zone].round(12), kind="stable")
        return [int(other) for other in order if self.between[zone, other] > 1e-9]

    def conductance(self, zone: int) -> float:
        """To everything around the zone."""
        return float(self.between[zone].sum() + self.to_outdoors[zone] + self.to_ground[zone])


def circuit_of(project: Project) -> Circuit:
    return _circuit(conditions_for(project))


def _circuit(conditions: Conditions) -> Circuit:
    network, band_k = conditions.network(), conditions.max_deviation_k
    heating, cooling = map(conditions.thermal_price, (conditions.heating, conditions.cooling))
    return Circuit(
        names=list(conditions.project.zone_names),
        capacitance=network.capacitance[: network.zone_count],
        between=network.zone_to_zone,
        to_outdoors=network.to_outdoors @ network.settled,
        to_ground=network.to_ground @ network.settled,
        other_nodes=len(network.capacitance) - network.zone_count,
        ventilated=conditions.airflow is not None,
        heating_price=np.array([heating.min(axis=0), heating.max(axis=0)]),
        cooling_price=np.array([cooling.min(axis=0), cooling.max(axis=0)]),
        band_k=(float(band_k.min()), float(band_k.max())),
    )


def matrices_zip(project: Project) -> bytes:
    """The state-space model and its inputs, as CSV files with a README."""
    conditions = conditions_for(project)
    network, circuit, zones = conditions.network(), _circuit(conditions), list(project.zone_names)
    nodes = pd.Index([*zones, *(f"node {n + 1}" for n in range(len(zones), len(network.capacitance)))])
    gains = [f"{zone} {name} (kW)" for name in _GAIN_NAMES.values() for zone in zones]
    loads = [f"{zone} {use} (kW)" for use in ("heating", "cooling") for zone in zones]
    cooled = -np.eye(len(nodes), len(zones))
    entering = [network.to_outdoors, network.to_ground, network.emitter_shares, cooled, network.gain_shares]
    per_capacitance = 1 / network.capacitance[:, None]
    tables = {
        "A": pd.DataFrame(0 - network.laplacian * per_capacitance, nodes, nodes),
        "B": pd.DataFrame(
            0 + np.column_stack(entering) * per_capacitance,
            nodes,
            ["outdoor (°C)", "ground (°C)", *loads, *gains],
        ),
        "C": pd.DataFrame({"capacitance (kWh/K)": network.capacitance}, nodes),
        "alpha": pd.DataFrame(
            np.column_stack([circuit.to_outdoors, circuit.to_ground, circuit.between]),
            pd.Index(zones, name="kW/K"),
            ["outdoors", "ground", *zones],
        ),
        "inputs": _inputs(conditions, gains),
    }
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files:
        files.writestr("README.txt", _READ_ME)
        for name, table in tables.items():
            files.writestr(f"{name}.csv", safe_csv(table))
    return archive.getvalue()


def _inputs(conditions: Conditions, gains: list[str]) -> pd.DataFrame:
    project = conditions.project
    columns = {
        "outdoor (°C)": conditions.outdoor_c,
        "ground (°C)": project.envelope.ground_temperature_c,
        **dict(zip(gains, np.hstack(conditions.gains_by_kind()).T, strict=True)),
    }
    for use, service in (("heating", conditions.heating), ("cooling", conditions.cooling)):
        price = conditions.thermal_price(service)
        for zone in np.flatnonzero(service.installed):
            name = project.zone_names[zone]
            columns[f"{name} {use} setpoint (°C)"] = service.setpoint_c[:, zone]
            columns[f"{name} {use} price ({project.tariff.currency}/kWh)"] = price[:, zone]
    columns["comfort band (K)"] = conditions.max_deviation_k[:-1]
    return pd.DataFrame(columns, conditions.timeline.times[:-1].tz_convert(project.timezone).rename("start"))
