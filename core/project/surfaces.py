"""Tables for single surfaces: those that a model lists, the facades of a drawn zone, and doors."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..messages import InputError, Setting
from .base import Name, Share, Table, between

SurfaceKind = Literal["exterior_wall", "window", "roof", "ground_floor", "interior_wall", "interior_floor"]
Outside = Literal["outdoors", "ground", "nothing"]
"""What an outer surface faces. No heat crosses to "nothing": a part of the building that is not stated."""
Coordinate = Annotated[float, between(-1e7, 1e7)]
Area = Annotated[float, between(0, 1e6)]
Angle = Annotated[float, between(-360, 360)]
Copies = Annotated[int, between(1, 10_000)]


def written_unless(neutral: Any) -> Any:
    """A default that changes nothing, and so is left out of a saved file."""
    return Field(neutral, exclude_if=lambda value: value == neutral)


class StatedSurface(Table):
    """One surface of a zone that is not drawn, or several alike. Two zones' shared one is stated once.

    An `interior_floor` belongs to the upper zone. An interior surface without a `neighbour` is mass.
    """

    kind: SurfaceKind
    neighbour: Name | None = None
    beyond: Outside | None = None
    area_m2: Area
    """Of one copy, without its windows."""
    azimuth_deg: Angle | None = None
    tilt_deg: Annotated[float, between(0, 180)] | None = None
    construction: Name | None = None
    copies: Copies | None = None
    shaded: bool = written_unless(False)

    @model_validator(mode="after")
    def _one_far_side(self) -> Self:
        if self.beyond if self.kind.startswith("interior") else self.neighbour:
            raise InputError(
                "give a neighbour only to an interior surface, and {beyond} only to an outer one",
                beyond=Setting("beyond", "what lies beyond"),
            )
        return self


class Facade(Table):
    """The outer walls of a drawn zone that face one way in the plan."""

    azimuth_deg: Angle
    window_to_wall: Share | None = None
    beyond: Outside | None = None
    construction: Name | None = None


class Door(Table):
    """A door or opening between two zones. While it is shut it counts as wall."""

    zones: tuple[Name, Name]
    width_m: Annotated[float, between(0.05, 1000)] = 0.9
    height_m: Annotated[float, between(0.05, 50)] = 2.1
    open_share: Share = 1.0
    name: Name | None = None
    at_m: tuple[Coordinate, Coordinate] | None = None
    """Where the plan shows it."""
