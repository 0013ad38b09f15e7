"""Warnings and errors on the command line. Only commands that read logs have flags for settings."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..messages import InputError, Notice, Voice
from ..messages.units import Units
from . import console


def warn(notices: Iterable[Notice], units: Units, *, flags: bool = False) -> None:
    voice = Voice("command" if flags else "file", units)
    for notice in notices:
        console.tell(f"warning [{notice.id}]: {voice.say(notice)}")


@contextmanager
def naming(project: Path, *others: type[InputError]) -> Iterator[None]:
    """Adds the project's file to an error, unless it is among the `others`, which name their own."""
    try:
        yield
    except others:
        raise
    except InputError as failure:
        raise InputError("{name}: {cause}", id=failure.id, name=project.name, cause=failure) from None
