"""From temperatures alone, the interval keeps its promise on buildings that are not known exactly."""

import numpy as np
import pytest

from core import correct
from tests.shared_data import needs, shared
from validation.floating_rooms import trials
from validation.temperatures_alone import doe_buildings, score, sites, twin_house


@pytest.mark.parametrize("off_days", [True, False])
def test_sites_with_guessed_u_values_and_offset_loggers(off_days):
    found = score(sites(off_days))
    assert len(found.errors) == 6
    assert found.held >= 5
    assert found.half_width <= 0.45 or not off_days


@pytest.mark.parametrize("off_days", [True, False])
def test_no_placebo_excludes_zero(off_days):
    found = score(sites(off_days, placebo=True))
    assert found.held == 6
    assert np.abs(found.errors).max() <= 0.1 or not off_days


@needs("hvac")
def test_doe_buildings_with_their_own_hvac():
    found = score(doe_buildings(shared("hvac")))
    assert found.held >= 8
    assert found.half_width <= 0.45
    assert np.median(np.abs(found.errors)) <= 0.18
    assert np.abs(found.errors).max() <= 0.45


@needs("twin-house")
def test_a_metered_house():
    found = score(twin_house(shared("twin-house")))
    assert found.held == 2
    assert found.half_width <= 0.45


@pytest.mark.parametrize("seed", [0, 2, 10])
def test_the_sun_does_not_pass_for_a_small_heater(seed):
    truth, ways = trials(seed)
    assert correct(*ways["Off days"]).true_savings == pytest.approx(truth, rel=0.25)
