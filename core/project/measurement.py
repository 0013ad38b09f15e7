"""The table that says how logs are turned into savings."""

from datetime import date, datetime, time, timedelta
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, model_validator

from .base import Celsius, DateOrTime, Table, between
from .meters import MeterMatch
from .operation import FileName
from .read_options import ReadOptions
from .surfaces import written_unless

CLAIMS = ("claimed_savings", "claimed_percent", "claimed_kwh")


class Span(Table):
    """Dates or times on the building's clock. An absent end is the log's, and a last date is included."""

    first: DateOrTime | None = None
    last: DateOrTime | None = None

    def seconds(self, timezone: str) -> tuple[float, float]:
        """Its start and end, in seconds since 1970."""
        start, end = self.first or date(1900, 1, 1), self.last or date(2200, 12, 31)
        if not isinstance(start, datetime):
            start = datetime.combine(start, time())
        if not isinstance(end, datetime):
            end = datetime.combine(end + timedelta(days=1), time())
        start, end = (one.replace(tzinfo=one.tzinfo or ZoneInfo(timezone)) for one in (start, end))
        return start.timestamp(), end.timestamp()

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        start, end = self.seconds("UTC")
        if end <= start:
            raise ValueError("the period ends before it starts. Give the first day, then the last")
        return self


class TypicalYear(ReadOptions):
    """A year's weather, with the keys of `ReadOptions`."""

    file: FileName


class Correction(Table):
    baseline: Literal["replay", "profile", "log"] | None = None
    off_days: Annotated[tuple[date, ...], Field(max_length=1000)] = ()
    excluded_days: Annotated[tuple[date, ...], Field(max_length=1000)] = written_unless(())
    """They count neither as pilot nor as off days."""
    period: Span | None = None
    """Savings count only here. The rest of the log still informs the estimate."""
    claimed_savings: Annotated[float, between(-1e12, 1e12)] | None = None
    claimed_percent: Annotated[float, between(-1000, 100)] | None = None
    """Of the controlled zones' baseline."""
    claimed_kwh: Annotated[float, between(-1e12, 1e12)] | None = None
    outdoor_c: Celsius | None = None
    use_meters: Annotated[bool, Field(strict=True)] = True
    """Whether meters, trends and irradiance are used."""
    typical_year: TypicalYear | None = None
    columns: dict[str, str] = Field(default_factory=dict, max_length=2000)
    baseline_columns: dict[str, str] = Field(default_factory=dict, max_length=2000)
    meters: dict[str, MeterMatch] = Field(default_factory=dict, max_length=2000)
    """By series."""
    files: dict[str, ReadOptions] = Field(default_factory=dict, max_length=200)

    @model_validator(mode="after")
    def _one_claim(self) -> Self:
        if sum(getattr(self, key) is not None for key in CLAIMS) > 1:
            raise ValueError("give only one of claimed_savings, claimed_percent and claimed_kwh")
        return self
