"""How large a data file may be. A year of 5-minute data for 100 zones fits, wide or long."""

from ..project.files import MAX_DATA_BYTES
from .source import Source

MAX_FILE_BYTES = MAX_DATA_BYTES
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ROWS = 12_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 60_000_000
MAX_SERIES = 2_000
MAX_XML_MB = 100

_REMEDY = "Export a shorter period or fewer points, or split the file."


def check_limit(source: Source, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise source.error(f"it has more than the limit of {limit:,} {what}. {_REMEDY}", id="too_large")


def check_size(source: Source, size: int, *, unpacked: bool = False) -> None:
    limit, verb = (MAX_UNPACKED_BYTES, "unpacks to") if unpacked else (MAX_FILE_BYTES, "is")
    if size > limit:
        raise source.error(
            f"it {verb} more than the limit of {limit / 1e6:,.0f} MB. {_REMEDY}", id="too_large"
        )


def check_shape(source: Source, rows: int, columns: int, cells: int) -> None:
    check_limit(source, rows, MAX_ROWS, "rows")
    check_limit(source, columns, MAX_COLUMNS, "columns")
    check_limit(source, cells, MAX_CELLS, "cells")
