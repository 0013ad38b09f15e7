"""Natural convection against the balance of a room with three faces, solved directly."""

import numpy as np
import pytest
from scipy.optimize import fsolve

from core import simulate
from core.building import films
from core.conditions.steps import conditions_for
from core.project import edited
from core.thermal.convection import Convection
from tests.buildings import box, project_of

WALLS_M2, LAYER_M2K_PER_W = 60, 0.5


def bare_room(days=3):
    """Its four walls are alike, and no face stores heat."""
    envelope = {
        "physics": "surfaces",
        "exterior_wall": {"layers": [{"resistance_m2k_per_w": LAYER_M2K_PER_W}]},
        "roof": "adiabatic",
        "ground_floor": "adiabatic",
        "interior_floor": "adiabatic",
    }
    room = {"name": "Room", "polygon_m": box(0, 0, 5, 5), "heating_setpoint_c": 20, "role": "controlled"}
    control = {"strategy": "setback", "setback_k": 5, "settled": True}
    return edited(project_of(room, envelope=envelope, control=control, fitted={}), {"period.days": days})


def loss_kw(difference_k, radiated_kw=0.0):
    """From the balance of the walls, the floor and the ceiling, which all lie below the air's temperature."""
    areas, walton = np.array([WALLS_M2, 25, 25]), np.array([1.31, 0.76, 1.52])
    outwards = np.array([1 / (LAYER_M2K_PER_W + 1 / films.OUTSIDE), 0, 0])

    def surplus(gaps):
        radiated = (
            films.RADIATION * (gaps - np.average(gaps, weights=areas)) + 1000 * radiated_kw / areas.sum()
        )
        return walton * gaps * np.cbrt(np.abs(gaps)) + radiated - outwards * (difference_k - gaps)

    return areas * outwards @ (difference_k - fsolve(surplus, np.full(3, difference_k / 3))) / 1000


@pytest.mark.parametrize("difference_k", [1, 10, 60, 300])
def test_a_steady_loss_follows_the_four_thirds_power(difference_k):
    conditions = conditions_for(bare_room(days=25))
    air_c = conditions.outdoor_c[:, None] + difference_k
    (extra_kw,) = Convection(conditions).by_step(air_c)
    fixed_kw = conditions.network().zone_to_outside * difference_k
    assert fixed_kw + extra_kw == pytest.approx(np.full(air_c.shape, loss_kw(difference_k)), rel=1e-3)


def test_a_fitted_building_is_simulated_with_it():
    run = simulate(bare_room())
    outdoor_c = run.outdoor_c.mean()
    saved_kwh = 72 * (loss_kw(20 - outdoor_c) - loss_kw(15 - outdoor_c))
    assert run.true_savings_thermal_kwh == pytest.approx(saved_kwh, rel=2e-3)


@pytest.mark.parametrize("horizon", [{}, {"horizon_hours": 6}])
def test_mpc_runs_on_the_same_physics_as_a_setback(horizon):
    """At a flat price the best plan is the setback."""
    control = {"max_deviation_k": 5, "settled": True} | horizon
    room = edited(bare_room(days=1), {"tariff": {"price_per_kwh": 0.2}})
    planned = simulate(edited(room, {"control": control}))
    assert planned.true_savings == pytest.approx(simulate(room).true_savings, rel=0.05 if horizon else 1e-3)


def test_a_radiator_warms_the_faces_that_it_shines_on():
    room = {"zones.0.emitter": "radiator", "zones.0.emitter_radiant_share": 0.6}
    run = simulate(edited(bare_room(), room | {"zones.0.emitter_lag_minutes": 0})).baseline
    outdoor_c, load_kw = conditions_for(bare_room()).outdoor_c.mean(), run.load_kw.iloc[-1, 0]
    expected_kw = loss_kw(run.temperature_c.iloc[-1, 0] - outdoor_c, radiated_kw=0.6 * load_kw)
    assert load_kw == pytest.approx(expected_kw, rel=5e-3)
