"""Changed copies of a project. A change that fails raises `InputError` and leaves the original as it was."""

from collections.abc import Collection, Mapping
from typing import Any

from ...messages import InputError
from ..schema import Project
from ..validation import make_project


def edited(project: Project, changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> Project:
    """A copy of a project with some keys changed, checked as a project file is.

    Parameters
    ----------
    project : Project
    changes : mapping
        New values by dotted key of the project file, such as "tariff.price_per_kwh". An item of a list is
        given by its position or its name: "zones.0.role" or "zones.Office.role". None removes a key.
    files : mapping, optional
        The contents of any data files that the changes name, by file name.
    """
    data = project.to_dict()
    if not any(path.startswith("cases.") for path in changes):
        data["cases"] = project.cases  # They have been checked already.
    for path, value in changes.items():
        *parents, key = path.split(".")
        table: Any = data
        for parent in parents:
            place = _place(table, parent, path)
            inner = table[place] if isinstance(table, list) else table.get(place, {})
            table[place] = list(inner) if isinstance(inner, tuple) else inner
            table = table[place]
        place = _place(table, key, path)
        if value is not None:
            table[place] = value
        elif isinstance(table, list) or place in table:
            del table[place]
    return make_project(data, {**project.attachments, **(files or {})})


def _place(table: Any, key: str, path: str) -> Any:
    """One part of a dotted path as a key of a table, or as a position in a list."""
    if isinstance(table, dict):
        return key
    if not isinstance(table, list):
        sentence = '{path}: "{key}" is sought in a single value, not a table. Replace that value as a whole.'
        raise InputError(sentence, id="bad_key", path=path, key=key)
    if key.removeprefix("-").isdecimal() and -len(table) <= int(key) < len(table):
        return int(key)
    names = [item.get("name") if isinstance(item, dict) else None for item in table]
    if key not in names:
        sentence = '{path}: there is no item "{key}". Give a name, or a position from 0 to {last}.'
        raise InputError(sentence, id="bad_key", path=path, key=key, last=len(table) - 1)
    return names.index(key)


def value_at(project: Project, path: str) -> Any:
    """The value at a dotted path, or None where the path leads nowhere."""
    value: Any = project
    while path and value is not None:
        key = path.partition(".")[0]
        if isinstance(value, dict):
            # A name that the user chose, such as a fuel's, may hold a dot.
            key = max((name for name in value if f"{path}.".startswith(f"{name}.")), key=len, default=key)
            value = value.get(key)
        elif isinstance(value, tuple):
            value = value[int(key)] if int(key) < len(value) else None
        else:
            value = getattr(value, key, None)
        path = path[len(key) + 1 :]
    return value


def with_controlled(project: Project, names: Collection[str]) -> Project:
    """The project with exactly these zones controlled."""
    roles = {
        f"zones.{index}.role": "controlled" if zone.name in names else "default"
        for index, zone in enumerate(project.zones)
        if zone.name in names or zone.role == "controlled"
    }
    return edited(project, roles)
