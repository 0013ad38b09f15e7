"""What the user states: the project file, its schedules and its units."""

from .edits.apply import edited, with_controlled
from .examples import ASSETS, EXAMPLES, example
from .files import load_project, open_project, project_text, save_project
from .schema import Project
from .validation import make_project

__all__ = [
    "ASSETS",
    "EXAMPLES",
    "Project",
    "edited",
    "example",
    "load_project",
    "make_project",
    "open_project",
    "project_text",
    "save_project",
    "with_controlled",
]
