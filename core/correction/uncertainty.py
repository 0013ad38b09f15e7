"""A 90% interval from what each uncertain input does to the savings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..messages import Message, Quantity

LEVEL = 0.9
DRAWS = 20_000
Z_AT_LEVEL = 1.6449
EQUIPMENT_DOWNSIDE = 1 / 3
"""Economizers and part loads can also make a kWh cheaper than the rated COP says."""

BASIS: dict[str, str | Message] = {
    "exterior_u_percent": "For a U-value guessed without drawings; a metered house lost about 40% more than "
    "drawn. Use 25 for one measured in place.",
    "interior_u_percent": "As for exterior walls. State open doors; this range does not cover them.",
    "infiltration_percent": "Engineering judgement for a building without a leakage test. Narrow it after "
    "one.",
    "convection_percent": Message(
        "From the model's still air, {still} at a wall, nearly to the {standard} of ISO 6946.",
        still=Quantity(1.5, "u_value"),
        standard=Quantity(2.5, "u_value"),
    ),
    "mass_percent": "Engineering judgement for unweighed furniture and nominal material densities.",
    "cop_percent": "Engineering judgement for a rated COP. Narrow it if the COP was measured on site.",
    "method_percent": "The scatter of this method against EnergyPlus on known buildings. Doubled without "
    "setpoints or off days.",
    "heating_equipment_percent": "How far fans, ventilation, reheat and backup heat raised the savings of "
    "US DOE reference buildings above load ÷ COP. It applies where no system is described.",
    "cooling_equipment_percent": "The same in cooling, where drying the air adds to it.",
    "logger_offset_k": "Engineering judgement for a logger on another wall than the thermostat. It applies "
    "where neither off days nor logged setpoints show the offset.",
    "sensor_bias_k": Message(
        "A sensor's error at {far} or more from where its offset was found: half of a common rating, "
        "±{rated}.",
        far=Quantity(2, "temperature_difference"),
        rated=Quantity(0.2, "temperature_difference"),
    ),
}
"""Why each key of the project's `uncertainty` table has the default that it has."""


@dataclass(frozen=True)
class Interval:
    level: float
    low: float
    high: float

    @property
    def excludes_zero(self) -> bool:
        return self.low > 0 or self.high < 0

    def spanning(self, other: "Interval") -> "Interval":
        return Interval(self.level, min(self.low, other.low), max(self.high, other.high))


@dataclass(frozen=True)
class Sensitivity:
    """The true savings with one input at each end of its 90% range."""

    input: str
    span: str | Message
    at_low: float
    at_high: float
    remedy: str = ""
    """What would narrow it, as a clause that starts with a verb."""
    scales: bool = False
    """Whether it acts as a factor on the savings, and so on the other inputs' effects too."""

    @property
    def range(self) -> str:
        return str(self.span)

    @property
    def swing(self) -> float:
        return abs(self.at_high - self.at_low)


def interval_from(savings: float, sensitivities: Sequence[Sensitivity], seed: int) -> Interval:
    """Draw independent Gaussian inputs whose effects are linear on either side of their centres."""
    draws = np.random.default_rng(seed).standard_normal((DRAWS // 2, len(sensitivities))) / Z_AT_LEVEL
    draws = np.vstack([draws, -draws])
    down, up = np.array([(item.at_low, item.at_high) for item in sensitivities]).T - savings
    effects = draws.clip(0) * up - draws.clip(None, 0) * down
    scales = np.array([item.scales for item in sensitivities])
    # Savings near zero say little about the size of a factor, so it is kept within bounds.
    size = np.copysign(max(abs(savings), 3 * effects[:, scales].sum(axis=1).std(), 1e-12), savings)
    factor = (1 + effects[:, scales] / size).prod(axis=1)
    outcomes = savings + size * (factor - 1) + factor * effects[:, ~scales].sum(axis=1)
    low, high = np.quantile(outcomes, [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    return Interval(LEVEL, float(min(low, savings)), float(max(high, savings)))
