"""What a pilot and its rollout would be worth in a year, before either has run."""

from ..correction.outlook import Outlook, check_typical_year, outlook_from_simulation
from ..messages import Progress, no_progress
from ..project.schema import Project
from ..simulation.experiment import simulate


def year_ahead(project: Project, progress: Progress = no_progress) -> Outlook:
    """The weather is `correction.typical_year`, or the project's own file if that holds a year."""
    check_typical_year(project)
    simulation = simulate(project, lambda share, label: progress(0.2 * share, label))
    return outlook_from_simulation(simulation, lambda share, label: progress(0.2 + 0.8 * share, label))
