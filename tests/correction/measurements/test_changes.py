"""Change-of-value logs against periodic ones, and checks that depend on the building."""

import numpy as np
import pandas as pd
import pytest

from core.project.edits.apply import edited
from core.readers import AmbiguousInput
from tests.correction.measurements.site import TIMES, WAVE, csv, measure, site
from tests.readers.samples import ids

SETPOINT = np.where((TIMES.hour >= 6) & (TIMES.hour < 20), 21.0, 17.0)
FOLLOWING = pd.Series(SETPOINT).ewm(alpha=0.6).mean().round(3).to_numpy()
NOISY = WAVE + np.random.default_rng(0).normal(0, 0.05, 288)


def changes_only(values):
    return np.where(np.diff(values, prepend=np.nan) != 0, values, np.nan)


@pytest.mark.parametrize(
    "logged", [SETPOINT, changes_only(np.roll(SETPOINT, -1))], ids=["periodic", "changes"]
)
def test_a_periodic_setpoint_describes_the_step_before_its_row_and_a_change_the_steps_after(logged):
    measured = measure(csv({"Office": FOLLOWING, "Office setpoint": logged}))
    np.testing.assert_array_equal(measured.setpoint_c["Office"], SETPOINT)


def test_a_room_that_rests_at_its_setpoint_is_held_and_reported():
    office = np.where(SETPOINT == 21, 21.0, NOISY)
    office[-1] = office[-2]
    rows = changes_only(office)
    rows[-1] = office[-1]
    measured = measure(csv({"Office": rows, "Office setpoint": changes_only(SETPOINT)}))
    np.testing.assert_allclose(measured.temperature_c["Office"], office, atol=1e-5)
    assert "long_holds" in ids(measured)


@pytest.mark.parametrize("jitter_seconds", [0, 150])
def test_gaps_in_a_periodic_log_are_not_held(jitter_seconds):
    jitter = pd.to_timedelta(np.random.default_rng(1).integers(0, jitter_seconds + 1, 288), unit="s")
    office = NOISY.copy()
    office[50:90] = office[200:203] = np.nan
    measured = measure(csv({"Office": office, "Office setpoint": changes_only(SETPOINT)}, TIMES + jitter))
    assert measured.temperature_c["Office"].isna().sum() >= 40
    assert "long_holds" not in ids(measured)


@pytest.mark.parametrize(
    ("thermostat", "hall", "drifts"),
    [
        ({"cooling_setpoint_c": 26}, WAVE + 3, False),
        ({"cooling_setpoint_c": 26}, WAVE + 8, True),
        ({"heating_setpoint_c": {"06:00": 21, "07:00": 16}}, np.minimum(WAVE, 20), False),
        ({"heating_capacity_kw": 1}, WAVE - 2, False),
        ({}, WAVE - 2, True),
        ({}, 21.7 + (WAVE - WAVE.mean()) / 20, False),
    ],
)
def test_a_neighbour_may_float_as_its_thermostat_allows(thermostat, hall, drifts):
    project = edited(site(), {f"zones.1.{key}": value for key, value in thermostat.items()})
    assert ("neighbour_drift" in ids(measure(csv({"Office": WAVE, "Hall": hall}), project))) == drifts


def test_a_bare_outdoor_file_beside_rooms_in_fahrenheit_is_asked_about():
    outdoor = csv({"outdoor": WAVE - 15})
    assert ids(measure({"a.csv": csv({"Office": WAVE}), "b.csv": outdoor})) == {"unit_assumed"}
    with pytest.raises(AmbiguousInput) as question:
        measure({"a.csv": csv({"Office": WAVE * 1.8 + 32}), "b.csv": outdoor})
    assert (question.value.file, question.value.field) == ("b.csv", "unit")
