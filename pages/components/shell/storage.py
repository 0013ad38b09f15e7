"""The server's side of keeping work in the visitor's browser, and of opening it from there or from a link."""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import streamlit as st

from core.messages import InputError
from core.messages.units import SI, UNIT_SYSTEMS
from core.project import ASSETS
from core.project.files import data_files
from core.project.links import open_link

from ..widgets.scripts import linked_modules
from . import state
from .history import History, Step, Work
from .records import MAX_STORED_BYTES, Record, Records, packed_file, unpacked_files

STORED_STEPS = 20
"""Of undo, and of redo, that outlive a refresh."""
_STEP_CHARACTERS = 50_000
"""They travel with every rerun, so a large project keeps fewer."""
_MAX_INHERITED = 20

_KEY = "browser-storage"
_component = st.components.v2.component("storage", js=linked_modules(ASSETS / "storage"))
_shelf = st.components.v2.component(
    "shelf",
    css=(ASSETS / "storage" / "list.css").read_text(encoding="utf-8"),
    js=linked_modules(ASSETS / "storage", "list.js"),
)


@dataclass
class _Storage:
    session: str = field(default_factory=secrets.token_hex)
    restored: bool = False
    records: Records = field(default_factory=Records)
    inherited: list[Record] = field(default_factory=list)
    """What a version without the shelf kept, to be put on it."""
    warned: str | None = None


def keep_in_browser() -> bool:
    """Store the visitor's work. False while the browser has yet to say what it holds."""
    storage = _storage()
    sent = st.session_state.get(_KEY) or {}
    if not storage.restored and isinstance(arrival := sent.get("arrival"), dict):
        _restore(arrival, storage)
        _open_link(arrival.get("link"))
        storage.restored = True
    _open_link(sent.get("link"))

    data: dict[str, Any] = {"session": storage.session}
    if storage.restored:
        data |= _to_store(storage, sent.get("status") or {})
    events = {f"on_{event}_change": _no_callback for event in ("arrival", "link", "reconnected", "status")}
    _component(key=_KEY, data=data, **events)  # type: ignore[arg-type]
    return storage.restored


def shelf(on_open: Any) -> None:
    """The visitor's projects. The browser lists them, and sends only the one that is chosen."""

    def chosen() -> None:
        if isinstance(entry := st.session_state["shelf"].get("open"), dict):
            _open_stored(entry, unpacked_files(entry["contents"]), _storage().records)
            on_open()

    _shelf(key="shelf", data={"token": state.visitor().own.token}, on_open_change=chosen)


def _storage() -> _Storage:
    return state.kept("storage", _Storage)


def _no_callback() -> None:
    """Streamlit passes on only the events that have a callback."""


def _to_store(storage: _Storage, status: Mapping[str, Any]) -> dict[str, Any]:
    own, records = state.visitor().own, storage.records
    history = own.history
    present, past, future = history.present, history.past[-STORED_STEPS:], history.future[-STORED_STEPS:]
    records.keep_only([present, *(step.work for step in (*past, *future))])
    record = records.of(present)
    sizes = accumulate(map(len, present.contents))
    wanted = {
        records.digests[content]: packed_file(content) if size <= MAX_STORED_BYTES else None
        for content, size in zip(present.contents, sizes, strict=True)
        if records.digests[content] in status.get("wanted", ())
    }
    lost = _unstored(record, status)
    own.stored = not lost and not wanted
    if lost and lost != storage.warned:
        remedy = "Save the project, or make room by deleting from the shelf in the project menu."
        message = f"This browser cannot store {lost}, so a refresh would lose it. {remedy}"
        state.visitor().message = ("warning", message)
    storage.warned = lost
    work = {
        "token": own.token,
        "drawn": own.drawn,
        "units": state.units().name,
        "present": record,
        "past": _steps(past, records),
        "future": _steps(future, records),
    }
    return {"work": work, "contents": wanted, "inherited": storage.inherited}


def _steps(steps: Sequence[Step], records: Records) -> list[Record]:
    """The nearest first."""
    stored, room = [], _STEP_CHARACTERS
    for step in reversed(steps):
        if room < 0:
            break
        stored.append(records.of(step.work) | {"change": step.change})
        room -= len(stored[-1]["packed"])
    return stored


def _unstored(record: Record, status: Mapping[str, Any]) -> str:
    files = record["files"] | {log["name"]: log["digest"] for log in record["logs"]}
    unstored = [name for name, digest in files.items() if digest in status.get("unstored", ())]
    return "your work" if status.get("failed") else ", ".join(unstored)


def _restore(arrival: Mapping[str, Any], storage: _Storage) -> None:
    units = st.query_params.pop("units", None) or arrival.get("units")
    state.visitor().units = UNIT_SYSTEMS.get(str(units), SI)
    for record in arrival["inherited"][:_MAX_INHERITED]:
        with suppress(InputError):
            work, _ = storage.records.read(record, {})
            # The files stay in the browser, under the same digests.
            files = {"files": record["files"], "logs": record["logs"]}
            facts = storage.records.of(work)
            storage.inherited.append(facts | files | {"untouched": facts["untouched"] and not record["logs"]})
    if arrival.get("present"):
        _open_stored(arrival, unpacked_files(arrival["contents"]), storage.records)


def _open_stored(stored: Mapping[str, Any], contents: Mapping[str, bytes], records: Records) -> None:
    """A tab's own work comes with its history. An entry of the shelf has only a present."""

    def steps(side: str) -> list[Step]:
        whole: list[Step] = []
        with suppress(InputError):
            for record in stored.get(side, ())[:STORED_STEPS]:
                work, missing = records.read(record, contents)
                if missing:
                    break
                whole.insert(0, Step(work, str(record.get("change"))))
        return whole

    visitor = state.visitor()
    try:
        present, lost = records.read(stored["present"], contents)
    except InputError as failure:
        visitor.message = ("warning", str(failure))
        return
    document = state.Document(History(present, steps("past"), steps("future")))
    if isinstance(stored.get("token"), str) and isinstance(stored.get("drawn"), int):
        # The editor may hold edits that were drawn while the server was out of reach.
        document.token, document.drawn = stored["token"], stored["drawn"]
    state.open_document(document)
    if lost:
        visitor.message = ("warning", f"This browser no longer has {', '.join(lost)}. Upload that again.")


def _open_link(link: Any) -> None:
    if not isinstance(link, str):
        return
    visitor = state.visitor()
    try:
        project = open_link(link)
    except InputError as failure:
        visitor.message = ("error", str(failure))
        return
    message = f'Opened "{project.name}" from a link.'
    if not state.is_untouched(visitor.own.history.present):
        message += " What you had open before is on the shelf, in the project menu."
    if names := dict.fromkeys(data_files(project).values()):
        message += f" Links carry no data files, so upload {', '.join(names)} again."
    state.open_document(state.Document(History(Work(project))))
    visitor.message = ("info", message)
