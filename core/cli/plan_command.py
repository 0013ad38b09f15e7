"""`crosszone plan`: which zones to pilot."""

from argparse import Namespace
from dataclasses import asdict

from ..figures.planning import ranking_table
from ..messages import InputError, listed
from ..messages.table import Table
from ..messages.units import PERCENT, UNIT_SYSTEMS, Units
from ..planning.planner import Pilot, PilotPlan, describe_pilot, plan
from ..project import load_project
from . import console
from .rewriting import naming, warn

_SETS_SHOWN = 10


def run(options: Namespace) -> None:
    project, units = load_project(options.project), UNIT_SYSTEMS[options.unit_system]
    with naming(options.project):
        result = plan(project)
    fields, blocks = result.to_dict(), _ranking(result, units)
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
    warn(result.warnings, units)
    if options.json:
        console.show_json(fields)
    else:
        console.show(project.name, *blocks)


def _error(ratio: float | None) -> str:
    return "unbounded" if ratio is None else PERCENT.format(ratio)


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
