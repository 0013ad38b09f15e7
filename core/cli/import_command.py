"""`crosszone import`: a project from a gbXML, IDF or epJSON model."""

from argparse import Namespace

from ..messages import Voice
from ..messages.table import Table
from ..messages.units import UNIT_SYSTEMS
from ..project.files import project_text, read_file
from ..readers.models import import_model
from . import console
from .outputs import check_outputs, write

_NEXT = (
    "Wrote {file}. Its tariff, weather and equipment are placeholders: state your own, and set "
    'role = "controlled" on the zones of the pilot.'
)


def run(options: Namespace) -> None:
    check_outputs([options.output], [options.model])
    content = read_file(options.model)
    imported = import_model(content, options.model.name, options.merge_spaces, not options.keep_adiabatic)
    if options.output:
        write(options.output, project_text(imported.project).encode())
    if options.json:
        console.show_json(imported.to_dict())
        return
    voice, model = Voice("command", UNIT_SYSTEMS[options.unit_system]), imported.model
    area = voice.units.area.format
    sizes = [
        ("Spaces", f"{model.spaces:,}"),
        ("Floor", area(model.floor_area_m2)),
        ("Exterior walls", area(model.exterior_wall_area_m2)),
        ("Windows", area(model.window_area_m2)),
        ("Between spaces", area(model.interzone_area_m2)),
    ]
    blocks: list[str | Table] = [imported.project.name, Table(("In the file", "Size"), sizes, "lr")]
    for title, notices in (
        ("Read", imported.read),
        ("Assumed", imported.assumed),
        ("Left out", imported.left_out),
    ):
        blocks += (
            [f"{title}:\n" + "\n".join(f"- {voice.say(notice)}" for notice in notices)] if notices else []
        )
    if model.thermal_zones < model.spaces and not options.merge_spaces:
        blocks.append(
            f"--merge-spaces would make one zone of each of its {model.thermal_zones:,} thermal zones."
        )
    console.show(
        *blocks, _NEXT.format(file=options.output) if options.output else "Add --output to write the project."
    )
