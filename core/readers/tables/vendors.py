"""What some products mean by a heading without saying so. Patterns match `words` of the whole heading."""

import re
from dataclasses import dataclass

from ..series import Kind
from .vocabulary import words


@dataclass(frozen=True)
class Convention:
    pattern: str = ""
    kind: Kind | None = None
    power_unit: str = ""
    """Of a power that states none."""
    whole_degrees_are_fahrenheit: bool = False
    logs_changes: bool = False
    """Of a heading of times: a row is written only when a value changes."""


_CONVENTIONS = (
    # Home Assistant. Beside current_temperature, a thermostat's temperature is its target.
    Convention(r"climate .*(?<!current) temperature", kind=Kind.SETPOINT),
    Convention(r"sensor .*", power_unit="W"),
    Convention(r"last changed", logs_changes=True),
    # NOAA's Local Climatological Data: version 1 has whole °F, and version 2 has tenths of °C.
    Convention(r"hourly ?(dry ?bulb|wet ?bulb|dew ?point) ?temperature", whole_degrees_are_fahrenheit=True),
)


def convention_of(heading: str) -> Convention:
    return next((one for one in _CONVENTIONS if re.fullmatch(one.pattern, words(heading))), Convention())
