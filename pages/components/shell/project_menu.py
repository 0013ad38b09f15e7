"""The project menu and the unit switch, on every page."""

import re

import streamlit as st

from core.messages import InputError
from core.messages.units import UNIT_SYSTEMS
from core.project import EXAMPLES, Project, example, save_project
from core.project.defaults import new_building
from core.project.links import share_link

from ..widgets import bound
from . import jobs, state, uploads
from .project_reading import read_project
from .text import input_errors_shown, plain

_CLOSINGS = "menu closings"
_WAITING = "project to open"


def project_bar() -> None:
    with st.container(key="project-bar", horizontal=True, wrap=False, vertical_alignment="center"):
        name = plain(state.project().name)
        key = f"project-menu-{state.kept(_CLOSINGS, int)}"
        menu = st.popover(name, icon=":material/folder_open:", key=key, on_change="rerun", wrap=False)
        if menu.open:
            with menu, st.container(width=560):
                _menu()
        st.segmented_control(
            "Units",
            list(UNIT_SYSTEMS),
            default=state.units().name,
            required=True,
            key="units",
            on_change=_switch_units,
            label_visibility="collapsed",
        )


def _menu() -> None:
    this, others = st.columns(2, gap="medium")
    with this:
        bound.text("Project name", "name")
        _save_button()
        upload_key = f"open-project-{state.kept(_CLOSINGS, int)}"
        st.file_uploader(
            "Open a project", ["toml", "zip"], key=upload_key, on_change=_receive, args=(upload_key,)
        )
        _share_link()
    with others, st.container(gap="xsmall"):
        st.caption("Start from")
        st.button("New empty building", icon=":material/add:", width="stretch", on_click=_start, args=(None,))
        if st.button("Import a model (gbXML, IDF, epJSON)", icon=":material/upload:", width="stretch"):
            _import_model()
        for key, title in EXAMPLES.items():
            st.button(plain(title), key=f"example-{key}", width="stretch", on_click=_start, args=(key,))
        if earlier := state.visitor().earlier:
            st.caption("Go back to")
        for position, project in enumerate(earlier):
            zones = f"{len(project.zones)} zone{'s' * (len(project.zones) != 1)}"
            untouched = project in map(example, EXAMPLES)
            st.button(
                plain(f"{project.name} ({'example' if untouched else 'yours, ' + zones})"),
                key=f"earlier-{position}",
                icon=":material/undo:",
                width="stretch",
                on_click=_replace,
                args=(project,),
            )


def _save_button() -> None:
    visitor = state.visitor()
    stem = re.sub(r"\W+", "-", visitor.project.name.replace("'", "")).strip("-").lower() or "project"
    button, logs = st.container(), visitor.logs
    if logs:
        label = f"With the {len(logs)} logs" if len(logs) > 1 else "With the log"
        logs = logs if st.checkbox(label, value=True, key="save-logs") else []
    button.download_button(
        "Save project",
        lambda: save_project(visitor.project, logs)[0],
        file_name=stem + (".zip" if visitor.project.attachments or logs else ".toml"),
        mime="application/octet-stream",
        on_click="ignore",
        key="save-project",
        type="primary",
        icon=":material/download:",
        width="stretch",
    )


def _share_link() -> None:
    project = state.project()
    left_out = f" It leaves out {', '.join(project.file_names)}." if project.file_names else ""
    with st.container(gap="xsmall", key="share-link"), input_errors_shown():
        st.caption(plain(f"Share link. It holds the whole project; no server keeps a copy.{left_out}"))
        st.code(share_link(project, st.context.url or ""), language=None)


def _switch_units() -> None:
    state.visitor().units = UNIT_SYSTEMS[st.session_state["units"]]


def _close_menu() -> None:
    """By a new key: a value set here would be lost to any rerun that the browser has already asked for."""
    state.visitor().kept[_CLOSINGS] = state.kept(_CLOSINGS, int) + 1


def _start(key: str | None) -> None:
    _replace(example(key) if key else new_building(st.context.timezone))


def _import_model() -> None:
    from ..building import importing

    importing.ask()
    _close_menu()
    st.switch_page("building.py")


def _replace(project: Project) -> None:
    state.replace(project)
    _close_menu()


def _receive(upload_key: str) -> None:
    for name, content in uploads.taken(upload_key):
        state.visitor().kept[_WAITING] = (content, name)
        _close_menu()


def open_uploaded_project() -> None:
    """The file waits until a run gets to the end of reading it."""
    visitor = state.visitor()
    if (waiting := visitor.kept.get(_WAITING)) is None:
        return
    try:
        project, logs = jobs.parsed(read_project, *waiting)
    except InputError as failure:
        visitor.message = ("error", f"Not opened. {failure}")
    else:
        state.replace(project)
        if logs:
            visitor.logs = list(logs)
            visitor.message = (
                "info",
                "The logs that were saved with this project are under Correct savings.",
            )
    visitor.kept.pop(_WAITING, None)  # A run that was cut short may have got here too.
    st.rerun()
