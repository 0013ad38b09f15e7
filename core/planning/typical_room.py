"""A building round one room, from the few things that someone who was shown a claim would know."""

import math
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from ..project import typical
from ..project.edits.apply import edited
from ..project.schema import Project
from ..project.validation import make_project

POSITIONS = {
    "corner": "In a corner",
    "side": "One outer wall",
    "inside": "No outer wall",
    "whole": "A whole floor",
}
FLOORS = {"ground": "Ground floor", "middle": "A middle floor", "top": "Top floor", "only": "One storey"}
DOORS = {"unknown": "Not known", "shut": "Shut", "open": "Open"}
SEASONS = {"heating": "Heating", "cooling": "Cooling"}
ROOM, REST = "The room", "Rest of the floor"
_MIXED_CLIMATE = 1
_CORNER = {"corner": (0, 0), "side": (1, 0), "inside": (1, 1), "whole": (0, 0)}
"""Where the room lies in a floor of three by three rooms of its size."""


@dataclass(frozen=True)
class TypicalRoom:
    area_m2: float = 25.0
    position: str = "corner"
    floor: str = "middle"
    door: str = "unknown"
    type: str = "steel"
    age: int = 1
    """A position in `typical.AGES`."""
    season: Literal["heating", "cooling"] = "heating"

    def project(self) -> Project:
        """Under a night setback, in five days of Chicago's winter or summer."""
        heats, plans = self.season == "heating", self._plans()
        usual = {"internal_gains_w_per_m2": 5 if heats else 15, "window_to_wall": 0.25}
        usual[f"{self.season}_setpoint_c"] = 21 if heats else 24
        zones: list[dict[str, Any]] = [
            {"name": name, "storey": storey, "polygon_m": outline, **usual} for name, storey, outline in plans
        ]
        zones[0]["role"] = "controlled"
        door = {"zones": (ROOM, plans[1][0]), "open_share": float(self.door == "open")} if plans[1:] else None
        bare = make_project(
            {
                "name": "A claim checked",
                "timezone": "America/Chicago",
                "period": {"start": datetime(2023, 1 if heats else 7, 16), "days": 5},
                "weather": {"city": "chicago"},
                "envelope": {"physics": "surfaces"},
                "tariff": {"price_per_kwh": 0.14},
                "control": {"strategy": "setback", "setback_k": {"07:00": 1, "19:00": 3}, "settled": True},
                "zones": zones,
                "doors": [door] if door and self.door != "unknown" else [],
            }
        )
        made_of = typical.typical_constructions(self.type, self.age, _MIXED_CLIMATE)
        changes = typical.adopt(bare, made_of, self.age, infiltration=True)
        if self.position == "inside":
            changes["zones.0.air_changes_per_hour"] = 0  # Outdoor air leaks in through outer walls.
        return edited(bare, changes)

    def _plans(self) -> list[tuple[str, int, list[tuple[float, float]]]]:
        """Each zone's name, storey and outline. The room is first, and the zone beyond its door second."""
        side = round(math.sqrt(self.area_m2), 2)
        storey = int(self.floor in ("middle", "top"))

        def box(left: int, front: int, right: int, back: int) -> list[tuple[int, int]]:
            return [(left, front), (right, front), (right, back), (left, back)]

        x, y = _CORNER[self.position]
        rest = {
            "corner": {REST: [(1, 0), (3, 0), (3, 3), (0, 3), (0, 1), (1, 1)]},
            "side": {REST: [(0, 0), (1, 0), (1, 1), (2, 1), (2, 0), (3, 0), (3, 3), (0, 3)]},
            # An outline cannot have a hole, so the ring is two zones.
            "inside": {
                REST: [(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)],
                "Rooms behind": box(0, 2, 3, 3),
            },
            "whole": {},
        }[self.position]
        whole = box(0, 0, 3, 3) if rest else box(0, 0, 1, 1)
        plans = [(ROOM, storey, box(x, y, x + 1, y + 1)), *((name, storey, it) for name, it in rest.items())]
        if storey:
            plans.append(("Floor below", 0, whole))
        if self.floor in ("ground", "middle"):
            plans.append(("Floor above", storey + 1, whole))
        return [
            (name, level, [(round(across * side, 2), round(along * side, 2)) for across, along in outline])
            for name, level, outline in plans
        ]
