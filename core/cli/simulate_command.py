"""`crosszone simulate`: the baseline against the pilot."""

from argparse import Namespace
from dataclasses import replace

from ..correction.exports import results_table
from ..figures.cases import cases_table
from ..figures.influence import influence_table, ranking_in_words, sweep_table
from ..figures.result_tables import CONTROLLER_NAMES, comparison_table, role_table, theorem_table
from ..figures.verdict import error_text, verdict
from ..messages import Notice
from ..messages.spreadsheet import safe_csv
from ..messages.units import UNIT_SYSTEMS
from ..planning.influence import rank_inputs, sweep_input
from ..project import load_project
from ..project.energy_units import units_for
from ..report.findings import savings_table, use_table
from ..report.year_findings import outlook_table, outlook_text
from ..simulation.cases import cases_to_compare, compare_cases
from ..simulation.controllers import compare_controllers
from ..simulation.experiment import simulate
from . import console
from .notices import naming, warn
from .outputs import check_outputs, project_files, write


def run(options: Namespace) -> None:
    project, units = load_project(options.project), UNIT_SYSTEMS[options.unit_system]
    units = units_for(project, units)
    inputs = [*project_files(options, project), *filter(None, [options.typical_year])]
    check_outputs((options.csv, options.series, options.log, options.report), inputs)
    outlook = None
    if options.typical_year:
        from .reading import with_typical_year  # It loads the readers.

        project = with_typical_year(project, options.typical_year)
    with naming(options.project), console.progress_shown() as progress:
        sweep = sweep_input(project, options.sweep, progress) if options.sweep else None
        result = simulate(project, progress)
        ranked = rank_inputs(project, progress) if options.rank else []
        cases = compare_cases(project, progress) if project.cases else {}
        compared = vars(compare_controllers(project, progress)) if options.compare else {}
        if project.correction.typical_year and project.controlled_names:
            from ..correction.outlook import outlook_from_simulation  # It loads the whole correction.

            outlook = outlook_from_simulation(result, progress)
    warnings = (*result.warnings, *(outlook.notices if outlook else ()))
    fields = replace(result, warnings=warnings).to_dict() | (outlook.to_dict() if outlook else {})
    if compared:
        fields["controllers"] = {key: other.to_dict() for key, other in compared.items()}
    if cases:
        fields["cases"] = {name: other.to_dict() for name, other in cases.items()}
    if ranked:
        fields["ranking"] = [one.to_dict() for one in ranked]
    if sweep:
        fields["sweep"] = sweep.to_dict()

    warn(warnings, units)
    for key, other in compared.items():
        own = [item for item in other.warnings if item not in (*result.warnings, *other.broken_assumptions)]
        warn(
            (Notice(item.id, "{name}: {item}", name=CONTROLLER_NAMES[key], item=item) for item in own), units
        )
    tables = (
        (options.csv, lambda: results_table(fields)),
        (options.series, result.time_series),
        (options.log, result.temperature_log),
    )
    for path, table in tables:
        if path:
            write(path, safe_csv(table()))
    if options.report:
        from ..report.summary import comparison_summary, simulation_summary  # It loads Jinja.

        if len(cases) > 1:
            write(options.report, comparison_summary(cases, cases_to_compare(project), units).encode())
        else:
            write(options.report, simulation_summary(result, units).encode())
    if options.json:
        console.show_json(fields)
    else:
        named = {CONTROLLER_NAMES[key]: other for key, other in compared.items()}
        console.show(
            project.name,
            f"{verdict(result)}\nRelative error: {error_text(result).lower()}.",
            savings_table(result, units),
            use_table(result),
            role_table(result),
            theorem_table(result),
            comparison_table(named) if named else None,
            cases_table(cases, cases_to_compare(project), units) if cases else None,
            ranking_in_words(ranked) if ranked else None,
            influence_table(ranked, result.currency) if ranked else None,
            sweep_table(sweep, result.currency) if sweep else None,
            outlook_text(outlook, result.currency) if outlook else None,
            outlook_table(outlook, result.currency, units) if outlook else None,
        )
