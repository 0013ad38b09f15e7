"""Small files that once gave a wrong answer, each against the right one in its manifest."""

import json
from pathlib import Path

import pytest

from core import load_project, simulate
from core.messages import InputError
from core.readers import read_log
from tests.readers.samples import read

FOLDER = Path(__file__).parent / "faults"
FAULTS = json.loads((FOLDER / "manifest.json").read_text("utf-8"))


def having(key):
    found = [fault for fault in FAULTS if key in fault["right"] and (FOLDER / fault["file"]).exists()]
    return [pytest.param(FOLDER / fault["file"], fault["right"], id=fault["file"]) for fault in found]


@pytest.mark.parametrize(("path", "right"), having("true_savings"))
def test_savings(path, right):
    result = simulate(load_project(path.with_suffix(".toml")))
    assert result.to_dict()["true_savings"] == pytest.approx(right["true_savings"], abs=2e-4)


@pytest.mark.parametrize(("path", "right"), having("series"))
def test_series(path, right):
    log = read(path.read_bytes(), year=2023)
    (series,) = [one for one in log.temperatures if right["series"].lower() in one.name.lower()]
    assert (series.count, series.first, series.last) == (right["count"], right["first"], right["last"])
    assert series.mean_c == pytest.approx(right["mean_c"], abs=1e-4)


@pytest.mark.parametrize(("path", "right"), having("not_temperature"))
def test_what_is_no_temperature(path, right):
    (series,) = [one for one in read(path.read_bytes()).series if right["not_temperature"] in one.name]
    assert not series.kind.is_temperature


@pytest.mark.parametrize(("path", "right"), having("message_names"))
def test_messages(path, right):
    try:
        said = " ".join(notice.message for notice in read_log(path.read_bytes(), path.name).notices)
    except InputError as failure:
        said = str(failure)
    assert right["message_names"] in said
