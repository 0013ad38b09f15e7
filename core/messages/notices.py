"""Errors that stop a job, notices that qualify it, and progress."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any

from .catalogue import LEVELS, Level, level_of
from .sentences import Message, Voice

_MOST_MERGED = 3

Progress = Callable[[float, str], None]
"""Called with the share done (0 to 1) and what is being done. It may raise to stop the job."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy; `values` fill its slots."""

    def __init__(self, message: Any = "", /, *, id: str = "bad_input", **values: Any) -> None:
        self.id, self.text = id, _as_message(message, values)
        super().__init__(str(self.text))

    def render(self, voice: Voice) -> str:
        return self.text.render(voice)

    def __reduce__(self) -> tuple[Any, ...]:
        # Past `__init__`, so that any subclass comes back whole from a worker.
        return type(self).__new__, (type(self), *self.args), self.__dict__


@dataclass(frozen=True)
class Remedy:
    """An edit of the project that mends what a warning found, by dotted key."""

    label: str
    changes: dict[str, Any]


@dataclass(frozen=True, init=False)
class Notice:
    """Something that a reader of the result should know. `id` is stable; `message` is plain text in SI."""

    id: str
    message: str
    level: Level
    """A blocking one means that the result's figures must not be used."""

    def __init__(self, id: str, message: Any, **values: Any) -> None:
        text = _as_message(message, values)
        self.__dict__.update(id=id, message=str(text), level=level_of(id), _text=text)

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return self.__dict__.get("_remedies", ())

    def render(self, voice: Voice) -> str:
        return self.__dict__["_text"].render(voice)

    def at_level(self, level: Level) -> "Notice":
        return self._with(level=level)

    def offering(self, *remedies: Remedy) -> "Notice":
        return self._with(_remedies=remedies)

    def _with(self, **changes: Any) -> "Notice":
        changed = copy(self)
        changed.__dict__.update(changes)
        return changed


def merged(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """One for each id, the gravest first."""
    alike: dict[str, list[Notice]] = {}
    for notice in dict.fromkeys(notices):
        alike.setdefault(notice.id, []).append(notice)
    return tuple(sorted(map(_as_one, alike.values()), key=lambda notice: -LEVELS.index(notice.level)))


def _as_one(alike: list[Notice]) -> Notice:
    if len(alike) == 1:
        return alike[0]
    shown = {f"part{number}": notice for number, notice in enumerate(alike[:_MOST_MERGED])}
    more = f" There are {len(alike) - _MOST_MERGED} more like these." if len(alike) > _MOST_MERGED else ""
    return Notice(alike[0].id, " ".join(f"{{{slot}}}" for slot in shown) + more, **shown)


def _as_message(message: Any, values: dict[str, Any]) -> Message:
    return Message(message, **values) if isinstance(message, str) else Message("{whole}", whole=message)


def no_progress(share: float, label: str) -> None:
    """The `Progress` of a caller that does not watch."""
