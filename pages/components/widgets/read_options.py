"""Controls for what the reader would otherwise infer about a data file, and for its questions."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from core.project.base import timezone_names

from ..shell.text import plain

Options = Mapping[str, Any]
"""The stated keys of `ReadOptions`."""

_LABELS = {
    "timezone": "Clock of the time stamps",
    "date_order": "Date order",
    "year": "Year, if dates lack one",
    "unit": "Temperatures without a unit",
    "column": "Column to use",
    "price_unit": "Prices are in",
    "emissions_unit": "Emissions are in",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "encoding": "Text encoding",
    "sheet": "Sheet",
    "change_of_value": "Rows are logged",
    "stamps": "Each time stamp is at",
    "cumulative": "Energy is given as",
    "gas_kwh_per_m3": "Heat content of gas (kWh/m³)",
}
_CHOICES: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"},
    "unit": {
        "C": "°C",
        "F": "°F",
        "K": "Kelvin",
        "C/10": "Tenths of °C",
        "C/100": "Hundredths of °C",
        "C/1000": "Thousandths of °C",
        "F/10": "Tenths of °F",
        "F/100": "Hundredths of °F",
    },
    "price_unit": {"per_kwh": "Money per kWh", "cents_per_kwh": "Cents per kWh", "per_mwh": "Money per MWh"},
    "emissions_unit": {
        "kg_per_kwh": "kg/kWh",
        "g_per_kwh": "g/kWh",
        "kg_per_mwh": "kg/MWh",
        "lb_per_mwh": "lb/MWh",
    },
    "separator": {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Vertical bar", " ": "Space"},
    "decimal": {".": "Point", ",": "Comma"},
    "change_of_value": {False: "At intervals", True: "On change of value"},
    "stamps": {"start": "The start of its interval", "end": "The end of its interval"},
    "cumulative": {False: "Use in each interval", True: "A running total"},
}
ANY_FILE = ("column", "timezone", "date_order", "year", "stamps", "separator", "decimal", "encoding", "sheet")


def read_option(
    key: str, field: str, options: Options, restate: Callable[[Options], None], choices: Sequence[str] = ()
) -> None:
    """One control. A change calls `restate` with all the options. `choices` are those of a question."""
    label, current = plain(_LABELS.get(field, field)), options.get(field)
    key = f"{key}-{field}-{current!r}"

    def changed() -> None:
        value = st.session_state[key]
        others = {name: stated for name, stated in options.items() if name != field}
        restate(others if value in (None, "") else others | {field: value})

    shared: dict[str, Any] = {"key": key, "on_change": changed, "placeholder": "From the file"}
    wordings = _CHOICES.get(field, {})
    if any(isinstance(value, bool) for value in wordings):
        choices = ()
    values = list(choices or (timezone_names().values() if field == "timezone" else wordings))
    if values:
        # An empty default is what lets the user clear the choice.
        st.session_state.setdefault(key, current if current in values else None)
        st.selectbox(label, values, None, format_func=lambda value: wordings.get(value, value), **shared)
    elif field == "year":
        st.session_state.setdefault(key, current)
        st.number_input(label, 1900, 2200, None, **shared)
    elif field == "gas_kwh_per_m3":
        st.session_state.setdefault(key, current)
        st.number_input(label, value=None, format="%g", **shared)
    else:
        st.text_input(label, current or "", **shared)


def read_options(
    key: str, fields: Sequence[str], options: Options, restate: Callable[[Options], None]
) -> None:
    with st.grid(2, min_column_width=150):
        for field in fields:
            read_option(key, field, options, restate)
