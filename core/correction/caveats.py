"""What an estimate from logs assumed, and which of its assumptions look doubtful."""

import numpy as np

from ..messages import Notice, Wording, listed
from .estimate import Estimate
from .replay.difference import starts_mid_pilot
from .replay.status import UNLOGGED

_METHODS = {
    "replay": "Baseline temperatures come from replaying the project's thermostats on the difference between "
    "the two runs. A zone logged at its setpoint had load to give, one in its deadband had none, and one "
    "short of its setpoint was at capacity.",
    "profile": "In the controlled zones, baseline temperatures are the typical day of the baseline readings, "
    "which takes no account of differing weather. The other zones' thermostats are replayed.",
    "log": "Baseline temperatures come from a log of the same times. Zones missing from it are replayed.",
}
_PHYSICS = {
    "air": "Each zone is one air node, joined to the others by U·A, as in the paper.",
    "surfaces": "Walls and floors store heat, and exchange it with the air by natural convection and with "
    "each other by radiation. Constructions given by U-value alone have the mass of their weight class.",
}
_PLAIN_COP = (
    "Where no system is described, cost is load ÷ COP: fans, pumps, reheat and humidity are left out of the "
    "savings, and widen the interval upwards."
)


def assumptions(estimate: Estimate) -> tuple[str, ...]:
    """Sentences for a reviewer."""
    return (
        _METHODS[estimate.method],
        _PHYSICS[estimate.conditions.project.envelope.physics or "air"],
        "Weather, sunshine and internal gains would have been the same without the pilot, so they cancel.",
        "Each zone's air is well mixed, and its sensor reads that air. Air moves between zones only by "
        "stated links and doors.",
        *[_PLAIN_COP] * (not estimate.bill.described.all()),
        *estimate.bill.assumptions,
        "Air leakage is constant. It and any ventilation are the same in both runs.",
        "Gaps of up to 6 hours are filled. No savings are claimed where a controlled zone has a longer one.",
        "The interval treats the inputs' errors as independent.",
    )


def doubts(estimate: Estimate) -> list[Notice]:
    conditions, status = estimate.conditions, estimate.status
    names, own = np.array(conditions.project.zone_names), conditions.controlled
    notices = []
    equipped = conditions.heating.installed | conditions.cooling.installed
    ties = estimate.model.modes.network.zone_to_zone[own].sum(axis=0) * ~own
    regime = status.regime[1:][estimate.claimed]
    unlogged = (regime == UNLOGGED).any(axis=0) & equipped & (ties > 0.01 * ties.sum())
    if unlogged.any():
        notices.append(
            Notice(
                "neighbours_unlogged",
                f"For some or all of the time there is no temperature for {listed(names[unlogged])}, beside "
                "the pilot. The project's thermostats stand in, and the interval is wider for it.",
            )
        )
    guessed = estimate.lacks_setpoints
    if guessed.any() and estimate.method == "replay":
        notices.append(
            Notice(
                "setpoints_inferred",
                "There are no logged setpoints for {zones}, so when the equipment ran is inferred from the "
                "temperatures.",
                zones=listed(names[guessed]),
            )
        )
    if estimate.mode_in_doubt.any():
        notices.append(
            Notice(
                "mode_inferred",
                f"The logs often leave open whether {listed(names[estimate.mode_in_doubt])} heated or "
                "cooled, so the nearer setpoint decides. Log both setpoints, or remove a setpoint whose "
                "equipment was off.",
            )
        )
    if any(starts_mid_pilot(conditions, estimate.replay, steps) for steps in estimate.replay.segments):
        notices.append(
            Notice(
                "starts_mid_pilot",
                "The log starts, or resumes after a gap, away from the baseline temperature. The walls are "
                "taken to have settled to the pilot by then. If the pilot had not begun, check the baseline "
                "setpoints.",
            )
        )
    if (
        hours := np.count_nonzero(estimate.evidence.counted & ~estimate.claimed)
        * conditions.timeline.step_hours
    ):
        notices.append(
            Notice("hours_not_claimed", f"No savings are claimed for {hours:g} h without readings.")
        )
    if conditions.project.envelope.physics == "air":
        notices.append(
            Notice(
                "air_physics",
                "The project uses {air} physics, which suits an idealised building. For a real one choose "
                "{surfaces}.",
                air=Wording('"air"', "air-only"),
                surfaces=Wording('"surfaces"', "air and surfaces"),
            )
        )
    if conditions.rates.demand:
        notices.append(
            Notice(
                "demand_charge_left_out",
                "Temperatures do not show the building's peak, so the savings leave out the tariff's demand "
                "charges.",
            )
        )
    return notices
