"""Whether a planned pilot's savings would stand clear of the uncertainty of measuring them."""

from dataclasses import dataclass

from ..correction.corrected import correct
from ..correction.uncertainty import Interval, Sensitivity
from ..messages import Progress, no_progress
from ..project.edits.apply import edited
from ..project.schema import Project
from ..simulation.experiment import simulate
from ..simulation.results import Simulation


@dataclass(frozen=True)
class Detectability:
    simulation: Simulation
    expected_savings: float
    """The simulation's true savings, without demand charges, which temperatures cannot show."""
    interval: Interval
    """What `correct` would report from logs of every zone."""
    sensitivities: tuple[Sensitivity, ...]

    @property
    def stands_clear(self) -> bool:
        return self.interval.low > 0


def detectability(project: Project, progress: Progress = no_progress) -> Detectability:
    """Simulate the project's pilot, and correct the logs that it would leave."""
    project = edited(project, {"envelope.physics": project.envelope.physics or "air", "correction": None})
    simulation = simulate(project, lambda share, label: progress(share / 2, label))
    corrected = correct(
        project, simulation.temperature_log(), None, lambda share, label: progress(0.5 + share / 2, label)
    )
    return Detectability(
        simulation, simulation.savings_without_demand, corrected.interval, corrected.sensitivities
    )
