"""The table that lays a picture of a floor plan under a storey. No result depends on it."""

from typing import Annotated

from pydantic import Field

from .base import Table, between
from .surfaces import Angle, Coordinate


class Tracing(Table):
    storey: Annotated[int, between(-10, 200)] = 0
    file: Annotated[str, Field(min_length=1, max_length=200)]
    width_m: Annotated[float, between(0.1, 1e5)] | None = None
    corner_m: tuple[Coordinate, Coordinate] = (0.0, 0.0)
    """Where the picture's bottom left corner lies."""
    turn_deg: Angle = 0.0
    """Clockwise, about that corner."""
    scaled: bool = False
    """Whether the user has set the scale. Until then any width is what the file claims."""
