"""How a result looks in Jupyter: a table and its warnings. All text given here stays text."""

from collections.abc import Iterable
from html import escape

from .notices import Notice
from .table import Table


def as_html(title: str, table: Table, warnings: Iterable[Notice] = ()) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        sides = ("left", "right")
        parts = (
            f'<{tag} style="text-align:{sides[table.is_numeric(column)]}">{escape(cell)}</{tag}>'
            for column, cell in enumerate(cells)
        )
        return f"<tr>{''.join(parts)}</tr>"

    body = row("th", table.headings) + "".join(row("td", cells) for cells in table.rows)
    notes = "".join(f"<li>{escape(notice.message)}</li>" for notice in warnings)
    # Jupyter would typeset whatever lies between two dollar signs as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(title)}</strong></p>'
        f"<table>{body}</table>{f'<ul>{notes}</ul>' if notes else ''}</div>"
    ).replace("$", "<span>$</span>")
