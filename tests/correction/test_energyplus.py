"""Against ten paired EnergyPlus runs."""

import numpy as np
import pandas as pd
import pytest

from core import correct, simulate
from tests.shared_data import PUBLIC, needs_public
from validation.cases import CASES, cases_in

ALL = cases_in(CASES)
CORE = np.array(["core" in case.folder.name for case in ALL])


@pytest.mark.parametrize("setpoints", [True, False])
@pytest.mark.parametrize(
    ("file", "median", "worst"), [("measured.csv", 0.05, 0.12), ("measured_noisy.csv", 0.07, 0.15)]
)
def test_corrected_savings(file, median, worst, setpoints):
    logs = [pd.read_csv(case.folder / file) for case in ALL]
    logs = [log if setpoints else log.drop(columns=log.filter(like="setpoint").columns) for log in logs]
    results = [correct(case.project, log) for case, log in zip(ALL, logs, strict=True)]
    errors = np.abs([case.error(result.true_savings) for case, result in zip(ALL, results, strict=True)])
    assert len(errors) == 10
    assert np.median(errors) <= median
    assert errors[~CORE].max() <= worst
    assert errors[CORE].max() <= 0.25

    truth = np.array([case.expected["true_savings"] for case in ALL])
    low, high = np.array([(result.interval.low, result.interval.high) for result in results]).T
    assert ((low <= truth) & (truth <= high)).sum() >= 9
    if setpoints:  # Without them, the interval is wider by design.
        assert np.median((high - low) / 2 / truth) <= 0.45


@pytest.mark.parametrize("case", ALL, ids=lambda case: case.folder.name)
def test_loggers_up_to_two_kelvin_off(case):
    log = pd.read_csv(case.folder / "measured_noisy.csv")
    rooms, random = case.project.zone_names, np.random.default_rng(len(case.folder.name))
    log[rooms] += (random.choice([-1, 1], len(rooms)) * random.uniform(0.8, 2, len(rooms))).round(2)
    assert abs(case.error(correct(case.project, log).true_savings)) <= 0.06


@pytest.mark.parametrize("case", ALL[-4:], ids=lambda case: case.folder.name)
def test_replayed_baseline_temperatures(case):
    replayed = correct(case.project, case.folder / "measured.csv").baseline_temperature_c
    actual = pd.read_csv(case.folder / "baseline.csv")[replayed.columns]
    assert np.abs(replayed.to_numpy() - actual.to_numpy()).mean(axis=0).max() < 0.06


@needs_public
def test_simulated_savings():
    weather = (PUBLIC / "weather" / "chicago_tmy3.epw").read_bytes()
    errors = np.abs([case.error(simulate(case.as_simulation(weather)).true_savings) for case in ALL])
    assert errors[~CORE].max() <= 0.15
