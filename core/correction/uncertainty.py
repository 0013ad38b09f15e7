"""A 90% interval from what each uncertain input does to the savings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..messages import Message, Quantity

LEVEL = 0.9
DRAWS = 20_000
_Z_AT_LEVEL = 1.6449

BASIS: dict[str, str | Message] = {
    "exterior_u_percent": "Within the 14 to 28% commonly quoted for measuring a wall in place (ISO 9869-1).",
    "interior_u_percent": "As for exterior walls (ISO 9869-1). Add open doors as links; this range does not "
    "cover them.",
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
    "setpoints.",
    "sensor_bias_k": Message(
        "The rated accuracy of a common temperature logger, such as the HOBO Pro v2 (±{rated}).",
        rated=Quantity(0.21, "temperature_difference"),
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


@dataclass(frozen=True)
class Sensitivity:
    """The true savings with one input at each end of its 90% range."""

    input: str
    span: str | Message
    at_low: float
    at_high: float

    @property
    def range(self) -> str:
        return str(self.span)

    @property
    def swing(self) -> float:
        return abs(self.at_high - self.at_low)


def interval_from(savings: float, sensitivities: Sequence[Sensitivity], seed: int) -> Interval:
    """Draw independent Gaussian inputs and add their effects, each linear on either side of its centre."""
    draws = np.random.default_rng(seed).standard_normal((DRAWS // 2, len(sensitivities))) / _Z_AT_LEVEL
    draws = np.vstack([draws, -draws])
    down, up = np.array([(item.at_low, item.at_high) for item in sensitivities]).T - savings
    outcomes = savings + draws.clip(0) @ up - draws.clip(None, 0) @ down
    low, high = np.quantile(outcomes, [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    return Interval(LEVEL, float(min(low, savings)), float(max(high, savings)))
