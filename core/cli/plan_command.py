"""`crosszone plan`: which zones to pilot."""

from argparse import Namespace
from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from ..figures.claim import claim_basis, claim_in_words, questions_table
from ..figures.planning import ranking_table
from ..figures.verdict import ratio_text
from ..messages import InputError, Notice, Voice, listed
from ..messages.table import Table
from ..messages.units import PERCENT, UNIT_SYSTEMS, Units
from ..planning.claim import check_claim
from ..planning.planner import Pilot, PilotPlan, describe_pilot, plan
from ..project import Project, edited, load_project, with_controlled
from . import console
from .notices import naming, warn
from .outputs import check_outputs, project_files, write, write_project

_SETS_SHOWN = 10


def run(options: Namespace) -> None:
    project, units = load_project(options.project), UNIT_SYSTEMS[options.unit_system]
    outputs = options.csv, options.ics, options.save_project
    check_outputs(outputs, project_files(options, project))
    with naming(options.project):
        result = plan(project)
    fields, blocks = result.to_dict(), _ranking(result, units)
    warnings = result.warnings
    if options.claimed_percent is not None:
        with naming(options.project):
            claim = check_claim(project, options.claimed_percent)
        warnings += claim.warnings
        fields = replace(result, warnings=warnings).to_dict() | {"claim": claim.to_dict()}
        blocks[:0] = [f"{claim_in_words(claim)} {claim_basis(claim)}", questions_table(claim)]
    if options.size is not None:
        if not 1 <= options.size <= len(result.best_sets):
            raise InputError(
                "--size {size}: give a number from 1 to {most}, the zones with heating or cooling in {file}.",
                size=options.size,
                most=len(result.best_sets),
                file=options.project.name,
            )
        best = result.best_sets[options.size - 1]
        pilot = describe_pilot(project, best.zones)
        fields["pilot"] = asdict(pilot) | {"exact": best.exact}
        blocks += _pilot(pilot, best.exact)
        project = with_controlled(project, best.zones)
    warn(warnings, units)
    if options.trial or any(
        one is not None for one in (options.start, options.weeks, options.seed, *outputs)
    ):
        fields["trial"], more = _trial(project, options, result.warnings)
        blocks += more
    if options.json:
        console.show_json(fields)
    else:
        console.show(project.name, *blocks)


def _error(ratio: float | None) -> str:
    return ratio_text(ratio).lower()


def _ranking(result: PilotPlan, units: Units) -> list[str | Table]:
    sets = [
        (
            str(len(best.zones)),
            _error(best.relative_error),
            "exact" if best.exact else "search",
            ", ".join(best.zones),
        )
        for best in result.best_sets[:_SETS_SHOWN]
    ]
    return [
        "The error is how far a pilot's own savings overstate the building's, when prices change slowly.",
        ranking_table(result, units),
        Table(("Size", "Error", "Found by", "Best set"), sets, "rr"),
    ]


def _pilot(pilot: Pilot, exact: bool) -> list[str | Table]:
    size = len(pilot.zones)
    sentence = (
        f"The best pilot of {size} zone{'s' * (size > 1)}{'' if exact else ' that a search found'} is "
        f"{listed(pilot.zones, size)}. Its error is {_error(pilot.relative_error)}. "
        "Each of its zones needs a sensor."
    )
    need = {True: "needed", False: "optional"}
    rows = [(n.name, PERCENT.format(n.share), need[n.needs_sensor], n.reason) for n in pilot.neighbours]
    return [sentence, Table(("Neighbour", "Share", "Sensor", "Why"), rows, "lr")] if rows else [sentence]


def _trial(
    project: Project, options: Namespace, told: Collection[Notice]
) -> tuple[dict[str, Any], list[str | Table]]:
    """Writes the files asked for, and returns the JSON fields and the text. `told` was already warned of."""
    # Imported late: these load the whole correction.
    from ..figures import trial as figures
    from ..planning.trial.design import plan_trial
    from ..planning.trial.files import calendar_csv, calendar_ics

    units = UNIT_SYSTEMS[options.unit_system]
    with naming(options.project), console.progress_shown() as progress:
        trial = plan_trial(project, options.start, options.weeks, options.seed or 0, progress)
    warn((notice for notice in trial.warnings if notice not in told), units)
    if options.csv:
        write(options.csv, calendar_csv(trial))
    if options.ics:
        write(options.ics, calendar_ics(trial, project.name))
    if options.save_project:
        write_project(options.save_project, edited(project, {"correction.off_days": trial.calendar.off_days}))
    return trial.to_dict(), [
        f"A trial of {listed(trial.zones)}. {figures.trial_in_words(trial)} The chance that this interval "
        f"excludes zero is {figures.chance_text(trial)}. The building settles in "
        f"{trial.settling_hours:.0f} h, so blocks last at least {trial.block_days} days.",
        figures.block_table(trial.calendar),
        figures.instrument_table(trial),
        f"{Voice('command', units).say(figures.basis_in_words())} {figures.meter_alone_in_words(trial)}",
    ]
