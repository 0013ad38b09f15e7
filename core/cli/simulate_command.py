"""`crosszone simulate`: the baseline against the pilot."""

from argparse import Namespace

from ..correction.exports import results_table
from ..figures.result_tables import CONTROLLER_NAMES, comparison_table, theorem_table
from ..figures.style import ROLE_NAMES
from ..figures.verdict import error_text, money, verdict
from ..messages import Notice
from ..messages.spreadsheet import safe_csv
from ..messages.table import Table
from ..messages.units import UNIT_SYSTEMS
from ..project import load_project
from ..report.findings import savings_table
from ..simulation.controllers import compare_controllers
from ..simulation.experiment import simulate
from ..simulation.results import Costs, Simulation
from . import console
from .outputs import check_outputs, project_files, write
from .rewriting import naming, warn


def run(options: Namespace) -> None:
    project, units = load_project(options.project), UNIT_SYSTEMS[options.unit_system]
    check_outputs((options.csv, options.series, options.log), project_files(options, project))
    with naming(options.project), console.progress_shown() as progress:
        result = simulate(project, progress)
        compared = vars(compare_controllers(project, progress)) if options.compare else {}
    fields = result.to_dict()
    if compared:
        fields["controllers"] = {key: other.to_dict() for key, other in compared.items()}

    warn(result.warnings, units)
    for key, other in compared.items():
        own = [
            notice for notice in other.warnings if notice not in (*result.warnings, *other.broken_assumptions)
        ]
        warn((Notice(notice.id, f"{CONTROLLER_NAMES[key]}: {notice.message}") for notice in own), units)
    tables = (
        (options.csv, lambda: results_table(fields)),
        (options.series, result.time_series),
        (options.log, result.temperature_log),
    )
    for path, table in tables:
        if path:
            write(path, safe_csv(table()))
    if options.json:
        console.show_json(fields)
    else:
        console.show(
            project.name,
            f"{verdict(result)}\nRelative error: {error_text(result).lower()}.",
            savings_table(result, units),
            _costs(result),
            theorem_table(result),
            comparison_table({CONTROLLER_NAMES[key]: one for key, one in compared.items()})
            if compared
            else None,
        )


def _costs(result: Simulation) -> Table:
    def row(name: str, role: str, costs: Costs) -> tuple[str, ...]:
        amounts = costs.baseline_cost, costs.experiment_cost, costs.savings
        return name, role, *(money(amount, result.currency) for amount in amounts)

    parts = [(zone.name, ROLE_NAMES[zone.role], result.zones[zone.name]) for zone in result.project.zones]
    if result.demand_charge:
        parts.append(("Demand charge", "", result.demand_charge))
    total = Costs(
        sum(part[2].baseline_cost for part in parts), sum(part[2].experiment_cost for part in parts)
    )
    rows = [row(*part) for part in (*parts, ("Whole building", "", total))]
    return Table(("Zone", "Role", "Baseline cost", "Experiment cost", "Savings"), rows, "llrrr")
