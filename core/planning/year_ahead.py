"""What a pilot and its rollout would be worth in a year, before either has run."""

from ..correction.outlook import Outlook, check_typical_year, outlook_from_simulation
from ..messages import Progress, no_progress
from ..project.edits.apply import edited
from ..project.schema import Project
from ..simulation.experiment import simulate


def year_ahead(project: Project, progress: Progress = no_progress) -> Outlook:
    """The weather is `correction.typical_year`, or the project's own city or file of a year."""
    if project.weather and project.weather.city and not project.correction.typical_year:
        project = edited(project, {"correction.typical_year": {"file": project.weather.city}})
    check_typical_year(project)
    simulation = simulate(project, lambda share, label: progress(0.2 * share, label))
    return outlook_from_simulation(simulation, lambda share, label: progress(0.2 + 0.8 * share, label))
