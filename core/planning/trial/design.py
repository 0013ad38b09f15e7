"""How long a trial must run for its savings to be told from zero."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtr

from ...conditions.steps import conditions_for
from ...correction.uncertainty import Z_AT_LEVEL, Interval, Sensitivity
from ...messages import InputError, Notice, Progress, no_progress
from ...project.edits.apply import edited
from ...project.schema import Project
from ...savings.ledger import cost
from ...simulation.average_day import average_day, without_rate_files
from ...simulation.caveats import physics_notices
from ...thermal.dynamics import modes_of
from ..planner import describe_pilot
from .calendar import (
    LONGEST_BLOCK_DAYS,
    Calendar,
    block_days_for,
    draw_calendar,
    fewest_weeks,
    settling_hours,
)
from .instruments import Instrument, instruments_for, logged_zones
from .rehearsal import Outcome, Rehearsal, during

WANTED_CHANCE = 0.8
REHEARSALS = 6
DAILY_SCATTER = 0.1
"""Of a day's HVAC bill about a weather regression, by judgement."""
SUREST = 0.95
"""A few rehearsals cannot vouch for more."""
_LONGEST_SEARCH_WEEKS = 16
_NO_SAVINGS_SHARE = 1e-3


@dataclass(frozen=True)
class Trial:
    zones: tuple[str, ...]
    calendar: Calendar
    seed: int
    settling_hours: float
    block_days: int
    currency: str
    expected_savings: float
    """True savings over the calendar, in the building as stated. Logs cannot show demand charges."""
    interval: Interval
    """What `correct` would typically report."""
    chance: float
    """That the interval excludes zero, on the side of the expected savings."""
    largest_doubt: Sensitivity
    weeks_by_meter_alone: int | None
    """For the same by comparing on and off days on a meter of all HVAC. None if there is nothing to find."""
    instruments: tuple[Instrument, ...]
    warnings: tuple[Notice, ...]

    @property
    def stands_clear(self) -> bool:
        return self.chance >= WANTED_CHANCE

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        blocks = self.calendar.blocks
        return {key: value for key, value in vars(self).items() if key != "calendar"} | {
            "zones": list(self.zones),
            "weeks": self.calendar.weeks,
            "stands_clear": self.stands_clear,
            "interval": asdict(self.interval),
            "largest_doubt": self.largest_doubt.input,
            "blocks": [{"first": str(one.first), "last": str(one.last), "on": one.on} for one in blocks],
            "off_days": [str(day) for day in self.calendar.off_days],
            "instruments": [asdict(one) for one in self.instruments],
            "warnings": [{"id": one.id, "message": one.message, "level": one.level} for one in self.warnings],
        }


def plan_trial(
    project: Project,
    start: date | None = None,
    weeks: int | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Trial:
    """A calendar for the project's pilot. Without `weeks`, the shortest tried whose savings stand clear.

    If none does, it is the one with the best chance. `start` defaults to that of the project's period.
    """
    if not project.controlled_names:
        raise InputError("No zone is controlled, so there is no trial to plan. Mark a zone.", id="no_pilot")
    if start is not None and not 1900 <= start.year < 2200:
        raise InputError("The trial starts in {year}. Give a year from 1900 to 2199.", year=start.year)
    progress(0.0, "Timing the walls")
    conditions, pilot = conditions_for(project), describe_pilot(project, project.controlled_names)
    settling_h = settling_hours(conditions, modes_of(conditions.network()))
    block_days, start = block_days_for(settling_h), start or conditions.timeline.clock[0].date()
    tried: list[Trial] = []
    for length in _lengths(block_days, tried) if weeks is None else [weeks]:
        calendar = draw_calendar(start, length, block_days, seed)
        covered, notices = covering(project, calendar)
        rehearsal = Rehearsal(covered, calendar, logged_zones(pilot))
        random, outcomes, label = np.random.default_rng(seed), [], f"Simulating trials of {length} weeks"
        for number in range(REHEARSALS):
            progress(1 - 0.95 * 0.5 ** (len(tried) + number / REHEARSALS), label)
            outcomes.append(rehearsal.outcome(random))
        notices += [*_misleading(outcomes), *_slow_walls(settling_h), *physics_notices(project)]
        savings, by_meter = float(rehearsal.as_stated.saved().sum()), _weeks_by_meter_alone(rehearsal)
        typical = sorted(outcomes, key=lambda outcome: margin(outcome.interval, savings))[REHEARSALS // 2 - 1]
        tried.append(
            Trial(
                pilot.zones,
                calendar,
                seed,
                settling_h,
                block_days,
                project.tariff.currency,
                savings,
                typical.interval,
                _chance(outcomes, savings) if by_meter else 0.0,
                typical.largest_doubt,
                by_meter,
                instruments_for(project, pilot),
                (*notices, *rehearsal.conditions.notices),
            )
        )
    return max(tried, key=lambda trial: (trial.stands_clear, round(trial.chance, 1)))


def margin(interval: Interval, savings: float) -> float:
    """How far the interval lies beyond zero on the side of the savings, as a share of its width."""
    return (interval.low if savings >= 0 else -interval.high) / max(interval.high - interval.low, 1e-12)


def covering(project: Project, calendar: Calendar) -> tuple[Project, list[Notice]]:
    """The project, or if its data files do not cover the calendar, one that repeats their average day."""
    try:
        if project.file_names:
            conditions_for(during(project, calendar))
        return project, []
    except InputError:
        conditions = conditions_for(project)
    changes = without_rate_files(conditions)
    if project.weather and project.weather.file:
        changes["weather"] = {"outdoor_c": average_day(conditions, conditions.outdoor_c)}
    sentence = (
        "The project's weather or price files do not cover the trial's days, so it was simulated on their "
        "average day over the project's period, without sun."
    )
    return edited(project, changes), [Notice("trial_on_average_day", sentence)]


def _lengths(block_days: int, tried: list[Trial]) -> Iterator[int]:
    """Doubling, for as long as the trials so far fall short and more weeks still promise to close the gap."""
    weeks = fewest_weeks(block_days)
    while weeks <= _LONGEST_SEARCH_WEEKS:
        yield weeks
        *earlier, latest = (margin(trial.interval, trial.expected_savings) for trial in tried)
        hopeless = tried[-1].weeks_by_meter_alone is None or (
            earlier and latest + 2 * (latest - earlier[-1]) < 0
        )
        if tried[-1].stands_clear or hopeless:
            return
        weeks *= 2


def _chance(outcomes: list[Outcome], savings: float) -> float:
    """That one more trial has a margin above zero, by Student's prediction from those simulated."""
    margins = np.array([margin(outcome.interval, savings) for outcome in outcomes])
    spread = max(margins.std(ddof=1) * math.sqrt(1 + 1 / len(margins)), 1e-9)
    return min(float(stdtr(len(margins) - 1, margins.mean() / spread)), SUREST)


def _weeks_by_meter_alone(rehearsal: Rehearsal) -> int | None:
    """The usual sample size for a difference of two means, with independent days."""
    ledger = rehearsal.as_stated
    bill, saved = cost(ledger.conditions, ledger.drawn[0]).sum(axis=1), ledger.saved()
    if abs(saved.sum()) <= _NO_SAVINGS_SHARE * np.abs(saved).sum():
        return None
    effect = saved.sum() / rehearsal.on.sum()
    days = (2 * (Z_AT_LEVEL + ndtri(WANTED_CHANCE)) * DAILY_SCATTER * bill.mean() / effect) ** 2
    return max(math.ceil(days / 7), 1)


def _misleading(outcomes: list[Outcome]) -> list[Notice]:
    missed = sum(not one.holds for one in outcomes)
    sentence = (
        "In {missed} of {count} simulated trials the interval missed the true savings. Temperatures alone "
        "would not measure this pilot well, so fit the advised meters too."
    )
    notice = Notice("trial_interval_misses", sentence, missed=missed, count=len(outcomes))
    return [notice] * (2 * missed >= len(outcomes))


def _slow_walls(settling_h: float) -> list[Notice]:
    if 2 * settling_h <= 24 * LONGEST_BLOCK_DAYS:
        return []
    sentence = "The walls take {days:.0f} days to settle, so some of each block carries over into the next."
    return [Notice("trial_walls_slow", sentence, days=settling_h / 24)]
