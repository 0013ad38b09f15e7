"""What the reader should know about the loggers' offsets, the stated baseline and the off days."""

from collections.abc import Iterator

import numpy as np

from ..messages import Message, Notice, Quantity, listed
from ..messages.units import format_money
from .estimate import Estimate
from .off_day_test import OffDayTest
from .off_days import OFF_DAYS, as_ranges, shared_days

_NOTABLE_K = 0.25
_NOTABLE_SHARE = 0.1
_RANGES_SHOWN = 6


def tie_notices(found: Estimate, test: OffDayTest | None) -> Iterator[Notice]:
    evidence, project, own = found.evidence, found.conditions.project, found.conditions.controlled

    def about(id: str, sizes_k: np.ndarray, sentence: str, **values: object) -> Iterator[Notice]:
        if (chosen := np.abs(sizes_k) > _NOTABLE_K).any():
            size = Quantity(np.abs(sizes_k).max(), "temperature_difference", ".1f")
            side = "above" if sizes_k[np.abs(sizes_k).argmax()] > 0 else "below"
            zones = listed(np.array(project.zone_names)[chosen])
            yield Notice(id, sentence, zones=zones, size=size, side=side, **values)

    if found.method == "replay":
        remedy, reach_k = _ask_for_off_days(found), project.uncertainty.logger_offset_k
        suspected_k = np.array([tie.suspected_shift_k for tie in evidence.ties])
        yield from about(
            "logger_untied",
            (own & ~evidence.tied) * reach_k,
            "Nothing ties the logger of {zones} to its thermostat, so an offset of up to {size} would pass "
            "for the pilot's doing. The interval allows for that. {remedy}",
            remedy=remedy,
        )
        yield from about(
            "baseline_differs",
            np.where(evidence.tied | (np.abs(suspected_k) > reach_k), suspected_k, 0),
            "On days that look like normal control, {zones} ran {size} {side} the stated setpoint. The "
            "stated one is used, and the interval allows for the other. Correct it if it is wrong. {remedy}",
            remedy=remedy,
        )
        yield from about(
            "baseline_differs",
            np.array([tie.baseline_shift_k for tie in evidence.ties]),
            "On the off days, the logged setpoint of {zones} lies {size} {side} the stated one. The logged "
            "one is taken as the baseline. Correct the project's setpoint.",
        )
    elif evidence.baseline is None and project.correction.baseline is None:
        yield Notice(
            "baseline_differs",
            "The stated thermostats do not explain the off days, so the typical off day stands in as the "
            "baseline. Check the setpoints, their schedule and clock, and {off_days}.",
            off_days=OFF_DAYS,
        )
    yield from about(
        "setpoint_offset",
        evidence.offset_k,
        "{zones} held steady up to {size} from the setpoint. That is taken as the logger's offset, or an "
        "error in the stated setpoint, and applies to the baseline too.",
    )
    if test and abs(test.scaled_savings) > max(
        _NOTABLE_SHARE * abs(found.savings.sum()), test.scatter, 0.005
    ):
        yield Notice(
            "off_day_test_failed",
            "On the off days, where the answer is zero, the method finds {found}: {scaled} at the pilot's "
            "length. The interval allows for it. Check the baseline setpoints and {off_days}.",
            found=format_money(test.savings, project.tariff.currency),
            scaled=format_money(test.scaled_savings, project.tariff.currency),
            off_days=OFF_DAYS,
        )


def _ask_for_off_days(found: Estimate) -> Message:
    if found.evidence.off.any():
        return Message("Mark days on which the thermostat held the zone, or log its setpoint.")
    pairs = zip(found.evidence.ties, found.conditions.controlled, strict=True)
    ranges = as_ranges(shared_days(tie.normal for tie, controlled in pairs if controlled))
    days = " ".join(ranges[:_RANGES_SHOWN]) + " …" * (len(ranges) > _RANGES_SHOWN)
    hint = f"; these look like them: {days}" if ranges else ""
    return Message("Give the days of normal control as {key}{hint}.", key=OFF_DAYS, hint=hint)
