"""A later export joins the earlier one of the same logger, or the user is asked."""

import numpy as np
import pandas as pd
import pytest

from core.correction.instalments import UNDECIDED
from core.correction.measurements import gather
from core.correction.unused import unused_files, unused_series
from core.project import example
from core.project.files import LogFile
from pages.components.correct import arrivals
from pages.components.correct.logs import desk, logs_of
from pages.components.shell import jobs, state

ZONES = ("Upstairs", "Downstairs", "Garage")
SERIES = "Temperature (°C)"


@pytest.fixture(autouse=True)
def visitor(monkeypatch):
    made = state.Visitor(example("two_storey_house"))
    monkeypatch.setattr(state, "visitor", lambda: made)
    monkeypatch.setattr(jobs, "parsed", lambda read, *arguments: jobs.result(read, *arguments, quick=True))


def export(logger: int, fortnight: int, shift_k: float = 0) -> bytes:
    times = pd.date_range("2024-01-09", periods=28 * 24, freq="h", name="Time")
    degrees = 20 - logger + shift_k + np.sin(np.arange(len(times)) / 4 + logger)
    table = pd.DataFrame({SERIES: degrees.round(2)}, times)
    return table.iloc[14 * 24 * fortnight :][: 14 * 24].to_csv().encode()


def upload(files: dict[str, bytes]) -> None:
    desk().arrived += [LogFile(name, content, "measured") for name, content in files.items()]
    arrivals.take_arrivals()


def upload_and_match(names: list[str]) -> None:
    upload({name: export(logger, 0) for logger, name in enumerate(names)})
    state.apply(
        {"correction.columns": {zone: f"{name}: {SERIES}" for zone, name in zip(ZONES, names, strict=True)}}
    )


def days_logged() -> list[int]:
    return (gather(state.project(), logs_of("measured")).temperature_c.count() // 24).tolist()


@pytest.mark.parametrize(
    ("first", "later"),
    [
        ("SN204{}_0123", "SN204{}_0206"),
        ("SN204{}_1", "SN204{}_2"),
        ("Room {}0 Jan 23", "Room {}0 Feb 6"),
        ("r{}", "r{}"),
    ],
)
def test_the_next_fortnight_joins_its_own_logger_in_one_step(first, later):
    upload_and_match([f"{first.format(logger)}.csv" for logger in (1, 2, 3)])
    upload({f"{later.format(logger + 1)}.csv": export(logger, 1) for logger in (2, 0, 1)})
    assert days_logged() == [28] * 3
    logs = logs_of("measured")
    upstairs = gather(state.project(), logs).temperature_c["Upstairs"]
    assert upstairs.iloc[14 * 24 :].mean() == pytest.approx(20, abs=0.05)
    assert not unused_series(state.project(), logs)
    state.travel("undo")
    assert days_logged() == [14] * 3 and not state.project().instalments


def test_names_that_tell_nothing_leave_a_question_and_a_warning():
    upload_and_match(["1.csv", "2.csv", "3.csv"])
    upload({"4.csv": export(0, 1)})
    project, logs = state.project(), logs_of("measured")
    assert project.instalments == {"4.csv": UNDECIDED}
    assert unused_files(logs, unused_series(project, logs)) == ["4.csv"]
    assert arrivals.continuable()["4.csv"] == ["1.csv", "2.csv", "3.csv"]
    state.apply(arrivals.linking(project, "4.csv", "1.csv"))
    assert logs_of("measured")[0][SERIES].count == 28 * 24


def test_another_serial_number_is_not_taken_for_the_same_logger():
    upload({"SN2041_0123.csv": export(0, 0)})
    state.apply({"correction.columns": {"Upstairs": SERIES}})
    upload({"hall.csv": export(1, 1), "SN2042_0206.csv": export(2, 1)})
    assert set(state.project().instalments.values()) == {UNDECIDED} and days_logged() == [14]


@pytest.mark.parametrize("name", ["bas.csv", "bas_feb.csv"])
def test_a_later_export_is_read_on_the_same_clock(name):
    upload({"bas.csv": export(0, 0)})
    state.apply({"correction.files": {"bas.csv": {"timezone": "UTC"}}})
    upload({name: export(0, 1)})
    times = logs_of("measured")[0][SERIES].values.index
    assert list(times) == list(pd.date_range("2024-01-09", periods=28 * 24, freq="h", tz="UTC"))


@pytest.mark.parametrize(
    ("name", "content"), [("fixed.csv", export(0, 0, 0.5)), ("a_feb.csv", export(0, 1))], ids=["copy", "next"]
)
def test_a_match_passes_to_the_file_that_takes_over(name, content):
    upload_and_match(["a.csv", "b.csv", "c.csv"])
    upload({name: content})
    logs_of("measured")
    arrivals.remove("a.csv")
    assert state.project().correction.columns["Upstairs"] == f"{name}: {SERIES}"
    assert not state.project().instalments
