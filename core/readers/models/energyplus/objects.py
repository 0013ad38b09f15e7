"""The objects of an IDF or epJSON file, in one form. Names match whatever their case."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from ....messages import InputError
from ..model import MAX_SPACES, MAX_SURFACES, check_count, damaged
from .fields import DETAILED, FIELDS, REPEATED, SIMPLE, in_todays_order, usual_name

MAX_OBJECTS = 500_000
_COMMENT = re.compile(r"![^\r\n]*")
_MACRO = re.compile(r"^[ \t]*##(include|if|def|set1)", re.MULTILINE | re.IGNORECASE)
_usual_name = cache(usual_name)


@dataclass(eq=False)
class Object:
    kind: str
    """As the file spells it."""
    fields: dict[str, str]
    rest: list[str]
    """The values after those that have a name here."""

    @property
    def type(self) -> str:
        return self.kind.lower()

    @property
    def name(self) -> str:
        return self["name"] or self["zone_name"]

    @property
    def values(self) -> list[str]:
        return [*self.fields.values(), *self.rest]

    def __getitem__(self, field: str) -> str:
        return self.fields.get(field, "")

    def word(self, field: str) -> str:
        return self[field].lower()

    def number(self, field: str, default: float | None = None) -> float:
        if default is not None and self.word(field) in ("", "autocalculate", "autosize"):
            return default
        return self.as_number(self[field], field.replace("_", " "))

    def positive(self, field: str, default: float | None = None) -> float:
        if (value := self.number(field, default)) <= 0:
            raise self.fault(
                "has a {what} of {value:g}, not above zero", what=field.replace("_", " "), value=value
            )
        return value

    def as_number(self, text: str, what: str) -> float:
        try:
            # Files from the Fortran years may write 1.0d3.
            if math.isfinite(value := float(text.lower().replace("d", "e"))) and abs(value) < 1e15:
                return value
        except ValueError:
            pass
        raise self.fault('has "{text}" for its {what}, which must be a number', text=text, what=what)

    def fault(self, sentence: str, **values: Any) -> InputError:
        return damaged(self.kind, self.name, sentence, **values)


class Objects:
    def __init__(self, objects: Iterable[Object]) -> None:
        self.by_type: dict[str, list[Object]] = defaultdict(list)
        self._by_name: dict[str, list[Object]] = defaultdict(list)
        for item in objects:
            self.by_type[item.type].append(item)
            self._by_name[item["name"].lower()].append(item)
        self._by_name.pop("", None)

    def of(self, *types: str) -> list[Object]:
        return [item for kind in types for item in self.by_type.get(kind, ())]

    def starting(self, *prefixes: str) -> list[Object]:
        return self.of(*(kind for kind in self.by_type if kind.startswith(prefixes)))

    def only(self, kind: str) -> Object:
        """An object that a model has once. An empty one stands in for it where there is none."""
        return next(iter(self.of(kind)), Object(kind, {}, []))

    def named(self, name: str, *types: str) -> Object | None:
        """A type that ends in a colon stands for all that start so."""
        families = tuple(kind for kind in types if kind.endswith(":"))
        alike = self._by_name.get(name.lower(), ())
        return next((it for it in alike if it.type in types or it.type.startswith(families)), None)

    def needed(self, user: Object, name: str, what: str, *types: str) -> Object:
        if found := self.named(name, *types):
            return found
        raise user.fault(
            'names the {what} "{missing}", which the file does not hold', what=what, missing=name
        )

    def mentioned(self, user: Object, *prefixes: str) -> list[Object]:
        """Those that any of its fields names. Versions move such fields about."""
        found = (it for value in user.values for it in self._by_name.get(value.lower(), ()))
        return [it for it in dict.fromkeys(found) if it is not user and it.type.startswith(prefixes)]


def parse_idf(text: str) -> Objects:
    if _MACRO.search(text):
        raise InputError("it holds EP-Macro commands. Run EPMacro, and import the IDF that it writes.")
    check_count(text.count(";"), MAX_OBJECTS, "objects")
    *statements, unfinished = _COMMENT.sub("", text).split(";")
    kinds = [statement.partition(",")[0].strip().lower() for statement in statements]
    _check_counts(kinds.count("zone"), sum(map(kinds.count, (*DETAILED, *SIMPLE))))
    if "zone" in kinds and unfinished.strip("\x1a\0 \t\r\n"):
        kind, name, *_ = [*unfinished.split(",", 2), ""]
        raise damaged(kind, name, "has no closing semicolon, so the file may be cut short")
    return Objects(map(_from_idf, statements))


def _from_idf(statement: str) -> Object:
    kind, *values = (value.strip() for value in statement.rstrip(", \t\r\n").split(","))
    values = in_todays_order(kind.lower(), values)
    names = _field_names(kind.lower())
    return Object(kind, dict(zip(names, values, strict=False)), values[len(names) :])


def _field_names(kind: str) -> list[str]:
    return FIELDS.get(kind) or ["zone_name" if kind.startswith("hvactemplate:zone:") else "name"]


def parse_epjson(text: str) -> Objects:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as failure:
        raise InputError("it is not valid JSON ({why}). Export the model again.", why=str(failure)) from None
    groups = {kind: group for kind, group in document.items() if isinstance(group, dict)}
    sizes = {kind.lower(): len(group) for kind, group in groups.items()}
    check_count(sum(sizes.values()), MAX_OBJECTS, "objects")
    _check_counts(sizes.get("zone", 0), sum(sizes.get(kind, 0) for kind in (*DETAILED, *SIMPLE)))
    return Objects(_from_json(kind, *entry) for kind, group in groups.items() for entry in group.items())


def _from_json(kind: str, name: str, entries: Any) -> Object:
    if not isinstance(entries, dict):
        raise damaged(kind, name, "is not a table of fields")
    fields = {"name": name} if "name" in _field_names(kind.lower()) else {}
    rest: list[str] = []
    for key, value in entries.items():
        if isinstance(value, list):
            rest += _repeated(kind.lower(), value)
        elif not key.startswith("idf_"):
            fields[_usual_name(key)] = _text(value)
    return Object(kind, fields, rest)


def _repeated(kind: str, groups: list[Any]) -> Iterator[str]:
    for group in groups:
        if isinstance(group, dict):
            yield from (_text(group.get(key)) for key in REPEATED.get(kind, group))
        else:
            yield _text(group)


def _text(value: Any) -> str:
    return str(value).strip() if isinstance(value, str | int | float) else ""


def _check_counts(zones: int, surfaces: int) -> None:
    check_count(zones, MAX_SPACES, "zones")
    check_count(surfaces, MAX_SURFACES, "surfaces")
