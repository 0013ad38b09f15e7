"""Everything outside a zone that names it, so that it follows a rename and goes with a deletion."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..checks import folded
from ..fabric import Link
from ..schema import Project
from ..surfaces import Door

Names = Mapping[str, str]
"""Each zone's new name, by its old one. A zone that is left out has been deleted."""


def following(project: Project, names: Names) -> dict[str, Any]:
    """The changes that go with these names. Which paths they set does not depend on the names."""
    correction, fitted = project.correction, project.fitted
    return {
        "surfaces": [
            item.model_dump() | {"zone": names[item.zone], "neighbour": names.get(item.neighbour or "")}
            for item in project.surfaces
            if item.zone in names and (item.neighbour is None or item.neighbour in names)
        ],
        "links": _pairs(project.links, names),
        "doors": _pairs(project.doors, names),
        "systems": [
            system.model_dump() | {"zones": _left(system.zones, names)} for system in project.systems
        ],
        "correction.columns": _columns(project, correction.columns, names),
        "correction.baseline_columns": _columns(project, correction.baseline_columns, names),
        "correction.meters": {
            series: meter.model_dump() | {"zones": zones}
            for series, meter in correction.meters.items()
            if (zones := _left(meter.zones, names)) or not meter.zones
        },
        "fitted": fitted
        and fitted.model_dump()
        | {
            "zones": {names[name]: factors for name, factors in fitted.zones.items() if name in names},
            "doors": _pairs(fitted.doors, names),
        },
    }


def _left(zones: Iterable[str], names: Names) -> list[str]:
    return [names[name] for name in zones if name in names]


def _pairs(items: Iterable[Link | Door], names: Names) -> list[dict[str, Any]]:
    return [
        item.model_dump() | {"zones": zones} for item in items if len(zones := _left(item.zones, names)) == 2
    ]


def _columns(project: Project, columns: Mapping[str, str], names: Names) -> dict[str, str]:
    """A key is the name of a zone or a system, perhaps with a quantity after it. The longest name counts."""
    subjects = {folded(name): names.get(name) for name in project.zone_names}
    subjects |= {folded(system.name): system.name for system in project.systems}

    def renamed(key: str) -> str | None:
        words = key.split()
        for count in range(len(words), 0, -1):
            if (subject := folded("".join(words[:count]))) in subjects:
                return (name := subjects[subject]) and " ".join([name, *words[count:]])
        return key

    return {new: series for key, series in columns.items() if (new := renamed(key))}
