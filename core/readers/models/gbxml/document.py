"""A gbXML file's elements by id, and its numbers in SI."""

import math
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ....messages import InputError
from ..model import MAX_SPACES, MAX_SURFACES, check_count, damaged

_FOOT, _BTU_PER_HOUR, _POUND, _RANKINE = 0.3048, 0.29307107, 0.45359237, 5 / 9
_CFM = _FOOT**3 / 60
_LENGTHS = {
    **{"kilometers": 1e3, "meters": 1.0, "centimeters": 0.01, "millimeters": 1e-3},
    **{"miles": 5280 * _FOOT, "yards": 3 * _FOOT, "feet": _FOOT, "inches": _FOOT / 12},
}
_TO_SI = {
    **_LENGTHS,
    **{f"square{name}": metres**2 for name, metres in _LENGTHS.items()},
    **{f"cubic{name}": metres**3 for name, metres in _LENGTHS.items()},
    **dict.fromkeys(
        ("fraction", "unitless", "wpersquaremeterk", "squaremeterkperw", "wpermeterk", "ach"), 1.0
    ),
    **dict.fromkeys(("kgpercubicm", "jperkgk", "wattpersquaremeter", "wattperperson", "numberofpeople"), 1.0),
    **dict.fromkeys(("squaremperperson", "cubicmpersec", "cubicmpersecpersquarem"), 1.0),
    "airchangesperhour": 1.0,
    "percent": 0.01,
    "btuperhoursquareftf": _BTU_PER_HOUR / _FOOT**2 / _RANKINE,
    "hrsquareftfperbtu": _FOOT**2 * _RANKINE / _BTU_PER_HOUR,
    "wpercmc": 100.0,
    "btuperhourftf": _BTU_PER_HOUR / _FOOT / _RANKINE,
    "gramspercubiccm": 1000.0,
    "kgpercubiccm": 1e6,
    "lbspercubicin": _POUND / (_FOOT / 12) ** 3,
    "lbspercubicft": _POUND / _FOOT**3,
    "btuperlbf": 4186.8,
    "wattpersquarefoot": _FOOT**-2,
    "btuperhourperson": _BTU_PER_HOUR,
    "squareftperperson": _FOOT**2,
    "cfm": _CFM,
    "cubicmperhr": 1 / 3600,
    "cubicmpermin": 1 / 60,
    "lpersec": 1e-3,
    "lpm": 1e-3 / 60,
    "cfmpersquarefoot": _CFM / _FOOT**2,
    "lpersecpersquarem": 1e-3,
    "cubicmperhourpersquarem": 1 / 3600,
    "cubicmperminpersquarem": 1 / 60,
}
_TO_CELSIUS = {"c": (1.0, 0.0), "k": (1.0, -273.15), "f": (_RANKINE, -160 / 9), "r": (_RANKINE, -273.15)}
_UNREAD = {"ShellGeometry", "SpaceBoundary", "Results", "DocumentHistory"}


class _Builder(TreeBuilder):
    """Drops namespaces, and the bulky elements that are not read."""

    _skipped = 0

    def start(self, tag: Any, attributes: Any) -> Any:
        tag = tag.rpartition("}")[2]
        self._skipped += bool(self._skipped or tag in _UNREAD)
        return None if self._skipped else super().start(tag, attributes)

    def end(self, tag: Any) -> Any:
        if self._skipped:
            self._skipped -= 1
        else:
            super().end(tag.rpartition("}")[2])

    def data(self, text: str) -> None:
        if not self._skipped:
            super().data(text)


class Document:
    def __init__(self, text: str) -> None:
        for tag, limit in (("Space", MAX_SPACES), ("Surface", MAX_SURFACES)):
            check_count(len(re.findall(rf"<(?:\w+:)?{tag}\s", text)), limit, f"{tag.lower()}s")
        parser = DefusedXMLParser(target=_Builder())
        try:
            parser.feed(text)
            self.root: Element = parser.close()
        except DefusedXmlException:
            raise InputError(
                "it declares XML entities or names another file, which is not allowed. Export it again.",
                id="unsafe_xml",
            ) from None
        except ParseError as failure:
            raise _ill_formed(text, failure) from None
        if self.root is None or self.root.tag.lower() != "gbxml":
            raise InputError("it is XML, but not gbXML. Export the model as gbXML.", id="not_a_model")
        self._by_id = {(item.tag, item.get("id")): item for item in self.root.iter() if "id" in item.attrib}
        self.metres = self.scale(self.root, self.root.get("lengthUnit", "Meters"))

    def find(self, tag: str, id: str | None) -> Element | None:
        return self._by_id.get((tag, id))

    def scale(self, owner: Element, unit: str) -> float:
        if unit.lower() not in _TO_SI:
            raise fault(owner, 'has the unit "{unit}", which gbXML does not define', unit=unit)
        return _TO_SI[unit.lower()]

    def value(self, owner: Element, path: str, usual: str = "") -> float | None:
        """In SI. `usual` is the root's attribute that holds the unit where the element states none."""
        element = owner.find(path)
        if element is None or (element.text or "").strip().lower() in ("", "nan", "inf"):
            return None
        unit = element.get("unit") or self.root.get(usual, "")
        value = number(owner, element.text or "", element.tag)
        if usual == "temperatureUnit":
            return celsius(value, unit)
        return value * self.scale(owner, unit) if unit else value


def celsius(degrees: Any, unit: str) -> Any:
    scale, offset = _TO_CELSIUS.get(unit.lower(), _TO_CELSIUS["c"])
    return degrees * scale + offset


def number(owner: Element, text: str, what: str) -> float:
    """Some exports leave a stray quote, or write their own language's decimal comma."""
    try:
        if math.isfinite(value := float(text.strip().strip('"').replace(",", "."))) and abs(value) < 1e15:
            return value
    except ValueError:
        pass
    raise fault(owner, 'has "{text}" for its {what}, which must be a number', text=text, what=what)


def name_of(element: Element) -> str:
    return (element.findtext("Name") or "").strip() or element.get("id", "")


def fault(element: Element, sentence: str, **values: Any) -> InputError:
    return damaged(element.tag, name_of(element), sentence, **values)


def _ill_formed(text: str, failure: ParseError) -> InputError:
    line, column = failure.position
    *before, at = text.split("\n", line)[:line]
    last = re.findall(r'<(\w+)[^<>]{0,500}?\sid="([^"]*)"', ("\n".join(before) + at[:column])[-200_000:])
    kind, name = last[-1] if last else ("The element", "gbXML")
    return damaged(kind, name, "is followed by broken XML ({why})", why=str(failure))
