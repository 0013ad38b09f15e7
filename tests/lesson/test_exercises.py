"""Each exercise's answer, worked by hand, against what the engine finds for its building."""

import pytest

from core import correct, simulate
from core.lesson import exercises
from core.lesson.exercises import EXERCISES


def timing_term(result):
    return -result.theorem_terms.capacitance @ result.theorem_terms.priced_timing


def an_hour_into_day_two(result):
    return result.experiment.temperature_c["Zone 1"].iloc[25 * 4]


FOUND = {
    exercises.error_by_hand: lambda result: 100 * result.relative_error,
    exercises.claim_to_truth: lambda result: 140 * result.true_savings / result.perceived_savings,
    exercises.neighbours_bill: lambda result: -result.zones["Zone 2"].savings,
    exercises.cooling_down: an_hour_into_day_two,
    exercises.preheating: timing_term,
    exercises.correcting_a_log: lambda result: result.true_savings,
}


@pytest.mark.parametrize("title", EXERCISES)
def test_the_simulation_gives_the_answer(title):
    exercise = EXERCISES[title]()
    found = FOUND[EXERCISES[title]](simulate(exercise.project))
    assert found == pytest.approx(exercise.answer, rel=0.003)
    assert exercise.accepts(found) and not exercise.accepts(1.05 * found)


def test_correcting_the_log_gives_the_answer():
    exercise = exercises.correcting_a_log()
    assert exercise.accepts(correct(exercise.project, exercise.log).true_savings)
