"""The editor for anything that may vary by time of day, day of the week and season."""

from typing import Any

import streamlit as st

from core.messages.units import Unit
from core.project.edits.apply import value_at
from core.project.edits.schedule_rows import LEVELS, from_rows, pattern_of, to_rows, with_pattern

from ..shell import state
from . import bound
from .tables import Column, list_table

_PATTERNS: dict[str | None, str] = {
    "constant": "Constant",
    "daily": "Daily",
    "weekly": "Weekly",
    "seasonal": "Seasonal",
}
_COLUMNS = {
    "months": Column("months", "Months", help="Such as jun-sep, or dec,jan. Cover each month once."),
    "days": Column("days", "Days", help="weekday, weekend, mon-thu or sat,sun. Cover each day once."),
    "time": Column("time", "From", help="Local time, such as 06:00. A value holds until the next one."),
}


def schedule(
    label: str,
    path: str,
    unit: Unit,
    *,
    step: float = 1.0,
    absent: str | None = None,
    default: float = 0.0,
    write: bound.Write = None,
    help: str | None = None,
) -> None:
    """Edit the schedule at `path`. `absent` words the choice to have none; `default` (SI) then starts one."""
    apply = write or (lambda value: {path: value})

    def pattern_in(project: Any) -> Any:
        current = value_at(project, path)
        return None if current is None else pattern_of(current)

    def choose(pattern: Any) -> Any:
        # Trying a coarser pattern must not cost the user their table.
        earlier: dict[Any, Any] = state.kept(f"patterns of {path}", dict, per_project=True)
        was, current = pattern_in(state.project()), value_at(state.project(), path)
        earlier[was] = current
        if pattern in earlier and (None in (was, pattern) or with_pattern(earlier[pattern], was) == current):
            return apply(earlier[pattern])
        return apply(pattern and with_pattern(default if current is None else current, pattern))

    options = {None: absent, **_PATTERNS} if absent else _PATTERNS
    choice, value = st.columns(2, vertical_alignment="bottom", wrap=False)
    with choice:
        pattern = bound.select(unit.title(label), path, options, read=pattern_in, write=choose, help=help)
    if pattern == "constant":
        with value:
            bound.number(f"{label} value", path, unit, step=step, write=apply, label_visibility="hidden")
    elif pattern is not None:
        list_table(
            path,
            [*(_COLUMNS[level] for level in LEVELS[pattern]), Column("value", "Value", unit)],
            lambda project: [] if pattern_in(project) is None else to_rows(value_at(project, path)),
            lambda rows: apply(from_rows(rows, pattern)),
        )
