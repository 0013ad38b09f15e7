"""The project menu, Undo and Redo, and the unit switch, on every page."""

import re
import secrets
from typing import Literal

import streamlit as st

from core.messages import InputError
from core.messages.units import UNIT_SYSTEMS
from core.project import EXAMPLES, example, save_project
from core.project.defaults import new_building

from ..widgets import bound
from ..widgets.scripts import run_once
from . import jobs, state, storage, uploads
from .project_reading import read_project
from .sharing import share_button
from .text import plain

_CLOSINGS = "menu closings"
_WAITING = "project to open"
_LABEL = "menu label"
_DOWNLOAD = "download"
_TRAVELLED = "travelled"
_CLICK_DOWNLOAD = """
const press = (tries) => {
  const button = document.querySelector(".st-key-%s button");
  if (button) button.click();
  else if (tries) setTimeout(press, 50, tries - 1);
};
press(200);
"""


def project_bar(page: str) -> None:
    with st.container(
        key="project-bar", horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"
    ):
        _history_button("undo", "Undone")
        _history_button("redo", "Redone")
        key, kept = f"project-menu-{state.kept(_CLOSINGS, int)}", state.visitor().kept
        if not st.session_state.get(key):
            kept[_LABEL] = plain(state.project().name)  # A new label would close the menu under a click.
        menu = st.popover(
            kept.get(_LABEL, "Project"), icon=":material/folder_open:", key=key, on_change="rerun", wrap=False
        )
        if menu.open:
            with menu, st.container(width=620):
                _menu(page)
        st.segmented_control(
            "Units",
            list(UNIT_SYSTEMS),
            default=state.units().name,
            required=True,
            key="units",
            on_change=_switch_units,
            label_visibility="collapsed",
        )
        # A touch screen shows no tooltip, and the change may lie on another page.
        if words := state.visitor().kept.pop(_TRAVELLED, None):
            st.toast(plain(words))


def _history_button(direction: Literal["undo", "redo"], done: str) -> None:
    def travel() -> None:
        if change := state.travel(direction):
            state.visitor().kept[_TRAVELLED] = f"{done}: {change}."

    history = state.visitor().document.history
    steps = history.past if direction == "undo" else history.future
    words = plain(f"{direction.title()} {steps[-1].change}" if steps else f"Nothing to {direction}")
    icon = f":material/{direction}:"
    st.button(words, direction, words, travel, type="tertiary", icon=icon, disabled=not steps)


def _menu(page: str) -> None:
    visitor = state.visitor()
    this, others = st.columns(2, gap="medium")
    with this:
        if visitor.document.sample:
            st.markdown(
                plain(f'A sample is open. Your project is "{visitor.own.history.present.project.name}".')
            )
        else:
            bound.text("Project name", "name")
        _save_button()
        if not visitor.document.sample:
            share_button(page)
            st.caption("To set homework on this project, go to Lesson, then Homework.")
        upload_key = f"open-project-{state.kept(_CLOSINGS, int)}"
        st.file_uploader(
            "Open a project", ["toml", "zip"], key=upload_key, on_change=_receive, args=(upload_key,)
        )
        st.markdown("[Manual](manual/README.md#manual) · [Glossary](manual/docs/glossary.md)")
    with others, st.container(gap="xsmall"):
        st.caption("Your projects")
        if unstored := visitor.unstored:
            label = f'Back to "{unstored.history.present.project.name}", which this browser could not store'
            st.button(plain(label), icon=":material/warning:", on_click=_reopen, args=(unstored,))
        storage.shelf(on_open=_close_menu)
        st.caption("Start from")
        st.button("New empty building", icon=":material/add:", width="stretch", on_click=_start, args=(None,))
        if st.button("Import a model (gbXML, IDF, epJSON)", icon=":material/upload:", width="stretch"):
            _import_model()
        for key, title in EXAMPLES.items():
            st.button(plain(title), key=f"example-{key}", width="stretch", on_click=_start, args=(key,))


def _save_button() -> None:
    """A download's name is fixed when it is drawn. A rerun comes first, to take in a name just typed."""
    work = state.visitor().own.history.present
    project, logs = work.project, work.logs
    clicked = st.button("Save project", type="primary", icon=":material/download:", width="stretch")
    if logs:
        label = f"With the {len(logs)} logs" if len(logs) > 1 else "With the log"
        logs = logs if st.checkbox(label, value=True, **state.remembered("save-logs")) else ()
    kept = state.visitor().kept
    if clicked:
        kept[_DOWNLOAD] = f"download-{secrets.token_hex(4)}"
    if key := kept.get(_DOWNLOAD):
        stem = re.sub(r"\W+", "-", project.name.replace("'", "")).strip("-").lower() or "project"
        st.container(key="unseen-download").download_button(
            "Download",
            lambda: save_project(project, logs)[0],
            file_name=stem + (".zip" if project.attachments or logs else ".toml"),
            mime="application/octet-stream",
            on_click="ignore",
            key=key,
        )
        run_once(_CLICK_DOWNLOAD % key, key)


def _switch_units() -> None:
    state.visitor().units = UNIT_SYSTEMS[st.session_state["units"]]


def _close_menu() -> None:
    """By a new key: a value set here would be lost to any rerun that the browser has already asked for."""
    state.visitor().kept[_CLOSINGS] = state.kept(_CLOSINGS, int) + 1


def _start(key: str | None) -> None:
    state.open_project(example(key) if key else new_building(st.context.timezone))
    _close_menu()


def _import_model() -> None:
    from ..building import importing

    state.leave_sample()
    importing.ask()
    _close_menu()
    st.switch_page("building.py")


def _reopen(document: state.Document) -> None:
    state.open_document(document)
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
        project, logs, damaged = jobs.parsed(read_project, *waiting)
    except InputError as failure:
        visitor.message = ("error", f"Not opened. {failure}")
    else:
        state.open_project(project, logs)
        if damaged:
            storeys = " and ".join(damaged)
            message = f"The traced plan ({storeys}) is damaged, and was left out. Trace it again."
            visitor.message = ("warning", message)
        elif logs:
            visitor.message = (
                "info",
                "The logs that were saved with this project are under Correct savings.",
            )
    visitor.kept.pop(_WAITING, None)  # A run that was cut short may have got here too.
    st.rerun()
