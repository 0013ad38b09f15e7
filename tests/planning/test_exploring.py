"""Claims without logs, rankings and sweeps, and cases."""

import json
from itertools import product

import pytest

from core import InputError, plan, simulate
from core.cli import main
from core.figures.cases import differences
from core.messages.units import IP, SI
from core.planning.claim import check_claim
from core.planning.influence import rank_inputs, sweep_input
from core.planning.typical_room import FLOORS, POSITIONS, TypicalRoom
from core.project import edited, example, open_project, save_project
from core.project.cases import case_project, keep_case, restore_case
from core.project.cities import city_weather
from core.project.links import pack, unpack
from core.simulation.cases import compare_cases
from tests.buildings import changed, held_building
from tests.shared_data import ROOT
from validation.claims import claim_scores

PAPER = example("paper")
SHARED_U = "envelope.interior_wall.u_w_per_m2k"


def kept(project, name):
    return edited(project, keep_case(project, name))


def test_a_claims_range_holds_on_the_sites_and_is_narrow():
    held, sites, half_width, _ = claim_scores([ROOT / "validation" / name for name in ("sites", "lived-in")])
    assert (sites, held >= 10, half_width <= 22) == (12, True, True)


@pytest.mark.parametrize("seed", range(4))
def test_a_claim_is_the_share_of_a_steady_setback_whatever_each_zones_cop(seed):
    project = changed(
        held_building(seed, cooling=seed % 2),
        control={"strategy": "setback", "setback_k": 0.5, "settled": True},
        tariff={"price_per_kwh": 0.1},
    )
    result, claim = simulate(project), check_claim(project, 20)
    assert claim.true_percent == pytest.approx(20 * result.true_savings / result.perceived_savings, rel=1e-3)
    assert claim.interval.low < claim.true_percent < claim.interval.high


@pytest.mark.parametrize("name", ["paper", "two_storey_house", "five_zone_office", "heated_flats"])
def test_a_claims_range_holds_what_the_examples_controllers_do(name):
    result, interval = simulate(example(name)), check_claim(example(name), 100).interval
    assert interval.low < 100 * result.true_savings / result.perceived_savings < interval.high


def test_the_range_reaches_a_neighbour_that_rests_in_its_deadband_half_of_the_day():
    sunny = {"zones.1.cooling_setpoint_c": 27, "zones.1.internal_gains_w_per_m2": {"08:00": 90, "17:00": 0}}
    project = edited(PAPER, sunny | {"control.strategy": "setback", "control.settled": True})
    result = simulate(project)
    share = 100 * result.true_savings / result.perceived_savings
    assert check_claim(PAPER, 100).interval.high < share < check_claim(project, 100).interval.high


def test_with_no_neighbour_a_claim_stands():
    interval = check_claim(edited(PAPER, {"zones.1.role": "controlled"}), 22).interval
    assert (interval.low, interval.high) == pytest.approx((22, 22))


@pytest.mark.parametrize(("position", "floor"), list(product(POSITIONS, FLOORS)))
def test_every_typical_room_is_a_sound_building(position, floor):
    project = TypicalRoom(37.3, position, floor, "open").project()
    assert not plan(project).warnings
    assert 0 <= check_claim(project, 22).true_percent <= 22


def test_an_open_door_lowers_the_estimate_and_an_unknown_one_widens_the_range():
    shut, unknown, opened = (
        check_claim(TypicalRoom(door=it).project(), 22) for it in ("shut", "unknown", "open")
    )
    assert opened.true_percent < shut.true_percent == pytest.approx(unknown.true_percent)
    assert unknown.interval.low < shut.interval.low


@pytest.mark.parametrize(("changes", "percent"), [({}, 0), ({}, 220), ({"zones.0.role": "default"}, 22)])
def test_a_claim_that_cannot_be_checked_says_why(changes, percent):
    with pytest.raises(InputError, match=r"Give savings above 0|Mark the zones"):
        check_claim(edited(PAPER, changes), percent)


@pytest.mark.parametrize("name", ["paper", "five_zone_office"])
def test_a_sweep_gives_what_entering_each_value_would(name):
    project = changed(example(name), period__days=2, period__step_minutes=60, control__strategy="setback")
    for outcome in sweep_input(project, "shared_wall_u").outcomes[:5:2]:
        entered = simulate(
            edited(project, {SHARED_U: outcome.factor * project.envelope.interior_wall.u_w_per_m2k})
        )
        assert outcome.perceived_savings == pytest.approx(entered.perceived_savings, rel=1e-3)


def test_walls_lead_the_ranking_and_the_cop_leaves_the_error_alone():
    ranked = {one.input: one for one in rank_inputs(changed(PAPER, period__days=2))}
    assert {*list(ranked)[:2]} == {"shared_wall_u", "exterior_u"}
    assert ranked["cop"].error_swing < 1e-3 < ranked["cop"].savings_swing


def test_cases_stay_as_kept_through_edits_files_and_links():
    first = kept(edited(PAPER, {"weather": {"file": "a.epw"}}, {"a.epw": city_weather("tampa")}), "File")
    project = edited(kept(edited(first, {"weather": {"preset": "cold_snap"}}), "Paper"), {SHARED_U: 0.5})
    reopened = open_project(save_project(project)[0])
    assert reopened == project
    assert unpack(pack(project)).cases == project.cases
    assert case_project(reopened, reopened.cases[0]).attachments == first.attachments
    assert edited(project, restore_case(project.cases[1])).envelope == PAPER.envelope
    with pytest.raises(InputError, match=r'The case "File".*did not come'):
        compare_cases(unpack(pack(project)))


def test_a_name_is_replaced_and_a_seventh_case_refused():
    project = PAPER
    for name in "abcdefa":
        project = kept(project, name)
    assert [case.name for case in project.cases] == list("abcdef")
    with pytest.raises(InputError, match="at most 6"):
        kept(project, "g")


def test_differences_are_only_those_inputs_in_the_readers_units():
    warmer = edited(PAPER, {"zones.0.heating_setpoint_c": 25, "zones.1.heating_setpoint_c": 25})
    assert differences([PAPER, warmer], IP) == [
        ['Heating setpoint (°F) in "Zone 1" and "Zone 2"', "70", "77"]
    ]
    cheap, dear = (edited(PAPER, {"tariff.fuels.gas.price_per_kwh": price}) for price in (0.05, 0.07))
    assert differences([cheap, dear], SI) == [["Fuels gas price per kWh", "0.05", "0.07"]]
    earlier, later = (edited(PAPER, {"control.setback_k": {"06:00": 0, at: 2}}) for at in ("20:00", "22:00"))
    assert differences([earlier, later], SI) == [["Setback (K)", "0 to 2 (A)", "0 to 2 (B)"]]


@pytest.mark.parametrize("name", [None, "<b>Studs"])
def test_the_command_writes_a_summary_in_which_names_stay_text(name, tmp_path, capsys):
    project = edited(kept(PAPER, name) if name else PAPER, {SHARED_U: 0.5, "name": "<b>Mine"})
    (tmp_path / "p.toml").write_bytes(save_project(project)[0])
    assert main(["simulate", str(tmp_path / "p.toml"), "--json", "--report", str(tmp_path / "r.html")]) == 0
    fields, page = json.loads(capsys.readouterr().out), (tmp_path / "r.html").read_text(encoding="utf-8")
    assert f"${fields['true_savings']:.2f}" in page
    assert "<b>" not in page
    if name:
        assert fields["cases"][name]["perceived_savings"] == pytest.approx(simulate(PAPER).perceived_savings)
        assert "Interior wall U-value" in page
