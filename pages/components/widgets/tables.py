"""Editable tables bound to the project. Cells that the user leaves alone keep their exact SI values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from core.messages.units import Unit
from core.project import Project

from ..shell import state
from .binding import Binding, Changes, bind, displayed, stored
from .charts import csv_download

Row = dict[str, Any]
Edits = Mapping[str, Any]
_ROW_HEIGHT = 30
_MAX_VISIBLE_ROWS = 12


@dataclass(frozen=True)
class Column:
    """Numbers if it has a `unit`, a choice if it has `options` (value: wording), a `tick` box, or text."""

    key: str
    label: str
    unit: Unit | None = None
    options: Mapping[Any, str] | None = None
    tick: bool = False
    help: str | None = None
    width: int | None = None
    editable: bool = True
    step: int | None = None
    derived: bool = False
    """Whether its numbers are computed, and so are shown rounded."""

    @property
    def title(self) -> str:
        return self.unit.title(self.label) if self.unit else self.label

    def show(self, value: Any) -> Any:
        if self.options is not None:
            return self.options.get(value)
        shown = displayed(value, self.unit) if self.unit else value
        return round(shown, self.unit.decimals + 1) if self.unit and self.derived and shown else shown

    def store(self, cell: Any) -> Any:
        if self.options is not None:
            return next((value for value, wording in self.options.items() if wording == cell), None)
        if self.tick:
            return bool(cell)
        return stored(cell, self.unit) if self.unit else cell or None

    def differs(self, cell: Any, value: Any) -> bool:
        """Whether a cell says something other than the project's value."""
        return cell != self.show(value) and self.store(cell) != value

    def series(self, rows: Sequence[Row]) -> pd.Series:
        dtype = float if self.unit else bool if self.tick else "string"
        return pd.Series([self.show(row[self.key]) for row in rows], dtype=dtype)

    def config(self) -> Any:
        shared: dict[str, Any] = {"help": self.help, "width": self.width, "disabled": not self.editable}
        if self.options is not None:
            return st.column_config.SelectboxColumn(self.label, options=list(self.options.values()), **shared)
        if self.unit:
            return st.column_config.NumberColumn(self.title, step=self.step, **shared)
        return (st.column_config.CheckboxColumn if self.tick else st.column_config.TextColumn)(
            self.label, **shared
        )


def list_table(
    name: str,
    columns: Sequence[Column],
    read: Callable[[Project], list[Row]],
    write: Callable[[list[Row]], Changes],
) -> None:
    """Rows that the user adds, edits and deletes. `write` gets them all, in SI, with None for empty cells."""

    def apply(edits: Edits) -> Changes:
        def in_si(cells: Row) -> Row:
            return {column.key: column.store(cells[column.key]) for column in columns if column.key in cells}

        changed = {int(position): in_si(cells) for position, cells in edits["edited_rows"].items()}
        rows = [row | changed.get(position, {}) for position, row in enumerate(binding.first)]
        blank = dict.fromkeys(column.key for column in columns)
        kept = [row for position, row in enumerate(rows) if position not in edits["deleted_rows"]]
        return write(kept + [blank | in_si(cells) for cells in edits["added_rows"]])

    binding = bind(f"table-{name}", read, apply, columns)
    # Streamlit's edits add up against the rows that the table started with, and new rows would reset it.
    _draw(binding, columns, binding.first, "dynamic")


def cell_table(
    name: str,
    columns: Sequence[Column],
    read: Callable[[Project], list[Row]],
    write: Callable[[Project, list[Row]], Changes],
) -> None:
    """Rows that the project decides. After an edit, the cells that follow from it are brought up to date."""

    def news(edits: Edits, rows: list[Row]) -> dict[int, Row]:
        return {
            int(position): {
                column.key: column.store(cells[column.key])
                for column in columns
                if column.key in cells and column.differs(cells[column.key], rows[int(position)][column.key])
            }
            for position, cells in edits["edited_rows"].items()
        }

    def apply(edits: Edits) -> Changes:
        changed = news(edits, binding.source)
        return write(state.project(), [row | changed.get(at, {}) for at, row in enumerate(binding.source)])

    binding = bind(f"table-{name}", read, apply, columns)
    edits = st.session_state.get(binding.key)
    # The browser goes on showing each cell as it was typed, even once the project says otherwise.
    if edits and not binding.refusal:
        resized = len(binding.source) != len(binding.first)
        if resized or any(news(edits, binding.source).values()):
            binding.restart()
    _draw(binding, columns, binding.source, "fixed")


def table_download(name: str, columns: Sequence[Column], read: Callable[[Project], list[Row]]) -> None:
    """An editable table as it is shown, without its Delete column."""
    project = state.project()

    def frame() -> pd.DataFrame:
        rows = read(project)
        return pd.DataFrame(
            {column.title: column.series(rows) for column in columns if column.key != "delete"}
        )

    csv_download(frame, name, "Table (CSV)")


def _draw(binding: Binding, columns: Sequence[Column], rows: list[Row], num_rows: Any) -> None:
    st.data_editor(
        pd.DataFrame({column.key: column.series(rows) for column in columns}),
        column_config={column.key: column.config() for column in columns},
        num_rows=num_rows,
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height="content" if len(rows) <= _MAX_VISIBLE_ROWS else _ROW_HEIGHT * (_MAX_VISIBLE_ROWS + 1),
        placeholder="",
        **binding.arguments(),
    )
    binding.drawn()
