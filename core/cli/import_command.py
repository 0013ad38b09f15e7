"""`crosszone import`: a project from a gbXML, IDF or epJSON model."""

from argparse import Namespace

from ..messages import InputError, Voice
from ..messages.table import Table
from ..messages.units import UNIT_SYSTEMS
from ..project.files import read_file
from ..readers.models import import_model
from ..report.import_findings import account, areas
from . import console
from .outputs import check_outputs, write_project

_NEXT = (
    "Wrote {file}. Its tariff, weather and equipment are placeholders: state your own, and set "
    'role = "controlled" on the zones of the pilot.'
)


def run(options: Namespace) -> None:
    check_outputs([options.output], [options.model])
    if options.output and options.output.is_file() and not options.overwrite:
        raise InputError(
            "{path}: exists, and its edits would be lost. Give another file name, or add --overwrite.",
            id="output_exists",
            path=options.output,
        )
    content = read_file(options.model)
    imported = import_model(content, options.model.name, options.merge_spaces, not options.keep_adiabatic)
    if options.output:
        write_project(options.output, imported.project)
    if options.json:
        console.show_json(imported.to_dict())
        return
    voice, model = Voice("command", UNIT_SYSTEMS[options.unit_system]), imported.model
    sizes = [("Spaces", f"{model.spaces:,}"), *areas(model, voice.units).items()]
    blocks: list[str | Table] = [imported.project.name, Table(("In the file", "Size"), sizes, "lr")]
    for title, notices in account(imported).items():
        blocks.append("\n".join([f"{title}:", *(f"- {voice.say(notice)}" for notice in notices)]))
    if model.thermal_zones < model.spaces and not options.merge_spaces:
        blocks.append(
            f"--merge-spaces would make one zone of each of its {model.thermal_zones:,} thermal zones."
        )
    console.show(
        *blocks, _NEXT.format(file=options.output) if options.output else "Add --output to write the project."
    )
