import json
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from core import InputError, simulate
from core.conditions.equipment import cop_at
from core.conditions.steps import conditions_for
from core.project import edited
from tests.buildings import box, changed, project_of

ROOM = {"name": "Room", "polygon_m": box(0, 0, 5, 5), "heating_setpoint_c": 20}
JANUARY = {"start": datetime(2023, 1, 1), "days": 31, "step_minutes": 60}
COLD_MORNINGS = {"outdoor_c": {"04:00": -10, "08:00": 0}}


def test_a_bill_with_demand_charges_matches_one_worked_out_by_hand():
    # The room loses 60 W/K: 1.8 kW from 04:00 to 08:00, and 1.2 kW otherwise. At a COP of 2 that draws
    # 0.9 and 0.6 kW, on top of 5 kW of other load.
    afternoons = [[int(12 <= hour < 18) for hour in range(24)]] * 12
    urdb = {
        "name": "Test",
        "energyratestructure": [[{"rate": 0.08, "adj": 0.02}]],
        "energyweekdayschedule": [[0] * 24] * 12,
        "energyweekendschedule": [[0] * 24] * 12,
        "demandratestructure": [[{"rate": 0}], [{"rate": 7}]],
        "demandweekdayschedule": afternoons,
        "demandweekendschedule": afternoons,
        "flatdemandstructure": [[{"rate": 10}]],
        "flatdemandmonths": [0] * 12,
    }
    project = project_of(ROOM | {"heating_cop": 2}, period=JANUARY, weather=COLD_MORNINGS)
    tariff = {"urdb_file": "rate.json", "other_load_kw": 5}
    result = simulate(edited(project, {"tariff": tariff}, {"rate.json": json.dumps(urdb).encode()}))
    assert result.zones["Room"].baseline_cost == pytest.approx(31 * (4 * 0.9 + 20 * 0.6) * 0.10)
    assert result.demand_charge.baseline_cost == pytest.approx(10 * 5.9 + 7 * 5.6)
    assert result.demand_charge.baseline_peak_kw == pytest.approx(5.9)


def test_demand_is_charged_by_month_and_prorated():
    tariff = {"price_per_kwh": 0.1, "demand_charge_per_kw_month": {"jan": 10, "feb-dec": 20}}
    result = simulate(project_of(ROOM, period={"start": datetime(2023, 1, 30), "days": 5}, tariff=tariff))
    assert result.demand_charge.baseline_cost == pytest.approx(1.2 * (10 * 2 / 31 + 20 * 3 / 28))


@pytest.mark.parametrize("horizon", [None, 12])
def test_mpc_shaves_the_buildings_peak(horizon):
    unaware = project_of(
        ROOM | {"role": "controlled"}, weather=COLD_MORNINGS, control={"horizon_hours": horizon}
    )
    result = simulate(changed(unaware, tariff__demand_charge_per_kw_month=30))
    demand = result.demand_charge
    ignoring_it = simulate(unaware).experiment
    its_bill = ignoring_it.cost.sum().item() + 30 * 3 / 31 * ignoring_it.input_kw.max().item()
    assert demand.experiment_peak_kw < demand.baseline_peak_kw
    assert result.zones["Room"].experiment_cost + demand.experiment_cost < its_bill - 0.1
    assert result.true_savings == pytest.approx(result.zones["Room"].savings + demand.savings)


def test_gas_has_its_own_price_and_emissions_and_sets_no_electric_peak():
    boiler = ROOM | {"name": "Gas", "polygon_m": box(9, 0, 14, 5), "heating_fuel": "gas", "heating_cop": 0.8}
    tariff = {"price_per_kwh": 0.3, "demand_charge_per_kw_month": 1, "emissions_kg_per_kwh": 0.5}
    tariff["fuels"] = {"gas": {"price_per_kwh": 0.08, "emissions_kg_per_kwh": 0.2}}
    control = {"strategy": "setback", "setback_k": 0.5, "first_day": 2, "last_day": 2}
    result = simulate(project_of(ROOM, boiler | {"role": "controlled"}, tariff=tariff, control=control))
    assert result.zones["Gas"].baseline_cost == pytest.approx(72 * 1.2 / 0.8 * 0.08)
    assert result.true_savings_kg_co2 == pytest.approx(24 * 0.5 * 0.06 / 0.8 * 0.2)
    assert result.demand_charge.baseline_peak_kw == pytest.approx(1.2)


def test_price_and_emission_series_are_averaged_over_a_step():
    times = pd.date_range("2023-01-09", periods=4 * 72, freq="15min", name="time")
    files = {
        "prices.csv": pd.DataFrame({"Price [EUR/MWh]": np.tile([100, -20, 40, 80], 72)}, times)
        .to_csv()
        .encode(),
        "carbon.csv": pd.DataFrame({"Carbon intensity (gCO2/kWh)": 300}, times).to_csv().encode(),
    }
    tariff = {
        "currency": "EUR",
        "price_series": {"file": "prices.csv"},
        "emissions_series": {"file": "carbon.csv"},
    }
    project = edited(project_of(ROOM), {"tariff": tariff, "period.step_minutes": 60}, files)
    rates = conditions_for(project).rates
    assert rates.price_per_kwh["electricity"] == pytest.approx(0.05)
    assert rates.emissions_kg_per_kwh["electricity"] == pytest.approx(0.3)
    with pytest.raises(InputError, match="EUR"):
        simulate(changed(project, tariff__currency="USD"))


def test_cop_is_linear_between_and_beyond_its_points_down_to_the_floor():
    curve = ((-15, 1.8), (5, 3.0), (15, 4.0))
    assert cop_at(curve, np.array([-50, -20, -5, 10, 20]), 1.0) == pytest.approx([1, 1.5, 2.4, 3.5, 4.5])


def test_a_receding_horizon_does_not_ratchet_the_peak_upwards():
    rooms = ROOM | {"role": "controlled"}, ROOM | {"name": "Next", "polygon_m": box(5, 0, 10, 5)}
    tariff = {"price_per_kwh": {"14:00": 0.3, "19:00": 0.1}, "demand_charge_per_kw_month": 60}
    single = project_of(
        *rooms, tariff=tariff, period={"start": datetime(2023, 1, 9), "days": 6, "step_minutes": 60}
    )
    receding = simulate(changed(single, control__horizon_hours=24))
    assert receding.demand_charge.experiment_peak_kw == pytest.approx(
        simulate(single).demand_charge.experiment_peak_kw, rel=0.01
    )
