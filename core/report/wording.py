"""The engine's messages are in SI and name keys of the project file. These restate them for a reader."""

import re

from ..messages.units import SI, Units

_NUMBER = r"[-−]?\d+(?:\.\d+)?(?:e[+-]\d+)?"
# Users' names stand in quotes, or end like a file's, and are left as they are.
_NAME_OR_QUANTITY = re.compile(
    rf'"[^"]*"|(?<![\w.,])(±|{_NUMBER} to )?({_NUMBER}) (°C|K|W/m²K|m²|m)(?!\w|\.\w)'
)
PLAIN_WORDS = {
    # Simulating
    'With physics = "surfaces" this building': "With air-and-surfaces physics this building",
    'use physics = "air"': "choose air-only physics",
    "Draw one, or add a [[zones]] table.": "Draw one under Building.",
    "Lower period.days or raise period.step_minutes.": "Shorten the period or lengthen the step.",
    "Raise days or lower step_minutes": "Lengthen it, or shorten the step",
    "period: missing. To simulate, add a [period] table with start and days.": (
        "A simulation needs a period. Add one under Conditions."
    ),
    "weather: missing. To simulate, add a [weather] table with a file, outdoor_c or a preset.": (
        "A simulation needs weather. Choose it under Conditions."
    ),
    "period.start: the clocks": "The clocks",
    "Give it emissions_kg_per_kwh in the tariff.": "Give it one under Conditions, in the Tariff tab.",
    "but tariff.currency is": "but the project's currency is",
    "Set control.horizon_hours to 24 or less": "Set its horizon, under More settings, to 24 hours or less",
    "A comfort band in K is": "The comfort band is",
    "nearly to the 2.5 of": "nearly to the 2.5 W/m²K of",
    # Editing
    "Give corners in metres round 0.01 m² to 1 km²": "A zone takes from 0.01 m² to 1 km²",
    "control: min_temperature_c is above max_temperature_c.": "“Never below” is above “Never above”.",
    "either resistance_m2k_per_w alone": "either an R-value alone",
    # Correcting
    "Check these, and save them in correction.columns.": "Check these matches.",
    "Choose one in correction.columns.": "Choose one when matching series to zones.",
    "or map a series to the zone in correction.columns": "or match a series to the zone",
    "correction.columns has": "The saved matches have",
    "correction.off_days: none lies": "None of the off days lies",
    "or correction.off_days": "or the pilot's off days",
    'but correction.baseline is "replay". Remove one of them.': "but the thermostats are to be replayed.",
    'correction.baseline is "log", but there is no baseline log. Give one, or choose "replay".': (
        "There is no log of the same times yet. Upload one, or choose replayed thermostats."
    ),
    " (correction.outdoor_c)": "",
    ' (correction.baseline = "profile")': "",
    'Set role = "controlled" on the zones of the pilot.': "Mark the pilot's zones as controlled.",
    'uses "air" physics': "uses air-only physics",
    'choose "surfaces"': "choose air and surfaces",
    '"air" to "surfaces" physics': "air only to air and surfaces",
    # Reading
    "unit under units in the file's options": "unit in the file's options",
    "set unit.": "state the unit in the file's options.",
    "Set year to": "State the year in the file's options to",
    "Set sheet to": "Name a sheet in the file's options to",
    "set timezone to": "set the file's clock to",
    "set timezone.": "state the clock in the file's options.",
    "set date_order.": "state the date order in the file's options.",
    "check date_order.": "check the date order in the file's options.",
    "set encoding.": "state the encoding in the file's options.",
    "set column.": "name the column in the file's options.",
}
"""The engine's phrases, each with what stands in for it."""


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


def in_words(message: str, units: Units) -> str:
    """For someone who has never opened the project file."""
    for phrase, words in PLAIN_WORDS.items():
        message = message.replace(phrase, words)
    return in_units(message, units)
