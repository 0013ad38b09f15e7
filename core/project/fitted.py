"""The table that a fit to meters writes: factors on the building as stated, which itself stays as it was."""

from typing import Annotated

from pydantic import Field

from .base import Name, Table, between
from .fabric import Link

Factor = Annotated[float, between(0.01, 100)]


class FittedZone(Table):
    """How one zone differs from the rest of the fitted building."""

    losses: Factor = 1.0
    """On its exterior U-values and its infiltration."""
    sun: Factor = 1.0
    extra_gains_w_per_m2: Annotated[float, between(-5000, 5000)] = 0.0


class Fitted(Table):
    """Each fit starts again from the stated building. A zone that is no longer there is ignored."""

    exterior_u: Factor = 1.0
    """On every surface that faces no other zone."""
    ground_u: Factor = 1.0
    """On ground floors, on top of `exterior_u`."""
    partition_u: Factor = 1.0
    floor_u: Factor = 1.0
    links: Factor = 1.0
    """On the doors, openings and links that are stated."""
    infiltration: Factor = 1.0
    convection: Factor = 1.0
    mass: Factor = 1.0
    """On the heat capacity of constructions."""
    floor_mass: Factor = 1.0
    """On that of floors, on top of `mass`: a light building often stands on concrete."""
    contents: Factor = 1.0
    """On that of the air and furniture."""
    sun: Factor = 1.0
    """Through windows."""
    sun_on_walls: Factor = 1.0
    gains: Factor = 1.0
    heating_cop: Factor = 1.0
    cooling_cop: Factor = 1.0
    zones: dict[Name, FittedZone] = Field(default_factory=dict, max_length=500)
    doors: Annotated[tuple[Link, ...], Field(max_length=2000)] = ()
    """Air that passes between zones and was not stated."""

    def of(self, zone: str) -> FittedZone:
        return self.zones.get(zone) or FittedZone()

    def on_u(self, kind: str, zone: str, between_zones: bool) -> float:
        if between_zones:
            return self.floor_u if kind == "interior_floor" else self.partition_u
        return self.exterior_u * self.of(zone).losses * (self.ground_u if kind == "ground_floor" else 1.0)

    def on_mass(self, kind: str) -> float:
        return self.mass * (self.floor_mass if kind.endswith("floor") else 1.0)

    def on_infiltration(self, zone: str) -> float:
        return self.infiltration * self.of(zone).losses
