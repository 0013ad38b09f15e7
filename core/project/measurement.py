"""The table that says how logs are turned into savings."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from .base import Celsius, Table, between
from .read_options import ReadOptions


class Correction(Table):
    baseline: Literal["replay", "profile", "log"] | None = None
    off_days: Annotated[tuple[date, ...], Field(max_length=1000)] = ()
    claimed_savings: Annotated[float, between(-1e12, 1e12)] | None = None
    outdoor_c: Celsius | None = None
    columns: dict[str, str] = Field(default_factory=dict, max_length=2000)
    baseline_columns: dict[str, str] = Field(default_factory=dict, max_length=2000)
    files: dict[str, ReadOptions] = Field(default_factory=dict, max_length=200)
