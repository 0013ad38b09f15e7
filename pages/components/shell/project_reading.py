"""What a worker does with an uploaded project. Without Streamlit, the worker starts sooner."""

import io

from core.conditions.steps import check_size
from core.conditions.timeline import timeline_of
from core.conditions.weather.source import weather_for
from core.figures.floor_plan import storey_name
from core.project import Project, edited, open_project
from core.project.files import LogFile, saved_logs


def read_project(content: bytes, name: str) -> tuple[Project, list[LogFile], list[str]]:
    """The project, its logs, and the storeys whose traced picture is damaged and has been left out.

    A weather file that came with the project must cover its period. A missing one can follow later.
    """
    project = open_project(content, name)
    if project.period and project.weather and project.weather.file in project.attachments:
        check_size(project.period.steps, len(project.zones), "Shorten the period.")
        weather_for(project, timeline_of(project.period, project.timezone))
    files = project.attachments
    damaged = [one for one in project.tracings if one.file in files and not _is_picture(files[one.file])]
    if damaged:
        project = edited(project, {"tracings": [one for one in project.tracings if one not in damaged]})
    return project, saved_logs(content), [storey_name(one.storey).lower() for one in damaged]


def _is_picture(content: bytes) -> bool:
    from PIL import Image

    try:
        Image.open(io.BytesIO(content)).load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return False
    return True


def read_typical_year(content: bytes, name: str, project: Project) -> str:
    """The file's name, once it has proved to be a whole year."""
    from core.correction.outlook import check_typical_year

    check_typical_year(project.with_attachments({name: content}))
    return name
