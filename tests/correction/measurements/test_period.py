from datetime import date, datetime

import pandas as pd
import pytest

from core import InputError
from core.correction.measurements import counted_steps
from core.project import open_project, project_text
from tests.correction.measurements.site import TIMES, WAVE, csv, measure, site


@pytest.mark.parametrize(
    ("period", "first_step", "hours"),
    [
        (None, 0, 71.75),
        ({"first": date(2024, 1, 16), "last": date(2024, 1, 16)}, 96, 24),
        ({"first": "2024-01-15T09:00", "last": "2024-01-16T00:00"}, 36, 15),
        ({"last": "2024-01-16"}, 0, 48),
        ({"first": datetime(2024, 1, 17, 12)}, 240, 11.75),
        ({"first": "2024-01-17T18:00Z"}, 240, 11.75),
    ],
)
def test_the_period_is_on_the_buildings_clock_and_includes_a_last_date(period, first_step, hours):
    project = site(timezone="America/Chicago", period=period)
    counted = counted_steps(project, measure(csv({"Office": WAVE}), project))
    assert (counted.argmax(), counted.sum() / 4) == (first_step, hours)
    assert open_project(project_text(project).encode()) == project


def test_a_period_outside_the_logs_is_refused_with_their_dates():
    project = site(period={"first": "2025-01-15"})
    with pytest.raises(InputError, match="2024-01-15 00:00 to 2024-01-17 23:45"):
        counted_steps(project, measure(csv({"Office": WAVE}), project))


@pytest.mark.parametrize(
    ("building", "log", "warned"),
    [("UTC", "Etc/GMT+6", True), ("UTC", "UTC", False), ("America/Chicago", "Etc/GMT+6", False)],
)
def test_a_project_without_a_clock_is_warned_of_the_logs(building, log, warned):
    times = pd.DatetimeIndex(TIMES).tz_localize(log)
    notices = measure(csv({"Office": WAVE}, times), site(timezone=building)).notices
    assert any(notice.id == "timezone_assumed" and "UTC-6" in notice.message for notice in notices) == warned
