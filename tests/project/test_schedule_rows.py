import numpy as np
import pytest

from core.messages import InputError
from core.project.edits.schedule_rows import from_rows, pattern_of, to_rows, with_pattern
from core.project.schedules import change_times, sample

DAILY = {"06:00": 21.0, "22:00": 17.0}
WEEKLY = {"weekday": DAILY, "weekend": 18.0}
SEASONAL = {"oct-may": WEEKLY, "jun-sep": {"12:00": 15.0}}


def assert_same_values(one, other):
    times = change_times(one, other)
    np.testing.assert_array_equal(sample(one, times), sample(other, times))


@pytest.mark.parametrize("schedule", [DAILY, WEEKLY, SEASONAL])
def test_rows_state_the_same_schedule(schedule):
    assert_same_values(from_rows(to_rows(schedule), pattern_of(schedule)), schedule)


@pytest.mark.parametrize(("schedule", "pattern"), [(20.0, "daily"), (DAILY, "weekly"), (WEEKLY, "seasonal")])
def test_finer_pattern_changes_no_value(schedule, pattern):
    finer = with_pattern(schedule, pattern)
    assert pattern_of(finer) == pattern
    assert_same_values(finer, schedule)


def test_coarser_pattern_keeps_the_first_part():
    assert (with_pattern(SEASONAL, "daily"), with_pattern(SEASONAL, "constant")) == (DAILY, 21.0)


def test_unfinished_rows_wait_and_bare_hours_are_times():
    rows = [{"time": "6", "value": 1.0}, {"time": "9:30", "value": 0.0}, {"time": None, "value": 3.0}]
    assert from_rows(rows, "daily") == {"06:00": 1.0, "09:30": 0.0}


def test_one_time_twice_is_refused():
    with pytest.raises(InputError, match="06:00"):
        from_rows([{"time": "6:00", "value": 1.0}, {"time": "06:00", "value": 2.0}], "daily")
