"""Whether trials on a planned calendar tell the savings from zero as often as promised.

python -m validation.trials [TRIALS] [CASE ...]
"""

import sys
from collections.abc import Iterator
from itertools import product

import numpy as np

from core import Project
from core.planning.planner import describe_pilot
from core.planning.trial.design import Trial, margin, plan_trial
from core.planning.trial.instruments import logged_zones
from core.planning.trial.rehearsal import Rehearsal
from core.project import edited, example, with_controlled

_UNSEEN_SEED = 1_000_003


def told_from_zero(project: Project, trial: Trial, count: int) -> tuple[int, int]:
    """Of `count` trials that the planner did not see: those told from zero, and those whose interval held."""
    rehearsal = Rehearsal(project, trial.calendar, logged_zones(describe_pilot(project, trial.zones)))
    random = np.random.default_rng(_UNSEEN_SEED)
    outcomes = [rehearsal.outcome(random) for _ in range(count)]
    return (
        sum(margin(one.interval, trial.expected_savings) > 0 for one in outcomes),
        sum(one.holds for one in outcomes),
    )


def unlimited(name: str) -> Project:
    """The example with equipment of unlimited capacity, so that only its setback sets the signal's size."""
    project = example(name)
    keys = product(range(len(project.zones)), ("heating", "cooling"))
    return edited(project, {f"zones.{zone}.{kind}_capacity_kw": None for zone, kind in keys})


def cases() -> Iterator[tuple[str, Project, int | None]]:
    """The examples under MPC, and under setbacks from plain down to the loggers' own noise.

    The last are given too few weeks, so that the planner promises something between never and always.
    """

    def set_back(name: str, kelvin: float) -> Project:
        control = {"strategy": "setback", "setback_k": {"18:00": kelvin, "07:00": 0}}
        return edited(unlimited(name), {"control": control})

    for name in ("paper", "interior_zone", "two_storey_house", "five_zone_office"):
        yield f"{name}, MPC", unlimited(name), None
    yield "five_zone_office, core, MPC", with_controlled(unlimited("five_zone_office"), ["Core"]), None
    for name in ("paper", "two_storey_house", "five_zone_office"):
        for kelvin in (2, 0.3, 0.14, 0.13, 0.12, 0.11, 0.1):
            yield f"{name}, {kelvin:g} K", set_back(name, kelvin), None
    for kelvin, weeks in ((0.11, 2), (0.11, 4), (0.105, 4)):
        yield f"paper, {kelvin:g} K, cut short", set_back("paper", kelvin), weeks


def main(count: int, chosen: list[str]) -> None:
    print("| Case | Weeks | Promised | Told from zero | Interval held |\n|---|--:|--:|--:|--:|")
    for name, project, weeks in cases():
        if not chosen or any(words in name for words in chosen):
            trial = plan_trial(project, weeks=weeks)
            told, held = told_from_zero(project, trial, count)
            row = (
                name,
                trial.calendar.weeks,
                f"{trial.chance:.0%}",
                f"{told} of {count}",
                f"{held} of {count}",
            )
            print("| " + " | ".join(map(str, row)) + " |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20, sys.argv[2:])
