"""Uploading the project's weather, price, emissions and tariff files.

A file waits outside the project until it can be read and covers the period, so a bad one breaks nothing.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath
from typing import Any

import streamlit as st

from core.conditions.steps import check_size
from core.conditions.timeline import timeline_of
from core.messages import InputError, Message
from core.project import Project, edited
from core.project.base import named_files
from core.project.cities import CITIES
from core.project.edits.apply import value_at
from core.project.edits.period import period_within
from core.project.read_options import ReadOptions

from ..shell import jobs, state
from ..shell.text import plain, show_message
from ..shell.uploads import taken
from ..widgets.binding import Changes
from ..widgets.read_options import Options, read_option, read_options


@dataclass(frozen=True)
class Slot:
    """A place in the project for a data file."""

    label: str
    help: str
    path: str
    """Of the file's name. Its read options, if it has any, stand beside it."""
    fields: tuple[str, ...]
    """The read options to offer."""
    changes: Callable[[Project, str, Options], Changes]
    """What makes the project use a file of this name."""
    reading: Callable[[Project], tuple[Any, ...]]
    """The reader of the file in a project that uses it, and its arguments after the content and name."""

    def read(self, project: Project) -> Any:
        """In a worker, so call it from the page and not from a callback."""
        name, (reader, *arguments) = value_at(project, self.path), self.reading(project)
        return jobs.parsed(reader, project.attachment(name), name, *arguments)

    def in_use(self) -> Any:
        """The project's file as read. None without one that can be: the plots then say why."""
        with suppress(InputError):
            return self.read(state.project()) if value_at(state.project(), self.path) else None
        return None


@dataclass(frozen=True)
class _File:
    name: str
    content: bytes
    options: Options


@dataclass
class _Waiting:
    file: _File | None = None
    uploads: int = 0

    def clear(self) -> None:
        self.file, self.uploads = None, self.uploads + 1


def data_file(slot: Slot) -> None:
    """An uploader, the reader's questions, and the overrides for the file in use."""
    key = f"file-{slot.path}-{state.token()}"
    waiting = state.kept(key, _Waiting, per_project=True)
    upload_key = f"{key}-{waiting.uploads}"

    def uploaded() -> None:
        for name, content in taken(upload_key):
            waiting.file = _named(slot, name, content)
            waiting.uploads += 1

    st.file_uploader(slot.label, key=upload_key, on_change=uploaded, help=slot.help)
    file = waiting.file or _in_use(slot)
    if file is None:
        if (name := value_at(state.project(), slot.path)) and name not in CITIES:
            sentence = 'The project names "{name}", which did not come with it. Upload it here.'
            show_message("warning", Message(sentence, name=name))
        return

    def restate(options: Options) -> None:
        waiting.file = replace(file, options=options)

    if waiting.file:
        _try(slot, file, waiting, restate)
    if slot.fields:
        with st.expander(plain(f"How {file.name} is read"), key=f"{key}-options"):
            read_options(key, slot.fields, file.options, restate)


def check_period(project: Project, files: Iterable[Any]) -> None:
    """Raises `InputError` if the period is past the limits on size, or outside any of these files as read."""
    if project.period:
        check_size(
            project.period.steps, max(len(project.zones), 1), "Shorten the period or lengthen the step."
        )
        times = timeline_of(project.period, project.timezone).times[:-1]
        for file in files:
            if hasattr(file, "span"):
                file.sample(times)


def _named(slot: Slot, name: str, content: bytes) -> _File:
    project = state.project()
    present = value_at(project, slot.path)
    # A kept case goes on using the file that it had.
    kept = {file for case in project.cases for file in named_files(case).values()}
    if present and PureWindowsPath(present).name == name and present not in (*kept, *CITIES):
        return _File(present, content, _options(slot))
    while name in (*project.file_names, *CITIES):
        name = f"another {name}"
    return _File(name, content, {})


def _in_use(slot: Slot) -> _File | None:
    name, files = value_at(state.project(), slot.path), state.project().attachments
    return _File(name, files[name], _options(slot)) if name in files else None


def _options(slot: Slot) -> Options:
    table = value_at(state.project(), slot.path.rpartition(".")[0])
    return (
        table.model_dump(include=set(ReadOptions.model_fields), exclude_defaults=True) if slot.fields else {}
    )


def _try(slot: Slot, file: _File, waiting: _Waiting, restate: Callable[[Options], None]) -> None:
    from core.readers import AmbiguousInput

    project, files, data = state.project(), {file.name: file.content}, None
    changes = dict(slot.changes(project, file.name, file.options))

    def use(more: Changes) -> None:
        if state.change(changes | dict(more), files):
            waiting.clear()

    try:
        data = slot.read(edited(project, changes, files))
        if currency := getattr(data, "currency", None):
            changes["tariff.currency"] = currency
        check_period(project, [data])
    except AmbiguousInput as question:
        show_message("info", question.cause)
        read_option(f"question-{slot.path}", question.field, file.options, restate, question.choices)
    except InputError as failure:
        show_message("error", Message("Not used yet. {cause}", cause=failure))
    else:
        use({})
        return
    with st.container(horizontal=True):
        if span := getattr(data, "span", None):
            moved = period_within(project, span)
            st.button("Move the period to the file", key=f"move-{slot.path}", on_click=use, args=(moved,))
        st.button("Cancel", key=f"cancel-{slot.path}", on_click=waiting.clear)
