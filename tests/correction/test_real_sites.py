"""From temperatures alone, the interval keeps its promise on buildings that are not known exactly."""

import pytest

from tests.shared_data import needs, shared
from validation.floating_rooms import write_floating_site
from validation.scores import score


@pytest.mark.parametrize("off_days", [True, False])
def test_sites_with_guessed_u_values_and_offset_loggers(off_days):
    found = score("sites", "no meters" if off_days else "no meters or off days")
    assert found.estimate.count() == 6
    assert found.holds.sum() >= 5
    assert found.half_width.median() <= 0.45 or not off_days


@pytest.mark.parametrize("off_days", [True, False])
def test_no_placebo_excludes_zero(off_days):
    found = score("sites", "placebo" if off_days else "placebo without off days")
    assert found.holds.sum() == 6
    assert found.error.abs().max() <= 0.1 or not off_days


@needs("hvac")
def test_doe_buildings_with_their_own_hvac():
    found = score("hvac", "no meters or systems", shared("hvac"))
    assert found.holds.sum() >= 8
    assert found.half_width.median() <= 0.45
    assert found.error.abs().median() <= 0.18
    assert found.error.abs().max() <= 0.45


@needs("twin-house")
def test_a_metered_house():
    found = score("twin-house", "no meters", shared("twin-house"))
    assert found.holds.sum() == 2
    assert found.half_width.median() <= 0.45


@pytest.mark.parametrize("seed", [0, 2, 10])
def test_the_sun_does_not_pass_for_a_small_heater(seed, tmp_path):
    write_floating_site(seed, tmp_path / str(seed))
    assert abs(score("floating", "off days", tmp_path).error.item()) <= 0.25
