"""Blocks of days with the pilot on and off, in a seeded order."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from ...conditions.steps import Conditions
from ...messages import InputError
from ...thermal.dynamics import Dynamics, Modes
from ...thermal.plant import Plant
from ...thermal.regimes import UNLIMITED, Thermostats

MAX_WEEKS = 52
SETTLED_SHARE = 0.9
SHORTEST_BLOCK_DAYS, LONGEST_BLOCK_DAYS = 2, 14
_FEWEST_BLOCKS = 4
_ORDERS_DRAWN = 30
_WATCHED_HOURS = 24 * 45


@dataclass(frozen=True)
class Block:
    first: date
    last: date
    on: bool

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(days) for days in range((self.last - self.first).days + 1)]


@dataclass(frozen=True)
class Calendar:
    """Days run from midnight to midnight on the building's clock."""

    blocks: tuple[Block, ...]

    @property
    def start(self) -> date:
        return self.blocks[0].first

    @property
    def weeks(self) -> int:
        return ((self.blocks[-1].last - self.start).days + 1) // 7

    @property
    def off_days(self) -> tuple[date, ...]:
        return tuple(day for block in self.blocks if not block.on for day in block.days)


def settling_hours(conditions: Conditions, modes: Modes) -> float:
    """How long the building takes to store most of the heat that a step in the pilot's setpoints adds."""
    reach = UNLIMITED * (conditions.heating.installed | conditions.cooling.installed)
    raised = np.tile(conditions.controlled.astype(float), (_WATCHED_HOURS, 1))
    # With a load that rests at its least, every equipped zone is held throughout.
    thermostats = Thermostats(raised, np.array(UNLIMITED), -reach, -reach, reach)
    plant = Plant(Dynamics(modes.on_air(), 1.0), np.zeros(len(modes.shapes)), ramping=False)
    load_kw = plant.run(thermostats).load_kw.sum(axis=1)
    stored_kwh = (load_kw - load_kw[-1]).cumsum()
    return float(np.argmax(stored_kwh >= SETTLED_SHARE * stored_kwh[-1]) + 1)


def block_days_for(settling_h: float) -> int:
    """Long enough for the walls to have settled for half of each block."""
    return min(max(math.ceil(2 * settling_h / 24), SHORTEST_BLOCK_DAYS), LONGEST_BLOCK_DAYS)


def fewest_weeks(block_days: int) -> int:
    return max(math.ceil(_FEWEST_BLOCKS * block_days / 7), 2)


def draw_calendar(start: date, weeks: int, block_days: int, seed: int) -> Calendar:
    """Pairs of blocks, one on and one off, so that a drift in the weather falls on both alike.

    Each pair's order and spare days are random, but the last block is off, so that the walls are repaid
    within the trial. Of several draws, the one kept shares out the days of the week best.
    """
    if not fewest_weeks(block_days) <= weeks <= MAX_WEEKS:
        raise InputError(
            "This building needs blocks of {days} days, and at least four of them. Give from {fewest} "
            "to {most} weeks.",
            id="trial_weeks",
            days=block_days,
            fewest=fewest_weeks(block_days),
            most=MAX_WEEKS,
        )
    days, random = 7 * weeks, np.random.default_rng(seed)
    pairs = days // (2 * block_days)
    on_first = random.integers(2, size=(_ORDERS_DRAWN, pairs)) == 1
    on_first[:, -1] = True
    states = np.stack([on_first, ~on_first], axis=2).reshape(_ORDERS_DRAWN, -1)
    lengths = block_days + random.multinomial(
        days % (2 * block_days), [0.5 / pairs] * 2 * pairs, _ORDERS_DRAWN
    )
    orders = states.repeat(lengths.ravel()).reshape(_ORDERS_DRAWN, days)
    surplus = (2 * orders - 1).reshape(_ORDERS_DRAWN, weeks, 7).sum(axis=1)
    on = orders[(surplus**2).sum(axis=1).argmin()]
    edges = [0, *(np.flatnonzero(np.diff(on)) + 1).tolist(), days]
    return Calendar(
        tuple(
            Block(start + timedelta(first), start + timedelta(stop - 1), bool(on[first]))
            for first, stop in pairwise(edges)
        )
    )
