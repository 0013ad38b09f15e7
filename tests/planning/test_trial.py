import io
import json
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from core import InputError, simulate
from core.conditions.steps import conditions_for
from core.correction.uncertainty import Interval
from core.figures.trial import calendar_picture, trial_in_words
from core.planning.trial.calendar import block_days_for, draw_calendar, fewest_weeks, settling_hours
from core.planning.trial.design import covering, plan_trial
from core.planning.trial.files import calendar_csv, calendar_ics
from core.planning.trial.rehearsal import Outcome, Rehearsal, during
from core.project import edited, example
from core.thermal.dynamics import modes_of
from tests.buildings import changed
from tests.simulation.faults import fault, ids
from validation.trials import told_from_zero

START = date(2024, 2, 21)
NIGHTS = {"strategy": "setback", "setback_k": {"22:00": 3, "06:00": 0}}


def rooms(**changes):
    return fault("heavy_and_short", **({"control": NIGHTS, "envelope__mass": "light"} | changes))


@pytest.fixture(scope="module")
def trial():
    return plan_trial(rooms(timezone="America/Chicago"), START)


@pytest.mark.parametrize("block_days", [2, 3, 5, 7, 14])
@pytest.mark.parametrize("extra_weeks", [0, 1, 9])
def test_blocks_are_long_enough_balanced_and_fill_the_weeks(block_days, extra_weeks):
    weeks = fewest_weeks(block_days) + extra_weeks
    calendar = draw_calendar(START, weeks, block_days, seed=extra_weeks)
    days = [day for block in calendar.blocks for day in block.days]
    assert days == list(pd.date_range(START, periods=7 * weeks).date)
    assert not calendar.blocks[-1].on
    assert min(len(block.days) for block in calendar.blocks) >= block_days
    assert len(calendar.off_days) == pytest.approx(len(days) / 2, rel=0.15)
    assert {day.weekday() >= 5 for day in calendar.off_days} == {True, False}


def test_the_order_is_seeded():
    assert draw_calendar(START, 12, 3, 1) == draw_calendar(START, 12, 3, 1)
    assert len({draw_calendar(START, 12, 3, seed) for seed in range(5)}) > 2


@pytest.mark.parametrize("weeks", [-1, 3, 53])
def test_too_few_or_too_many_weeks_are_refused(weeks):
    with pytest.raises(InputError, match="from 4 to 52 weeks"):
        draw_calendar(START, weeks, 7, 0)


def test_heavy_walls_get_longer_blocks_and_have_settled_when_it_says():
    def settling(project):
        conditions = conditions_for(project)
        return settling_hours(conditions, modes_of(conditions.network()))

    heavy = rooms(envelope__mass="heavy", control={"strategy": "setback", "setback_k": -1}, period__days=12)
    hours = settling(heavy)
    assert block_days_for(hours) > block_days_for(settling(rooms())) == 2
    result = simulate(changed(heavy, period__step_minutes=60))
    extra_kw = (result.experiment.load_kw - result.baseline.load_kw).sum(axis=1).to_numpy()
    stored = (extra_kw - extra_kw[-1]).cumsum()
    assert stored[round(hours) - 1] / stored[-1] == pytest.approx(0.9, abs=0.01)


def test_a_clear_saving_needs_the_shortest_trial(trial):
    assert trial.stands_clear and trial.calendar.weeks == 2
    assert trial.interval.low < trial.expected_savings < trial.interval.high
    assert trial_in_words(trial).startswith("2 weeks are enough")
    assert json.loads(json.dumps(trial.to_dict()))["off_days"] == [
        str(day) for day in trial.calendar.off_days
    ]
    needed = {(one.what, one.where) for one in trial.instruments if one.needed}
    assert {("Temperature logger", ("Pilot",)), ("Temperature logger", ("Rest",))} <= needed
    assert calendar_picture(trial.calendar).count(">Off<") == len(trial.calendar.off_days)


def test_trials_on_the_calendar_tell_the_savings_from_zero_as_promised(trial):
    told, _ = told_from_zero(rooms(timezone="America/Chicago"), trial, count=5)
    assert told >= 4


def test_fictitious_savings_are_promised_nothing():
    trial = plan_trial(example("interior_zone"))
    assert (trial.chance, trial.weeks_by_meter_alone) == (0, None)
    assert "save nothing" in trial_in_words(trial)


def test_the_pilot_rests_on_off_days():
    calendar = draw_calendar(START, 2, 3, 0)
    rehearsal = Rehearsal(example("paper"), calendar, ["Zone 1"])
    eased = rehearsal.normal.heating_setpoint_c[:, 0] - rehearsal.trial.heating_setpoint_c[:, 0]
    by_day = np.abs(eased).reshape(14, -1).max(axis=1)
    assert tuple(pd.date_range(START, periods=14).date[by_day == 0]) == calendar.off_days


def test_weather_that_does_not_reach_the_calendar_gives_way_to_its_average_day():
    times = pd.date_range("2024-01-08", "2024-01-11", freq="h", name="time")
    content = pd.DataFrame({"outdoor (°C)": times.hour / 4}, times).to_csv().encode()
    project = edited(rooms(timezone="UTC"), {"weather": {"file": "w.csv"}}, {"w.csv": content})
    calendar = draw_calendar(START, 2, 3, 0)
    covered, notices = covering(project, calendar)
    assert [notice.id for notice in notices] == ["trial_on_average_day"]
    assert conditions_for(during(covered, calendar)).outdoor_c.mean() == pytest.approx(23 / 8, abs=0.01)


def test_the_csv_has_every_day_and_no_formula(trial):
    table = pd.read_csv(io.BytesIO(calendar_csv(replace(trial, zones=("=1+1",)))))
    assert table["date"][table["pilot"] == "off"].tolist() == [str(day) for day in trial.calendar.off_days]
    assert (len(table), table["zones"][0]) == (14, "'=1+1")


def test_the_ics_is_folded_and_escaped(trial):
    content = calendar_ics(replace(trial, zones=("a;b\\n", "é" * 100)), "Hall, east END:VEVENT")
    lines = content.split(b"\r\n")
    assert lines.pop() == b"" and b"\n" not in b"".join(lines)
    assert max(len(line.decode().encode()) for line in lines) <= 75
    unfolded = content.replace(b"\r\n ", b"").decode().split("\r\n")
    assert unfolded.count("END:VEVENT") == len(trial.calendar.blocks)
    assert "SUMMARY:Pilot on: Hall\\, east END:VEVENT" in unfolded
    assert any("a\\;b\\\\n\\, " + "é" * 100 in line for line in unfolded)
    starts, ends = ([line[-8:] for line in unfolded if line.startswith(key)] for key in ("DTSTART", "DTEND"))
    assert [*starts, "20240306"] == ["20240221", *ends]


def test_a_trial_needs_a_pilot():
    with pytest.raises(InputError, match="No zone is controlled"):
        plan_trial(rooms(zones__0__role="default"))


def test_a_plan_says_when_the_logs_would_mislead(monkeypatch, trial):
    far_off = Outcome(9.0, Interval(0.9, 0.5, 2.0), trial.largest_doubt)
    monkeypatch.setattr(Rehearsal, "outcome", lambda *_: far_off)
    assert "trial_interval_misses" in ids(plan_trial(rooms(), START)) - ids(trial)
