"""`crosszone correct`: whole-building savings from logs."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..correction.corrected import CorrectedSavings, correct
from ..correction.exports import results_table, series_table
from ..correction.measurements import LogError, match_series, targets_of
from ..messages import InputError
from ..messages.spreadsheet import safe_csv
from ..messages.units import UNIT_SYSTEMS, Units
from ..project import Project, edited, load_project, save_project
from ..project.files import read_file
from ..project.read_options import ReadOptions
from ..project.suggest import did_you_mean
from ..readers import AmbiguousInput, Log
from ..report import findings
from ..report.log_tables import quality_table
from ..report.repeat import project_as_used
from . import console
from .notices import naming, warn
from .outputs import check_outputs, project_files, write
from .reading import log_names, overridden, read


def run(options: Namespace) -> None:
    project, units = load_project(options.project), UNIT_SYSTEMS[options.unit_system]
    groups = [list(dict.fromkeys(paths)) for paths in (options.measured, options.baseline or [])]
    names = log_names([*groups[0], *groups[1]])
    outputs = options.report, options.csv, options.series, options.save_project
    check_outputs(outputs, [*project_files(options, project), *names])
    project = _with_flags(project, options, names)

    with console.progress_shown() as progress:
        logs = {}
        for path, name in names.items():
            progress(0.0, "Reading the logs")
            logs[path] = read(path, name, project.correction.files.get(name, ReadOptions()), project.timezone)
        measured, baseline = ([logs[path] for path in paths] for paths in groups)
        with naming(options.project, LogError, AmbiguousInput):
            _require_mapped(project, measured, "--map", options.map)
            _require_mapped(project, baseline, "--baseline-map", options.baseline_map)
            result = correct(project, measured, baseline, progress)

    warn(result.warnings, units, flags=True)
    _write_outputs(options, result, list(logs.values()), units)
    if options.json:
        console.show_json(result.to_dict())
    else:
        console.show(
            project.name,
            f"{findings.headline(result)}\n{findings.perception(result)}\n{findings.period_text(result)}",
            findings.savings_table(result, units),
            findings.claim_check(result),
            " ".join([findings.paper_formula(result), *findings.paper_formula_reasons(result, units)]),
            findings.sensitivity_table(result, units),
            findings.zone_savings_table(result),
            quality_table(result.measurements, units),
            f"Baseline: {findings.BASELINE_NAMES[result.baseline_method].lower()}.",
        )


def _with_flags(project: Project, options: Namespace, names: dict[Path, str]) -> Project:
    """Flags become part of the project, so that the project as used repeats the result without them."""
    saved = project.correction.files
    files = {
        name: overridden(saved.get(name) or saved.get(path.name), options, name, names.values())
        for path, name in names.items()
    }
    stated = {
        name: one.model_dump(exclude_none=True)
        for name, one in (saved | files).items()
        if one != ReadOptions()
    }
    off_days = options.off_days and sorted({day for days in options.off_days for day in days})
    factor = options.emissions_kg_per_kwh
    if options.baseline_map and not options.baseline:
        raise InputError("--baseline-map would be ignored. Give the baseline logs with --baseline.")
    columns = project.correction.columns | _columns(project, "--map", options.map)
    baseline_columns = project.correction.baseline_columns | _columns(
        project, "--baseline-map", options.baseline_map
    )
    changes: dict[str, tuple[object, dict[str, Any]]] = {
        "--measured": (True, {"correction.files": stated}),
        "--map": (options.map or None, {"correction.columns": columns}),
        "--baseline-map": (options.baseline_map or None, {"correction.baseline_columns": baseline_columns}),
        "--baseline-method": (options.baseline_method, {"correction.baseline": options.baseline_method}),
        "--off-days": (off_days, {"correction.off_days": off_days}),
        "--physics": (options.physics, {"envelope.physics": options.physics}),
        "--claimed-savings": (
            options.claimed_savings,
            {"correction.claimed_savings": options.claimed_savings},
        ),
        "--outdoor-c": (options.outdoor_c, {"correction.outdoor_c": options.outdoor_c}),
        "--emissions-kg-per-kwh": (
            factor,
            {"tariff.emissions_kg_per_kwh": factor, "tariff.emissions_series": None},
        ),
    }
    for flag, (given, change) in changes.items():
        try:
            project = project if given is None else edited(project, change)
        except InputError as failure:
            raise InputError("{flag}: {cause}", id=failure.id, flag=flag, cause=failure) from None
    method = project.correction.baseline
    if off_days and (options.baseline or method not in (None, "profile")):
        raise InputError(
            "--off-days would be ignored. Add --baseline-method profile, and leave out --baseline."
        )
    return project


def _columns(project: Project, flag: str, pairs: Sequence[str]) -> dict[str, str]:
    """The series that a flag's pairs give to each target."""
    columns, targets = {}, [target.name for target in targets_of(project)]
    for pair in pairs:
        # Either side may hold "=", so the zone's name decides where to split.
        fitting = [name for name in targets if pair.casefold().startswith(f"{name.casefold()}=")]
        if not fitting:
            raise InputError(
                '{flag} "{pair}": write ZONE=SERIES, where ZONE is a zone of the project, "outdoor", or a '
                'setpoint such as "ZONE heating setpoint".{hint}',
                flag=flag,
                pair=pair,
                hint=did_you_mean(pair.partition("=")[0], targets),
            )
        name = max(fitting, key=len)
        columns[name] = pair[len(name) + 1 :]
    return columns


def _require_mapped(project: Project, logs: Sequence[Log], flag: str, pairs: Sequence[str]) -> None:
    """A saved match that finds no series is a warning. One that was just typed is a mistake."""
    if pairs:
        typed = _columns(project, flag, pairs)
        notices = match_series(edited(project, {"correction.columns": typed}), logs)[1]
        for notice in notices:
            if notice.id == "mapping_not_found":
                message = "{flag}: {cause} `crosszone inspect {file}` lists its series."
                raise LogError(message, id=notice.id, flag=flag, cause=notice, file=logs[0].name)


def _write_outputs(options: Namespace, result: CorrectedSavings, logs: list[Log], units: Units) -> None:
    if options.report:
        from ..report.document import report_html

        source = {options.project.name: read_file(options.project)}
        write(options.report, report_html(result, logs, units, source).encode(errors="replace"))
    if options.csv:
        write(options.csv, safe_csv(results_table(result.to_dict())))
    if options.series:
        write(options.series, safe_csv(series_table(result)))
    if options.save_project:
        content, suffix = save_project(project_as_used(result))
        write(options.save_project, content)
        if suffix == ".zip" != options.save_project.suffix.lower():
            console.tell(f"warning: {options.save_project} is a zip, since the project has data files.")
