"""What shapes the calendar of a planned trial."""

from datetime import date
from typing import Annotated

from pydantic import Field

from .base import Seed, Table, between


class TrialChoices(Table):
    start: Annotated[date, Field(ge=date(1900, 1, 1), le=date(2199, 12, 31))] | None = None
    """Absent: the first day of the period."""
    weeks: Annotated[int, between(2, 52)] | None = None
    """Absent: as many as are needed."""
    seed: Seed = 0
