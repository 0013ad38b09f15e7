"""Any run of edits, undone, gives back the project."""

import random
from datetime import date

import pytest

from core.project import EXAMPLES, edited, example
from core.project.edits.tracings import add_tracing
from core.project.edits.zones import add_zones, change_zones, next_zone
from core.project.files import LogFile
from core.project.typical import adopt, typical_constructions
from pages.components.shell import history, state
from tests.plans.samples import picture, saved

PICTURE = saved(picture())


@pytest.fixture
def visitor(monkeypatch):
    made = state.Visitor(example("paper"))
    monkeypatch.setattr(state, "visitor", lambda: made)
    return made


def random_edit(draw: random.Random) -> None:
    project, logs, number = state.project(), state.visitor().work.logs, draw.randrange(1, 28)
    names = project.zone_names
    edits = [
        lambda: state.change({"envelope.roof": {"u_w_per_m2k": number / 10}}),
        lambda: state.change({"envelope.storey_height_m": number - 9}),  # Some are refused.
        lambda: state.change({"tariff.price_per_kwh": number / 100, "timezone": "UTC"}),
        lambda: state.change({"weather": {"file": "w.csv"}}, {"w.csv": bytes([number])}),
        lambda: state.change({"weather": {"preset": "heat_wave"}}),
        lambda: state.change({"correction.off_days": [date(2024, 1, number)]}),
        lambda: state.change({"fitted": {"exterior_u": 1 + number / 100}}),
        lambda: state.change(adopt(project, typical_constructions("brick", 0, 1), 0, True)),
        lambda: state.change(add_zones(project, [next_zone(project)])),
        lambda: names and state.change(change_zones(project, {draw.choice(names): None})),
        lambda: names and state.change(change_zones(project, {draw.choice(names): {"name": f"R{number}"}})),
        lambda: state.change(*add_tracing(project, 0, PICTURE, 12)),
        lambda: state.change({"tracings": None}),
        lambda: state.change({}, logs=[*logs[1:], LogFile(f"{number}.csv", b"1", "measured")]),
    ]
    draw.choice(edits)()


@pytest.mark.parametrize("key", EXAMPLES)
def test_random_edits_are_undone_and_redone_one_by_one(visitor, key):
    draw = random.Random(key)
    state.open_project(example(key))
    states = [visitor.work]
    for _ in range(40):
        random_edit(draw)
        if visitor.work != states[-1]:
            states.append(visitor.work)
        if draw.random() < 0.2 and state.travel("undo"):
            states.pop()
    assert len(states) > 10
    for before in reversed(states[:-1]):
        assert state.travel("undo") and visitor.work == before
    assert state.travel("undo") is None and visitor.project.fingerprint() == example(key).fingerprint()
    for after in states[1:]:
        assert state.travel("redo") and visitor.work == after


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"envelope.exterior_wall.u_w_per_m2k": 1}, "the change of exterior wall U-value"),
        ({"tariff.price_per_kwh": 1, "tariff.currency": "EUR"}, "the change of currency and price"),
        ({"zones.1.role": "controlled"}, 'the change of role in "Zone 2"'),
        ({"doors": [{"zones": ["Zone 1", "Zone 2"]}]}, "adding a door"),
    ],
)
def test_undo_says_what_it_undoes(visitor, changes, words):
    state.apply(changes)
    assert state.travel("undo") == words


def test_former_files_are_held_only_up_to_a_limit(visitor, monkeypatch):
    monkeypatch.setattr(history, "MAX_FORMER_BYTES", 25)
    for number in range(6):
        state.apply({}, logs=[LogFile("a.csv", bytes([number]) * 10, "measured")])
    assert len(visitor.document.history.past) == 2


def test_logs_stay_with_their_building(visitor):
    logs = (LogFile("a.csv", b"1", "measured"),)
    state.apply({}, logs=logs)
    state.open_project(edited(example("two_storey_house"), {"name": "Mine"}))
    assert visitor.work.logs == logs
    state.open_project(example("vav_office"))
    assert not visitor.work.logs
