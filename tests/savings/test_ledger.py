"""Every series, table and bar adds up to its headline, with systems and demand charges."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from core import correct, simulate
from core.correction.exports import series_table
from core.figures.inputs import inputs_table, zone_inputs
from core.figures.result_tables import cost_data
from core.figures.savings_bars import shifts
from core.messages.units import SI
from core.project import edited, example, with_controlled
from core.project.edits.systems import STARTING_POINTS, with_system
from tests.buildings import restless_building


def random_project(seed):
    """Each kind of system in turn. Every other one has all its zones in the pilot."""
    random, project = np.random.default_rng(seed), restless_building(seed, "surfaces")
    project = edited(project, with_system(project, list(STARTING_POINTS)[seed // 2 % len(STARTING_POINTS)]))
    if seed % 2:
        project = with_controlled(project, [zone.name for zone in project.zones if zone.equipped])
    changes = {
        "period": {"start": datetime(2023, 1, 30), "days": 3, "step_minutes": 30},
        "weather": {"outdoor_c": {"09:00": random.uniform(-8, 12), "19:00": random.uniform(-20, -5)}},
        "tariff.demand_charge_per_kw_month": {"00:00": 4, "14:00": random.uniform(5, 25), "19:00": 0},
        "control.strategy": str(random.choice(["mpc", "setback"])),
    }
    return edited(project, changes)


def close_to(amount):
    return pytest.approx(amount, abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_a_simulation_adds_up(seed):
    result = simulate(random_project(seed))
    perceived, true = close_to(result.perceived_savings), close_to(result.true_savings)
    assert result.demand_charge.baseline_cost > 0.1

    series = result.time_series()
    assert series["cumulative perceived savings (USD)"].iloc[-1] == perceived
    assert series["cumulative true savings (USD)"].iloc[-1] == true
    before, after = (series.filter(like=f"{run} cost").sum().sum() for run in ("baseline", "experiment"))
    assert before - after + series["true demand charge savings (USD)"].sum() == true

    table = cost_data(result)
    lines, whole = table.iloc[:-1], table.iloc[-1]
    assert lines["savings (USD)"].sum() == true and whole["savings (USD)"] == true
    assert lines["savings (USD)"][lines["role"] == "Controlled"].sum() == perceived
    assert result.perceived_savings + sum(amount for _, amount in shifts(result)) == true
    assert sum(result.true_savings_by_use.values()) == true


@pytest.mark.parametrize("seed", range(8))
def test_corrected_savings_add_up(seed):
    project = random_project(seed)
    result = correct(project, simulate(project).temperature_log())
    series = series_table(result)
    assert series["cumulative perceived savings (USD)"].iloc[-1] == close_to(result.perceived_savings)
    assert series["cumulative true savings (USD)"].iloc[-1] == close_to(result.true_savings)
    accounts = series.filter(regex="^(?!cumulative).* savings")
    assert accounts.sum().sum() == close_to(result.true_savings)
    assert sum(result.true_savings_by_use.values()) == close_to(result.true_savings)


def test_backup_heat_shows_in_the_cop_and_in_the_split():
    house = example("two_storey_house")
    house = edited(house, with_system(house, "Heat pumps with electric backup"))
    inputs = inputs_table(zone_inputs(house, 0, SI))
    locked_out = inputs.filter(like="Outdoors").squeeze() < -12
    cop = inputs["COP: Heating"]
    assert locked_out.any() and (cop[locked_out] == 1).all() and (cop[~locked_out] > 1.5).all()
    price = inputs.filter(like="Electricity price").squeeze()
    pd.testing.assert_series_equal(
        inputs.filter(like="Thermal price").iloc[:, 0], price / cop, check_names=False
    )
    assert abs(simulate(house).true_savings_by_use["backup"]) > 0.1
