"""EnergyPlus's schedules as typical weeks. Holidays and design days are passed over."""

import re
from collections.abc import Iterator

import numpy as np

from ....project.schedules import MONTHS
from ..model import Account
from ..weeks import QUARTERS, Weeks, constant, day_of, months_within
from .objects import Object, Objects

_YEARLY = ("schedule:compact", "schedule:constant", "schedule:year", "schedule:file", "externalinterface:")
_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_TYPES = {
    "alldays": range(7),
    "allotherdays": range(7),
    "weekday": range(5),
    "weekend": range(5, 7),
    **{day: range(number, number + 1) for number, day in enumerate(_DAYS)},
}


class Schedules:
    def __init__(self, objects: Objects, account: Account) -> None:
        self._objects, self._account = objects, account
        self._years: dict[Object, Weeks | None] = {}
        self._weeks: dict[Object, np.ndarray] = {}

    def of(self, user: Object, field: str, blank: float = 1.0) -> Weeks | None:
        """The schedule that a field names. None where its values are in another file."""
        if not user[field]:
            return constant(blank)
        schedule = self._objects.needed(user, user[field], "schedule", *_YEARLY)
        if schedule not in self._years:
            self._years[schedule] = self._year(schedule)
        return self._years[schedule]

    def _year(self, schedule: Object) -> Weeks | None:
        if schedule.type == "schedule:constant":
            return constant(schedule.number("hourly_value", 0))
        if schedule.type == "schedule:compact":
            return _compact(schedule)
        if schedule.type != "schedule:year":
            sentence = (
                "The schedules {names}, whose values are in other files, and the loads that follow them."
            )
            self._account.left_out("schedule_in_file", sentence, schedule.name)
            return None
        year = np.zeros((12, 7, QUARTERS))
        for start in range(0, len(schedule.rest) - 4, 5):
            name, *dates = schedule.rest[start : start + 5]
            month, day, last_month, last_day = (int(schedule.as_number(text, "dates")) for text in dates)
            if months := months_within((month, day), (last_month, last_day)):
                week = self._objects.needed(schedule, name, "week schedule", "schedule:week:")
                if week not in self._weeks:
                    self._weeks[week] = self._week(week)
                year[months] = self._weeks[week]
        return year

    def _week(self, week: Object) -> np.ndarray:
        names = {number: week[f"{day}_schedule_day_name"] for number, day in enumerate(_DAYS)}
        if week.type == "schedule:week:compact":
            names = {}
            for types, name in zip(week.rest[::2], week.rest[1::2], strict=False):
                names = dict.fromkeys(_days_in(types), name) | names
        values = np.zeros((7, QUARTERS))
        for number, name in names.items():
            values[number] = _day(self._objects.needed(week, name, "day schedule", "schedule:day:"))
        return values


def _day(day: Object) -> np.ndarray:
    if day.type == "schedule:day:hourly":
        return day_of((60 * hour, day.number(f"hour_{hour}", 0)) for hour in range(1, 25))
    if day.type == "schedule:day:list":
        step = day.positive("minutes_per_item")
        until = [(step * count, value) for count, value in enumerate(day.rest, 1)]
    else:
        until = [
            (_minute(day, time), value) for time, value in zip(day.rest[::2], day.rest[1::2], strict=False)
        ]
    return day_of([(minute, day.as_number(value or "0", "value")) for minute, value in until] or [(1440, 0)])


def _compact(schedule: Object) -> Weeks:
    year = np.full((12, 7, QUARTERS), np.nan)
    for through, types, until in _compact_days(schedule):
        if until:
            # What is stated first stands: later spans start where it ends, and "all other days" are the rest.
            chosen = np.ix_(months_within((1, 1), through), _days_in(types))
            year[chosen] = np.where(np.isnan(year[chosen]), day_of(until), year[chosen])
    return np.nan_to_num(year)


def _compact_days(schedule: Object) -> Iterator[tuple[tuple[int, int], str, list[tuple[float, float]]]]:
    through, types, minute = (12, 31), "", 1440.0
    until: list[tuple[float, float]] = []
    for entry in filter(None, map(str.lower, schedule.rest)):
        if entry.startswith(("through", "for")):
            yield through, types, until
            until = []
            through, types = (through, entry) if entry.startswith("for") else (_date(schedule, entry), "")
        elif entry.startswith("until"):
            minute = _minute(schedule, entry)
        elif not entry.startswith("interpolate"):
            until.append((minute, schedule.as_number(entry, "value")))
    yield through, types, until


def _days_in(types: str) -> list[int]:
    words = types.lower().replace(" ", "")
    return sorted({day for word, days in _DAY_TYPES.items() if word in words for day in days})


def _minute(schedule: Object, text: str) -> float:
    if clock := re.search(r"(\d{1,2})(?:\s*:\s*(\d{1,2}))?", text):
        return 60.0 * int(clock[1]) + int(clock[2] or 0)
    raise schedule.fault('has "{text}" where a time belongs', text=text)


def _date(schedule: Object, text: str) -> tuple[int, int]:
    """12/31, 31 Dec or December 31."""
    numbers = [int(number) for number in re.findall(r"\d{1,4}", text)]
    numbers[:0] = [number for number, month in enumerate(MONTHS, 1) if month in text]
    if len(numbers) < 2:
        raise schedule.fault('has "{text}" where a date belongs', text=text)
    return numbers[0], numbers[1]
