import pytest

from core.lesson import experiments, paper
from core.lesson.steps import STEPS
from core.messages.units import IP, SI
from core.project import example

ANSWERS = (
    "About a third",
    "Heat came from next door",
    "It doubles",
    "None of it",
    "Below βγ",
    "What the building saved",
)


def test_the_unchanged_variation_is_the_papers_example():
    assert paper.Variation().project() == example("paper")


@pytest.mark.parametrize(("step", "answer"), list(zip(STEPS, ANSWERS, strict=True)))
def test_each_step_finds_its_answer_and_works_to_both_ends_of_its_control(step, answer):
    control = step.control
    assert control.start in control.choices
    assert step.ask(step.experiment(control.start), SI).right == answer
    first, last = (step.reveal(step.experiment(control.choices[end]), IP) for end in (0, -1))
    assert first.equations != last.equations
    assert "W/K" not in "".join(first.equations)


@pytest.mark.parametrize("u", paper.SHARED_U_CHOICES[::6])
def test_conductance_times_degree_hours_is_the_heat_that_crosses(u):
    trial = experiments.with_shared_u(u)
    crossing_kwh = trial.pilot.to_other_zones_w_per_k * trial.degree_hours / 1000
    assert crossing_kwh == pytest.approx(trial.result.heat_from_neighbours_kwh)


@pytest.mark.parametrize("price", paper.PEAK_PRICE_CHOICES[::4])
def test_walls_and_timing_make_up_the_true_savings(price):
    trial = experiments.with_peak_price(price)
    assert trial.saved_through_walls == pytest.approx(trial.result.overestimation / 2)
    assert trial.saved_through_walls + trial.saved_by_timing == pytest.approx(trial.result.true_savings)


def test_a_wider_drift_saves_more_and_hardly_moves_the_error():
    results = [experiments.with_drift(drift).result for drift in paper.DRIFT_CHOICES]
    savings = [result.true_savings for result in results]
    assert savings == sorted(savings)
    assert [result.relative_error for result in results] == pytest.approx([2] * len(results), rel=0.1)
