"""A simulation's tables: as numbers for a download, and as text for a reader."""

from collections.abc import Mapping

import pandas as pd

from ..messages.table import Table
from ..messages.units import PERCENT, Units
from ..savings.accounting import Savings
from ..simulation.results import Costs, Simulation
from .style import ROLE_NAMES
from .verdict import NOTHING, error_text, money

CONTROLLER_NAMES = {"own_zones": "Own zones", "building_aware": "Building-aware", "all_zones": "All zones"}
_PILOT = ROLE_NAMES["controlled"]


def cost_lines(result: Simulation, ranked: bool = True) -> list[tuple[str, str, tuple[float, float, float]]]:
    """The paper's table: name, role, and baseline, experiment and savings. `ranked` puts the pilot first."""
    lines = [(zone.name, ROLE_NAMES[zone.role], result.zones[zone.name]) for zone in result.project.zones]
    if ranked:
        lines.sort(key=lambda line: (line[1] != _PILOT, -round(abs(line[2].savings), 6)))
    lines += [(name, "Air handler", costs) for name, costs in result.air_handlers.items()]
    if result.demand_charge:
        lines.append(("Demand charge", "", result.demand_charge))
    lines.append(("Whole building", "", Costs.total([costs for _, _, costs in lines])))
    return [(name, role, (one.baseline_cost, one.experiment_cost, one.savings)) for name, role, one in lines]


def cost_data(result: Simulation) -> pd.DataFrame:
    money_columns = [f"{name} ({result.currency})" for name in ("baseline", "experiment", "savings")]
    rows = [(name, role * (role == _PILOT), *amounts) for name, role, amounts in cost_lines(result)]
    return pd.DataFrame(rows, columns=["zone", "role", *money_columns])


def cost_table(result: Simulation) -> Table:
    rows = [
        [
            f"{name} (pilot)" if role == _PILOT else name,
            *(money(amount, result.currency) for amount in amounts),
            PERCENT.format(amounts[2] / amounts[0], 1) if amounts[0] > NOTHING else "",
        ]
        for name, role, amounts in cost_lines(result)
    ]
    return Table(("Zone", "Baseline", "Experiment", "Savings", "Of baseline"), rows, "lrrrr")


def role_table(result: Simulation) -> Table:
    lines = cost_lines(result, ranked=False)
    rows = [[name, role, *(money(x, result.currency) for x in amounts)] for name, role, amounts in lines]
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
