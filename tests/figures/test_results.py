import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

from core.correction.correct import correct
from core.figures import error_maps, planning, result_tables
from core.figures.floor_plan import error_plan, savings_plan
from core.figures.heat_flow import heat_flow
from core.figures.savings_bars import shifts, side_by_side, waterfall
from core.figures.style import MAX_POINTS
from core.figures.trajectories import trajectories, zone_groups
from core.figures.verdict import error_text, verdict
from core.messages.units import IP, SI
from core.planning.error_surface import SimulatedSurface, position_of
from core.planning.planner import describe_pilot, plan
from core.project import edited, example, with_controlled
from core.simulation.experiment import simulate

PAPER = example("paper")


@pytest.fixture(scope="module")
def result():
    return simulate(PAPER)


def texts(svg):
    return [element.text for element in ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize(
    ("perceived", "true", "sentence", "error"),
    [
        (
            3,
            1,
            "appears to save $3.00, but the building saves only $1.00: the other zones pay $2.00 more",
            "200%",
        ),
        (
            3,
            0,
            "appears to save $3.00, but the building saves nothing: the other zones pay $3.00 more",
            "Unbounded",
        ),
        (
            2,
            -1,
            "appears to save $2.00, but the building loses $1.00: the other zones pay $3.00 more",
            "Net loss",
        ),
        (1, 4, "appears to save $1.00, but the building saves $4.00: the other zones save $3.00", "−75%"),
        (-1, 1, "appears to lose $1.00, but the building saves $1.00: the other zones save $2.00", "−200%"),
        (
            -3,
            -1,
            "appears to lose $3.00, but the building loses only $1.00: the other zones save $2.00",
            "Net loss",
        ),
        (0, 0, "shows no savings, and that holds for the whole building", "0%"),
        (0.004, 0.004, "appears to save $0.0040, and that holds", "0%"),
    ],
)
def test_the_verdict_is_true_whatever_the_signs(result, perceived, true, sentence, error):
    gap = perceived - true
    ratio = gap / true if true else None
    savings = replace(
        result, perceived_savings=perceived, true_savings=true, overestimation=gap, relative_error=ratio
    )
    assert sentence in verdict(savings)
    assert error_text(savings) == error


@pytest.mark.parametrize(
    "project",
    [
        edited(PAPER, {"tariff.demand_charge_per_kw_month": 20, "control.strategy": "setback"}),
        with_controlled(example("interior_zone"), ["West", "Centre", "East"]),
    ],
)
def test_the_waterfall_and_the_cost_table_add_up_to_the_true_savings(project):
    result = simulate(project)
    assert result.perceived_savings + sum(step for _, step in shifts(result)) == pytest.approx(
        result.true_savings
    )
    assert result_tables.cost_data(result).iloc[-1]["savings (USD)"] == pytest.approx(result.true_savings)


def test_figures_that_skip_validation_are_valid(result):
    position, errors = position_of(PAPER), np.array([[1.0, np.nan], [1.5, 5.0]])
    figures = [
        trajectories(result, {"One": ["Zone 1"], "Two": ["Zone 2"]}, SI),
        waterfall(result),
        side_by_side({"Own zones": result}),
        error_maps.contours(position),
        error_maps.surface(position),
        error_maps.square_zone(position),
        error_maps.beside_closed_form(SimulatedSurface(np.array([1.0, 2.0]), np.array([1.0, 2.0]), errors)),
        planning.error_against_size(plan(PAPER), describe_pilot(PAPER, ["Zone 1"])),
    ]
    for figure in figures:
        assert go.Figure(figure.to_dict()).data


def test_a_long_run_is_thinned_with_its_peak_and_its_whole_cost():
    result = simulate(edited(PAPER, {"period.days": 60, "control.strategy": "setback"}))
    figure = trajectories(result, zone_groups(result)[0], IP)
    lines = {(line.yaxis, line.name): np.asarray(line.y) for line in figure.data}
    assert max(map(len, lines.values())) <= MAX_POINTS
    peak_kw = result.experiment.load_kw["Zone 1"].max()
    assert lines["y2", "Experiment"].max() == pytest.approx(3.41214 * peak_kw, rel=1e-5)
    assert lines["y3", "Baseline"][-1] == pytest.approx(result.zones["Zone 1"].baseline_cost, rel=1e-4)


def test_cooling_is_drawn_upwards():
    result = simulate(example("interior_zone"))
    figure = trajectories(result, {"Centre": ["Centre"]}, SI)
    baseline = next(line for line in figure.data if (line.yaxis, line.name) == ("y2", "Baseline"))
    assert figure.layout.yaxis2.title.text.startswith("Cooling")
    assert np.asarray(baseline.y) == pytest.approx(25 * 25 / 1000)


def test_the_floor_plan_shows_every_storey_and_keeps_names_as_text():
    house = edited(example("two_storey_house"), {"zones.1.name": "<b>x</b>"})
    shown = texts(savings_plan(house, {"<b>x</b>": 2.0, "Downstairs": -0.5}, IP))
    assert {"Ground storey", "Storey 1", "<b>x</b>", "saves $2.00", "pays $0.50"} <= set(shown)
    assert shown[-1].endswith(" ft")


def test_the_error_plan_words_an_unbounded_zone():
    grid = example("interior_zone")
    shown = texts(error_plan(grid, {zone.name: zone.relative_error for zone in plan(grid).zones}, SI, []))
    assert [shown.count(label) for label in ("200%", "600%", "Unbounded")] == [4, 4, 1]


def test_the_heat_picture_balances(result):
    shown = texts(heat_flow(result, SI))
    assert {"Heater gives 25.8 kWh less", "17.2 kWh crosses the wall", "8.6 kWh less"} <= set(shown)


def test_the_bend_is_placed_where_it_is_largest():
    betas = np.array([1.0, 2.0])
    sentence = error_maps.bend_in_words(SimulatedSurface(betas, betas, np.array([[0.5, 1.9], [2.0, 5.0]])))
    assert "below βγ at β = 1, γ = 1 (50% against 100%)" in sentence
    assert "above βγ at β = 2, γ = 2 (500% against 400%)" in sentence


def test_a_log_downloaded_in_ip_units_corrects_to_the_same_savings(result):
    log = result_tables.series_in_units(result.temperature_log(), IP)
    assert log["Zone 2 (°F)"].iloc[0] == pytest.approx(70, abs=0.01)
    assert correct(PAPER, log).true_savings == pytest.approx(result.true_savings, rel=0.01)
