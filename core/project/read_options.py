"""What a user may state about a data file, in place of what the reader would infer."""

from typing import Literal

from pydantic import Field

from ..messages import Setting
from .base import Table, TimezoneName

TemperatureUnit = Literal["C", "F", "K"]


class ReadOptions(Table):
    """Overrides for one data file. An absent key is inferred."""

    timezone: TimezoneName | None = Field(
        default=None, description="Clock of the stamps that carry no offset"
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None, description="Order of day, month and year"
    )
    year: int | None = Field(
        default=None, ge=1900, le=2200, description="Year of the first row, if dates lack one"
    )
    unit: TemperatureUnit | None = Field(default=None, description="Unit of the temperatures that state none")
    units: dict[str, TemperatureUnit] = Field(
        default_factory=dict, description="Series to read as temperatures in this unit, whatever they state"
    )
    encoding: str | None = Field(default=None, description="Text encoding, such as utf-8 or cp1252")
    separator: Literal[",", ";", "\t", "|", " "] | None = Field(
        default=None, description="Character between cells"
    )
    decimal: Literal[".", ","] | None = Field(default=None, description="Decimal mark")
    sheet: str | None = Field(default=None, description="Sheet of a workbook")
    change_of_value: bool | None = Field(default=None, description="Whether a value holds until the next row")
    column: str | None = Field(
        default=None, description="Series to use from a weather, price or emissions file"
    )
    price_unit: Literal["per_kwh", "cents_per_kwh", "per_mwh"] | None = Field(
        default=None, description="Unit of a price series"
    )
    emissions_unit: Literal["kg_per_kwh", "g_per_kwh", "kg_per_mwh", "lb_per_mwh"] | None = Field(
        default=None, description="Unit of an emissions series"
    )


def option_setting(key: str) -> Setting:
    """A key of `ReadOptions`, as a message names it."""
    label = {"timezone": "clock", "units": "series' unit", "decimal": "decimal mark"}.get(key, key)
    flag = "--series-unit" if key == "units" else "--" + key.replace("_", "-")
    return Setting(key, f"the {label.replace('_', ' ')} in the file's options", flag)
