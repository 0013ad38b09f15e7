from datetime import datetime

import numpy as np
import pytest

from core import plan, simulate
from core.conditions.steps import conditions_for
from tests.simulation.faults import fault, ids


def test_the_demand_charge_hardly_depends_on_the_step():
    charges = [
        simulate(fault("demand_at_one_minute", period__step_minutes=minutes)).demand_charge.savings
        for minutes in (1, 5, 15)
    ]
    assert charges == pytest.approx([charges[-1]] * 3, rel=0.15)


@pytest.mark.parametrize(("step", "window", "start"), [(1, 15, 0), (5, 30, 10), (10, 15, 0), (2, 15, 7)])
def test_the_peak_is_a_mean_over_the_clocks_billing_interval(step, window, start):
    changes = {
        "period__step_minutes": step,
        "period__start": datetime(2024, 1, 8, 0, start),
        "period__days": 1,
    }
    conditions = conditions_for(
        fault("demand_at_one_minute", tariff__demand_window_minutes=window, **changes)
    )
    load = np.zeros(conditions.timeline.steps)
    load[conditions.timeline.clock.searchsorted(datetime(2024, 1, 8, 6))] = 60
    assert conditions.rates.billed_kw(load).max() == pytest.approx(60 * step / window)


def test_unlimited_capacity_under_a_demand_charge_is_named():
    def warned(**changes):
        return "unlimited_capacity" in ids(
            simulate(fault("demand_at_one_minute", period__step_minutes=60, **changes))
        )

    assert warned()
    assert not warned(zones__0__heating_capacity_kw=2)
    assert not warned(tariff__demand_charge_per_kw_month=None)


@pytest.mark.parametrize("job", [simulate, plan])
@pytest.mark.parametrize(("stated", "used"), [(None, "air"), ("air", "air"), ("surfaces", "surfaces")])
def test_the_physics_is_reported_and_a_default_is_warned_of(job, stated, used):
    result = job(fault("physics_left_out", envelope__physics=stated))
    assert result.to_dict()["physics"] == used
    assert ("air_physics" in ids(result)) == (stated is None)
