"""CSV that a spreadsheet opens without running any of it."""

import re
from typing import Any

import pandas as pd

# Where a spreadsheet splits on semicolons, a cell can also start in the middle of ours.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])")


def as_text(cell: Any) -> Any:
    """Text that would be read as a formula gains a leading apostrophe. Numbers stay numbers."""
    return _FORMULA_START.sub(r"\1'", cell) if isinstance(cell, str) else cell


def safe_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. The index is written unless it only counts rows."""
    index = not isinstance(table.index, pd.RangeIndex)
    safe = table.rename(columns=as_text)
    if not isinstance(table.index, pd.DatetimeIndex):
        safe = safe.rename(index=as_text)
    safe = safe.rename_axis(
        index=[as_text(name) for name in table.index.names],
        columns=[as_text(name) for name in table.columns.names],
    )
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind == "O":
            safe.isetitem(position, safe.iloc[:, position].astype(object).map(as_text))
    return safe.to_csv(index=index, lineterminator="\r\n", float_format="%.10g").encode("utf-8-sig")
