"""Plain data in, a checked `Project` or a readable error out."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..messages import InputError, Message, Setting, Voice
from .base import OutOfRange, tables_in
from .checks import check_project
from .schema import FORMAT, Project
from .suggest import did_you_mean

_SHOWN_ERRORS = 5
_PLAIN_TYPES = {"model_type": "a table", "dict_type": "a table", "tuple_type": "a list"}


@dataclass(frozen=True)
class _Faults:
    """Each fault's place, its cause, and whether that is only a limit."""

    faults: tuple[tuple[Any, Any, bool], ...]

    def render(self, voice: Voice) -> str:
        lines, causes = [], set()
        for place, cause, is_limit in self.faults:
            said = voice.say(cause)
            said += "" if said.endswith((".", "?", ".”")) else "."
            # One control can set the same key of every zone.
            if voice.front_end == "page" and said in causes:
                continue
            causes.add(said)
            lines.append(said if is_limit and voice.control else f"{voice.say(place)}: {said}")
        return "\n".join(lines)


def make_project(data: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> Project:
    """Check the tables of a project file. `files` holds the data files that they name."""
    _check_format(data.get("format", FORMAT))
    try:
        project = Project.model_validate(data)
    except ValidationError as failure:
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        errors = sorted(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        causes = [error for error in errors if not _follows_from_another(error, errors)]
        faults = tuple(_fault(error, data) for error in causes[:_SHOWN_ERRORS])
        raise InputError(_Faults(faults), id="bad_project") from None
    check_project(project)
    return project.with_attachments(files or {})


def _check_format(version: object) -> None:
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"format = {version} is newer than this Crosszone, which reads format {FORMAT}. Upgrade "
            "Crosszone."
        )
    if type(version) is not int or version != FORMAT:
        raise InputError(f"format = {version!r:.40} is not a project format. Write format = {FORMAT}.")


def _follows_from_another(error: ErrorDetails, errors: list[ErrorDetails]) -> bool:
    depth = len(error["loc"])
    inside = any(len(other["loc"]) > depth and other["loc"][:depth] == error["loc"] for other in errors[:50])
    return error["type"] == "too_short" and inside


def _fault(error: ErrorDetails, data: Mapping[str, Any]) -> tuple[Any, Any, bool]:
    path = [part for part in error["loc"] if not str(part).startswith(("<", "["))]
    cause = _cause(error, path)
    is_limit = isinstance(cause, OutOfRange) or getattr(cause, "id", "") == "out_of_range"
    return _place(path, data), cause, is_limit


def _cause(error: ErrorDetails, path: list[int | str]) -> Any:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "extra_forbidden":
        known = _keys_beside(path)
        return "unknown key." + (
            did_you_mean(str(path[-1]), known) or f" The keys here are {', '.join(known)}."
        )
    if kind == "missing":
        return "missing. Add it."
    if kind == "value_error":
        return context["error"] if isinstance(context["error"], InputError) else str(context["error"])
    wanted = f"should be {_PLAIN_TYPES[kind]}" if kind in _PLAIN_TYPES else error["msg"]
    wanted = wanted.removeprefix("Input ").replace("Tuple", "list").replace(" after validation", "")
    said = f"{error['input']!r:.60} is not allowed; it {wanted.removeprefix('list ')}."
    return OutOfRange(said, context.get("ge"), context.get("le")) if {"ge", "le"} & {*context} else said


def _place(path: list[int | str], data: Mapping[str, Any]) -> Any:
    """The key's path, with a zone called by its name."""
    words = [f"[{part + 1}]" if isinstance(part, int) else f".{part:.80}" for part in path]
    if len(path) > 1 and path[0] == "zones":
        zone = data["zones"][path[1]]
        if isinstance(zone, Mapping) and isinstance(zone.get("name"), str) and zone["name"].strip():
            key = Setting.of("".join(words[2:]).lstrip("."))
            return Message('Zone "{name:.120}"' + ", {key}" * bool(key.key), name=zone["name"], key=key)
    whole = "".join(words).lstrip(".") or "project"
    # On a page, "surfaces[1].area_m2" is "area of surface 1".
    if row := re.fullmatch(r"(\w+?)s\[(\d+)\]\.(.+)", whole):
        return Setting(
            whole, f"{Setting.of(row[3]).label} of {Setting.of(row[1]).label} {row[2]}".capitalize()
        )
    return Setting.of(whole)


def _keys_beside(path: list[int | str]) -> list[str]:
    table: type[BaseModel] = Project
    for part in path[:-1]:
        if field := table.model_fields.get(str(part)):
            table = next(tables_in(field.annotation), table)
    return list(table.model_fields)
