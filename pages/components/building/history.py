"""The editor's edits, applied to a project so that they can be undone."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.building.geometry import NEAR_MISS_M
from core.building.opening_edits import change_door, change_facades
from core.project import Project, edited
from core.project.edits.joining import joined
from core.project.edits.tracings import change_tracing
from core.project.edits.zones import Changes, add_zones, change_zones, layout

MAX_UNDO_STEPS = 100
MAX_UNDO_PICTURES = 5
Step = tuple[Changes, dict[str, bytes]]
"""A layout, and the pictures that it traces."""


def step_of(project: Project) -> Step:
    traced = {tracing.file for tracing in project.tracings}
    return layout(project), {name: data for name, data in project.attachments.items() if name in traced}


@dataclass
class History:
    """Of one project's layout."""

    present: Step
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    plan: str = field(default_factory=secrets.token_hex)
    """Edits that were meant for another project, or for a server since restarted, carry another token."""
    answered: int = 0
    refusal: tuple[int, str] | None = None

    def record(self, project: Project) -> None:
        if (now := step_of(project)) != self.present:
            # Steps share the zones that did not change, since an imported one is large.
            known = {zone.name: zone for zone in self.present[0]["zones"]}
            now[0]["zones"] = tuple(
                known[it.name] if known.get(it.name) == it else it for it in project.zones
            )
            self.past, self.present, self.future = [*self.past[-MAX_UNDO_STEPS:], self.present], now, []
            while len({name for _, files in self.past for name in files} - set(now[1])) > MAX_UNDO_PICTURES:
                del self.past[0]

    def applied(self, project: Project, edit: Mapping[str, Any]) -> Project:
        self.record(project)
        if edit["kind"] not in ("undo", "redo"):
            project = edited(project, _changes(project, edit))
            self.record(project)
            return project
        source, target = (self.past, self.future) if edit["kind"] == "undo" else (self.future, self.past)
        if source:
            project = edited(project, *source[-1])
            target.append(self.present)
            self.present = source.pop()
        return project


def joined_rooms(project: Project, storey: int) -> dict[str, list[list[float]]]:
    outlines = {zone.name: zone.polygon_m for zone in project.zones if zone.drawn and zone.storey == storey}
    return joined(outlines, NEAR_MISS_M) if outlines else {}


def _changes(project: Project, edit: Mapping[str, Any]) -> Changes:
    match edit["kind"]:
        case "add":
            return add_zones(project, [zone | {"polygon_m": zone["outline"]} for zone in edit["zones"]])
        case "reshape" | "join":
            outlines = edit.get("outlines") or joined_rooms(project, edit["storey"]).items()
            return change_zones(project, {name: {"polygon_m": corners} for name, corners in outlines})
        case "rename":
            return change_zones(project, {edit["name"]: {"name": edit["to"]}})
        case "role":
            return change_zones(project, {edit["name"]: {"role": edit["role"]}})
        case "delete":
            return change_zones(project, {edit["name"]: None})
        case "add_door":
            return {"doors": [*project.doors, edit["door"]]}
        case "door":
            return change_door(project, edit["index"], edit["keys"])
        case "facade":
            return change_facades(
                project, [(name, edit["azimuth_deg"], edit["keys"]) for name in edit["names"]]
            )
        case "tracing":
            return change_tracing(project, edit["storey"], edit["keys"])
        case "north":
            return {"envelope.north_deg": edit["north_deg"]}
    return {}
