"""Workbooks and compressed files, opened only after their unpacked size is checked."""

import gzip
import io
import re
import string
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from ...messages import InputError, listed
from .. import limits
from ..source import Source, quoted
from .grid import Grid

_ZIP, _GZIP, _OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_BLOCK_BYTES = 1 << 22
_MOST_EMPTY_CELLS = 2_000_000
_CELL, _ROW = (re.compile(rb"<(?:\w{1,20}:)?%s[\s/>]" % tag) for tag in (b"c", b"row"))
_REFERENCE = re.compile(rb"""r(?<=\sr)\s*=\s*["']([A-Za-z]{0,12}\d{1,15})""")
_LETTERS = string.ascii_letters.encode()
_FOR_PEOPLE = re.compile(
    r"(?i)\.(x?html?|pdf|docx?|rtf|md|xslt?|xsd|css|js|json|png|jpe?g|gif|svg|url)$|read.?me|licen[sc]e|(^|/)\."
)
_DAMAGED = "it is damaged or protected by a password. Export it again, as CSV if you can."


def is_workbook(data: bytes) -> bool:
    """Whether bytes that `unpack` returned are a workbook."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def unpack(data: bytes, source: Source) -> bytes:
    """The file inside a gzip or a zip; a workbook or any other file unchanged."""
    limits.check_size(source, len(data))
    try:
        if data.startswith(_GZIP):
            data = _gunzip(data, source)
        if data.startswith(_ZIP):
            return _unzip(data, source)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise source.error(_DAMAGED) from error
    return data


def _gunzip(data: bytes, source: Source) -> bytes:
    # A gzip's stated size cannot be trusted, so count the bytes before keeping any.
    with gzip.open(io.BytesIO(data)) as stream:
        while stream.read(_BLOCK_BYTES):
            limits.check_size(source, stream.tell(), unpacked=True)
    return gzip.decompress(data)


def _unzip(data: bytes, source: Source, nested: bool = False) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_size(source, sum(member.file_size for member in archive.infolist()), unpacked=True)
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if "xl/workbook.xml" in names:
            for name in names:
                _check_extent(archive, name, source)
            return data
        inner = archive.read(_data_member(names, source))
    if inner.startswith(_ZIP) and nested:
        raise source.error("it holds a zip within a zip. Unpack it, or save as CSV.")
    return _unzip(inner, source, nested=True) if inner.startswith(_ZIP) else inner


def _data_member(names: list[str], source: Source) -> str:
    """The one file of data, among pages and notes for people to read. Asks if there are several."""
    tables = names if len(names) == 1 else [name for name in names if not _FOR_PEOPLE.search(name)]
    if len(tables) > 1:
        tables = [name for name in tables if not name.lower().endswith(".txt")] or tables
    if source.options.sheet in names:
        return source.options.sheet
    if not tables or "mimetype" in names or "[Content_Types].xml" in names:
        raise source.error(
            "it is neither an xlsx workbook nor a zip of data files. Unpack it, or save as CSV."
        )
    if len(tables) > 1:
        raise source.question("it holds several files of data. Unpack it to use them all.", "sheet", tables)
    return tables[0]


def _check_extent(archive: zipfile.ZipFile, name: str, source: Source) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell in a tiny file could exhaust memory."""
    rows = columns = cells = row_tags = 0
    rest = b""
    with archive.open(name) as stream:
        while block := stream.read(_BLOCK_BYTES):
            # A row that the block cuts in two waits for its other half.
            block = rest + block
            whole = (
                block.rfind(b"row>") + 4 if len(block) >= _BLOCK_BYTES and b"row>" in block else len(block)
            )
            block, rest = block[:whole], block[whole:]
            references = _REFERENCE.findall(block)
            # Quick upper bounds. Where they pass the references, some cells may be placed by their order.
            found, found_rows = (block.count(b"<" + tag) + block.count(b":" + tag) for tag in (b"c", b"row"))
            cells, row_tags = cells + found, row_tags + found_rows
            joined = b" ".join(references)
            rows = max([rows, row_tags, *map(int, set(joined.translate(None, _LETTERS).split()))])
            columns = max([columns, *map(_column_number, set(joined.translate(None, b"0123456789").split()))])
            if len(references) < found + found_rows:
                columns = max([columns, *(len(_CELL.findall(row)) for row in _ROW.split(block))])
            limits.check_shape(source, rows, columns, rows * columns)
    if rows * columns > max(_MOST_EMPTY_CELLS, 20 * cells):
        raise source.error(
            f"a sheet has {cells:,} cells spread over {rows:,} rows and {columns:,} columns. Delete the "
            "stray cells far from the table, or save it as CSV.",
            id="too_large",
        )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def read_sheets(data: bytes, source: Source) -> Iterator[tuple[str, Grid]]:
    """Each sheet of a workbook, or only the one that the options name."""
    from python_calamine import CalamineWorkbook

    with _workbook_errors(source):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = workbook.sheet_names
    if (wanted := source.options.sheet) is not None and not wanted.lower().endswith((".xlsx", ".xls")):
        if wanted not in names:
            raise source.question(f"it has no sheet {quoted(wanted)}, only {listed(names)}.", "sheet", names)
        names = [wanted]
    for name in names:
        with _workbook_errors(source):
            sheet = workbook.get_sheet_by_name(name)
            rows = sheet.iter_rows() if sheet.height else iter(())
            grid = Grid.from_rows(([_cell_text(cell) for cell in row] for row in rows), source)
        yield name, grid


@contextmanager
def _workbook_errors(source: Source) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust parser is not an Exception.
        raise source.error(_DAMAGED) from error


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
