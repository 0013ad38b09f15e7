"""What an imported model holds, for the console and the dashboard alike."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..messages import Notice
from ..messages.units import Units

if TYPE_CHECKING:
    from ..readers.models import Imported, ModelSummary


def areas(model: ModelSummary, units: Units) -> dict[str, str]:
    area = units.area.format
    return {
        "Floor": area(model.floor_area_m2),
        "Exterior walls": area(model.exterior_wall_area_m2),
        "Windows": area(model.window_area_m2),
        "Between spaces": area(model.interzone_area_m2),
    }


def account(imported: Imported) -> dict[str, tuple[Notice, ...]]:
    """The notices by heading, without the headings that have none."""
    groups = {"Read": imported.read, "Assumed": imported.assumed, "Left out": imported.left_out}
    return {title: notices for title, notices in groups.items() if notices}
