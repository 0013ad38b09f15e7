"""Results as Markdown, and the tables that the docs hold between markers.

`<!-- savings, year: sites empty -->` up to `<!-- end -->` is a summary of those figures in those sets.
`<!-- cases: real -->` lists each case's savings.
"""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

import pandas as pd

from .scores import scored, summary
from .sets import SETS
from .stored import RESULTS, load

DOCS = Path(__file__).parent.parent / "docs"
_BLOCK = re.compile(r"^(<!-- ([\w', ]+): ([\w -]+) -->\n).*?^(<!-- end -->)", re.DOTALL | re.MULTILINE)
_LABELS = ("Buildings", "Given", "Figure", "Case")


def summary_table(results: Mapping[str, pd.DataFrame], figures: Collection[str] | None = None) -> str:
    rows = [
        {"Buildings": f"{SETS[name].title} ({len(group)})", "Given": variant, "Figure": figure}
        | summary(group)
        for name, table in results.items()
        for (variant, figure), group in scored(table).groupby(["variant", "figure"], sort=False)
        if figures is None or figure in figures
    ]
    if len({row["Figure"] for row in rows}) == 1:
        rows = [row | {"Figure": ""} for row in rows]
    return _markdown(rows)


def cases_table(results: Mapping[str, pd.DataFrame]) -> str:
    rows = [
        {
            "Case": f"`{row.case}`",
            "Given": row.variant,
            "Truth": _amount(row.truth),
            "Estimate": _amount(row.estimate) or row.warnings,
            "Error": f"{row.error:+.0%}" if abs(row.error) < float("inf") else "",
            "90% interval": f"{_amount(row.low)} to {_amount(row.high)}" if pd.notna(row.low) else "",
            "Holds": _yes_or_no(row.holds) if pd.notna(row.low) else "",
            "Converged": _yes_or_no(row.converged),
            "Meters dropped": _amount(row.meters_dropped),
            "Usable": _yes_or_no(row.usable),
        }
        for table in results.values()
        for row in scored(table).itertuples()
        if row.figure in ("savings", "placebo")
    ]
    return _markdown(rows)


def with_tables(page: str, folder: Path = RESULTS) -> str:
    """The page with each marked table made from the stored results. One that has none stays as it is."""

    def block(match: re.Match[str]) -> str:
        opening, figures, names, closing = match.groups()
        results = {name: load(name, folder) for name in names.split()}
        table = cases_table(results) if figures == "cases" else summary_table(results, figures.split(", "))
        return f"{opening}\n{table}\n\n{closing}" if table else match[0]

    return _BLOCK.sub(block, page)


def write_docs() -> None:
    for page in DOCS.glob("*.md"):
        text = page.read_text(encoding="utf-8")
        if (new := with_tables(text)) != text:
            page.write_text(new, encoding="utf-8", newline="\n")


def _amount(value: float) -> str:
    return "" if pd.isna(value) else f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _yes_or_no(flag: float) -> str:
    return "" if pd.isna(flag) else "yes" if flag else "no"


def _markdown(rows: list[dict[str, str]]) -> str:
    """Without the columns that are empty throughout."""
    if not rows:
        return ""
    headings = [heading for heading in rows[0] if any(row[heading] for row in rows)]
    lines = ["| " + " | ".join(row[heading] for heading in headings) + " |" for row in rows]
    rule = "|" + "".join("---|" if heading in _LABELS else "--:|" for heading in headings)
    return "\n".join(["| " + " | ".join(headings) + " |", rule, *lines])
