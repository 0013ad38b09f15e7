"""Between tables and TOML as a person would write it."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

from ..messages import InputError

_WIDTH = 110
_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DOTTED_KEY = re.compile(rf"(?:^[ \t]*+\[{{1,2}}|^|[{{,])(?:{_PART}\.){{2,}}+", re.MULTILINE)
_CLOCK = re.compile(r"\d\d:\d\d")
_MAX_KEY_DOTS = 16
_MAX_DOTS = 50_000
_WRITTEN_WHEN_EMPTY = "zones.surfaces"
"""Without it, a zone whose neighbours state all of its surfaces would come back as a drawn one."""


def toml_tables(content: bytes) -> dict[str, Any]:
    utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    try:
        text = content.decode("utf-16" if utf16 else "utf-8-sig").replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as failure:
        line = content.count(b"\n", 0, failure.start) + 1
        raise InputError(f"line {line} is not UTF-8 text. Save the file again with encoding UTF-8.") from None
    _check_depth(text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as failure:
        remedy = _pasted_character(text, str(failure)) or "Correct that line."
        raise InputError(f"not a valid TOML project file: {failure!s:.200}. {remedy}") from None


def _check_depth(text: str) -> None:
    """The parser's time and memory grow with the square of a key's depth."""
    total = 0
    for key in _DOTTED_KEY.finditer(text):
        dots = len(re.findall(rf"{_PART}\.", key[0]))
        total += dots
        if dots > _MAX_KEY_DOTS or total > _MAX_DOTS:
            line = text.count("\n", 0, key.start()) + 1
            raise InputError(f"line {line} nests keys deeper than any project does. Is it a project file?")


def _pasted_character(text: str, complaint: str) -> str | None:
    """Word processors and web pages put look-alikes in place of spaces, quotes and minus signs."""
    at = re.search(r"line (\d+), column (\d+)\)$", complaint)
    line = text.split("\n")[int(at[1]) - 1] if at else text.rstrip("\n").rpartition("\n")[2]
    column = int(at[2]) - 1 if at else len(line)
    # A quote that was never closed shows only at the line's end.
    for letter in line[column : column + 1] or line[::-1]:
        if not letter.isascii() and not letter.isalnum():
            name = unicodedata.name(letter, "special character").lower()
            return (
                f"That line holds a {name} (U+{ord(letter):04X}), as pasted text often does. "
                "Retype it with plain spaces, straight quotes and hyphens."
            )
    return None


def toml_text(tables: Mapping[str, Any]) -> str:
    """A section for each table, and each value on one line where it fits."""
    return "\n".join(_section(tables, "")) + "\n"


def _section(table: Mapping[str, Any], path: str) -> Iterator[str]:
    later = []
    for name, value in table.items():
        if value in ((), [], {}) and not (path + name).endswith(_WRITTEN_WHEN_EMPTY):
            continue
        key = _key(name)
        line = f"{key} = {_inline(value)}"
        rows = value if isinstance(value, list | tuple) else [value]
        # A day's schedule reads better on one long line than on 24.
        is_day = isinstance(value, Mapping) and all(_CLOCK.fullmatch(time) for time in value)
        fits = is_day or len(line) <= _WIDTH
        if all(isinstance(row, Mapping) for row in rows) and (not path or not (fits or rows is value)):
            heading = f"[[{path}{key}]]" if rows is value else f"[{path}{key}]"
            later += [text for row in rows for text in ("", heading, *_section(row, f"{path}{key}."))]
        else:
            yield from _wrapped(key, rows) if rows is value and not fits else [line]
    yield from later


def _wrapped(key: str, items: Any) -> list[str]:
    """Tables get a line each; anything else fills the lines."""
    lines: list[str] = []
    for item in items:
        text = f" {_inline(item)},"
        if not lines or isinstance(item, Mapping) or len(lines[-1] + text) > _WIDTH:
            lines.append(" ")
        lines[-1] += text
    return [f"{key} = [", *lines, "]"]


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z_][\w-]*", name, re.ASCII) else _inline(name)


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(name)} = {_inline(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return tomli_w.dumps({"v": value})[4:-1]
