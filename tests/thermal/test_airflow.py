from dataclasses import replace

import numpy as np
import pytest

from core.conditions.steps import conditions_for
from core.thermal.dynamics import Dynamics, modes_of
from core.thermal.plant import Plant
from core.thermal.regimes import holds, loads_in_regimes
from core.thermal.thermostats import baseline_thermostats
from tests.buildings import box, changed, project_of, restless_building


def ventilated(project, seed):
    """The building at 20 °C, with air at 0 °C brought in for some hours of each day. There is no weather."""
    conditions, random = conditions_for(project), np.random.default_rng(seed)
    dynamics = Dynamics(modes := modes_of(conditions.network()), conditions.timeline.step_hours)
    hour, zones = conditions.timeline.clock[:-1].hour.to_numpy()[:, None], dynamics.zones
    running = (hour >= random.integers(5, 9, zones)) & (hour < random.integers(12, 24, zones))
    thermostats = replace(
        baseline_thermostats(conditions), airflow_kw_per_k=running * random.uniform(0, 0.1, zones)
    )
    return dynamics, modes.state_of(np.full(len(modes.shapes), 20.0)), thermostats


def test_a_room_cools_at_the_rate_of_its_walls_and_its_airflow():
    room = {"name": "Room", "polygon_m": box(0, 0, 5, 5), "heating_setpoint_c": 5}
    dynamics, start, thermostats = ventilated(project_of(room), 0)
    run = Plant(dynamics, start).run(replace(thermostats, airflow_kw_per_k=np.array(0.04)))
    free_decay = 20 * np.exp(-np.arange(289) / 4 * (0.060 + 0.04) / 0.27075)
    assert run.temperature[:, 0] == pytest.approx(np.maximum(free_decay, 5), abs=0.01)
    assert run.load_kw[-1] == pytest.approx(5 * (0.060 + 0.04))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_energy_is_conserved_and_thermostats_are_obeyed(seed, physics):
    sealed = {f"envelope__{kind}": "adiabatic" for kind in ("exterior_wall", "roof", "ground_floor")}
    dynamics, start, thermostats = ventilated(changed(restless_building(seed, physics), **sealed), seed)
    run, network = Plant(dynamics, start).run(thermostats), dynamics.modes.network
    lost = (network.to_outdoors[: dynamics.zones] + thermostats.airflow_kw_per_k) * run.mean_temperature
    stored = network.capacitance @ dynamics.modes.shapes @ (run.final_state - start)
    assert stored == pytest.approx((run.load_kw - lost).sum() * dynamics.step_hours, abs=1e-5)
    too_cold = run.temperature[1:] < thermostats.heating_setpoint_c - 1e-6
    assert run.load_kw[too_cold] == pytest.approx(thermostats.most_kw[too_cold])
    assert holds(run.regime).any() and not holds(run.regime).all()


@pytest.mark.parametrize("seed", range(4))
def test_a_rerun_in_the_same_regimes_gives_the_same_loads(seed):
    dynamics, start, thermostats = ventilated(restless_building(seed, "surfaces"), seed)
    run = Plant(dynamics, start).run(thermostats)
    assert loads_in_regimes(dynamics, start, thermostats, run.regime) == pytest.approx(run.load_kw, abs=1e-6)
