"""Against an independent linear program, and the paper's published figures."""

import json
from datetime import datetime

import pytest

from core import simulate
from core.conditions.steps import conditions_for
from core.project import edited, example
from tests.buildings import REFERENCE, changed, reference
from tests.shared_data import PUBLIC, needs_public


def reference_with_weather(name):
    project = reference(name)
    files = {file: (PUBLIC / "weather" / file.split("/")[-1]).read_bytes() for file in project.file_names}
    return edited(project, {}, files)


@pytest.mark.parametrize(
    "name",
    [
        "interior_zone",
        "mixed_equipment",
        "two_storeys",
        pytest.param("paper_table", marks=needs_public),
        pytest.param("paper_text", marks=needs_public),
    ],
)
def test_reference_project(name):
    expected = json.loads((REFERENCE / f"{name}.expected.json").read_text())
    result = simulate(reference_with_weather(name)).to_dict()
    for key in ("perceived_savings", "true_savings", "overestimation", "relative_error"):
        assert result[key] == (
            None if expected[key] is None else pytest.approx(expected[key], rel=0.01, abs=1e-6)
        )
    for zone, costs in expected["zones"].items():
        assert result["zones"][zone] == pytest.approx(costs, rel=0.005)


@needs_public
def test_the_authors_weather_gives_the_papers_table():
    result = simulate(reference_with_weather("paper_table"))
    assert (
        f"{result.perceived_savings:.2f} {result.true_savings:.2f} {result.relative_error:.0%}"
        == "1.82 0.61 196%"
    )
    assert result.zones["Zone 2"].baseline_cost == pytest.approx(30.49, rel=0.01)


def test_the_papers_building_has_the_published_parameters():
    network = conditions_for(example("paper")).network()
    assert network.capacitance == pytest.approx([0.27, 0.81], abs=0.005)
    assert network.zone_to_outside == pytest.approx([0.045, 0.135])
    assert network.zone_to_zone[0, 1] == pytest.approx(0.090)


def test_the_cold_snap_has_the_recorded_lows_and_highs_and_says_that_it_is_synthetic():
    result = simulate(changed(example("paper"), period__step_minutes=5))
    days = result.outdoor_c.tz_convert(result.project.timezone).resample("D")
    assert days.min().tolist() == pytest.approx([-18.3, -23.0, -18.6, -15.8, -9.1], abs=0.02)
    assert days.max().tolist() == pytest.approx([2.7, -18.3, -9.5, -8.5, -4.8], abs=0.02)
    assert "synthetic_weather" in {warning.id for warning in result.warnings}


@pytest.mark.parametrize("preset", ["cold_snap", "heat_wave", "mild_week"])
def test_presets_repeat_without_jumps(preset):
    project = changed(
        example("paper"), weather__preset=preset, period={"start": datetime(2023, 5, 1), "days": 20}
    )
    assert simulate(project).outdoor_c.diff().abs().max() < 1


def test_the_building_aware_controller_saves_where_the_papers_loses():
    own = simulate(reference("mixed_equipment"))
    aware = simulate(reference("mixed_equipment", control__objective="building"))
    assert (round(own.perceived_savings, 2), round(own.true_savings, 2)) == (1.77, -0.71)
    assert aware.true_savings > 0.1
