"""Changed copies of a project. A change that fails raises `InputError` and leaves the original as it was."""

from collections.abc import Collection, Mapping
from typing import Any

from ..schema import Project
from ..validation import make_project


def edited(project: Project, changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> Project:
    """Set keys by dotted path, such as "tariff.price_per_kwh" or "zones.0.role". None removes a key."""
    data = project.to_dict()
    for path, value in changes.items():
        *parents, key = path.split(".")
        table: Any = data
        for parent in parents:
            table = table[int(parent)] if isinstance(table, list | tuple) else table.setdefault(parent, {})
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value
    return make_project(data, {**project.attachments, **(files or {})})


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
