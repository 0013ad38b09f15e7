"""The engine's messages are in SI and name keys of the project file. These restate them for a reader."""

import re

from ..messages.units import SI, Units

_NUMBER = r"[-−]?\d+(?:\.\d+)?(?:e[+-]\d+)?"
# Users' names stand in quotes, or end like a file's, and are left as they are.
_NAME_OR_QUANTITY = re.compile(
    rf'"[^"]*"|(?<![\w.,])(±|{_NUMBER} to )?({_NUMBER}) (°C|K|W/m²K|m²|m)(?!\w|\.\w)'
)


def in_units(message: str, units: Units) -> str:
    """The message with its temperatures, differences, lengths, areas and U-values in `units`."""
    if units == SI:
        return message
    by_symbol = {
        "°C": units.temperature,
        "K": units.temperature_difference,
        "W/m²K": units.u_value,
        "m²": units.area,
        "m": units.length,
    }

    def converted(found: re.Match[str]) -> str:
        before, number, symbol = found.groups("")
        if not symbol:
            return found[0]
        unit = by_symbol[symbol]

        def shown(si: str) -> str:
            return f"{float(format(unit.to_display(float(si.replace('−', '-'))), '.3g')):g}"

        if before == "±" and unit.offset:
            before = f"{shown('-' + number)} or "
        elif before.endswith(" to "):
            before = f"{shown(before.removesuffix(' to '))} to "
        return f"{before}{shown(number)} {unit.label}"

    return _NAME_OR_QUANTITY.sub(converted, message)
