"""Time columns to wall-clock times: date order, missing years, epoch and Excel numbers."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from ..source import Source, quoted
from ..text.cells import parse_numbers
from ..text.grid import distinct
from .spellings import NO_YEAR, Stamp, calendar_day, month_number, split_stamp

DAY = 86_400.0
COMMON_YEAR, LEAP_YEAR = 2023, 2024
"""Stand-ins for dates that have no year."""

_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_EXCEL_DAY_OF_1970 = 25_569
_EXCEL_DAYS = (29_221, 73_051)  # 1980 to 2100
_EPOCH_SECONDS = (3.2e8, 4.1e9)
_COMPACT = re.compile(r"(19[5-9]\d|20\d\d)(0[1-9]|1[0-2])([0-2]\d|3[01])([01]\d|2[0-4])?([0-5]\d)?([0-5]\d)?")


@dataclass(frozen=True)
class Stamps:
    """The time of each row as written."""

    wall: np.ndarray
    """Seconds since 1970 on the file's clock; NaN where the row has no time."""
    zones: pd.Categorical | None = None
    """The zone or offset written in each row, if any row has one."""
    yearless: bool = False
    ending: bool = False
    """Whether each stamp is the end of the interval that its row describes."""
    closes_day: bool = False
    """Whether the last row is at 24:00, and none at 00:00."""
    order: str | None = None
    """The order of day, month and year, where it had to be found."""
    end_wall: np.ndarray | None = None
    midnights: np.ndarray | None = None
    """Where rows are numbered through each day, the day that each belongs to."""


def is_numeric_time(cell: str) -> bool:
    """Whether a cell could be an Excel day, an epoch time, or a date such as 2024013114."""
    if not re.fullmatch(r"[0-9]{5,19}([.,][0-9]+)?|[0-9][.,][0-9]+[eE]\+?[0-9]{1,2}", cell):
        return False
    value = float(cell.replace(",", "."))
    return bool(_EXCEL_DAYS[0] <= value <= _EXCEL_DAYS[1] or _epoch_scale(value) or _COMPACT.fullmatch(cell))


def is_compact_date(cell: str) -> bool:
    return _COMPACT.fullmatch(cell) is not None


def _epoch_scale(value: float) -> float | None:
    scales = (1.0, 1e3, 1e6, 1e9)
    return next((scale for scale in scales if _EPOCH_SECONDS[0] <= value / scale <= _EPOCH_SECONDS[1]), None)


def stamps_from_numbers(cells: pa.Array, source: Source) -> Stamps:
    texts, codes = distinct(cells.slice(0, 500))
    if np.mean([_COMPACT.fullmatch(text) is not None for text in texts]) > 0.9:
        texts, codes = distinct(cells)
        matches = (_COMPACT.fullmatch(text) for text in texts)
        spelt = ["{}-{}-{} {}:{}:{}".format(*match.groups("00")) if match else "" for match in matches]
        return stamps_from_text(pa.array(spelt).take(codes), "", source)
    values = parse_numbers(cells).values
    scale = _epoch_scale(float(np.nanmedian(values))) if np.isfinite(values).any() else None
    if scale is None:
        source.inferred["Dates"] = "Excel day numbers"
        values[(values < _EXCEL_DAYS[0]) | (values > _EXCEL_DAYS[1])] = np.nan
        return Stamps(snapped((values - _EXCEL_DAY_OF_1970) * DAY))
    source.inferred["Dates"] = "Unix epoch times"
    values = np.round(values / scale, 3)
    values[(values < _EPOCH_SECONDS[0]) | (values > _EPOCH_SECONDS[1])] = np.nan
    return Stamps(values, pd.Categorical.from_codes(np.zeros(len(values), dtype=int), ["UTC"]))


def snapped(seconds: np.ndarray) -> np.ndarray:
    """Undo the rounding of a fraction of a day: four decimals are good to 4.3 s."""
    minutes = np.round(seconds / 60) * 60
    return np.round(seconds) if (np.abs(seconds - minutes) > 4.5).any() else minutes


def stamps_from_text(cells: pa.Array, heading: str, source: Source) -> Stamps:
    texts, codes = distinct(cells)
    stamps = [split_stamp(text) or Stamp("", np.nan, "") for text in texts]
    date_codes, dates = pd.factorize(np.array([stamp.date for stamp in stamps], dtype=object))
    date_codes = date_codes.astype(np.int32)[codes]
    days, order = _calendar_days(list(dates), np.bincount(date_codes, minlength=len(dates)), heading, source)
    midnights, yearless = _midnights(_unswapped(days, list(dates), len(cells), source), date_codes, source)
    seconds = np.array([stamp.seconds for stamp in stamps])[codes]
    return Stamps(
        midnights + seconds, row_zones(stamps, codes), yearless, closes_day=closes_day(seconds), order=order
    )


def days_from_parts(parts: dict[str, pa.Array], source: Source) -> Stamps:
    """Midnights, from columns for the month, the day and perhaps the year."""
    numbers: dict[str, np.ndarray] = {
        part: parse_numbers(parts[part]).values for part in ("year", "day") if part in parts
    }
    months, codes = distinct(parts["month"])
    numbers["month"] = np.array([month_number(text) or np.nan for text in months])[codes]
    packed = numbers.get("year", 0) * 10_000 + numbers["month"] * 100 + numbers["day"]
    keys, codes = np.unique(
        np.where((packed > 0) & (packed < 1e8), packed, 0).astype(int), return_inverse=True
    )
    years = [f"{key // 10_000:02}-" if "year" in numbers else "" for key in keys]
    days = [calendar_day(f"{y}{k // 100 % 100}-{k % 100}", "ymd") for y, k in zip(years, keys, strict=True)]
    midnights, yearless = _midnights(days, codes, source)
    source.inferred["Dates"] = "in separate columns"
    return Stamps(midnights, yearless=yearless)


def closes_day(seconds: np.ndarray) -> bool:
    last = seconds[-100:]
    return DAY in last[np.isfinite(last)][-1:] and 0 not in seconds


def row_zones(stamps: list[Stamp], codes: np.ndarray) -> pd.Categorical | None:
    zones = [stamp.zone for stamp in stamps]
    return pd.Categorical(zones)[codes] if any(zones) else None


Days = list[tuple[int, int, int] | None]


def _calendar_days(
    dates: list[str], rows: np.ndarray, heading: str, source: Source
) -> tuple[Days, str | None]:
    """Read the dates in the order that makes them a run of consecutive days; ask if several do."""
    if stated := source.options.date_order:
        source.inferred["Dates"] = f"{_ORDERS[stated]}, as set"
        return [calendar_day(text, stated, stated=True) for text in dates], stated
    readings = {order: [calendar_day(text, order) for text in dates] for order in _ORDERS}
    example = dates[int(np.argmax(rows * np.array([bool(text) for text in dates])))]
    if readings["dmy"] == readings["mdy"] == readings["ymd"]:
        source.inferred["Dates"] = f"written like {example}"
        return readings["ymd"], None
    valid = {order: rows[[day is not None for day in days]].sum() for order, days in readings.items()}
    orders = [order for order in readings if valid[order] >= 0.9 * max(valid.values())]
    hinted = [order for order in orders if re.search(r"+\W".join(order), heading.lower())]
    if hinted:
        orders = hinted
    elif rows.max() <= 2 and (billed := [order for order in orders if _are_months_apart(readings[order])]):
        # Twelve monthly rows would also pass for twelve days in January.
        orders = [order for order in orders if order in billed or _are_daily(readings[order])]
    else:
        scores = {order: (_consecutive_days(readings[order]), valid[order]) for order in orders}
        orders = [order for order in orders if scores[order] == max(scores.values())]
    if "dmy" in orders and re.fullmatch(r"\d+\. ?\d+\. ?\d{4}", example):
        orders = ["dmy"]  # No locale writes the month first with dots.
    if len(orders) == 2 and orders[1] == "ymd" and readings[orders[0]] != readings["ymd"]:
        # Only a log within one day gets here, and two-digit years seldom come first.
        orders = orders[:1]
        text = "{day} was read {way}. If the year is first, set {option}."
        source.notice(
            "date_order_assumed", text, day=quoted(example), way=_ORDERS[orders[0]], option="date_order"
        )
    if any(readings[order] != readings[orders[0]] for order in orders):
        ways = " or ".join(_ORDERS[order] for order in orders)
        raise source.question(f"dates such as {quoted(example)} can be read {ways}.", "date_order", orders)
    source.inferred["Dates"] = f"{_ORDERS[orders[0]]}, like {example}"
    return readings[orders[0]], orders[0]


def _unswapped(days: Days, dates: list[str], rows: int, source: Source) -> Days:
    """A spreadsheet set to the other date order turns days 1 to 12 into months, and leaves the rest."""
    converted = [bool(day and re.match(r"\d{4}-", text)) for day, text in zip(days, dates, strict=True)]
    pairs = list(zip(days, converted, strict=True))
    if not any(converted) or any(day and is_iso and day[2] > 12 for day, is_iso in pairs):
        return days
    swapped = [(day[0], day[2], day[1]) if day and is_iso else day for day, is_iso in pairs]
    is_mixed = sum(converted) < sum(map(bool, days))
    if is_mixed:
        left_as_text = all(day[2] > 12 for day, is_iso in pairs if day and not is_iso)
        is_swapped = left_as_text and np.ptp(_ordinals(swapped)) < np.ptp(_ordinals(days))
    else:
        is_swapped = _consecutive_days(swapped) > _consecutive_days(days) and rows >= 2 * len(days)
    if not is_swapped:
        return days
    cause = "its dates lie months apart, as when a spreadsheet has exchanged day and month."
    if not is_mixed:
        if source.options.date_order is None:
            raise source.question(cause + ' Answer "ymd" to keep them.', "date_order", ("dmy", "ymd"))
        if source.options.date_order == "ymd":
            return days
    source.notice("day_and_month_swapped", f"{cause} They were changed back.")
    return swapped


def _ordinals(days: Days) -> np.ndarray:
    return np.unique([date(day[0] or LEAP_YEAR, *day[1:]).toordinal() for day in days if day])


def _are_daily(days: Days) -> bool:
    return _consecutive_days(days) == len(_ordinals(days)) - 1


def _are_months_apart(days: Days) -> bool:
    """As bills are: in the order of the file, most are a month or a few after the one before."""
    steps = np.diff([date(day[0] or LEAP_YEAR, *day[1:]).toordinal() for day in days if day])
    if not len(steps):
        return False
    usual = np.median(steps)
    return bool(25 <= abs(usual) <= 100 and np.mean(np.abs(steps / usual - 1) < 0.3) >= 0.75)


def _consecutive_days(days: Days) -> int:
    return int((np.diff(_ordinals(days)) == 1).sum())


def _midnights(days: Days, codes: np.ndarray, source: Source) -> tuple[np.ndarray, bool]:
    """Each row's midnight in epoch seconds, and whether the dates belong to no particular year."""
    table = np.array([day or (-1, 1, 1) for day in days], dtype=np.int32).reshape(-1, 3)
    # Rows come in runs of one day, and a large file has no room for a copy of each field by row.
    starts = np.flatnonzero(np.append(True, codes[1:] != codes[:-1])[: len(codes)])
    codes, lengths = codes[starts], np.diff(starts, append=len(codes))
    known = (table[:, 0] >= 0)[codes]
    midnights = np.full(len(codes), np.nan)
    if not known.any():
        return midnights.repeat(lengths), False
    years, months, month_days = (table[:, part][codes[known]] for part in range(3))
    yearless = bool(np.mean(years == NO_YEAR) > 0.5) or _mixes_years(years, months)
    if yearless:
        new_years = np.concatenate([[0], np.cumsum(np.round(-np.diff(months) / 20.0))]).astype(int)
        leap_day = (months == 2) & (month_days == 29)
        stand_in = LEAP_YEAR - new_years[leap_day][0] if leap_day.any() else COMMON_YEAR
        years = np.clip((source.options.year or stand_in) + new_years, 1900, 2200)
    first_of_month = ((years - 1970) * 12 + months - 1).astype("datetime64[M]")
    dates = first_of_month.astype("datetime64[D]") + (month_days - 1)
    exists = (dates.astype("datetime64[M]") == first_of_month) & (years != NO_YEAR)
    midnights[known] = np.where(exists, dates.astype(np.int64) * DAY, np.nan)
    return midnights.repeat(lengths), yearless


def _mixes_years(years: np.ndarray, months: np.ndarray) -> bool:
    """Whether the rows run through one calendar with each month taken from some year: a typical year."""
    next_month = np.diff(months) == 1
    changes = np.diff(years) != 0
    return bool((changes & next_month).sum() >= 2 and (np.diff(months) < 0).sum() <= 1)
