"""Results go to standard output; progress, warnings and errors go to standard error."""

import codecs
import errno
import io
import json
import os
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from ..messages import InputError, Progress
from ..messages.table import Table

_LOOK_ALIKES = {
    "−": "-",
    "–": "-",
    "×": "x",
    "±": "+/-",
    "·": ".",
    "°": "",
    "…": "...",
    "€": "EUR ",
    "£": "GBP ",
}
_QUIET_S = 2.0


def prepare() -> None:
    """Let a console that is not UTF-8 show any text."""
    codecs.register_error("crosszone", _look_alike)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="crosszone")


def _look_alike(failure: UnicodeError) -> tuple[str, int]:
    assert isinstance(failure, UnicodeEncodeError)
    letter = failure.object[failure.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _LOOK_ALIKES.get(letter, bare or "?"), failure.start + 1


def show(*blocks: str | Table | None) -> None:
    """Print sentences and tables, with an empty line between them."""
    width = min(max(shutil.get_terminal_size().columns, 60), 110)
    texts = [
        _laid_out(block)
        if isinstance(block, Table)
        else "\n".join(
            textwrap.fill(_printable(line), width, break_on_hyphens=False) for line in block.split("\n")
        )
        for block in blocks
        if block
    ]
    _print("\n\n".join(texts))


def show_json(fields: Mapping[str, Any]) -> None:
    _print(json.dumps(fields, indent=2, allow_nan=False))


def tell(message: str) -> None:
    """Write to standard error. That nobody listens there is no reason to stop."""
    with suppress(OSError):
        _write(sys.stderr, "\n".join(map(_printable, message.split("\n"))) + "\n")


@contextmanager
def progress_shown() -> Iterator[Progress]:
    """One line that updates on a terminal, and a line now and then elsewhere. Quick jobs show nothing."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    due, shown = time.monotonic() + _QUIET_S, False

    def progress(share: float, label: str) -> None:
        nonlocal due, shown
        if time.monotonic() < due:
            return
        due, shown, line = time.monotonic() + (0.2 if on_terminal else 5), True, f"{share:4.0%} {label}"
        with suppress(OSError):
            _write(sys.stderr, f"\r{line:60}" if on_terminal else f"{line}\n")

    try:
        yield progress
    finally:
        if shown and on_terminal:
            _write(sys.stderr, f"\r{'':60}\r")


def _print(text: str) -> None:
    try:
        _write(sys.stdout, f"{text}\n")
    except OSError as failure:
        # Windows reports a closed pipe as an invalid argument.
        if failure.errno == errno.EPIPE or (os.name == "nt" and failure.errno == errno.EINVAL):
            raise BrokenPipeError from None
        raise InputError(
            f"standard output cannot be written ({failure.strerror}). Send it elsewhere."
        ) from None


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Otherwise Python would fail again as it flushes the stream on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


def _printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _laid_out(table: Table) -> str:
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    rows = [
        [_printable(cell).encode(encoding, "crosszone").decode(encoding) for cell in row]
        for row in (table.headings, *table.rows)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join(
            cell.rjust(widths[column]) if table.is_numeric(column) else cell.ljust(widths[column])
            for column, cell in enumerate(row)
        ).rstrip()
        for row in rows
    )
