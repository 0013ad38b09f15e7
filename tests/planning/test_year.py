"""The projected year is 365 simulated days, whatever the setback's schedule."""

from datetime import datetime

import numpy as np
import pytest

from core import simulate
from core.planning.year_ahead import year_ahead
from core.project import edited, example
from tests.report.invented_year import year_csv

SCHEDULES = {
    "some weekdays": lambda day: {"mon-thu": day(), "fri-sun": 0},
    "some months": lambda day: {"jan": 0, "feb-apr": day(), "may-dec": {"mon-tue": 0, "wed-sun": day()}},
    "every day": lambda day: day(),
}


@pytest.mark.parametrize("kind", SCHEDULES)
def test_the_year_follows_its_schedule(kind):
    random = np.random.default_rng(len(kind))

    def day():
        hours = np.sort(random.choice(24, 4, replace=False))
        return {f"{hour:02}:{random.choice(['00', '30'])}": float(random.uniform(0, 4)) for hour in hours}

    changes = {
        "period": {"start": datetime(2023, 1, 2), "days": 3},
        "weather": {"file": "year.csv"},
        "timezone": "UTC",
        "control": {"strategy": "setback", "setback_k": SCHEDULES[kind](day)},
    }
    project = edited(example("paper"), changes, {"year.csv": year_csv()})
    simulated = simulate(edited(project, {"period": {"start": datetime(2023, 1, 1), "days": 365}}))
    assert simulated.true_savings > 1
    assert year_ahead(project).annual.true_savings == pytest.approx(simulated.true_savings, rel=0.05)
