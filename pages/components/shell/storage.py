"""The server's side of keeping work in the visitor's browser, and of opening share links."""

import base64
import hashlib
import secrets
import zlib
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import streamlit as st

from core.messages import InputError
from core.messages.units import SI, UNIT_SYSTEMS
from core.project import ASSETS, Project
from core.project.files import LogFile, data_files
from core.project.links import open_link, pack, unpack

from . import state

MAX_STORED_BYTES = 100_000_000
"""Of data files and logs together. They all travel to the server in one message after a refresh."""

_KEY = "browser-storage"
_component = st.components.v2.component("storage", js=(ASSETS / "storage.js").read_text(encoding="utf-8"))


@dataclass
class _Storage:
    session: str = field(default_factory=secrets.token_hex)
    restored: bool = False
    links_opened: int = 0
    records: list[tuple[Project, dict[str, Any]]] = field(default_factory=list)
    digests: dict[bytes, str] = field(default_factory=dict)
    warned: str | None = None


def keep_in_browser() -> bool:
    """Store the visitor's work. False while the browser has yet to say what it holds."""
    storage = state.kept("storage", _Storage)
    sent = st.session_state.get(_KEY) or {}
    if not storage.restored and isinstance(arrival := sent.get("arrival"), dict):
        _restore(arrival)
        _open(arrival.get("link"), storage)
        storage.restored = True
    _open(sent.get("link"), storage)

    data: dict[str, Any] = {"session": storage.session}
    if storage.restored:
        status = sent.get("status") or {}
        projects = _records(storage)
        logs = [
            {"name": log.name, "role": log.role, "digest": storage.digests[log.content]}
            for log in state.visitor().logs
        ]
        sizes = accumulate(map(len, storage.digests))
        data |= {
            "work": {"units": state.units().name, "projects": projects, "logs": logs},
            "contents": {
                digest: _packed_file(content) if size <= MAX_STORED_BYTES else None
                for (content, digest), size in zip(storage.digests.items(), sizes, strict=True)
                if digest in status.get("wanted", ())
            },
            "links_opened": storage.links_opened,
        }
        _warn_if_unstored(status, storage)
    events = {f"on_{event}_change": _no_callback for event in ("arrival", "link", "reconnected", "status")}
    _component(key=_KEY, data=data, **events)  # type: ignore[arg-type]
    return storage.restored


def _no_callback() -> None:
    """Streamlit passes on only the events that have a callback."""


def _records(storage: _Storage) -> list[dict[str, Any]]:
    """The current project and the earlier ones. Each is packed, and each file hashed, only once."""
    projects = [state.project(), *state.visitor().earlier]
    current, *earlier = (list(project.attachments.values()) for project in projects)
    storage.digests = {
        content: storage.digests.get(content) or hashlib.sha256(content).hexdigest()
        for group in (current, [log.content for log in state.visitor().logs], *earlier)
        for content in group
    }
    known = {id(project): record for project, record in storage.records}
    storage.records = [
        (project, known.get(id(project)) or _record(project, storage.digests)) for project in projects
    ]
    return [record for _, record in storage.records]


def _record(project: Project, digests: dict[bytes, str]) -> dict[str, Any]:
    files = {name: digests[content] for name, content in project.attachments.items()}
    return {"packed": pack(project), "files": files}


def _packed_file(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 1)).decode()


def _unpacked_files(contents: dict[str, Any]) -> dict[str, bytes]:
    """By digest: those that are whole and within the limit."""
    files, room = {}, 2 * MAX_STORED_BYTES
    for digest, packed in contents.items():
        inflater = zlib.decompressobj()
        try:
            content = inflater.decompress(base64.b64decode(packed), room + 1)
        except (TypeError, ValueError, zlib.error):
            continue
        room -= len(content)
        if room < 0:
            break
        if inflater.eof:
            files[digest] = content
    return files


def _restore(arrival: dict[str, Any]) -> None:
    visitor = state.visitor()
    visitor.units = UNIT_SYSTEMS.get(str(arrival.get("units")), SI)
    contents = _unpacked_files(arrival["contents"])
    logs = [
        LogFile(str(log["name"]), contents.get(log["digest"], b""), log["role"]) for log in arrival["logs"]
    ]
    visitor.logs = [log for log in logs if log.content]
    if lost := [log.name for log in logs if not log.content]:
        visitor.message = ("warning", f"This browser no longer has {', '.join(lost)}. Upload that again.")
    projects: list[Project] = []
    for position, record in enumerate(arrival["projects"][: state.MAX_EARLIER + 2]):
        try:
            project = unpack(record["packed"])
            digests = {name: record["files"].get(name) for name in project.file_names}
            files = {name: contents[key] for name, key in digests.items() if key in contents}
        except (InputError, AttributeError, KeyError, TypeError):
            if position == 0:
                visitor.message = (
                    "warning",
                    "The work kept in this browser is unreadable. Open a saved copy.",
                )
            continue
        project = project.with_attachments(files)
        if project not in projects:
            projects.append(project)
    if projects:
        visitor.project, visitor.earlier = projects[0], projects[1 : state.MAX_EARLIER + 1]


def _open(link: Any, storage: _Storage) -> None:
    if not isinstance(link, str):
        return
    visitor = state.visitor()
    try:
        project = open_link(link)
    except InputError as failure:
        visitor.message = ("error", str(failure))
        return
    state.replace(project)
    storage.links_opened += 1
    message = f'Opened "{project.name}" from a link. What you had open before is in the project menu.'
    if names := dict.fromkeys(data_files(project).values()):
        message += f" Links carry no data files, so upload {', '.join(names)} again."
    visitor.message = ("info", message)


def _warn_if_unstored(status: dict[str, Any], storage: _Storage) -> None:
    logs = {log.name: storage.digests[log.content] for log in state.visitor().logs}
    files = storage.records[0][1]["files"] | logs
    unstored = [name for name, digest in files.items() if digest in status.get("unstored", ())]
    lost = "your work" if status.get("failed") else ", ".join(unstored)
    if lost and lost != storage.warned:
        state.visitor().message = (
            "warning",
            f"This browser cannot store {lost}, so a refresh would lose it. Save the project to keep it.",
        )
    storage.warned = lost
