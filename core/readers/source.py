"""The file being read: its name, the user's overrides, and what the reader has to say about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..messages import InputError, Notice, listed
from ..project.read_options import ReadOptions


class AmbiguousInput(InputError):
    """The file can be read in several ways. Setting `field` of `ReadOptions` settles it.

    `choices` is empty where any value of the field may be the answer, as for a time zone.
    """

    def __init__(self, message: str, file: str = "", field: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.file = file
        self.field = field
        self.choices = tuple(choices)

    @property
    def flag(self) -> str:
        """The field as a command-line flag."""
        return "--" + self.field.replace("_", "-")


@dataclass
class Source:
    """Collects inferences and notices while one file is read, and words its errors."""

    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    default_timezone: str = "UTC"
    is_weather: bool = False
    """Whether its temperatures are known to be from outdoors."""
    inferred: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(self._located(message, line))

    def question(self, cause: str, option: str, choices: Sequence[str] = ()) -> AmbiguousInput:
        remedy = f"Set {option} to one of {listed(choices, 12)}." if choices else f"Set {option}."
        return AmbiguousInput(f"{self.name}: {cause} {remedy}", self.name, option, choices)

    def notice(self, notice_id: str, message: str, line: int | None = None) -> None:
        notice = Notice(notice_id, self._located(message, line))
        if notice not in self.notices:
            self.notices.append(notice)

    def _located(self, message: str, line: int | None) -> str:
        return f"{self.name}: {message}" if line is None else f"{self.name}, line {line}: {message}"


def quoted(text: str) -> str:
    """Text from a file, made short and printable for a message."""
    shown = "".join(character if character.isprintable() else " " for character in text[:80])
    return f'"{shown}…"' if len(text) > 80 else f'"{shown}"'
