"""A simulation's tables: as numbers for a download, and as text for a reader."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from ..messages.table import Table
from ..messages.units import PERCENT, Units
from ..savings.accounting import Savings
from ..simulation.results import Costs, Simulation
from .style import ROLE_NAMES
from .verdict import NOTHING, error_text, money

CONTROLLER_NAMES = {"own_zones": "Own zones", "building_aware": "Building-aware", "all_zones": "All zones"}
_PILOT, _DEMAND = ROLE_NAMES["controlled"], "Whole meter"


class Line(NamedTuple):
    """One line of the ledger, which every table and bar of a simulation's money is drawn from."""

    name: str
    role: str
    costs: Costs
    perceived: bool
    """Whether it is part of the perceived savings."""


def ledger_lines(result: Simulation) -> list[Line]:
    """They add up to the true savings. The pilot's lines come first, and then those that change most."""
    own = set(result.on_pilots_meter)
    lines = [
        Line(zone.name, ROLE_NAMES[zone.role], result.zones[zone.name], zone.name in own)
        for zone in result.project.zones
    ]
    lines.sort(key=lambda line: -round(abs(line.costs.savings), 6))
    lines += [Line(name, "Air handler", costs, name in own) for name, costs in result.air_handlers.items()]
    if demand := result.demand_charge:
        alone = demand.baseline_cost - demand.perceived_savings
        lines += [
            Line("Demand charge, pilot's effect", _DEMAND, Costs(demand.baseline_cost, alone), True),
            Line("Demand charge, others' effect", _DEMAND, Costs(0.0, demand.experiment_cost - alone), False),
        ]
    return sorted(lines, key=lambda line: not line.perceived)


def cost_lines(result: Simulation) -> list[Line]:
    """The paper's table: the ledger, and its sum."""
    lines = ledger_lines(result)
    return [*lines, Line("Whole building", "", Costs.total([line.costs for line in lines]), False)]


def _amounts(line: Line) -> tuple[float, float, float]:
    return line.costs.baseline_cost, line.costs.experiment_cost, line.costs.savings


def cost_data(result: Simulation) -> pd.DataFrame:
    """The lines whose role is "Controlled" add up to the perceived savings."""
    money_columns = [f"{name} ({result.currency})" for name in ("baseline", "experiment", "savings")]
    rows = [(line.name, _PILOT * line.perceived, *_amounts(line)) for line in cost_lines(result)]
    return pd.DataFrame(rows, columns=["zone", "role", *money_columns])


def cost_table(result: Simulation) -> Table:
    rows = [
        [
            f"{line.name} (pilot)" if line.perceived and line.role != _DEMAND else line.name,
            *(money(amount, result.currency) for amount in _amounts(line)),
            PERCENT.format(line.costs.savings / before, 1)
            if (before := line.costs.baseline_cost) > NOTHING
            else "",
        ]
        for line in cost_lines(result)
    ]
    return Table(("Zone", "Baseline", "Experiment", "Savings", "Of baseline"), rows, "lrrrr")


def role_table(result: Simulation) -> Table:
    rows = [
        [line.name, line.role, *(money(x, result.currency) for x in _amounts(line))]
        for line in cost_lines(result)
    ]
    return Table(("Zone", "Role", "Baseline cost", "Experiment cost", "Savings"), rows, "llrrr")


def measure_table(savings: Savings, units: Units) -> Table:
    """Savings in money, energy, heat and, given emission factors, CO₂."""
    rows = [
        ["Money", *(money(x, savings.currency) for x in (savings.perceived_savings, savings.true_savings))]
    ]
    for name, suffix, unit in (
        ("Electricity and fuel", "energy_kwh", units.electricity),
        ("Heating and cooling", "thermal_kwh", units.heat),
        ("Emissions", "kg_co2", units.co2),
    ):
        pair = [getattr(savings, f"{kind}_savings_{suffix}") for kind in ("perceived", "true")]
        if None not in pair:
            rows.append([name, *map(unit.format, pair)])
    return Table(("Savings in", "Perceived", "True"), rows, "lrr")


def theorem_table(result: Simulation) -> Table:
    theorem = result.theorem
    pairs = (
        ("Overestimate (error term)", theorem.error_term, result.overestimation),
        ("True savings, first expression", theorem.savings_first_expression, result.true_savings),
        ("True savings, second expression", theorem.savings_second_expression, result.true_savings),
    )
    rows = [
        [name, *(money(amount, result.currency) for amount in (formula, simulated, formula - simulated))]
        for name, formula, simulated in pairs
    ]
    return Table(("Quantity", "Theorem 1", "Simulated", "Difference"), rows, "lrrr")


def violation_table(result: Simulation, units: Units) -> Table:
    unit = units.temperature_difference
    rows = [
        [
            item.zone,
            unit.format(item.shortfall_k, 2),
            item.time,
            f"{item.hours:g} h",
            f"{unit.format(item.kelvin_hours, 2)}·h",
        ]
        for item in result.violations
    ]
    return Table(("Zone", "Worst miss", "At", "Time outside", "Degree-hours"), rows, "lrrrr")


def comparison_table(results: Mapping[str, Simulation]) -> Table:
    rows = [
        [
            name,
            money(result.perceived_savings, result.currency),
            money(result.true_savings, result.currency),
            error_text(result),
            str(len(result.violations)),
        ]
        for name, result in results.items()
    ]
    return Table(("Controller", "Perceived", "True", "Error", "Zones outside the band"), rows, "lrrrr")


def series_in_units(table: pd.DataFrame, units: Units) -> pd.DataFrame:
    """`Simulation.time_series` or `temperature_log`, with temperatures and loads in these units."""
    columns = {}
    for name, series in table.items():
        title = str(name)
        if title.endswith(" (°C)"):
            title, series = units.temperature.title(title[:-5]), units.temperature.to_display(series)
        elif title.endswith(" load (kW)"):
            title, series = units.thermal_power.title(title[:-5]), units.thermal_power.to_display(series)
        columns[title] = series
    return pd.DataFrame(columns)
