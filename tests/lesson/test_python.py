"""What a class uses from Python: examples, edits, plots and notebook displays."""

import pytest

from core import InputError, correct, edited, example, plan, plot, simulate

PAPER = example("paper")


def test_an_unknown_example_is_refused_with_the_choices():
    with pytest.raises(InputError, match="paper, interior_zone"):
        example("../examples/paper")


def test_a_zone_is_edited_by_its_position_or_its_name():
    by_name = edited(PAPER, {"zones.Zone 2.role": "controlled"})
    assert by_name == edited(PAPER, {"zones.1.role": "controlled"})
    assert by_name.controlled_names == ["Zone 1", "Zone 2"]
    assert edited(PAPER, {"zones.Zone 2": None}).zone_names == ["Zone 1"]
    assert PAPER.controlled_names == ["Zone 1"]


@pytest.mark.parametrize(
    "key", ["zones.2.role", "zones.Hall.role", "name.first", "envelope.walls", "zones.0.rol"]
)
def test_a_key_that_leads_nowhere_is_named(key):
    with pytest.raises(InputError, match=key.split(".")[-1]):
        edited(PAPER, {key: 1})


def test_each_result_has_a_plot_and_a_table_in_which_names_stay_text():
    project = edited(PAPER, {"zones.0.name": "<img> $a$"})
    simulation = simulate(project)
    for result in (simulation, plan(project), correct(project, simulation.temperature_log())):
        figure = plot(result, "IP").update_layout(title="Mine")
        assert len(figure.data[0].y) and figure.layout.title.text == "Mine"
        assert "<img" not in result._repr_html_() + str(figure.to_dict())
    assert f"{simulation.true_savings:.2f}" in simulation._repr_html_()
    assert "&lt;img&gt;" in project._repr_html_()


def test_plot_says_what_it_takes():
    with pytest.raises(TypeError, match="simulate, correct or plan"):
        plot(PAPER)
