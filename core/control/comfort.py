"""Where a run failed to keep a zone within its limits."""

from dataclasses import dataclass

import numpy as np

from ..conditions.steps import Conditions
from ..messages import Notice, listed

NOTICEABLE_K = 0.01
_NAMED_ZONES = 5
_HABITABLE_C = (-60, 60)


@dataclass(frozen=True)
class Violation:
    zone: str
    time: str
    """Of the worst shortfall, on the building's clock."""
    shortfall_k: float
    hours: float
    kelvin_hours: float

    def describe(self) -> str:
        return f"by up to {self.shortfall_k:.2f} K, at {self.time}, and for {self.hours:g} h in all"


def violations(
    conditions: Conditions, temperature: np.ndarray, low: np.ndarray, high: np.ndarray
) -> list[Violation]:
    """One for each zone that left its limits, worst first. Rows are the ends of steps; NaN is no limit."""
    outside = np.nan_to_num(np.fmax(low - temperature, temperature - high)).clip(0)
    outside[outside < NOTICEABLE_K] = 0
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
            f'"{item.zone}" left its comfort band {item.describe()}. This is the best plan that the '
            "controller found. Widen the band or raise the zone's capacity.",
        )
        for item in missed[:_NAMED_ZONES]
    ]


def baseline_notices(conditions: Conditions, temperature: np.ndarray) -> list[Notice]:
    """Thermostats that could not hold their setpoints, and zones that ran away."""
    missed = violations(
        conditions, temperature[1:], conditions.heating.setpoint_c, conditions.cooling.setpoint_c
    )
    notices = [
        Notice(
            "setpoint_not_held",
            f'In the baseline, "{item.zone}" is at its capacity and misses its setpoint {item.describe()}. '
            "A comfort band in K is measured from the temperature that it does reach.",
        )
        for item in missed[:_NAMED_ZONES]
    ]
    extreme = ((temperature < _HABITABLE_C[0]) | (temperature > _HABITABLE_C[1])).any(axis=0)
    if extreme.any():
        names = np.array(conditions.project.zone_names)[extreme]
        notices.append(
            Notice(
                "temperature_implausible",
                f"In the baseline, {listed(names)} passed ±60 °C. Check the gains, and whether heat has a "
                "way out.",
            )
        )
    return notices
