import json
from datetime import date

import pytest

from core import load_project
from core.cli import main
from tests.shared_data import ROOT

PAPER = str(ROOT / "assets" / "examples" / "paper.toml")


def test_the_calendars_off_days_carry_over_to_the_saved_project(tmp_path, capsys):
    saved, ics = tmp_path / "trial.toml", tmp_path / "trial.ics"
    flags = [
        "--size",
        "1",
        "--start",
        "2027-01-13",
        "--ics",
        str(ics),
        "--save-project",
        str(saved),
        "--json",
    ]
    assert not main(["plan", PAPER, *flags])
    trial, project = json.loads(capsys.readouterr().out)["trial"], load_project(saved)
    assert project.controlled_names == trial["zones"] == ["Zone 2"]
    assert project.correction.off_days == tuple(map(date.fromisoformat, trial["off_days"]))
    assert b"DTSTART;VALUE=DATE:20270113" in ics.read_bytes()


@pytest.mark.parametrize(
    ("flags", "words"), [(["--weeks", "0"], "2 to 52 weeks"), (["--start", "0001-01-01"], "1900")]
)
def test_an_impossible_calendar_is_refused(flags, words, capsys):
    assert main(["plan", PAPER, *flags])
    assert words in capsys.readouterr().err
