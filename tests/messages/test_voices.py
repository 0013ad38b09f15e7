import pickle

import pytest

from core.messages import InputError, Message, Notice, Quantity, Setting, Voice, Wording
from core.messages.units import IP
from core.project import edited, example
from core.readers import AmbiguousInput

NOTICE = Notice(
    "moved",
    '"{zone}" moved {size}. Check {key}. {remedy}',
    zone="Lab 5 K {size}",
    size=Quantity(0.5, "temperature_difference"),
    key=Setting("correction.off_days", "the off days", "--off-days"),
    remedy=Wording("Edit the file.", Message("Stay above {low}.", low=Quantity(-5, "temperature"))),
)


@pytest.mark.parametrize(
    ("voice", "said"),
    [
        (Voice(), "0.5 K. Check correction.off_days. Edit the file."),
        (Voice("command", IP), "0.9 °F. Check --off-days. Edit the file."),
        (Voice("page", IP), "0.9 °F. Check the off days. Stay above 23 °F."),
    ],
)
def test_each_front_end_has_its_words_and_users_text_is_left_alone(voice, said):
    assert voice.say(NOTICE) == f'"Lab 5 K {{size}}" moved {said}'
    assert voice.say(pickle.loads(pickle.dumps(InputError(NOTICE)))) == voice.say(NOTICE)


def test_plain_sentences_keep_working():
    assert Notice("id", "A {brace}.").message == str(InputError("A {brace}.")) == "A {brace}."


def test_a_question_comes_back_whole_from_a_worker():
    asked = pickle.loads(pickle.dumps(AmbiguousInput("Which?", "log.csv", "unit", ["C", "F"])))
    assert (type(asked), str(asked), asked.choices) == (AmbiguousInput, "Which?", ("C", "F"))


@pytest.mark.parametrize(
    ("changes", "control", "said"),
    [
        ({"envelope.storey_height_m": 0.1}, IP.length, "Give at least 1.64 ft."),
        ({"zones.0.heating_setpoint_c": 99}, IP.temperature, "Give a value from -130 °F to 158 °F."),
        ({"envelope.storey_height_m": 99}, None, "envelope storey height: Give at most 50, in SI units."),
    ],
)
def test_limits_are_in_the_unit_of_the_control(changes, control, said):
    with pytest.raises(InputError) as failure:
        edited(example("paper"), changes)
    assert Voice("page", IP, control).say(failure.value) == said
    assert next(iter(changes)).rpartition(".")[2] in str(failure.value)
