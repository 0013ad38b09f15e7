"""Green Button XML (NAESB ESPI): an Atom feed whose entries link blocks of readings to their unit."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC
from xml.etree.ElementTree import Element, ParseError

import numpy as np

from .. import limits
from ..source import Source
from ..tables.raw_series import RawSeries, Table
from ..time.zones import fixed_zone

_UNITS = {
    code: unit
    for unit, codes in {
        "Wh": "72",
        "W": "38",
        "J": "31",
        "therm": "169",
        "Btu": "132",
        "Btu/h": "133",
        "ft3": "119 120",
        "cfh": "123",
        "m3": "42 166 167",
        "m3/h": "125 126 127",
        "gal": "128",
        "litre": "134 156 157",
    }.items()
    for code in codes.split()
}
_SERVICES = {"0": "Electricity", "1": "Gas", "2": "Water", "4": "Heat delivered"}
_COMMODITIES = {"1": "Electricity", "2": "Electricity", "7": "Gas", "8": "Propane", "9": "Water"}
_COMMODITIES |= {"10": "Heat delivered", "12": "Heat delivered", "13": "Cooling delivered"}
_CUMULATIVE = {"1": True, "2": True, "3": True, "9": True, "4": False}
"""By `accumulationBehaviour`. Where the file gives another, or none, the readings decide."""
_DIRECTIONS = {"19": " exported", "4": " net"}
_KINDS = ("UsagePoint", "MeterReading", "ReadingType", "LocalTimeParameters")
_REMEDY = "Download it from the utility again, as XML or CSV."


@dataclass
class _Entry:
    kind: str = ""
    address: str = ""
    collection: str = ""
    """Its link up."""
    links: list[str] = field(default_factory=list)
    """Those to related entries."""
    fields: dict[str, str] = field(default_factory=dict)
    readings: list[tuple[float, float, float]] = field(default_factory=list)
    """Start, duration and value. The first two are NaN where the reading gives no time."""

    def lies_under(self, other: "_Entry") -> bool:
        """By a link of the other to this entry or its collection, or else by their addresses."""
        if {self.address, self.collection} & set(other.links) - {""}:
            return True
        below = other.address + "/"
        return bool(other.address) and any(link.startswith(below) for link in (self.address, self.collection))


@dataclass(frozen=True)
class _Channel:
    """What readings must share to be one series."""

    point: int
    name: str
    unit: str
    cumulative: bool | None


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
    by_meter: dict[tuple[_Channel, int], list[np.ndarray]] = defaultdict(list)
    for block in (entry for entry in entries if entry.readings):
        meter = next((entry for entry in of_kind["MeterReading"] if block.lies_under(entry)), _Entry())
        meaning = _reading_type(meter, of_kind["ReadingType"], source)
        channel = _channel(block, meter, meaning, of_kind["UsagePoint"])
        by_meter[channel, id(meter) if meter.kind else 0].append(_readings(block, meaning, source))
    if not by_meter:
        raise source.error(
            "this Green Button file has no interval readings. Download the usage, not the bills."
        )
    series = []
    for channel, readings in _joined({key: np.vstack(blocks) for key, blocks in by_meter.items()}):
        starts, lengths, values = readings.T
        blank, ends = np.zeros(len(starts), dtype=bool), starts + lengths
        series.append(
            RawSeries(
                channel.name, "", channel.unit, starts, starts, values, blank, None, ends, channel.cumulative
            )
        )
    offsets = [_number(entry.fields.get("tzOffset")) for entry in of_kind["LocalTimeParameters"]]
    source.stated_zone = next(filter(None, map(fixed_zone, offsets)), UTC)
    source.inferred |= {"Layout": "Green Button XML", "Clock": "UTC, as in every such file"}
    return Table(series, "utility meter", stamps="start")


def _reading_type(meter: _Entry, types: list[_Entry], source: Source) -> dict[str, str]:
    linked = [entry for entry in types if entry.address in meter.links] or types
    meanings = {
        tuple(e.fields.get(key) for key in ("uom", "powerOfTenMultiplier", "flowDirection")) for e in linked
    }
    if len(meanings) != 1:
        raise source.error(
            f"its readings are not linked to one ReadingType, so their unit is unknown. {_REMEDY}"
        )
    return linked[0].fields


def _channel(block: _Entry, meter: _Entry, meaning: dict[str, str], points: list[_Entry]) -> _Channel:
    above = (
        point for point in points if len(points) == 1 or meter.lies_under(point) or block.lies_under(point)
    )
    point = next(above, None)
    unit = _UNITS.get(meaning.get("uom", ""), f"unit {meaning.get('uom', '?')[:9]}")
    service = _SERVICES.get(point.fields.get("kind", "")) if point else None
    commodity = _COMMODITIES.get(meaning.get("commodity", ""))
    # A commodity says which gas it is. Where it contradicts the service, it is a default that nobody set.
    name = commodity if service == "Gas" and commodity == "Propane" else service or commodity or "Meter"
    name += f"{_DIRECTIONS.get(meaning.get('flowDirection', ''), '')} ({unit})"
    return _Channel(id(point), name, unit, _CUMULATIVE.get(meaning.get("accumulationBehaviour", "")))


def _readings(block: _Entry, meaning: dict[str, str], source: Source) -> np.ndarray:
    """Rows of start, duration and value. Readings with no time follow on from the block's start."""
    starts, lengths, values = np.array(block.readings).T
    step = _number(meaning.get("intervalLength")) or np.nan
    step = step if np.isfinite(step) else _number(block.fields.get("duration")) / len(values)
    untimed = np.isnan(starts) & np.isnan(lengths)
    starts = np.where(untimed, _number(block.fields.get("start")) + step * np.arange(len(values)), starts)
    lengths = np.where(untimed, step, lengths)
    if not ((starts > 0) & (starts < 7e9) & (lengths >= 0) & (lengths < 4e7)).all():
        raise source.error(f"one of its readings has no valid start and duration. {_REMEDY}")
    power = _number(meaning.get("powerOfTenMultiplier") or "0")
    if not abs(power) <= 12:
        raise source.error(f"its powerOfTenMultiplier is not a number from -12 to 12. {_REMEDY}")
    return np.column_stack([starts, lengths, values * 10.0**power])


def _joined(by_meter: dict[tuple[_Channel, int], np.ndarray]) -> list[tuple[_Channel, np.ndarray]]:
    """Some utilities write a MeterReading for each bill. Those of one channel that follow in time are one."""
    joined: list[tuple[_Channel, np.ndarray]] = []
    for (channel, _), readings in by_meter.items():
        middles = readings[:, 0] + readings[:, 1] / 2
        for index, (other, before) in enumerate(joined):
            if other == channel and not _covers(before, middles):
                joined[index] = channel, np.vstack([before, readings])
                break
        else:
            joined.append((channel, readings))
    return joined


def _covers(readings: np.ndarray, times: np.ndarray) -> bool:
    starts, ends = np.sort(readings[:, 0]), np.sort(readings[:, 0] + readings[:, 1])
    return bool((np.searchsorted(starts, times, "right") > np.searchsorted(ends, times, "left")).any())


def _entries(data: bytes, source: Source) -> Iterator[_Entry]:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    entry = _Entry()
    blocks: list[_Entry] = []
    try:
        for _, element in iterparse(io.BytesIO(data.lstrip()), forbid_dtd=True):
            tag = _tag(element)
            if tag == "IntervalReading":
                fields = _fields(element)
                start, length, value = (_number(fields.get(key)) for key in ("start", "duration", "value"))
                entry.readings.append((start, length, value))
                element.clear()
            elif tag == "interval":
                entry.fields = _fields(element)
            elif tag == "IntervalBlock":
                # An entry may hold several blocks, each with its own start.
                blocks.append(replace(entry))
                entry.readings = []
            elif tag == "link":
                address, relation = element.get("href", "").rstrip("/"), element.get("rel")
                if relation == "self":
                    entry.address = address
                elif relation == "up":
                    entry.collection = address
                else:
                    entry.links.append(address)
            elif tag in _KINDS:
                entry.kind, entry.fields = tag, _fields(element)
            elif tag == "entry":
                # Links may follow the content.
                yield from (replace(entry, fields=one.fields, readings=one.readings) for one in blocks)
                yield entry
                entry, blocks = _Entry(), []
                element.clear()
        yield from (*blocks, entry)
    except DefusedXmlException as error:
        raise source.error(
            f"its XML declares a document type or entities, which are not read. {_REMEDY}"
        ) from error
    except (ParseError, LookupError, ValueError) as error:
        raise source.error(f"its XML is damaged ({error}). {_REMEDY}") from error


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _fields(element: Element) -> dict[str, str]:
    return {_tag(child): (child.text or "").strip() for child in element.iter()}


def _number(text: str | None) -> float:
    return float(text) if text and re.fullmatch(r"[-+]?[0-9]{1,18}(\.[0-9]+)?", text) else np.nan
