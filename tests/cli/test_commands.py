import json
import tomllib

import pandas as pd
import pytest

from core import load_project, simulate
from core.project.files import LogFile, save_project
from tests import pilot_files
from tests.cli.running import HOUSE, PAPER
from tests.shared_data import ROOT

SHARED_FIELDS = {
    "perceived_savings",
    "true_savings",
    "overestimation",
    "relative_error",
    "true_savings_thermal_kwh",
    "warnings",
}
INTERIOR = ROOT / "tests" / "data" / "reference" / "interior_zone.toml"
CORRECT_HOUSE = ("correct", HOUSE / "project.toml", "--measured", HOUSE / "measured.csv")


def test_version_is_the_packages(crosszone):
    stated = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert crosszone("--version").text == f"crosszone {stated}"


def test_simulate_json_is_the_engines_result_and_warnings_go_to_standard_error(crosszone):
    outcome = crosszone("simulate", PAPER, "--json")
    fields, expected = outcome.json, simulate(load_project(PAPER))
    assert SHARED_FIELDS | {"zones", "theorem"} <= set(fields)
    assert fields["true_savings"] == pytest.approx(expected.true_savings)
    assert set(fields["zones"]["Zone 2"]) == {"baseline_cost", "experiment_cost"}
    assert fields["theorem"]["error_term"] == pytest.approx(fields["overestimation"], rel=1e-4)
    assert fields["warnings"][0]["message"] in outcome.err


def test_simulate_shows_tables_in_either_units(crosszone):
    result = simulate(load_project(PAPER))
    si, ip = (crosszone("simulate", PAPER, flag).text for flag in ("--si", "--ip"))
    assert f"${result.true_savings:.2f}" in si and "Zone 2 Thermostat" in si
    assert f"{result.true_savings_thermal_kwh:.1f} kWh" in si
    assert f"{result.true_savings_thermal_kwh * 3.41214:.1f} kBtu" in ip


def test_zero_true_savings_give_a_null_error(crosszone):
    assert crosszone("simulate", INTERIOR, "--json").json["relative_error"] is None


def test_controllers_side_by_side(crosszone):
    controllers = crosszone("simulate", PAPER, "--compare", "--json").json["controllers"]
    own, aware, every = (
        controllers[key]["true_savings"] for key in ("own_zones", "building_aware", "all_zones")
    )
    assert own <= aware + 1e-6 < every
    assert f"All zones ${every:.2f}" in crosszone("simulate", PAPER, "--compare").text


def test_a_simulated_log_corrects_to_the_simulated_savings(crosszone, tmp_path):
    log, series, results = (tmp_path / f"{name}.csv" for name in ("log", "series", "results"))
    simulated = crosszone(
        "simulate", PAPER, "--json", "--log", log, "--series", series, "--csv", results
    ).json
    corrected = crosszone("correct", PAPER, "--measured", log, "--json").json
    assert corrected["true_savings"] == pytest.approx(simulated["true_savings"], rel=0.01)
    cost = pd.read_csv(series)["Zone 1 baseline cost (USD)"].sum()
    assert cost == pytest.approx(simulated["zones"]["Zone 1"]["baseline_cost"])
    assert float(pd.read_csv(results, index_col=0)["value"]["true_savings"]) == simulated["true_savings"]


def test_correct_json_and_files_agree(crosszone, tmp_path):
    results, series = tmp_path / "results.csv", tmp_path / "series.csv"
    flags = ("--claimed-savings", 2.6, "--emissions-kg-per-kwh", 0.5, "--csv", results, "--series", series)
    fields = crosszone(*CORRECT_HOUSE, "--json", *flags).json
    truth = json.loads((HOUSE / "expected.json").read_text())["true_savings"]
    assert SHARED_FIELDS | {"interval", "paper_formula_savings"} <= set(fields)
    assert fields["interval"]["level"] == 0.9
    assert fields["interval"]["low"] < truth < fields["interval"]["high"]
    assert fields["claimed_savings"] == 2.6
    assert fields["true_savings_kg_co2"] == pytest.approx(0.5 * fields["true_savings_energy_kwh"])
    assert float(pd.read_csv(results, index_col=0)["value"]["interval.low"]) == fields["interval"]["low"]
    last = pd.read_csv(series).iloc[-1]
    assert last["cumulative true savings (USD)"] == pytest.approx(fields["true_savings"])
    assert last["cumulative perceived savings (USD)"] == pytest.approx(fields["perceived_savings"])


def test_correct_reads_as_sentences(crosszone):
    text = crosszone(*CORRECT_HOUSE, "--claimed-savings", 9, "--ip").text
    for words in (
        "The pilot saved the whole building $1.",
        "do not support it",
        "paper's formula",
        "Range (°F)",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("flags", "method"),
    [
        ((), "replay"),
        (("--baseline", HOUSE / "baseline.csv"), "log"),
        (("--baseline", HOUSE / "baseline.csv", "--baseline-method", "profile"), "profile"),
        (("--off-days", "2023-01-09", "--baseline-method", "profile"), "profile"),
        (("--off-days", "2023-01-09"), "replay"),
    ],
)
def test_baseline_methods(crosszone, flags, method):
    assert crosszone(*CORRECT_HOUSE, *flags, "--json").json["baseline_method"] == method


def test_a_period_counts_part_of_the_log(crosszone):
    whole, first, rest = (
        crosszone(*CORRECT_HOUSE, "--json", *flags).json
        for flags in ((), ("--period", "..2023-01-11T09:00"), ("--period", "2023-01-11T09:00.."))
    )
    assert first["period"]["last"] == rest["period"]["first"] and "T09:00" in rest["period"]["first"]
    assert first["true_savings"] + rest["true_savings"] == pytest.approx(whole["true_savings"], rel=0.01)


def test_meters_can_be_left_out_and_flags_are_kept_with_the_logs(crosszone, tmp_path):
    meters, saved = tmp_path / "meters.csv", tmp_path / "saved.zip"
    table = pd.read_csv(HOUSE / "measured.csv", index_col=0)
    pd.DataFrame({"UP heater (kW)": table["UP"] / 20, "GHI (W/m2)": table["UP"]}).to_csv(meters)
    flags = "--no-meters", "--claimed-kwh", 12, "--period", "2023-01-10..2023-01-12", "--json"
    alone = crosszone(*CORRECT_HOUSE, *flags).json
    beside = crosszone(*CORRECT_HOUSE, meters, *flags, "--save-project", saved).json
    assert beside | {"inputs": None} == alone | {"inputs": None}

    logs = [LogFile(path.name, path.read_bytes(), "measured") for path in (HOUSE / "measured.csv", meters)]
    saved.write_bytes(save_project(load_project(saved), logs)[0])
    assert crosszone("correct", saved, "--json").json == beside


def test_baseline_series_can_be_matched_by_hand(crosszone, tmp_path):
    renamed = tmp_path / "before.csv"
    pd.read_csv(HOUSE / "baseline.csv").rename(columns={"UP": "T7", "DOWN": "T8"}).to_csv(
        renamed, index=False
    )
    expected = crosszone(*CORRECT_HOUSE, "--baseline", HOUSE / "baseline.csv", "--json").json
    command = (*CORRECT_HOUSE, "--baseline", renamed, "--json", "--baseline-map", "UP=T7", "--baseline-map")
    assert crosszone(*command, "DOWN=T8").json["true_savings"] == pytest.approx(expected["true_savings"])
    assert crosszone(*command, "DOWN=T9").refuses("--baseline-map", "T9")
    assert crosszone(*CORRECT_HOUSE, "--baseline-map", "UP=T7").refuses("--baseline")


def test_a_mapping_flag_may_hold_equals_signs_and_is_saved(crosszone, tmp_path):
    project, log, saved = tmp_path / "p.toml", tmp_path / "log.csv", tmp_path / "saved.toml"
    project.write_text(pilot_files.PROJECT, encoding="utf-8")
    log.write_bytes(pilot_files.log())
    command = ("correct", project, "--measured", log)
    assert crosszone(*command).refuses("log.csv", pilot_files.OWN, "--map")
    pairs = ("--map", f"{pilot_files.OWN}={pilot_files.SENSOR} (°C)", "--map", f"{pilot_files.OTHER}=")
    fields = crosszone(*command, *pairs, "--json", "--save-project", saved).json
    assert set(fields["matches"]) == {pilot_files.OWN, "outdoor"}
    assert crosszone("correct", saved, "--measured", log, "--json").json == fields


def test_logs_of_one_name_in_two_folders_are_both_used(crosszone, tmp_path):
    table, paths = pd.read_csv(HOUSE / "measured.csv", index_col=0), []
    for folder, columns in (("a", ["UP", "UP setpoint"]), ("b", ["DOWN", "outdoor"])):
        (tmp_path / folder).mkdir()
        paths.append(tmp_path / folder / "log.csv")
        table[columns].to_csv(paths[-1])
    split = crosszone("correct", HOUSE / "project.toml", "--measured", *paths, "--json").json
    assert split["true_savings"] == pytest.approx(crosszone(*CORRECT_HOUSE, "--json").json["true_savings"])


def test_inspect_asks_for_a_flag_and_takes_it(crosszone, tmp_path):
    log = tmp_path / "day.csv"
    log.write_bytes(pilot_files.ambiguous_log())
    assert crosszone("inspect", log).refuses("day.csv", "--date-order", "dmy")
    series = crosszone("inspect", log, "--date-order", "dmy", "--json").json["series"][0]
    assert {"name", "unit"} <= set(series)
    assert (series["count"], series["mean_c"]) == (24, 21)
    assert (series["first"], series["last"]) == ("2024-02-01T00:00:00", "2024-02-01T23:00:00")
    assert "69.8 °F 2024-01-02 00:00:00" in crosszone("inspect", log, "--date-order", "mdy", "--ip").text


def test_inspect_reads_one_series_in_a_stated_unit(crosszone):
    series = crosszone("inspect", HOUSE / "baseline.csv", "--series-unit", "DOWN=F", "--json").json["series"]
    assert {one["name"]: one["mean_c"] for one in series}["DOWN"] == pytest.approx(-6.11, abs=0.1)


def test_a_series_unit_may_name_one_of_several_files(crosszone):
    command = (*CORRECT_HOUSE, "--baseline", HOUSE / "baseline.csv", "--json", "--series-unit")
    assert crosszone(*command, "UP setpoint=C").refuses("baseline.csv", "FILE: SERIES=UNIT")
    assert crosszone(*command, "measured.csv: UP setpoint=C").json["true_savings"] > 0


def test_plan_ranks_zones_and_names_the_sensors_of_the_best_set(crosszone):
    fields = crosszone("plan", INTERIOR, "--size", 3, "--json").json
    errors = [zone["relative_error"] for zone in fields["zones"]]
    assert errors[:8] == pytest.approx([2] * 4 + [6] * 4) and errors[8] is None
    assert fields["pilot"]["zones"] == fields["best_sets"][2]["zones"]
    assert any(neighbour["needs_sensor"] for neighbour in fields["pilot"]["neighbours"])
    text = crosszone("plan", INTERIOR, "--size", 3).text
    assert "unbounded" in text.lower() and "The best pilot of 3 zones" in text and "needed" in text
