"""Sentences with slots, and the typed values that fill them. Users' text goes in a slot, never around one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from .units import SI, Unit, Units

_UNIT_SUFFIX = re.compile(r"_(c|k|m|m2|kw|deg|(w|kg|j|l|m2k)_per_\w+)$")


@dataclass(frozen=True)
class Voice:
    """Who reads: someone with the project "file" (or JSON), at a "command" line, or on a "page"."""

    front_end: Literal["file", "command", "page"] = "file"
    units: Units = SI
    control: Unit | None = None
    """The unit of the control beside which it is said."""

    def say(self, value: Any) -> Any:
        """Plain text for whatever can be rendered. Other values pass, for a slot's format to take."""
        return value.render(self) if hasattr(value, "render") else value


@dataclass(frozen=True, init=False)
class Message:
    """A sentence for `str.format`, and its values. Without values the sentence is literal."""

    sentence: str
    values: tuple[tuple[str, Any], ...]

    def __init__(self, sentence: str, /, **values: Any) -> None:
        self.__dict__.update(sentence=sentence, values=tuple(values.items()))

    def render(self, voice: Voice) -> str:
        filled = {slot: voice.say(value) for slot, value in self.values}
        return self.sentence.format_map(filled) if filled else self.sentence

    def __str__(self) -> str:
        return self.render(Voice())


@dataclass(frozen=True)
class Quantity:
    si: float
    kind: str
    """A field of `Units`, such as "temperature_difference"."""
    spec: str = ".3g"

    def render(self, voice: Voice) -> str:
        unit = getattr(voice.units, self.kind)
        number = format(unit.to_display(self.si), self.spec)
        return f"{float(number):g} {unit.label}" if "e" in number else f"{number} {unit.label}"


@dataclass(frozen=True)
class Setting:
    """Something that the user can state: its key in the file, its label on a page, and any flag."""

    key: str
    label: str
    flag: str = ""

    @classmethod
    def of(cls, key: str) -> "Setting":
        """One whose label is its key in words, without the unit."""
        return cls(key, re.sub("[._]", " ", _UNIT_SUFFIX.sub("", key)).replace("polygon", "corners"))

    def render(self, voice: Voice) -> str:
        return {"file": self.key, "command": self.flag or self.key, "page": self.label}[voice.front_end]


@dataclass(frozen=True)
class Wording:
    """A phrase, usually a remedy, that differs by front end in more than a setting's name."""

    file: str | Message
    page: str | Message
    command: str | Message | None = None

    def render(self, voice: Voice) -> str:
        chosen = getattr(self, voice.front_end)
        return voice.say(self.file if chosen is None else chosen)


def listed(names: Iterable[str], most: int = 4) -> str:
    """Names in quotes for a sentence, with a count for those past `most`."""
    quoted = [f'"{name}"' for name in names]
    if len(quoted) > most:
        quoted[most - 1 :] = [f"{len(quoted) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), *quoted[-1:]]))
