"""What a worker does with an uploaded project. Without Streamlit, the worker starts sooner."""

from core.conditions.steps import check_size
from core.conditions.timeline import timeline_of
from core.conditions.weather.source import weather_for
from core.project import Project, open_project
from core.project.files import LogFile, saved_logs


def read_project(content: bytes, name: str) -> tuple[Project, list[LogFile]]:
    """A weather file that came with the project must cover its period. A missing one can follow later."""
    project = open_project(content, name)
    if project.period and project.weather and project.weather.file in project.attachments:
        check_size(project.period.steps, len(project.zones), "Shorten the period.")
        weather_for(project, timeline_of(project.period, project.timezone))
    return project, saved_logs(content)


def read_typical_year(content: bytes, name: str, project: Project) -> str:
    """The file's name, once it has proved to be a whole year."""
    from core.correction.outlook import check_typical_year

    check_typical_year(project.with_attachments({name: content}))
    return name
