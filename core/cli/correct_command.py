"""`crosszone correct`: whole-building savings from logs."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..correction.correct import CorrectedSavings, correct
from ..correction.exports import results_table, series_table
from ..correction.measurements import LogError, match_series, read_logs
from ..correction.measurements.metering.collecting import match_metering
from ..correction.measurements.pairs import read_pairs, with_rating
from ..messages import InputError
from ..messages.spreadsheet import safe_csv
from ..messages.units import UNIT_SYSTEMS, Units
from ..project import Project, edited, load_project
from ..project.energy_units import units_for
from ..project.files import LogFile, LogRole, read_file, saved_logs
from ..project.measurement import CLAIMS
from ..project.read_options import ReadOptions
from ..readers import AmbiguousInput, Log
from ..report.log_tables import meters_table
from ..report.outline import console_blocks
from . import console
from .notices import naming, warn
from .outputs import check_outputs, project_files, write, write_project
from .reading import content_of, log_names, overridden, with_typical_year

_ROLES: tuple[LogRole, ...] = "measured", "baseline"
_CLAIM_KEYS = [f"correction.{claim}" for claim in CLAIMS]
_KEYS = {
    "baseline_method": ["correction.baseline"],
    "off_days": ["correction.off_days"],
    "exclude_days": ["correction.excluded_days"],
    "period": ["correction.period"],
    "meters": ["correction.use_meters"],
    "physics": ["envelope.physics"],
    "outdoor_c": ["correction.outdoor_c"],
    "emissions_kg_per_kwh": ["tariff.emissions_kg_per_kwh", "tariff.emissions_series"],
    **{claim: [f"correction.{claim}", *_CLAIM_KEYS] for claim in CLAIMS},
}
"""The key that each option sets, then any that it replaces."""


def run(options: Namespace) -> None:
    project, units = load_project(options.project), UNIT_SYSTEMS[options.unit_system]
    paths = [*(options.measured or []), *(options.baseline or [])]
    outputs = options.report, options.csv, options.series, options.save_project
    check_outputs(outputs, [*project_files(options, project), *paths, *filter(None, [options.typical_year])])
    files = _log_files(options, log_names(paths))
    project = _with_flags(project, options, [file.name for file in files])

    with console.progress_shown() as progress:
        logs = {}
        for file in files:
            progress(0.0, "Reading the logs")
            logs[file] = read_logs(project, {file.name: file.content})[0]
        measured, baseline = ([logs[file] for file in files if file.role == role] for role in _ROLES)
        with naming(options.project, LogError, AmbiguousInput):
            _require_mapped(project, measured, "--map", options.map)
            _require_mapped(project, baseline, "--baseline-map", options.baseline_map)
            project = _with_ratings(project, measured, options.rated_kw)
            result = correct(project, measured, baseline, progress)

    units = units_for(project, units)
    warn(result.warnings, units, flags=True)
    _write_outputs(options, result, logs, units)
    if options.json:
        console.show_json(result.to_dict())
    else:
        meters = meters_table(result.measurements)
        console.show(project.name, *console_blocks(result, units), meters if meters.rows else None)


def _log_files(options: Namespace, names: dict[Path, str]) -> list[LogFile]:
    """Those that the flags name. Without --measured, the project's own stand in for any that they do not."""
    files = [
        LogFile(names[path], content_of(path, names[path]), role)
        for role in _ROLES
        for path in dict.fromkeys(getattr(options, role) or [])
    ]
    if not options.measured:
        files += [file for file in saved_logs(read_file(options.project)) if not getattr(options, file.role)]
    roles = {file.role for file in files}
    if "measured" not in roles:
        raise InputError("There are no logs in the project's file. Give them with --measured.", id="no_logs")
    if options.baseline_map and "baseline" not in roles:
        raise InputError("--baseline-map would be ignored. Give the baseline logs with --baseline.")
    return files


def _with_flags(project: Project, options: Namespace, names: Sequence[str]) -> Project:
    """Flags become part of the project, so that the project as used repeats the result without them."""
    saved = project.correction
    files = saved.files | {
        name: overridden(saved.files.get(name) or saved.files.get(Path(name).name), options, name, names)
        for name in names
    }
    project = edited(
        project, {"correction.files": {name: one for name, one in files.items() if one != ReadOptions()}}
    )
    with _about("--map"):
        columns, meters = read_pairs(project, options.map)
        project = edited(
            project,
            {"correction.columns": saved.columns | columns, "correction.meters": saved.meters | meters},
        )
    with _about("--baseline-map"):
        columns = saved.baseline_columns | read_pairs(project, options.baseline_map)[0]
        project = edited(project, {"correction.baseline_columns": columns})
    project = with_typical_year(project, options.typical_year)
    values = vars(options) | {
        key: spans and sorted({day for days in spans for day in days})
        for key, spans in (("off_days", options.off_days), ("exclude_days", options.exclude_days))
    }
    for option, (key, *replaced) in _KEYS.items():
        if values[option] is not None:
            with _about("--" + option.replace("_", "-")):
                project = edited(project, dict.fromkeys(replaced) | {key: values[option]})
    return project


@contextmanager
def _about(flag: str) -> Iterator[None]:
    try:
        yield
    except InputError as failure:
        raise LogError("{flag}: {cause}", id=failure.id, flag=flag, cause=failure) from None


def _require_mapped(project: Project, logs: Sequence[Log], flag: str, pairs: Sequence[str]) -> None:
    """A saved match that finds no series is a warning. One that was just typed is a mistake."""
    if not pairs:
        return
    columns, meters = read_pairs(project, pairs)
    typed = edited(project, {"correction.columns": columns, "correction.meters": meters})
    for notice in (*match_series(typed, logs)[1], *match_metering(typed, logs)[2]):
        if notice.id == "mapping_not_found":
            message = "{flag}: {cause} `crosszone inspect {file}` lists its series."
            raise LogError(message, id=notice.id, flag=flag, cause=notice, file=logs[0].name)


def _with_ratings(project: Project, logs: Sequence[Log], ratings: Sequence[tuple[str, float]]) -> Project:
    for series, kw in ratings:
        with _about("--rated-kw"):
            project = edited(project, {"correction.meters": with_rating(project, logs, series, kw)})
    return project


def _write_outputs(
    options: Namespace, result: CorrectedSavings, logs: dict[LogFile, Log], units: Units
) -> None:
    if options.report:
        from ..report.document import report_html

        source = {options.project.name: read_file(options.project)}
        write(
            options.report, report_html(result, list(logs.values()), units, source).encode(errors="replace")
        )
    if options.csv:
        write(options.csv, safe_csv(results_table(result.to_dict())))
    if options.series:
        write(options.series, safe_csv(series_table(result)))
    if options.save_project:
        write_project(options.save_project, result.project, () if options.measured else list(logs))
