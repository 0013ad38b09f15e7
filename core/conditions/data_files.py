"""A project's weather and tariff files, parsed once for all the runs that share them."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from ..project.schema import Project

Parsed = TypeVar("Parsed")
_CACHED_FILES = 8
_CACHED_BYTES = 10_000_000


@dataclass(frozen=True)
class _Reading:
    digest: bytes
    reader: Callable[..., Any]
    arguments: tuple[Any, ...] = field(compare=False)


def parsed(reader: Callable[..., Parsed], project: Project, name: str, *options: Any) -> Parsed:
    """`reader(content, name, *options)` for one of the project's data files."""
    content = project.attachment(name)
    if len(content) > _CACHED_BYTES:
        return reader(content, name, *options)
    digest = hashlib.sha256(repr((name, options)).encode() + content).digest()
    return _read(_Reading(digest, reader, (content, name, *options)))


@lru_cache(maxsize=_CACHED_FILES)
def _read(reading: _Reading) -> Any:
    return reading.reader(*reading.arguments)
