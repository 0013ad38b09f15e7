"""A file as rows of text cells, stored compactly so that millions of cells fit in memory."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..limits import check_shape, check_size
from ..source import Source

_ROWS_PER_BLOCK = 500
_MANY_ROWS = 50_000
_ROW_TYPE = pa.large_list(pa.string())


@dataclass(frozen=True)
class Grid:
    """Rows of any length. Row `i` is `cells[starts[i]:starts[i + 1]]`."""

    cells: pa.Array
    starts: np.ndarray
    separator: str = ""

    @classmethod
    def from_rows(cls, rows: Iterable[list[str]], source: Source, separator: str = "") -> "Grid":
        rows = iter(rows)
        blocks, widths = [pa.array([], pa.string())], [np.zeros(1, dtype=np.int32)]
        row_count = cell_count = size = 0
        while block := list(islice(rows, _ROWS_PER_BLOCK)):
            packed = pa.array(block, _ROW_TYPE)
            blocks.append(pc.utf8_trim(packed.values, " \t\r\n\0\x1a\xa0\u200b\ufeff"))
            widths.append(np.diff(packed.offsets.to_numpy()).astype(np.int32))
            row_count += len(block)
            cell_count += len(packed.values)
            size += packed.values.buffers()[2].size if len(packed.values) else 0
            check_size(source, size, unpacked=True)
            check_shape(source, row_count, int(widths[-1].max()), cell_count)
        cells = pa.concat_arrays(blocks)
        blocks.clear()
        _release_memory(row_count)
        return cls(cells, np.cumsum(np.concatenate(widths), dtype=np.int32), separator)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def row(self, index: int) -> list[str]:
        return self.cells[self.starts[index] : self.starts[index + 1]].to_pylist()

    def rows(self, first: int, end: int) -> list[list[str]]:
        starts = self.starts[first : end + 1]
        cells = self.cells[starts[0] : starts[-1]].to_pylist()
        return [cells[a:b] for a, b in pairwise((starts - starts[0]).tolist())]

    def widths(self, rows: np.ndarray) -> np.ndarray:
        return self.starts[rows + 1] - self.starts[rows]

    def column(self, index: int, rows: np.ndarray) -> pa.Array:
        """One column of the given rows; empty text where a row is too short."""
        positions = self.starts[rows] + index
        _release_memory(len(rows))
        return self.cells.take(pa.array(positions, mask=positions >= self.starts[rows + 1])).fill_null("")


def distinct(cells: pa.Array) -> tuple[list[str], np.ndarray]:
    """The different texts of a column, and for each cell its position among them."""
    encoded = cells.dictionary_encode()
    _release_memory(len(cells))
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def _release_memory(rows: int) -> None:
    """Arrow keeps freed buffers, which NumPy cannot reuse. In a large file they add up to hundreds of MB."""
    if rows > _MANY_ROWS:
        pa.default_memory_pool().release_unused()


def cell_at(row: list[str], index: int) -> str:
    """A cell of a row that may be too short to have it."""
    return row[index] if index < len(row) else ""
