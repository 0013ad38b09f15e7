"""What an estimate from logs assumed, and which of its assumptions look doubtful."""

from collections.abc import Iterator

import numpy as np

from ..messages import Message, Notice, Quantity, Wording, listed
from ..messages.units import format_money
from .assessment import Assessment
from .off_days import OFF_DAYS, as_ranges
from .replay import starts_mid_pilot
from .savings import Estimate
from .settings import NEGLIGIBLE_SHARE, NOTABLE_K, OUTLIER_SDS

_RANGES_SHOWN = 6
_METHODS = {
    "replay": "Baseline temperatures come from replaying the project's thermostats on the difference between "
    "the two runs. Each zone's readings and heat balance show when it was idle, holding its setpoint or at "
    "capacity, and the off days show the level that it normally holds.",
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
        "Each zone's air is well mixed. Air moves between zones only by links and doors.",
        _sensors(estimate.log.radiant_share),
        *[_PLAIN_COP] * (not estimate.bill.described.all()),
        *estimate.bill.assumptions,
        "Air leakage and any ventilation are the same in both runs.",
        "Gaps of up to 6 hours are filled. No savings are claimed where a controlled zone has a longer one.",
        "The interval treats the inputs' errors as independent.",
    )


def _sensors(radiant_share: float) -> str:
    if not radiant_share:
        return "The sensors read the air, and not the walls."
    return (
        f"The sensors are found to read {radiant_share:.0%} of the surfaces' temperature, which is taken out."
    )


def caveats(assessment: Assessment) -> list[Notice]:
    notices = [*_of_baseline(assessment), *_of_logs(assessment.found)]
    if not (interval := assessment.interval).excludes_zero:
        message = f"The savings cannot be told from zero: their {interval.level:.0%} interval includes it."
        notices.insert(0, Notice("not_distinguishable_from_zero", message))
    return notices


def _of_baseline(assessment: Assessment) -> Iterator[Notice]:
    found, test, suggested = assessment.found, assessment.test, assessment.under_suggested_days
    project, own, offset_k = found.conditions.project, found.conditions.controlled, found.operation.offset_k
    reach_k, currency = project.uncertainty.logger_offset_k, project.tariff.currency

    def about(id: str, sizes_k: np.ndarray, sentence: str, **values: object) -> Iterator[Notice]:
        if (chosen := np.abs(sizes_k) > NOTABLE_K).any():
            size = Quantity(np.abs(sizes_k).max(), "temperature_difference", ".1f")
            side = "above" if sizes_k[np.abs(sizes_k).argmax()] > 0 else "below"
            zones = listed(np.array(project.zone_names)[chosen])
            yield Notice(id, sentence, zones=zones, size=size, side=side, **values)

    if found.method == "replay":
        remedy = _ask_for_off_days(assessment)
        yield from about(
            "logger_untied",
            (own & ~found.offset_known) * reach_k,
            "The sensor offset of {zones} is unknown, so up to {size} of it would pass for the pilot's "
            "doing. The interval allows for that. {remedy}",
            remedy=remedy,
        )
        if suggested:
            apart_k = (_setpoint_change_k(suggested) + suggested.operation.offset_k - offset_k) * own
            yield from about(
                "baseline_differs",
                np.where(found.offset_known | (np.abs(apart_k) > reach_k), apart_k, 0),
                "On days that look like normal control, {zones} ran {size} {side} the stated setpoint. The "
                "stated one is used, and the interval allows for the other. Correct it if it is wrong. "
                "{remedy}",
                remedy=remedy,
            )
        yield from about(
            "baseline_differs",
            _setpoint_change_k(found),
            "On the off days, the logged setpoint of {zones} lies {size} {side} the stated one. The logged "
            "one is taken as the baseline. Correct the project's setpoint.",
        )
        yield from about(
            "logger_shifted",
            np.array(
                [found.levels[zone].shift_k if zone in found.levels else 0.0 for zone in range(len(own))]
            ),
            "From one run of off days to the next, {zones} came to read {size} {side} its earlier level, as "
            "when a logger is moved. The interval allows for that, whenever it happened.",
        )
        swing_k = np.zeros(len(own))
        for zone, level in found.levels.items():
            swing_k[zone] = max(level.daily_swing_k, OUTLIER_SDS * level.sd_k * found.log.off.any())
        yield from about(
            "baseline_differs",
            np.where(swing_k > reach_k, swing_k, 0)
            + np.where(own & (abs(offset_k) > OUTLIER_SDS * reach_k), offset_k, 0),
            "On the off days, {zones} ran up to {size} from the stated setpoints. What those days show is "
            "taken as the baseline. Check the setpoints, their schedule and clock, and {off_days}.",
            off_days=OFF_DAYS,
        )
    yield from about(
        "setpoint_offset",
        offset_k,
        "{zones} held steady up to {size} from the setpoint. That is taken as the sensor's offset, or an "
        "error in the stated setpoint, and applies to the baseline too.",
    )
    if test and abs(test.scaled_savings) > max(
        2 * NEGLIGIBLE_SHARE * abs(found.true_savings), test.scatter, 0.005
    ):
        yield Notice(
            "off_day_test_failed",
            "On off days, where the answer is zero, the method finds {found}: {scaled} at the pilot's "
            "length. The interval allows for it. Check the baseline setpoints and {off_days}.",
            found=format_money(test.savings, currency),
            scaled=format_money(test.scaled_savings, currency),
            off_days=OFF_DAYS,
        )


def _setpoint_change_k(found: Estimate) -> np.ndarray:
    """By pilot zone, its mean normal setpoint less the stated one, on the side where that is largest."""
    changes_k = np.zeros(len(found.log.zones))
    for zone in found.levels:
        normal, stated = found.log.normal_setpoints[zone], found.log.zones[zone].stated
        changes_k[zone] = max(((normal[side] - stated[side]).mean() for side in stated), key=abs)
    return changes_k


def _ask_for_off_days(assessment: Assessment) -> Message:
    found, suggested = assessment.found, assessment.under_suggested_days
    if found.log.off.any():
        return Message("Mark days on which the thermostat held the zone, or log its setpoint.")
    if suggested is None:
        return Message("Give the days of normal control as {key}.", key=OFF_DAYS)
    ranges = as_ranges(assessment.suggested_days)
    return Message(
        "Give the days of normal control as {key}; these look like them: {days}. With those, the savings "
        "would be {savings}.",
        key=OFF_DAYS,
        days=" ".join(ranges[:_RANGES_SHOWN]) + (" …" if len(ranges) > _RANGES_SHOWN else ""),
        savings=format_money(suggested.true_savings, found.conditions.project.tariff.currency),
    )


def _of_logs(estimate: Estimate) -> list[Notice]:
    conditions = estimate.conditions
    names, own = np.array(conditions.project.zone_names), conditions.controlled
    notices = []
    equipped = conditions.heating.installed | conditions.cooling.installed
    shared = estimate.model.modes.network.zone_to_zone[own].sum(axis=0) * ~own
    unlogged = (~estimate.operation.logged[1:][estimate.claimed]).any(axis=0)
    unlogged &= equipped & (shared > NEGLIGIBLE_SHARE * shared.max())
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
    if hours := np.count_nonzero(estimate.log.counted & ~estimate.claimed) * conditions.timeline.step_hours:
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
