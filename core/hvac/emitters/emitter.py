"""What the building's network and its thermostats need to know about any emitter."""

from dataclasses import dataclass

BODY_W_PER_M2K = 0.2
"""Per m² of floor, joins the node that delays an emitter's heat to where that heat goes. Only the node's time
constant matters, so the link is weak enough to open no path of its own between air and surfaces."""


@dataclass(frozen=True)
class Emitter:
    label: str
    summary: str
    radiant_share: float = 0.0
    """Of its output, what goes to the room's surfaces. The rest warms the air."""
    lag_minutes: float = 0.0
    """The time constant of its own metal and water."""
    band_k: float = 0.0
    """The proportional band: output goes from full to none across it, and the setpoint is its middle."""
    screed_m: float = 0.0
    """Above zero, its heat enters the floor at this depth."""

    @property
    def in_floor(self) -> bool:
        return self.screed_m > 0

    @property
    def ideal(self) -> bool:
        """Whether it heats the air at once and holds the setpoint exactly, as the paper assumes."""
        return not (self.radiant_share or self.lag_minutes or self.band_k or self.in_floor)

    def body_kwh_per_k(self, floor_m2: float) -> float:
        """The heat capacity that gives its lag, behind `BODY_W_PER_M2K`."""
        return BODY_W_PER_M2K * floor_m2 / 1000 * self.lag_minutes / 60
