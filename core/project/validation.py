"""Plain data in, a checked `Project` or a readable error out."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..messages import InputError
from .checks import check_project
from .schema import FORMAT, Project
from .suggest import did_you_mean

_SHOWN_ERRORS = 5
_PLAIN_TYPES = {"model_type": "a table", "dict_type": "a table", "tuple_type": "a list"}


def make_project(data: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> Project:
    """Check the tables of a project file. `files` holds the data files that they name."""
    _check_format(data.get("format", FORMAT))
    try:
        project = Project.model_validate(data)
    except ValidationError as failure:
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        errors = sorted(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        causes = [error for error in errors if not _follows_from_another(error, errors)]
        raise InputError("\n".join(_explain(error, data) for error in causes[:_SHOWN_ERRORS])) from None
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


def _explain(error: ErrorDetails, data: Mapping[str, Any]) -> str:
    path = [part for part in error["loc"] if not str(part).startswith(("<", "["))]
    place, kind = _place(path, data), error["type"]
    if kind == "extra_forbidden":
        known = _keys_beside(path)
        hint = did_you_mean(str(path[-1]), known) or f" The keys here are {', '.join(known)}."
        return f"{place}: unknown key.{hint}"
    if kind == "missing":
        return f"{place}: missing. Add it."
    if kind == "value_error":
        return f"{place}: {str(error['ctx']['error']).rstrip('.')}" + (
            "" if str(error["ctx"]["error"]).endswith("?") else "."
        )
    wanted = f"should be {_PLAIN_TYPES[kind]}" if kind in _PLAIN_TYPES else error["msg"]
    wanted = wanted.removeprefix("Input ").replace("Tuple", "list").replace(" after validation", "")
    return f"{place}: {error['input']!r:.60} is not allowed; it {wanted.removeprefix('list ')}."


def _place(path: list[int | str], data: Mapping[str, Any]) -> str:
    """The key's path, with a zone called by its name."""
    words = [f"[{part + 1}]" if isinstance(part, int) else f".{part:.80}" for part in path]
    if len(path) > 1 and path[0] == "zones":
        zone = data["zones"][path[1]]
        if isinstance(zone, Mapping) and isinstance(zone.get("name"), str) and zone["name"].strip():
            return f'Zone "{zone["name"]:.120}"' + "".join(words[2:]).replace(".", ", ", 1)
    return "".join(words).lstrip(".") or "project"


def _keys_beside(path: list[int | str]) -> list[str]:
    table: type[BaseModel] = Project
    for part in path[:-1]:
        if field := table.model_fields.get(str(part)):
            table = next(tables_in(field.annotation), table)
    return list(table.model_fields)


def tables_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from tables_in(argument)
