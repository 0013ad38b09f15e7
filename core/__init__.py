"""The Crosszone engine. Each name below loads on first use, and none of them imports Streamlit."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .correction.correct import CorrectedSavings, correct
    from .figures.plot import plot
    from .messages import InputError, Notice
    from .planning.planner import PilotPlan, plan
    from .project import Project, edited, example, load_project
    from .readers.models import Imported, import_model
    from .simulation.experiment import simulate
    from .simulation.results import Simulation

__all__ = [
    "CorrectedSavings",
    "Imported",
    "InputError",
    "Notice",
    "PilotPlan",
    "Project",
    "Simulation",
    "correct",
    "edited",
    "example",
    "import_model",
    "load_project",
    "plan",
    "plot",
    "simulate",
]

_MODULES = {
    "CorrectedSavings": ".correction.correct",
    "Imported": ".readers.models",
    "InputError": ".messages",
    "Notice": ".messages",
    "PilotPlan": ".planning.planner",
    "Project": ".project",
    "Simulation": ".simulation.results",
    "correct": ".correction.correct",
    "edited": ".project",
    "example": ".project",
    "import_model": ".readers.models",
    "load_project": ".project",
    "plan": ".planning.planner",
    "plot": ".figures.plot",
    "simulate": ".simulation.experiment",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
