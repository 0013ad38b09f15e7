"""Where a run failed to keep a zone within its limits."""

from dataclasses import dataclass

import numpy as np

from ..conditions.steps import Conditions
from ..messages import Message, Notice, Quantity, Wording, listed

NOTICEABLE_K = 0.01
_VALVE_PLAY = 0.1
"""Of its band. A proportional valve answers only to an error, so it follows no plan exactly."""
_NAMED_ZONES = 5
_HABITABLE_C = 60
_EXTREMES = Message(
    "{a} or {b}", a=Quantity(-_HABITABLE_C, "temperature"), b=Quantity(_HABITABLE_C, "temperature")
)


@dataclass(frozen=True)
class Violation:
    zone: str
    time: str
    """Of the worst shortfall, on the building's clock."""
    shortfall_k: float
    hours: float
    kelvin_hours: float

    def describe(self) -> Message:
        sentence = "by up to {size}, at {time}, and for {hours:g} h in all"
        size = Quantity(self.shortfall_k, "temperature_difference", ".2f")
        return Message(sentence, size=size, time=self.time, hours=self.hours)


def violations(
    conditions: Conditions, temperature: np.ndarray, low: np.ndarray, high: np.ndarray
) -> list[Violation]:
    """One for each zone that left its limits, worst first. Rows are the ends of steps; NaN is no limit."""
    outside = np.nan_to_num(np.fmax(low - temperature, temperature - high)).clip(0)
    outside[outside < np.maximum(NOTICEABLE_K, _VALVE_PLAY * conditions.heating.band_k)] = 0
    timeline, names = conditions.timeline, conditions.project.zone_names
    found = [
        Violation(
            names[zone],
            timeline.label(int(outside[:, zone].argmax()) + 1),
            float(outside[:, zone].max()),
            round(np.count_nonzero(outside[:, zone]) * timeline.step_hours, 2),
            float(outside[:, zone].sum() * timeline.step_hours),
        )
        for zone in np.flatnonzero(outside.any(axis=0))
    ]
    return sorted(found, key=lambda violation: -violation.shortfall_k)


def band_notices(missed: list[Violation]) -> list[Notice]:
    return [
        Notice(
            "comfort_band_missed",
            '"{zone}" left its comfort band {how}. This is the best plan that the controller found. '
            "Widen the band or raise the zone's capacity.",
            zone=item.zone,
            how=item.describe(),
        )
        for item in missed[:_NAMED_ZONES]
    ]


def baseline_notices(conditions: Conditions, temperature: np.ndarray) -> list[Notice]:
    """Thermostats that could not hold their setpoints, and zones that ran away."""
    fully_open_c = conditions.heating.setpoint_c - conditions.heating.band_k / 2
    missed = violations(conditions, temperature[1:], fully_open_c, conditions.cooling.setpoint_c)
    notices = [
        Notice(
            "setpoint_not_held",
            'In the baseline, "{zone}" is at its capacity and misses its setpoint {how}. '
            "{band} is measured from the temperature that it does reach.",
            zone=item.zone,
            how=item.describe(),
            band=Wording("A comfort band in K", "The comfort band"),
        )
        for item in missed[:_NAMED_ZONES]
    ]
    names = np.array(conditions.project.zone_names)[(np.abs(temperature) > _HABITABLE_C).any(axis=0)]
    if len(names):
        sentence = "In the baseline, {zones} passed {far}. Check the gains, and whether heat has a way out."
        far = Wording(f"±{_HABITABLE_C} °C", _EXTREMES, _EXTREMES)
        notices.append(Notice("temperature_implausible", sentence, zones=listed(names), far=far))
    return notices
