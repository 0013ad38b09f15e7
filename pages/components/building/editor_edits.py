"""What each of the drawing editor's edits changes in the project."""

from collections.abc import Mapping
from typing import Any

from core.building.geometry import NEAR_MISS_M
from core.building.opening_edits import change_door, change_facades
from core.project import Project
from core.project.edits.joining import joined
from core.project.edits.tracings import change_tracing
from core.project.edits.zones import Changes, add_zones, change_zones


def joined_rooms(project: Project, storey: int) -> dict[str, list[list[float]]]:
    outlines = {zone.name: zone.polygon_m for zone in project.zones if zone.drawn and zone.storey == storey}
    return joined(outlines, NEAR_MISS_M) if outlines else {}


def changes_of(project: Project, edit: Mapping[str, Any]) -> Changes:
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
