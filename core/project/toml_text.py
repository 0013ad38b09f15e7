"""TOML as a person would write it: a section for each table, and each value on one line where it fits."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

_WIDTH = 110


def toml_text(tables: Mapping[str, Any]) -> str:
    return "\n".join(_section(tables, "")) + "\n"


def _section(table: Mapping[str, Any], path: str) -> Iterator[str]:
    later = []
    for name, value in table.items():
        if value in ((), [], {}):
            continue
        key = _key(name)
        line = f"{key} = {_inline(value)}"
        rows = value if isinstance(value, list | tuple) else [value]
        if all(isinstance(row, Mapping) for row in rows) and (not path or len(line) > _WIDTH):
            heading = f"[[{path}{key}]]" if rows is value else f"[{path}{key}]"
            later += [text for row in rows for text in ("", heading, *_section(row, f"{path}{key}."))]
        else:
            yield from _wrapped(key, rows) if rows is value and len(line) > _WIDTH else [line]
    yield from later


def _wrapped(key: str, items: Any) -> list[str]:
    lines = [" "]
    for item in map(_inline, items):
        if len(lines[-1]) + len(item) + 2 > _WIDTH and lines[-1].strip():
            lines.append(" ")
        lines[-1] += f" {item},"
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
