"""Projects that once gave a wrong answer."""

from core import load_project
from tests.buildings import changed
from tests.shared_data import ROOT


def fault(name, **changes):
    return changed(load_project(ROOT / "tests" / "data" / "faults" / f"{name}.toml"), **changes)


def ids(result):
    return {warning.id for warning in result.warnings}
