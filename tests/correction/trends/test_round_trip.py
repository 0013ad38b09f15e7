"""A simulated pilot's trend logs, corrected with a project that states its equipment wrongly."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from core.conditions.steps import conditions_for
from core.conditions.systems import inputs
from core.correction.correct import correct
from core.correction.measurements import gather, read_logs
from core.correction.pilot_log import conditions_during
from core.correction.trends import logged_loads
from core.simulation.experiment import simulate
from tests.buildings import box, changed, project_of

KINDS = "single_zone", "vav_reheat"
RATED_COP = 3.0


def building(kind, cop):
    zone = {
        "heating_setpoint_c": 20,
        "cooling_setpoint_c": 24,
        "internal_gains_w_per_m2": {"08:00": 45, "18:00": 5},
        "ventilation_l_per_s": {"06:00": 30, "20:00": 0},
        "supply_l_per_s": 450,
    }
    return project_of(
        zone | {"name": "Pilot", "role": "controlled", "polygon_m": box(0, 0, 8, 8)},
        zone | {"name": "Next", "polygon_m": box(8, 0, 16, 8)},
        envelope={"physics": "air"},
        period={"start": pd.Timestamp(2023, 7, 10).to_pydatetime(), "days": 4},
        weather={"outdoor_c": {f"{hour}:00": 27 - 6 * np.cos((hour - 3) * np.pi / 12) for hour in range(24)}},
        equipment={"heating_cop": 1, "cooling_cop": cop},
        control={"strategy": "setback", "setback_k": 2, "first_day": 2, "last_day": 3},
        systems=[{"name": "Plant", "kind": kind, "zones": ["Pilot", "Next"], "minimum_flow_share": 0.2}],
        timezone="UTC",
    )


@cache
def pilot(kind):
    """The simulation, its temperature log and its trend logs. The real COP is 25% below the rated one."""
    result = simulate(building(kind, 0.75 * RATED_COP))
    conditions, run = conditions_for(result.project), result.experiment
    load_kw, zone_c = run.load_kw.to_numpy(), run.mean_temperature_c.to_numpy()
    system, trends = conditions.systems.described[0], {}
    flow = np.broadcast_to(system.design, load_kw.shape)
    if kind == "vav_reheat":
        flow = system.minimum + (-load_kw).clip(0) / (zone_c - system.cold_c)
        trends["Plant supply air temperature (C)"] = system.cold_c[:, 0]
    supply_c = zone_c + (load_kw + conditions.airflow.heat_kw(zone_c)) / flow
    for column, name in enumerate(result.project.zone_names):
        trends[f"{name} supply airflow (kg/s)"] = flow[:, column] / 1.006
        trends[f"{name} supply air temperature (C)"] = supply_c[:, column]
    trends["HVAC electricity (kW)"] = inputs(conditions, load_kw, zone_c).kw().sum(axis=1)
    return result, result.temperature_log(), pd.DataFrame(trends, run.temperature_c.index[1:].rename("time"))


def as_stated(kind):
    return building(kind, RATED_COP)


@pytest.mark.parametrize("kind", KINDS)
def test_temperatures_alone_return_the_simulation_of_a_known_system(kind):
    result, log, _ = pilot(kind)
    found = correct(result.project, log)
    assert found.true_savings == pytest.approx(result.true_savings, rel=0.04)
    assert sum(found.true_savings_by_use.values()) == pytest.approx(found.true_savings)


@pytest.mark.parametrize("kind", KINDS)
def test_meters_find_the_efficiency_that_the_rating_missed(kind):
    result, log, trends = pilot(kind)
    rated, metered = correct(as_stated(kind), log), correct(as_stated(kind), [log, trends])
    assert abs(metered.true_savings - result.true_savings) < (result.true_savings - rated.true_savings) / 2
    assert metered.true_savings == pytest.approx(result.true_savings, rel=0.08)
    assert metered.interval.low < result.true_savings < metered.interval.high


@pytest.mark.parametrize("kind", KINDS)
def test_airflow_and_supply_temperature_give_each_zones_load(kind):
    result, log, trends = pilot(kind)
    files = {"log.csv": log.to_csv().encode(), "trends.csv": trends.to_csv().encode()}
    measured = gather(result.project, read_logs(result.project, files))
    found = logged_loads(conditions_during(result.project, measured), measured)[1:]
    assert np.nansum(found, axis=0) == pytest.approx(result.experiment.load_kw.sum().to_numpy(), rel=0.02)


@pytest.mark.parametrize(
    ("spoil", "warning"),
    [(lambda kw: 2 * kw, "system_meter_scale"), (lambda kw: np.roll(kw, 48), "system_meter_shape")],
)
def test_a_wrongly_scaled_or_timed_meter_is_named_and_not_used(spoil, warning):
    _, log, trends = pilot("single_zone")
    meter, project = "HVAC electricity (kW)", as_stated("single_zone")
    found = correct(project, [log, trends.assign(**{meter: spoil(trends[meter].to_numpy())})])
    assert any(notice.id == warning and meter in notice.message for notice in found.warnings)
    assert found.true_savings == pytest.approx(
        correct(project, [log, trends.drop(columns=meter)]).true_savings
    )


def test_litres_taken_for_kilograms_are_not_used():
    _, log, trends = pilot("vav_reheat")
    wrong = trends.assign(**{name: trends[name] / 1.2e-3 for name in trends if "airflow" in name})
    found = correct(as_stated("vav_reheat"), [log, wrong])
    assert "airflow_implausible" in [notice.id for notice in found.warnings]


def test_a_fan_that_rests_against_its_schedule_is_named():
    _, log, trends = pilot("single_zone")
    flow = "Next supply airflow (kg/s)"
    found = correct(
        as_stated("single_zone"), [log, trends.assign(**{flow: trends[flow] * (trends.index.hour > 7)})]
    )
    assert any(
        notice.id == "fan_schedule_differs" and '"Next"' in notice.message for notice in found.warnings
    )


def test_an_undescribed_system_keeps_the_interval_wide():
    _, log, _ = pilot("single_zone")
    found = correct(changed(as_stated("single_zone"), systems=None), log)
    assert "Equipment not described" in [item.input for item in found.sensitivities]


def test_without_an_outdoor_log_the_interval_spans_the_seasons():
    result, log, _ = pilot("single_zone")
    found = correct(result.project, log.drop(columns="outdoor (°C)"))
    assert found.interval.low < result.true_savings < found.interval.high
    assert "Outdoor air at the systems" in [item.input for item in found.sensitivities]
