"""What a meter covers."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .base import Name, Table, between

Cover = Literal["zones", "system", "hvac", "building", "nothing"]
"""Only the "building" has other loads than HVAC. "nothing" leaves a series out."""
Use = Literal["all", "heating", "cooling", "fans"]
DELIVERED_HEAT = "heat"
"""In place of a fuel, for a meter of the heating or cooling that is delivered."""


class MeterMatch(Table):
    covers: Cover = "zones"
    zones: Annotated[tuple[Name, ...], Field(max_length=500)] = ()
    system: Name | None = None
    use: Use = "all"
    fuel: Name | None = None
    """Absent: as the file says, or else what the equipment draws."""
    rated_kw: Annotated[float, between(0.001, 1e5)] | None = None
    """The input while running, for a series of on and off, or of runtime."""

    @model_validator(mode="after")
    def _names_what_it_covers(self) -> Self:
        if (self.covers == "zones") != bool(self.zones):
            raise ValueError('list zones where covers is "zones", and nowhere else')
        if (self.covers == "system") != (self.system is not None):
            raise ValueError('name a system where covers is "system", and nowhere else')
        if self.covers == "building" and self.use != "all":
            raise ValueError('a meter of one end use covers "hvac", not the "building"')
        return self
