"""Where a simulation's figures rest on something that the project leaves unsaid."""

import numpy as np

from ..conditions.steps import Conditions
from ..control.posing import electricity_per_kw
from ..messages import Notice, Setting, Wording, listed
from ..messages.units import format_money
from ..project.schema import Project
from ..savings.accounting import Savings

_WORTH_SAYING = 0.05


def physics_notices(project: Project) -> list[Notice]:
    if project.envelope.physics is not None:
        return []
    sentence = (
        "{physics} is not stated, so this uses the paper's {air} model, while savings from logs are "
        "corrected with {surfaces}. The two can differ widely. For a real building choose {surfaces}."
    )
    physics = Setting("envelope.physics", "The physics")
    air, surfaces = Wording('"air"', "air-only"), Wording('"surfaces"', "air and surfaces")
    return [Notice("air_physics", sentence, physics=physics, air=air, surfaces=surfaces)]


def setback_notices(conditions: Conditions) -> list[Notice]:
    control, clock = conditions.project.control, conditions.timeline.clock[:-1]
    days = (clock[-1].date() - clock[0].date()).days + 1
    if control.strategy != "setback" or control.first_day <= days:
        return []
    sentence = (
        "The setback starts on day {day} of a period of {days}, so it never runs. Give an earlier {first}."
    )
    first = Setting("control.first_day", "first day")
    return [Notice("setback_after_period", sentence, day=control.first_day, days=days, first=first)]


def capacity_notices(conditions: Conditions) -> list[Notice]:
    """Under a demand charge, the zones that can reach a new setpoint within one step at any power."""
    if not conditions.rates.demand:
        return []
    surges = np.zeros_like(conditions.controlled)
    for kind in (conditions.heating, conditions.cooling):
        moved = conditions.controlled | (np.ptp(kind.setpoint_c, axis=0) > 0)
        surges |= moved & np.isinf(kind.capacity_kw) & electricity_per_kw(kind).any(axis=0)
    if not surges.any():
        return []
    sentence = (
        "The equipment in {zones} has unlimited capacity, so it reaches a new setpoint in one step, at a "
        "power that real equipment may not have. That can set the billed peak. State {capacity}."
    )
    zones = listed(np.array(conditions.project.zone_names)[surges])
    capacity = Wording(
        "heating_capacity_kw and cooling_capacity_kw",
        "Max heating and Max cooling in the Zones table under Building",
    )
    return [Notice("unlimited_capacity", sentence, zones=zones, capacity=capacity)]


def repayment_notices(stated: Savings, settled: Savings) -> list[Notice]:
    """`stated` had to give the walls their heat back before the end; `settled` is the same pilot, ongoing."""
    pairs = (stated.perceived_savings, settled.perceived_savings), (stated.true_savings, settled.true_savings)
    if all(abs(first - second) <= max(_WORTH_SAYING * abs(second), 0.005) for first, second in pairs):
        return []
    sentence = (
        "The controller must give the walls their heat back before the period ends, which moves the result. "
        "A pilot that keeps running would seem to save {perceived} in the same time, and truly save {true}. "
        "To simulate that, {remedy}."
    )
    perceived, true = (format_money(amount, settled.currency) for _, amount in pairs)
    remedy = Wording("set control.settled = true", "choose “Already running” under More settings")
    return [Notice("walls_repaid", sentence, perceived=perceived, true=true, remedy=remedy)]
