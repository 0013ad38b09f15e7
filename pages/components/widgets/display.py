"""How results look: the answer with its numbers, tables and pictures. All text given here stays text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import pandas as pd
import streamlit as st

from core.figures.style import LIMITS
from core.messages.table import Table

from ..shell import state
from ..shell.text import plain
from .charts import csv_download

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator


@dataclass(frozen=True)
class Card:
    label: str
    value: str
    detail: str = ""
    colour: str = LIMITS
    was: str = ""


def beside_controls() -> tuple[DeltaGenerator, DeltaGenerator]:
    """A wide place for results, and a panel for the controls that move them."""
    results, side = st.container(key="results-and-controls").columns([73, 27], gap="medium")
    return results, side.container(key="controls", gap="xsmall")


def pair(name: str, widths: tuple[int, int] = (1, 1)) -> Sequence[DeltaGenerator]:
    """Two columns, which stack on a tablet."""
    return st.container(key=f"pair-{name}").columns(widths, gap="medium")


def tabs(key: str, contents: Mapping[str, Callable[..., None]], *arguments: Any) -> None:
    """Tabs by title. Only the open one is drawn, by its function with these arguments."""
    shown: dict[str, str] = state.kept("open tabs", dict)
    if key not in st.session_state and shown.get(key, "") in contents:
        st.session_state[key] = shown[key]  # Streamlit forgets it at a page switch.
    for tab, draw in zip(st.tabs(list(contents), key=key, on_change="rerun"), contents.values(), strict=True):
        if tab.open:
            shown[key] = st.session_state[key]
            with tab:
                draw(*arguments)


def open_tab(key: str) -> str | None:
    """The title that `tabs` will show, or None before its first time."""
    shown: dict[str, str] = state.kept("open tabs", dict)
    return st.session_state.get(key) or shown.get(key)


def title(heading: str, lead: str) -> None:
    st.html(f'<div class="cz-title"><h1>{escape(heading)}</h1><p>{escape(lead)}</p></div>')


def answer(sentence: str, cards: Sequence[Card] = ()) -> None:
    numbers = "".join(
        f'<div class="cz-card" style="--accent:{card.colour}"><span>{escape(card.label)}</span>'
        f"<strong{_was(card)}>{escape(card.value)}</strong><small>{escape(card.detail)}</small></div>"
        for card in cards
    )
    st.html(f'<p class="cz-answer" role="status">{escape(sentence)}</p><div class="cz-cards">{numbers}</div>')


def _was(card: Card) -> str:
    return f' data-was="{escape(card.was)}"' if card.was else ""


def table(content: Table, name: str | None = None, *, totalled: bool = False) -> None:
    """With a `name`, unique on the page, it can be saved as CSV. A `totalled` table ends in a sum."""

    def cells(tag: str, row: Sequence[str]) -> str:
        return "".join(
            f"<{tag}{' class=number' * content.is_numeric(column)}>{escape(cell)}</{tag}>"
            for column, cell in enumerate(row)
        )

    body = "".join(f"<tr>{cells('td', row)}</tr>" for row in content.rows)
    with st.container(gap=None):
        st.html(
            f'<div class="cz-table{" totalled" * totalled}"><table>'
            f"<thead><tr>{cells('th', content.headings)}</tr></thead><tbody>{body}</tbody></table></div>"
        )
        if name:
            csv_download(lambda: as_frame(content), name, "Table (CSV)")


def as_frame(content: Table) -> pd.DataFrame:
    return pd.DataFrame(content.rows, columns=content.headings)


def picture(svg: str, tallest_rem: float | None = None, narrow: str | None = None) -> None:
    """An SVG from `core.figures`, which has escaped its text. A phone shows the `narrow` one, if given."""
    limit = f'<svg style="max-height:{tallest_rem}rem" ' if tallest_rem else "<svg "
    markup = f'<div class="cz-picture">{svg.replace("<svg ", limit, 1)}{narrow or ""}</div>'
    # st.html would strip SVG, and an image would not take the theme's text colour.
    st.markdown(markup, unsafe_allow_html=True)


def file_download(label: str, content: str | bytes | Callable[[], str], file_name: str) -> None:
    st.download_button(
        plain(label),
        content if callable(content) else lambda: content,
        file_name=file_name,
        key=f"file-{file_name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
