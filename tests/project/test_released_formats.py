"""Projects and links saved by a released version open whole."""

import tomllib

import pytest

from core import load_project, simulate
from core.project import open_project, project_text
from core.project.links import open_link
from tests.shared_data import ROOT

SAVED = sorted((ROOT / "tests" / "data" / "saved").glob("*.toml"))


def holds(now, saved):
    if isinstance(saved, dict):
        stated = {key: value for key, value in saved.items() if value not in ([], {})}
        return all(key in now and holds(now[key], value) for key, value in stated.items())
    if isinstance(saved, list):
        return len(now) == len(saved) and all(map(holds, now, saved))
    return now == saved


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.stem)
def test_nothing_is_lost(file):
    project = load_project(file)
    assert holds(tomllib.loads(project_text(project)), tomllib.loads(file.read_text()))
    assert open_project(project_text(project).encode()) == project
    assert open_link(file.with_suffix(".link").read_text()) == project
    assert simulate(project).perceived_savings > 0
