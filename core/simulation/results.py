"""What a simulation returns."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..control.comfort import Violation
from ..hvac.emitters import emitter_of
from ..messages import Notice
from ..project.schema import Project
from ..savings.accounting import Savings
from ..savings.theorem import Theorem, TheoremTerms
from .heat_flows import Exchange, HeatFlow


@dataclass(frozen=True)
class Costs:
    baseline_cost: float
    experiment_cost: float

    @property
    def savings(self) -> float:
        return self.baseline_cost - self.experiment_cost

    @staticmethod
    def total(parts: list["Costs"]) -> "Costs":
        return Costs(sum(part.baseline_cost for part in parts), sum(part.experiment_cost for part in parts))


@dataclass(frozen=True)
class DemandCharge(Costs):
    """The charge on the whole building's peak, which belongs to no one zone."""

    baseline_peak_kw: float
    experiment_peak_kw: float
    perceived_savings: float
    """Had only the controlled zones' loads changed."""


@dataclass(frozen=True)
class Trajectory:
    """One run, with a column for each zone and a UTC index.

    Temperatures stand at the step boundaries. The rest are means or sums over the step that a row starts.
    """

    temperature_c: pd.DataFrame
    mean_temperature_c: pd.DataFrame
    load_kw: pd.DataFrame
    """Heating is positive and cooling negative. Under VAV: reheat, and cooling beyond the minimum flow."""
    input_kw: pd.DataFrame
    """Electricity or fuel. This and `cost` also have a column for each air handler."""
    cost: pd.DataFrame


@dataclass(frozen=True)
class Simulation(Savings):
    zones: dict[str, Costs]
    demand_charge: DemandCharge | None
    theorem: Theorem
    theorem_terms: TheoremTerms = field(repr=False, kw_only=True)
    broken_assumptions: tuple[Notice, ...]
    """Why the theorem may differ from the simulation. These are among the warnings too."""
    violations: tuple[Violation, ...]
    heat_from_neighbours_kwh: float
    """Extra heat that other zones gave the controlled ones, by steady conductance; negative in cooling."""
    project: Project = field(repr=False)
    baseline: Trajectory = field(repr=False)
    experiment: Trajectory = field(repr=False)
    comfort_low_c: pd.DataFrame = field(repr=False)
    comfort_high_c: pd.DataFrame = field(repr=False)
    """For the controlled zones under MPC; without columns under a setback schedule."""
    outdoor_c: pd.Series = field(repr=False)
    neighbours: tuple[str, ...] = field(repr=False)
    """Other zones that exchange heat with a controlled one, most closely tied first."""
    exchange: Exchange = field(kw_only=True, repr=False)
    air_handlers: dict[str, Costs] = field(default_factory=dict, kw_only=True)
    """Their coils and fans, which belong to no one zone."""
    heating_setpoint_c: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True, repr=False)
    cooling_setpoint_c: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True, repr=False)
    """What the experiment sets in each step, for the controlled zones that have such equipment."""
    savings_by_step: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True, repr=False)
    """Columns are "perceived" or "true", then "energy" or "demand". A demand charge accrues evenly."""

    @property
    def on_pilots_meter(self) -> list[str]:
        """The controlled zones, and any air handler that serves them alone."""
        pilot = set(self.controlled)
        alone = [
            one.name
            for one in self.project.systems
            if one.name in self.air_handlers and set(one.zones) <= pilot
        ]
        return [*self.controlled, *alone]

    def cumulative_savings(self) -> pd.DataFrame:
        """The "perceived" and "true" savings up to each step boundary. They end at the headline's."""
        totals = pd.DataFrame(
            {kind: self.savings_by_step[kind].sum(axis=1) for kind in ("perceived", "true")}
        )
        return totals.reindex(self.baseline.temperature_c.index).cumsum().shift(fill_value=0.0)

    @property
    def heat_flows(self) -> list[HeatFlow]:
        """For each pair of zones that exchange heat, in the direction in which the pilot adds to it."""
        times, names, runs = self.outdoor_c.index, self.project.zone_names, (self.baseline, self.experiment)
        hours = (times[1] - times[0]) / pd.Timedelta(hours=1)
        degree_hours = hours * np.array([run.mean_temperature_c.sum() for run in runs])
        heating_kwh = hours * np.array([run.load_kw.clip(lower=0).sum() for run in runs])
        totals = self.exchange.totals(degree_hours, heating_kwh, hours).T.tolist()
        return [
            HeatFlow(names[first], names[second], before, after)
            if after >= before
            else HeatFlow(names[second], names[first], -before, -after)
            for (first, second), (before, after) in zip(self.exchange.pairs, totals, strict=True)
        ]

    def extra_flows_kw(self) -> np.ndarray:
        """Experiment minus baseline, by step and by pair of `exchange`."""
        warmer_k = self.experiment.mean_temperature_c - self.baseline.mean_temperature_c
        heating_kw = self.experiment.load_kw.clip(lower=0) - self.baseline.load_kw.clip(lower=0)
        return self.exchange.flows(warmer_k.to_numpy(), heating_kw.to_numpy(), self.exchange.convection_kw)

    @property
    def controlled(self) -> list[str]:
        return self.project.controlled_names

    @property
    def savings_without_demand(self) -> float:
        """The true savings that temperature logs can show."""
        return sum(costs.savings for costs in (self.zones | self.air_handlers).values())

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "zones": {name: asdict(costs) for name, costs in self.zones.items()},
            "air_handlers": {name: asdict(costs) for name, costs in self.air_handlers.items()},
            "physics": self.project.envelope.physics or "air",
            "demand_charge": self.demand_charge and asdict(self.demand_charge),
            "heat_flows": [
                dict(zip(("from", "to", "baseline_kwh", "experiment_kwh"), flow, strict=True))
                for flow in self.heat_flows
            ],
            "theorem": asdict(self.theorem),
            "violations": [asdict(violation) for violation in self.violations],
        }

    def time_series(self) -> pd.DataFrame:
        """Every series in one table, on the building's clock."""
        columns = {"outdoor (°C)": self.outdoor_c}
        for label, run in (("baseline", self.baseline), ("experiment", self.experiment)):
            quantities = {
                "temperature (°C)": run.temperature_c,
                "load (kW)": run.load_kw,
                "input (kW)": run.input_kw,
                f"cost ({self.currency})": run.cost,
            }
            for quantity, table in quantities.items():
                columns |= {f"{zone} {label} {quantity}": table[zone] for zone in table}
        for kind, table in (("heating", self.heating_setpoint_c), ("cooling", self.cooling_setpoint_c)):
            columns |= {f"{zone} experiment {kind} setpoint (°C)": table[zone] for zone in table}
        for kind, total in self.cumulative_savings().items():
            if self.demand_charge:
                columns[f"{kind} demand charge savings ({self.currency})"] = self.savings_by_step[
                    kind, "demand"
                ]
            columns[f"cumulative {kind} savings ({self.currency})"] = total
        return self._on_local_clock(pd.DataFrame(columns))

    def temperature_log(self) -> pd.DataFrame:
        """What loggers would have recorded during the experiment, in the form that `correct` reads."""
        temperature = self.experiment.temperature_c
        columns = {"outdoor (°C)": self.outdoor_c.reindex(temperature.index).ffill()}
        columns |= {f"{zone} (°C)": temperature[zone] for zone in temperature}
        for zone in self.project.zones:
            if zone.role != "controlled":
                continue
            # Running equipment was set to where the zone ended; resting equipment to well out of reach.
            load, reached = np.append(0.0, self.experiment.load_kw[zone.name]), temperature[zone.name]
            if emitter_of(zone).band_k:
                # A valve's setting cannot be read from the temperature. Each row closes a step.
                played = self.heating_setpoint_c[zone.name].to_numpy()
                columns[f"{zone.name} heating setpoint (°C)"] = pd.Series([played[0], *played], reached.index)
            elif zone.heats:
                resting = np.floor(reached.min()) - 2
                columns[f"{zone.name} heating setpoint (°C)"] = reached.where(load > 1e-6, resting)
            if zone.cools:
                resting = np.ceil(reached.max()) + 2
                columns[f"{zone.name} cooling setpoint (°C)"] = reached.where(load < -1e-6, resting)
        return self._on_local_clock(pd.DataFrame(columns))

    def _on_local_clock(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.tz_convert(self.project.timezone).rename_axis("timestamp")
