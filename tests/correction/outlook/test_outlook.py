"""A year and a rollout, against a simulation of that year and a closed form; and the field's terms."""

from datetime import datetime
from functools import cache

import numpy as np
import pandas as pd
import pytest

from core import InputError, correct, simulate
from core.correction.outlook import outlook_from_simulation
from core.correction.outlook.pattern import Seen, learnt
from core.project import edited
from core.project.edits.apply import with_controlled
from tests.correction.calibration.metered import METER, OFF_DAYS, drawn, pilot, pilot_log, weather_file

YEAR = {"correction.typical_year": {"file": "year.csv"}, "tariff.emissions_kg_per_kwh": 0.4}


@cache
def logged(still_air=False):
    return correct(drawn(**YEAR), pilot_log(still_air=still_air))


@pytest.mark.parametrize(("scope", "zones"), [("annual", ["Pilot"]), ("rollout", ["Pilot", "Next"])])
def test_a_log_foretells_the_year_of_the_building_as_built(scope, zones):
    every_day = {
        "period": {"start": datetime(2023, 1, 1), "days": 365},
        "control.first_day": 1,
        "control.last_day": None,
    }
    truth = simulate(with_controlled(edited(pilot(still_air=True)[0].project, every_day), zones))
    found = getattr(logged(still_air=True).outlook, scope)
    assert found.true_savings == pytest.approx(truth.true_savings, rel=0.06)
    assert found.interval.low < truth.true_savings < found.interval.high
    assert found.months["true_savings"].sum() == pytest.approx(found.true_savings)
    assert (found.energy_kwh * 0.1, found.kg_co2 / 4) == pytest.approx((found.true_savings,) * 2)
    assert found.share_of_bill == pytest.approx(found.true_savings / found.baseline_cost)
    assert found.scaled_claim > 1.2 * found.true_savings


def test_a_steady_setback_saves_the_heat_loss_times_the_hours():
    changes = {"envelope.physics": "air", "control.setback_k": 2, "zones.0.air_changes_per_hour": 0}
    project = edited(drawn(**changes), {}, {"year.csv": weather_file(366, -10)})
    walls_kw_per_k = (5 + 6 + 5) * 3 * 1.0 / 1000
    found = outlook_from_simulation(simulate(project)).annual
    assert found.true_savings == pytest.approx(walls_kw_per_k * 2 * 8760 / 3 * 0.1, rel=0.005)


def test_nothing_is_claimed_for_a_mode_that_the_log_never_saw():
    outlook = correct(drawn(**YEAR, **{"zones.0.cooling_setpoint_c": 26}), pilot_log()).outlook
    assert outlook.modes == ("heating",) and 0.3 < outlook.weather_outside_share < 1
    assert {"outlook_mode_unseen", "outlook_beyond_log"} <= {notice.id for notice in outlook.notices}


def test_a_floating_zone_is_on_its_way_to_the_setpoint_that_it_reaches():
    clock = pd.date_range("2023-01-09", periods=72, freq="h")
    eased = np.tile([1, 2, 2.5, 3, 3, 3] + [0] * 18, 3)[:, None] * 1.0
    pattern = learnt(clock, {"heating": Seen(eased, (eased == 0) | (eased == 3), eased >= 0)}, np.ones(1))
    assert pattern.eased_k["heating"][0, :, 0].tolist() == [3] * 6 + [0] * 18


def test_a_short_weather_file_is_refused():
    project = edited(drawn(**YEAR), {}, {"year.csv": weather_file(60, 0)})
    with pytest.raises(InputError, match="covers only 60 days"):
        correct(project, pilot_log())


def test_shares_and_comfort_are_those_of_the_simulation():
    truth, terms = pilot()[0], logged().terms
    assert terms.pilot_baseline_cost == pytest.approx(truth.zones["Pilot"].baseline_cost, rel=0.02)
    whole = sum(costs.baseline_cost for costs in truth.zones.values())
    assert terms.true_share_of_building == pytest.approx(truth.true_savings / whole, rel=0.08)
    colder_k = truth.baseline.mean_temperature_c["Pilot"] - truth.experiment.mean_temperature_c["Pilot"]
    assert terms.comfort_k_hours == pytest.approx(colder_k.sum() / 4, rel=0.03)


def test_a_claim_in_percent_or_kwh_becomes_money():
    result = logged()
    in_kwh, in_percent = (
        result.with_claim(edited(result.project, {f"correction.{key}": 20}).correction)
        for key in ("claimed_kwh", "claimed_percent")
    )
    assert in_kwh.claimed_savings == pytest.approx(2.0)
    assert in_percent.claimed_savings == pytest.approx(0.2 * result.terms.pilot_days_baseline_cost)
    baseline_kw = pilot()[0].baseline.input_kw["Pilot"]
    on_pilot_days = 0.1 * baseline_kw[~np.isin(baseline_kw.index.date, OFF_DAYS)].sum() / 4
    assert result.terms.pilot_days_baseline_cost == pytest.approx(on_pilot_days, rel=0.03)
    ratio = in_kwh.outlook.rollout.scaled_claim / result.outlook.rollout.scaled_claim
    assert ratio == pytest.approx(2.0 / result.perceived_savings)


def test_peak_demand_is_priced_on_the_buildings_meter():
    tariff = {"tariff.demand_charge_per_kw_month": 20, "tariff.other_load_kw": 2}
    truth, log = simulate(edited(pilot()[0].project, tariff)).demand_charge, pilot()[1]
    main = {"building meter (kW)": log.filter(like="meter").sum(axis=1) + 2}
    peak = correct(drawn(**tariff), pilot_log().assign(**main)).terms.peak
    assert peak.from_meter and peak.pilot_kw == pytest.approx(truth.experiment_peak_kw, rel=0.01)
    assert peak.baseline_kw == pytest.approx(truth.baseline_peak_kw, rel=0.05)
    assert peak.demand_savings == pytest.approx(truth.savings, rel=0.25)


def test_a_doubted_meter_leaves_the_year_as_unsure_as_the_drawing():
    log = pilot_log()
    annual = correct(drawn(**YEAR), log.assign(**{METER: 2 * log[METER]})).outlook.annual
    assert annual.interval.low < logged().outlook.annual.true_savings < annual.true_savings / 1.5


def test_unmarked_days_of_normal_control_do_not_dilute_the_year():
    log = pilot_log()
    log[log.columns[1]] -= 0.5
    outlook = correct(drawn(**YEAR, **{"correction.off_days": []}), log).outlook
    assert outlook.annual.true_savings == pytest.approx(logged().outlook.annual.true_savings, rel=0.05)
    assert "outlook_off_days_assumed" in {notice.id for notice in outlook.notices}


def test_a_claim_of_the_other_sign_is_scaled_as_it_was_made():
    result = logged()
    rollout = result.outlook.with_claim(-result.perceived_savings, result.perceived_savings).rollout
    assert rollout.scaled_claim == pytest.approx(-rollout.scaled_perceived)


@pytest.mark.parametrize(("eased_k", "modes"), [(1.5, ["heating"]), (-0.5, [])])
def test_equipment_that_only_the_baseline_runs_is_seen_if_the_zone_passed_its_setpoint(eased_k, modes):
    clock = pd.date_range("2023-01-09", periods=72, freq="h")
    never = np.zeros((72, 1), dtype=bool)
    pattern = learnt(clock, {"heating": Seen(never + eased_k, never, ~never)}, np.ones(1))
    assert list(pattern.eased_k) == modes
    assert all(found == pytest.approx(eased_k) for found in pattern.eased_k.values())
