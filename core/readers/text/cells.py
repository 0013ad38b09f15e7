"""Text cells to numbers: decimal marks, signs, and units or flags written beside the value."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .grid import distinct

_PLAIN = r"^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_IS_PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?").fullmatch
_DRESSED = re.compile(
    r"(?P<open>\()?(?P<sign>[-+])?[$€£]?\s?"
    r"(?P<digits>(?:\d{1,3}(?:[ ']\d{3})+|\d+|(?=[.,]\d))(?:[.,]\d+)*)\.?"
    r"(?P<exponent>[eE][-+]?\d{1,3})?(?P<close>[-)])?"
    r"\s*(?P<unit>(?:[^\W\d_]|[°%*$€£¢\ufffd])(?:[^\d;,|\t{]|[23]\b){0,18}?)?\s*(?P<flags>\{.*\}.*)?"
)
# Station archives write 15.5 °C as "+0155,1": signed tenths, then a quality code.
_CODED_TENTHS = r"^([-+]\d{4},[0-9A-Z])?$"
_NO_VALUE = re.compile(
    r"|-+|\?+|\*+|m|na|n/[ae]|nan|null|none|nil|[-+]?inf(inity)?|#.*|no ?data|data loss|missing|unavailable"
    r"|unknown|error|offline",
    re.IGNORECASE,
)
_STATES = dict.fromkeys(
    ["on", "true", "yes", "active", "running", "run", "heating", "cooling", "ein", "an"], 1.0
)
_STATES |= dict.fromkeys(["aan", "marche", "encendido", "acceso"], 1.0)
_STATES |= dict.fromkeys(["uit", "arrêt", "arret", "apagado", "spento"], 0.0)
_STATES |= dict.fromkeys(["off", "false", "no", "inactive", "stopped", "stop", "idle", "aus"], 0.0)
_BAD_STATUS = re.compile(
    r"(?<!no )(?<!no_)(?<![a-z])(down|fault|stale|disabled|null|hidden|bad|error|invalid|offline|unreliable"
    r"|fail(ed|ure)?|no ?data|data loss|out.of.service|no.sensor|comm\w* loss|missing|not.valid|invalid[eo]"
    r"|ung(?:ü|ue)ltig|gestört|fehler\w*|ongeldig|geen gegevens|manquante?)(?![a-z])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Numbers:
    """A column as floats, NaN where there is no reading."""

    values: np.ndarray
    blank: np.ndarray
    unreadable: np.ndarray
    """Cells that hold neither a number nor a known word for "no reading"."""
    units: np.ndarray | None = None
    """The unit written in each cell, if any cell has one."""
    decimal: str = "."


def is_number(cell: str) -> bool:
    return bool(_IS_PLAIN(cell) or _match(cell))


def is_whole(cell: str) -> bool:
    """Whether a cell is a count or a code: "12", or "12.0" after a pass through a data frame."""
    return re.fullmatch(r"[0-9]+(\.0+)?", cell) is not None


def means_no_value(cell: str) -> bool:
    return _NO_VALUE.fullmatch(cell) is not None


def is_bad_status(cell: str) -> bool:
    """Whether a status says that the value beside it was not measured. An alarm is still a reading."""
    return _BAD_STATUS.search(cell) is not None


def is_validity(cell: str) -> bool:
    """Whether a status is about a reading, and not about the equipment."""
    return (
        re.fullmatch(r"(in)?valid[eo]?|(un)?gültig|(on)?geldig|good|bad|actual|estimated", cell.lower())
        is not None
    )


def _state(cell: str) -> float | None:
    word, _, flags = cell.lower().partition("{")
    state = _STATES.get(word.strip())
    return np.nan if state is not None and is_bad_status(flags) else state


def is_state(cell: str) -> bool:
    return _state(cell) is not None


def parse_states(cells: pa.Array) -> np.ndarray | None:
    """A column of words such as on and off, as 1 and 0. None if it holds other words."""
    texts, codes = distinct(cells)
    if not all(is_state(text) or means_no_value(text) for text in texts):
        return None
    return np.array([_state(text) for text in texts], dtype=float)[codes]


def parse_numbers(cells: pa.Array, decimal: str | None = None) -> Numbers:
    """Read one column. Plain numbers are converted in bulk, and each other text only once."""
    if not decimal and _is_coded_tenths(cells):
        return _coded_tenths(cells)
    decimal = decimal or _decimal_mark(cells)
    pointed = cells
    if decimal == ",":
        pointed = pc.replace_substring(pc.replace_substring(cells, ".", "_"), ",", ".")
    plain = pc.match_substring_regex(pointed, _PLAIN)
    values = np.array(pc.if_else(plain, pointed, None).cast(pa.float64()).to_numpy(zero_copy_only=False))
    blank = pc.equal(cells, "").to_numpy(zero_copy_only=False)
    unreadable = np.zeros(len(cells), dtype=bool)
    units = None
    others = np.flatnonzero(np.isnan(values) & ~blank)
    if len(others):
        texts, codes = distinct(cells.take(others))
        parsed = [_parse(text, decimal) for text in texts]
        values[others] = np.array([value for value, _ in parsed])[codes]
        unreadable[others] = np.array([unit is None for _, unit in parsed])[codes]
        if any(unit for _, unit in parsed):
            units = np.full(len(cells), "", dtype=object)
            units[others] = np.array([unit or "" for _, unit in parsed], dtype=object)[codes]
    values[np.abs(values) > 1e30] = np.nan
    return Numbers(values, blank, unreadable, units, decimal)


def _is_coded_tenths(cells: pa.Array) -> bool:
    padded = pc.any(pc.match_substring_regex(cells.slice(0, 500), r"^[-+]0\d{3},")).as_py()
    return bool(padded and pc.all(pc.match_substring_regex(cells, _CODED_TENTHS)).as_py())


def _coded_tenths(cells: pa.Array) -> Numbers:
    """Codes 2, 3, 6 and 7 mark a suspect or wrong reading, and 9999 a missing one."""
    texts, codes = distinct(cells)
    tenths = [int(text[:5]) if text and text[-1] not in "2367" else 9999 for text in texts]
    values = np.array([np.nan if value == 9999 else value / 10 for value in tenths])[codes]
    blank = np.array([not text for text in texts])[codes]
    return Numbers(values, blank, np.zeros_like(blank), np.full(len(cells), "C", dtype=object))


def _decimal_mark(cells: pa.Array) -> str:
    def count(pattern: str) -> int:
        return pc.sum(pc.match_substring_regex(cells, pattern)).as_py() or 0

    text = cells.buffers()[2]
    if text is None or not (np.frombuffer(text, np.uint8) == ord(",")).any():
        return "," if _groups_thousands(cells, ".") else "."
    if _groups_thousands(cells, ","):
        return "."
    return "," if count(r",\d[^.,]*$") > count(r"\.\d[^.,]*$") else "."


def _groups_thousands(cells: pa.Array, mark: str) -> bool:
    """In "1,012" beside "987" the mark groups thousands. In "7,870" beside "8", or its like, it does not."""
    texts = cells.take(np.arange(0, len(cells), len(cells) // 500 + 1)).to_pylist()
    grouped = [text for text in texts if mark in text]
    if not grouped or not all(
        map(re.compile(rf"-?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(?![\d.,])").match, grouped)
    ):
        return False
    whole = {int(text) for text in texts if re.fullmatch(r"[0-9]{1,3}", text)}
    least = min(abs(int(text.partition(mark)[0])) for text in grouped)
    nearer_thousands = [value for value in whole if value > 30 * least]
    return any(text.count(mark) > 1 for text in grouped) or len(nearer_thousands) >= (3 if mark == "." else 1)


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) > 80:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", re.sub("[−–]", "-", cell.replace("º", "°").replace("’", "'")))
    match = _DRESSED.fullmatch(cell.removeprefix("'"))
    return match if match and bool(match["open"]) == (match["close"] == ")") else None


def _parse(cell: str, decimal: str) -> tuple[float, str | None]:
    """The value and the unit beside it. The unit is None if the cell cannot be read."""
    match = _match(cell)
    if match is None:
        return np.nan, "" if means_no_value(cell) or is_bad_status(cell) else None
    if is_bad_status(f"{match['flags'] or ''} {match['unit'] or ''}"):
        return np.nan, ""
    digits = re.sub("[ ']", "", match["digits"])
    grouping = "," if decimal == "." else "."
    if re.fullmatch(rf"[1-9]\d{{0,2}}(\{grouping}\d{{3}})+(\{decimal}\d+)?", digits):
        digits = digits.replace(grouping, "")
    try:
        value = float(digits.replace(",", ".") + (match["exponent"] or ""))
    except ValueError:
        return np.nan, None
    return -value if match["sign"] == "-" or match["close"] else value, match["unit"] or ""
