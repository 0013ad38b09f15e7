"""Errors that stop a job, notices that qualify it, and progress."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .sentences import Message, Voice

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


@dataclass(frozen=True, init=False)
class Notice:
    """Something that a reader of the result should know. `id` is stable; `message` is plain text in SI."""

    id: str
    message: str

    def __init__(self, id: str, message: Any, **values: Any) -> None:
        text = _as_message(message, values)
        self.__dict__.update(id=id, message=str(text), _text=text)

    def render(self, voice: Voice) -> str:
        return self.__dict__["_text"].render(voice)


def _as_message(message: Any, values: dict[str, Any]) -> Message:
    return Message(message, **values) if isinstance(message, str) else Message("{whole}", whole=message)


def no_progress(share: float, label: str) -> None:
    """The `Progress` of a caller that does not watch."""
