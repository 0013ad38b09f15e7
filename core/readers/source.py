"""The file being read: its name, the user's overrides, and what the reader has to say about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from ..messages import InputError, Message, Notice, Setting, Wording, listed
from ..project.base import timezone_names
from ..project.read_options import ReadOptions, option_setting


class AmbiguousInput(InputError):
    """The file can be read in several ways. Setting `field` of `ReadOptions` settles it.

    `choices` is empty where any value may be the answer, as for a time zone. `cause` leaves out the remedy.
    """

    def __init__(self, message: Any, file: str = "", field: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(message, id=f"ambiguous_{field}")
        self.file, self.field, self.choices, self.cause = file, field, tuple(choices), self.text
        self.flag = "--" + field.replace("_", "-")


@dataclass
class Source:
    """Collects inferences and notices while one file is read. In a sentence, `option` is a key's slot."""

    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    default_timezone: str = "UTC"
    holds: str = "log"
    """Or "weather", "price" or "emissions": files that a project names, whose options have no flags."""
    inferred: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    sheet: str | None = None
    commas_in_doubt: bool = False
    """Whether commas that were read as decimal marks could group thousands."""
    stated_zone: tzinfo | None = None
    """The clock that the file itself names."""
    lines_moved: bool = False
    """Whether the rows were rearranged, so that their numbers are no longer the file's lines."""

    @property
    def holds_rates(self) -> bool:
        return self.holds in ("price", "emissions")

    @property
    def local_zone(self) -> ZoneInfo:
        """The clock of stamps that state none."""
        known = timezone_names().get((self.options.timezone or self.default_timezone).lower())
        if known is None:
            raise self.error(f"unknown time zone {quoted(self.default_timezone)}. Use an IANA name.")
        return ZoneInfo(known)

    def error(
        self, message: str, line: int | None = None, *, id: str = "bad_file", **values: Any
    ) -> InputError:
        return InputError(self._located(message, line, values), id=id)

    def question(self, cause: str, option: str, choices: Sequence[str] = (), **values: Any) -> AmbiguousInput:
        located = self._located(cause, None, values)
        sentence = "{cause} Set {key} to one of {choices}.{where}" if choices else "{cause} Set {key}.{where}"
        where = Wording(
            "", "", "" if self.holds == "log" else " That key goes in the table that names the file."
        )
        text = Message(
            sentence, cause=located, key=self._key(option), choices=listed(choices, 12), where=where
        )
        question = AmbiguousInput(text, self.name, option, choices)
        question.cause = located
        return question

    def notice(self, notice_id: str, message: str, line: int | None = None, **values: Any) -> None:
        notice = self.remark(notice_id, message, line, **values)
        if notice not in self.notices:
            self.notices.append(notice)

    def remark(self, notice_id: str, message: str, line: int | None = None, **values: Any) -> Notice:
        """A notice that is not kept, since it matters only if one series is used."""
        return Notice(notice_id, self._located(message, line, values))

    def add_inference(self, topic: str, name: str) -> None:
        """Lists a series under a topic, as far as fits on a line."""
        before = self.inferred.get(topic, "")
        if not before.endswith("…"):
            self.inferred[topic] = (
                f"{before}, …" if len(before) > 120 else f"{before}, {quoted(name)}".lstrip(", ")
            )

    def _key(self, option: str) -> Setting:
        return option_setting(option) if self.holds == "log" else replace(option_setting(option), flag="")

    def _located(self, sentence: str, line: int | None, values: dict[str, Any]) -> Message:
        if "option" in values:
            values["option"] = self._key(values["option"])
        place = (
            self.name
            + (f", sheet {quoted(self.sheet)}" if self.sheet else "")
            + (f", line {line}" if line and not self.lines_moved else "")
        )
        return Message("{place}: {what}", place=place, what=Message(sentence, **values))


def quoted(text: str) -> str:
    """Text from a file, made short and printable for a message."""
    shown = "".join(character if character.isprintable() else " " for character in text[:80])
    return f'"{shown}…"' if len(text) > 80 else f'"{shown}"'
