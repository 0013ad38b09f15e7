"""Green Button XML (NAESB ESPI): an Atom feed whose entries link blocks of readings to their unit."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC
from xml.etree.ElementTree import Element, ParseError

import numpy as np

from ...messages import InputError
from .. import limits
from ..source import Source
from ..tables.raw_series import RawSeries, Table
from ..time.zones import fixed_zone

_UNITS = {"72": "Wh", "38": "W", "169": "therm", "119": "ft3", "42": "m3", "31": "J", "132": "Btu"}
_SERVICES = {"0": "Electricity", "1": "Gas", "2": "Water", "4": "Heat delivered"}
_COMMODITIES = {"1": "Electricity", "2": "Electricity", "7": "Gas", "8": "Propane", "9": "Water"}
_DIRECTIONS = {"19": " exported", "4": " net"}
_KINDS = ("UsagePoint", "MeterReading", "ReadingType", "LocalTimeParameters")
_REMEDY = "Download it from the utility again, as XML or CSV."


@dataclass
class _Entry:
    kind: str = ""
    address: str = ""
    links: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    readings: list[tuple[float, float, float]] = field(default_factory=list)
    """Start, duration and value."""

    def lies_under(self, other: "_Entry") -> bool:
        below = other.address + "/"
        return bool(other.address) and any(link.startswith(below) for link in [self.address, *self.links])


def is_green_button(data: bytes) -> bool:
    start = data[:100_000].replace(b"\0", b"")
    return bool(
        re.match(rb"[\s\xef\xbb\xbf\xff\xfe]*<", start)
        and re.search(rb"naesb\.org/espi|IntervalBlock", start)
    )


def read_green_button(data: bytes, source: Source) -> Table:
    limits.check_limit(source, len(data) // 1_000_000, limits.MAX_XML_MB, "MB of XML")
    entries = list(_entries(data, source))
    of_kind = {kind: [entry for entry in entries if entry.kind == kind] for kind in _KINDS}
    limits.check_limit(source, sum(map(len, of_kind.values())), limits.MAX_SERIES, "meters")
    grouped: dict[tuple[int, str, str, float], list[tuple[float, float, float]]] = defaultdict(list)
    for block in (entry for entry in entries if entry.readings):
        grouped[_describe(block, of_kind, source)] += block.readings
    if not grouped:
        raise source.error(
            "this Green Button file has no interval readings. Download the usage, not the bills."
        )
    series = []
    for (_, name, unit, scale), readings in grouped.items():
        starts, lengths, values = np.array(readings).T
        blank = np.zeros(len(starts), dtype=bool)
        series.append(
            RawSeries(name, "", unit, starts, starts, values * scale, blank, end_wall=starts + lengths)
        )
    offsets = [_number(entry.fields.get("tzOffset")) for entry in of_kind["LocalTimeParameters"]]
    source.stated_zone = next(filter(None, map(fixed_zone, offsets)), UTC)
    source.inferred |= {"Layout": "Green Button XML", "Clock": "UTC, as in every such file"}
    return Table(series, "utility meter", stamps="start")


def _describe(block: _Entry, of_kind: dict[str, list[_Entry]], source: Source) -> tuple[int, str, str, float]:
    """The meter that a block belongs to, with its name, unit and multiplier."""
    meter = next((entry for entry in of_kind["MeterReading"] if block.lies_under(entry)), None)
    types = of_kind["ReadingType"]
    linked = [entry for entry in types if meter and entry.address in meter.links] or types
    meanings = {
        tuple(e.fields.get(key) for key in ("uom", "powerOfTenMultiplier", "flowDirection")) for e in linked
    }
    if len(meanings) != 1:
        raise source.error(
            f"its readings are not linked to one ReadingType, so their unit is unknown. {_REMEDY}"
        )
    fields, points = linked[0].fields, of_kind["UsagePoint"]
    point = points[0] if len(points) == 1 else next((p for p in points if block.lies_under(p)), _Entry())
    unit = _UNITS.get(fields.get("uom", ""), f"unit {fields.get('uom', '?')[:9]}")
    service = _SERVICES.get(point.fields.get("kind", "")) or _COMMODITIES.get(
        fields.get("commodity", ""), "Meter"
    )
    power = _number(fields.get("powerOfTenMultiplier") or "0")
    if not abs(power) <= 12:
        raise source.error(f"its powerOfTenMultiplier is not a number from -12 to 12. {_REMEDY}")
    name = f"{service}{_DIRECTIONS.get(fields.get('flowDirection', ''), '')} ({unit})"
    return id(meter), name, unit, 10.0**power


def _entries(data: bytes, source: Source) -> Iterator[_Entry]:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    entry = _Entry()
    try:
        for _, element in iterparse(io.BytesIO(data.lstrip()), forbid_dtd=True):
            tag = _tag(element)
            if tag == "IntervalReading":
                fields = _fields(element)
                start, length, value = (_number(fields.get(key)) for key in ("start", "duration", "value"))
                if not (0 < start < 7e9 and 0 <= length < 4e7):
                    raise source.error(f"one of its readings has no valid start and duration. {_REMEDY}")
                entry.readings.append((start, length, value))
                element.clear()
            elif tag == "link":
                address = element.get("href", "").rstrip("/")
                entry.address = address if element.get("rel") == "self" else entry.address
                entry.links += [address] * (element.get("rel") != "self")
            elif tag in _KINDS:
                entry.kind, entry.fields = tag, _fields(element)
            elif tag == "entry":
                yield entry
                entry = _Entry()
                element.clear()
        yield entry
    except DefusedXmlException as error:
        raise source.error(
            f"its XML declares a document type or entities, which are not read. {_REMEDY}"
        ) from error
    except InputError:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise source.error(f"its XML is damaged ({error}). {_REMEDY}") from error


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _fields(element: Element) -> dict[str, str]:
    return {_tag(child): (child.text or "").strip() for child in element.iter()}


def _number(text: str | None) -> float:
    return float(text) if text and re.fullmatch(r"[-+]?[0-9]{1,18}(\.[0-9]+)?", text) else np.nan
