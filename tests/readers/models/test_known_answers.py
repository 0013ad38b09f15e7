"""Imports against manifests, EnergyPlus's own areas, and the drawing that a model was exported from."""

import json

import pytest

from core import load_project, plan, simulate
from core.building.surfaces import survey
from core.cli import main
from core.project import edited
from core.project.files import open_project, project_text
from core.readers.models import SUFFIXES, import_model
from tests.readers.models.samples import TWO_ROOMS
from tests.shared_data import needs, shared
from validation.cases import CASES
from validation.importing import drawn_and_imported

MANIFEST = shared("models") / "manifest.json"
ENTRIES = json.loads(MANIFEST.read_text()) if MANIFEST.exists() else []
MODELS = {entry["file"]: entry for entry in ENTRIES if entry["file"].lower().endswith(SUFFIXES)}


@needs("models")
@pytest.mark.parametrize("name", MODELS)
def test_public_models_have_their_areas_and_can_be_saved_planned_and_simulated(name):
    result, right = import_model((shared("models") / name).read_bytes(), name), MODELS[name]["right"]
    found = result.to_dict()["model"]
    assert found["spaces"] == right["zones"]
    for key in ("floor_area_m2", "exterior_wall_area_m2", "window_area_m2", "interzone_area_m2"):
        assert found[key] == pytest.approx(right[key], rel=0.01)
    project = open_project(project_text(result.project).encode())
    assert project == result.project
    if "not counted" not in " ".join(MODELS[name]["quirks"]):
        assert sum(zone.volume_m3 for zone in project.zones) == pytest.approx(right["volume_m3"], rel=0.01)
    pilot = project.zone_names.index(plan(project).zones[0].name)
    changes = {f"zones.{pilot}.role": "controlled", "control": {"strategy": "setback"}, "period.days": 2}
    assert simulate(edited(project, changes)).perceived_savings > 0


@needs("hvac")
@pytest.mark.parametrize("case", ["small_office_winter", "medium_office_summer", "apartments_winter"])
def test_each_zone_has_the_sizes_that_energyplus_reports(case):
    project = import_model((shared("hvac") / case / "baseline.idf").read_bytes(), "baseline.idf").project
    stated = json.loads((shared("hvac") / case / "expected.json").read_text())["zones"]
    right, building = {name.upper(): sizes for name, sizes in stated.items()}, survey(project)
    for number, zone in enumerate(project.zones):
        sizes = right[zone.name.upper()]
        ours = building.floor_m2[number], building.volume_m3[number], building.area_m2("window")[number]
        theirs = [sizes[key] * zone.multiplier for key in ("floor_area_m2", "volume_m3", "window_m2")]
        assert ours == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize(
    ("case", "weather"),
    [("2_paper_heavy", "cold_snap"), ("4_two_storey", "cold_snap"), ("5_summer_setup", "heat_wave")],
)
def test_a_drawing_and_its_export_give_the_same_savings(case, weather):
    drawn, imported = drawn_and_imported(load_project(CASES / case / "project.toml"), weather)
    assert imported == pytest.approx(drawn, rel=0.002)


def test_the_command_writes_a_project_that_plans(tmp_path, capsys):
    (model := tmp_path / "rooms.idf").write_text(TWO_ROOMS)
    assert main(["import", str(model), "--output", str(tmp_path / "rooms.toml"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["model"]["interzone_area_m2"] == 15
    assert len(plan(load_project(tmp_path / "rooms.toml")).zones) == 2
    assert main(["import", str(model), "--ip"]) == 0
    assert "69.8 °F" in capsys.readouterr().out
    assert main(["import", str(model), "--output", str(model)]) == 2
    assert model.read_text() == TWO_ROOMS
