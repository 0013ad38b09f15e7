"""The same building under three controllers."""

from dataclasses import dataclass

from ..messages import Progress, no_progress
from ..project.edits.apply import edited, with_controlled
from ..project.schema import Project
from .experiment import simulate
from .results import Simulation


@dataclass(frozen=True)
class Controllers:
    own_zones: Simulation
    """The paper's: it sees only the controlled zones' cost."""
    building_aware: Simulation
    """The same zones, counting what the neighbours pay."""
    all_zones: Simulation
    """Every zone with equipment controlled: the upper benchmark."""


def compare_controllers(project: Project, progress: Progress = no_progress) -> Controllers:
    own = edited(project, {"control.strategy": "mpc", "control.objective": "controlled"})
    aware = edited(own, {"control.objective": "building"})
    everywhere = with_controlled(aware, [zone.name for zone in project.zones if zone.equipped])

    def run(position: int, variant: Project, label: str) -> Simulation:
        return simulate(variant, lambda share, _: progress((position + share) / 3, label))

    return Controllers(
        run(0, own, "Own zones"), run(1, aware, "Building-aware"), run(2, everywhere, "All zones")
    )
