import os
import subprocess
from pathlib import Path

import pytest

from tests.cli.running import COMMAND, HOUSE, PAPER
from tests.shared_data import ROOT

TEXT = PAPER.read_text(encoding="utf-8")
OUTLINE = "[[0, 5], [5, 5], [5, 10], [0, 10]]"
CORRECT_HOUSE = ("correct", HOUSE / "project.toml", "--measured", HOUSE / "measured.csv")


def edited_paper(folder: Path, old: str, new: str) -> Path:
    assert old in TEXT
    (path := folder / "mine.toml").write_text(TEXT.replace(old, new), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (OUTLINE, "[[0, 4], [5, 4], [5, 10], [0, 10]]", ["Zone 1", "Zone 2", "overlap"]),
        (OUTLINE, "[[0, 5], [5, 10], [5, 5], [0, 10]]", ["Zone 1", "crosses"]),
        ('"Zone 2"', '"Zone 1"', ["Zone 1"]),
        ("u_w_per_m2k = 1.5", "u_w_per_m2k = -1.5", ["exterior_wall.u_w_per_m2k", "-1.5"]),
        ("storey_height_m = 3", "storey_height_m = nan", ["storey_height_m", "nan"]),
        ("storey_height_m", "story_height_m", ["story_height_m", "storey_height_m"]),
        ("America/Indiana/Indianapolis", "America/Chicgo", ["timezone", "America/Chicago"]),
        ("format = 1", "format = 2", ["format", "Upgrade"]),
        ("days = 5", "days = 100000", ["period.days"]),
        ("days = 5\nstep_minutes = 15", "days = 731\nstep_minutes = 1", ["period.days"]),
        ("days = 5", "days = = 5", ["line 7"]),
        ('preset = "cold_snap"', 'file = "absent.csv"', ["absent.csv"]),
    ],
)
def test_a_bad_project_is_named_with_its_fault(crosszone, tmp_path, old, new, words):
    assert crosszone("simulate", edited_paper(tmp_path, old, new), "--json").refuses("mine.toml", *words)


def test_weather_that_misses_the_period(crosszone, tmp_path):
    rows = "".join(f"2021-06-01 {hour:02}:00,{hour}\n" for hour in range(24))
    (tmp_path / "june.csv").write_text(f"time,temperature (degC)\n{rows}")
    project = edited_paper(tmp_path, 'preset = "cold_snap"', 'file = "june.csv"')
    assert crosszone("simulate", project).refuses("june.csv", "2021-06-01", "2022-12-22")


def test_a_project_saved_by_notepad_opens(crosszone, tmp_path):
    (path := tmp_path / "notepad.toml").write_bytes(TEXT.replace("\n", "\r\n").encode("utf-8-sig"))
    assert crosszone("simulate", path, "--json").json == crosszone("simulate", PAPER, "--json").json


@pytest.mark.parametrize(
    ("old", "new"), [("2022-12-22", "2023-03-10"), ("2022-12-22", "2023-11-03"), ("= 0.12", "= -0.12")]
)
def test_clock_changes_and_negative_prices_work(crosszone, tmp_path, old, new):
    fields = crosszone("simulate", edited_paper(tmp_path, old, new), "--json").json
    assert fields["perceived_savings"] > fields["true_savings"] > 0


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (("simulate", "absent.toml"), ["absent.toml", "Check the path"]),
        (("simulate", HOUSE / "project.toml"), ["project.toml", "[period]"]),
        (("simulate", HOUSE / "measured.csv"), ["measured.csv", "TOML"]),
        (("inspect", HOUSE), ["4_two_storey", "cannot be read"]),
        (("inspect", PAPER), ["paper.toml"]),
        (("inspect", HOUSE / "measured.csv", "--timezone", "Mars"), ["--timezone", "IANA"]),
        (("inspect", HOUSE / "measured.csv", "--encoding", "nope"), ["nope"]),
        (("inspect", HOUSE / "measured.csv", "--series-unit", "UP"), ["--series-unit", "=C"]),
        (("plan", PAPER, "--size", 3), ["--size", "1 to 2"]),
        (("correct", PAPER), ["--measured"]),
        ((*CORRECT_HOUSE, "--map", "UPP=DOWN"), ["--map", '"UP"']),
        ((*CORRECT_HOUSE, "--map", "DOWN=absent"), ["--map", "absent", "inspect"]),
        ((*CORRECT_HOUSE, "--claimed-savings", "nan"), ["--claimed-savings", "not a number"]),
        ((*CORRECT_HOUSE, "--emissions-kg-per-kwh", -1), ["--emissions-kg-per-kwh", "out of range"]),
        ((*CORRECT_HOUSE, "--off-days", "9 January"), ["--off-days", "2024-01-31"]),
        ((*CORRECT_HOUSE, "--period", "9 January"), ["--period", "2024-01-31"]),
        ((*CORRECT_HOUSE, "--period", "2023-01-12..2023-01-10"), ["--period", "ends before"]),
        ((*CORRECT_HOUSE, "--claimed-percent", 9, "--claimed-kwh", 9), ["--claimed-kwh", "not allowed"]),
        ((*CORRECT_HOUSE, "--map", "UP meter=absent"), ["--map", "absent", "inspect"]),
        ((*CORRECT_HOUSE, "--map", "UP meter=DOWN"), ['"DOWN"', "not power", "--series-unit"]),
        ((*CORRECT_HOUSE, "--rated-kw", "DOWN=2"), ["--rated-kw", "running time"]),
        ((*CORRECT_HOUSE, "--typical-year", "absent.epw"), ["absent.epw", "Check the path"]),
        ((*CORRECT_HOUSE, "--baseline-method", "log"), ["no baseline log"]),
        (("simulat", PAPER), ["simulate"]),
    ],
)
def test_bad_arguments(crosszone, words, named):
    assert crosszone(*words).refuses(*named)


def test_logs_without_temperatures(crosszone, tmp_path):
    rows = "".join(f"2023-01-09 {hour:02}:00,{hour}\n" for hour in range(24))
    (log := tmp_path / "meter.csv").write_text(f"time,Power (kW)\n{rows}")
    assert crosszone("correct", PAPER, "--measured", log).refuses("meter.csv", "no temperatures")
    assert crosszone("inspect", log, "--json").json["series"][0]["mean_c"] is None


def test_outputs_that_cannot_be_written_or_would_replace_an_input(crosszone, tmp_path):
    (project := tmp_path / "mine.toml").write_text(TEXT, encoding="utf-8")
    out = tmp_path / "out.csv"
    assert crosszone("simulate", project, "--csv", tmp_path / "no" / "out.csv").refuses("out.csv", "folder")
    assert crosszone("simulate", project, "--log", tmp_path).refuses("is a folder")
    assert crosszone("simulate", project, "--log", tmp_path / ("x" * 300)).refuses("cannot be written")
    assert crosszone("simulate", project, "--log", out, "--csv", out).refuses("another output")
    assert crosszone("simulate", project, "--series", project).refuses("an input")
    assert project.read_text(encoding="utf-8") == TEXT


def test_a_console_without_unicode(tmp_path):
    project = edited_paper(tmp_path, "Zone 2", "Büro 会议室")
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    ended = subprocess.run([*COMMAND, "simulate", project], cwd=ROOT, env=environment, capture_output=True)
    assert ended.returncode == 0, ended.stderr
    assert b"Buro ???" in ended.stdout and b"-$1." in ended.stdout
