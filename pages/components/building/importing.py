"""The dialog that imports a building model. Nothing changes until its last button."""

from typing import TYPE_CHECKING

import streamlit as st

from core.figures.building_3d import by_role
from core.messages import InputError
from core.messages.table import Table
from core.project import EXAMPLES, edited, example
from core.project.defaults import new_building
from core.project.edits.models import lay_model
from core.report.import_findings import account, areas

from ..shell import jobs, state
from ..shell.text import input_errors_shown, plain, worded
from ..widgets import display
from ..widgets.charts import chart
from . import dialogs

if TYPE_CHECKING:
    from core.readers.models import Imported

_NEXT = "Imported. Press Controlled and click the pilot's zones, then check the weather and tariff."
_FLOORS_HELP = "Models often let no heat cross the floors between storeys, which hides a pilot's error."


def ask() -> None:
    dialogs.ask("Import a model", _dialog)


def _dialog() -> None:
    from core.readers.models import MAX_MODEL_BYTES, SUFFIXES

    upload = st.file_uploader(
        "A model: gbXML, IDF or epJSON", SUFFIXES, max_upload_size=MAX_MODEL_BYTES // 10**6
    )
    if upload is None:
        st.caption("Revit and most energy modelling tools export one of these. You see what it holds first.")
        return
    with input_errors_shown():
        summary = st.container(gap=None)
        imported = _with_options(upload.getvalue(), upload.name)
        current = state.project()
        keep = current not in map(example, EXAMPLES) and st.checkbox(
            plain(f'Keep the weather, tariff, equipment and control of "{current.name}"'), True
        )
        clicked = st.button(f"Import {len(imported.project.zones):,} zones", type="primary")
        for title, notices in account(imported).items():
            st.markdown("\n".join([f"**{title}**", *(f"- {worded(notice)}" for notice in notices)]))
        with summary:
            model = imported.model
            sizes = {"Spaces in the file": f"{model.spaces:,}", **areas(model, state.units())}
            display.table(Table(list(sizes), [list(sizes.values())], "rrrrr"))
            picture = by_role(imported.project, state.units(), height=230)
            chart(picture, "model", alt="The model in 3-D")
        if clicked:
            base = current if keep else new_building(st.context.timezone)
            state.open_project(edited(base, lay_model(base, imported.tables)))
            dialogs.close(_NEXT)


def _with_options(content: bytes, name: str) -> "Imported":
    from core.readers.models import import_model

    try:
        merge, first = False, jobs.parsed(import_model, content, name, False, True)
    except InputError as failure:
        if failure.id != "too_many_spaces":
            raise
        merge, first = True, jobs.parsed(import_model, content, name, True, True)
    model, join = first.model, True
    if model.thermal_zones < model.spaces:
        label = f"Merge the {model.spaces:,} spaces into their {model.thermal_zones:,} thermal zones"
        merge = st.checkbox(label, merge, disabled=merge, help="Spaces on one thermostat become one zone.")
    if any(notice.id == "floors_joined" for notice in first.assumed):
        join = st.checkbox("Join the floors between storeys", True, help=_FLOORS_HELP)
    return jobs.parsed(import_model, content, name, merge, join)
