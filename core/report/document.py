"""The report: one HTML file with no script and no outside request, laid out to print."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from ..building.surfaces import survey
from ..correction.correct import CorrectedSavings
from ..correction.exports import zones_to_plot
from ..correction.measurements.catalogue import Entry
from ..correction.unused import unused_series
from ..figures.floor_plan import savings_plan
from ..messages import Voice, listed
from ..messages.table import Table
from ..messages.units import SI, Units
from ..project.energy_units import units_for
from ..project.files import data_files
from ..project.read_options import ReadOptions
from ..readers import Log
from . import (
    building_tables,
    charts,
    findings,
    fit_findings,
    log_tables,
    outline,
    project_tables,
    trust,
    year_findings,
)
from .repeat import project_file, repeat_command
from .templates import rendered
from .version import version

_ZONES_PLOTTED = 4
_METERS_PLOTTED = 6
_UNUSED_NAMED = 20


def report_html(
    result: CorrectedSavings,
    logs: Sequence[Log],
    units: Units = SI,
    opened: Mapping[str, bytes] | None = None,
    known_truth: float | None = None,
) -> str:
    """`logs` are those that `correct` was given, and `opened` is the project file as the user gave it.

    `known_truth` is the savings behind synthetic logs, and marks the report as synthetic.
    """
    project, building = result.project, survey(result.project)
    units = units_for(project, units)
    name, content = project_file(result)
    measured = {file.name for file in result.inputs if file.role == "measured"}
    unused = unused_series(project, [log for log in logs if log.name in measured])
    plotted = zones_to_plot(result, _ZONES_PLOTTED)
    return rendered(
        "report.html",
        result=result,
        project=project,
        building=building,
        units=units,
        findings=findings,
        charts=charts,
        trust=trust,
        outline=outline,
        fit_findings=fit_findings,
        year_findings=year_findings,
        building_tables=building_tables,
        project_tables=project_tables,
        log_tables=log_tables,
        voice=Voice("page", units),
        say=Voice("page", units).say,
        warnings=[*findings.example_notices(project) * (known_truth is None), *result.warnings],
        known_truth=known_truth,
        plan=savings_plan(project, result.zone_savings, units),
        plotted=plotted,
        meters_plotted=_METERS_PLOTTED,
        not_plotted=len(result.baseline_temperature_c.columns) - len(plotted),
        logs=[(log, _reading(log, project.correction.files.get(log.name), unused)) for log in logs],
        checksums=_checksums(result, {name: content}, opened or {}),
        project_name=name,
        project_base64=base64.b64encode(content).decode(),
        command=repeat_command(result, name),
        version=version(),
        today=f"{datetime.now(UTC):%Y-%m-%d}",
    )


def _reading(log: Log, options: ReadOptions | None, unused: Sequence[Entry]) -> Table:
    table = log_tables.reading_table(log)
    stated = options.model_dump(exclude_defaults=True) if options else {}
    units = stated.pop("units", {})
    pairs = [*((key.replace("_", " "), value) for key, value in stated.items()), *units.items()]
    words = "; ".join(f"{name}: {value}" for name, value in pairs).replace("\t", "\\t")
    rows = [*table.rows, ("Stated by the user", words or "nothing")]
    if idle := [entry.series.name for entry in unused if entry.log is log]:
        rows.append(("Not used", listed(idle, _UNUSED_NAMED)))
    return Table(table.headings, rows)


def _checksums(
    result: CorrectedSavings, as_used: Mapping[str, bytes], opened: Mapping[str, bytes]
) -> list[tuple[str, str, str]]:
    """The name, role and SHA-256 of every input."""
    read = data_files(result.project).values()
    groups = {
        "Project as used": as_used,
        "Project as opened": opened,
        "Project's data": {
            name: content for name, content in result.project.attachments.items() if name in read
        },
    }
    return [(file.name, f"{file.role.capitalize()} log", file.sha256) for file in result.inputs] + [
        (name, role, hashlib.sha256(content).hexdigest())
        for role, files in groups.items()
        for name, content in files.items()
    ]
