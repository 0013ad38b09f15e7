"""A table of plain text, which the console, a page and the report each lay out in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""
    """"l" or "r" for each column. Those left out align left."""

    def is_numeric(self, column: int) -> bool:
        return self.align[column : column + 1] == "r"
