"""A trial's calendar as a spreadsheet and as iCalendar (RFC 5545)."""

import hashlib
import re
from datetime import UTC, datetime, timedelta

import pandas as pd

from ...messages.spreadsheet import safe_csv
from .design import Trial

_LINE_OCTETS = 75


def calendar_csv(trial: Trial) -> bytes:
    """A row for each day."""
    rows = [
        (day.isoformat(), f"{day:%A}", "on" if block.on else "off", number, " | ".join(trial.zones))
        for number, block in enumerate(trial.calendar.blocks, start=1)
        for day in block.days
    ]
    return safe_csv(pd.DataFrame(rows, columns=["date", "day", "pilot", "block", "zones"]))


def calendar_ics(trial: Trial, project_name: str) -> bytes:
    """An all-day event for each block. The same calendar has the same UIDs, to avoid duplicates."""
    zones, stamp = ", ".join(trial.zones), datetime.now(UTC)
    identity = hashlib.sha256(repr((project_name, trial.zones, trial.calendar)).encode()).hexdigest()[:24]
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Crosszone//Trial calendar//EN"]
    for number, block in enumerate(trial.calendar.blocks, start=1):
        state, action = ("on", "Run the pilot") if block.on else ("off", "Run normal control")
        lines += [
            "BEGIN:VEVENT",
            f"UID:crosszone-{identity}-{number}",
            f"DTSTAMP:{stamp:%Y%m%dT%H%M%SZ}",
            f"DTSTART;VALUE=DATE:{block.first:%Y%m%d}",
            f"DTEND;VALUE=DATE:{block.last + timedelta(1):%Y%m%d}",
            "SUMMARY:" + _text(f"Pilot {state}: {project_name}"),
            "DESCRIPTION:" + _text(f"{action} in {zones}, from midnight to midnight. Keep logging."),
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        ]
    return b"".join(_folded(line) for line in [*lines, "END:VCALENDAR"])


def _text(words: str) -> str:
    """Names hold no line breaks or control characters; the project refuses them."""
    return re.sub(r"[\\;,]", r"\\\g<0>", words)


def _folded(line: str) -> bytes:
    """Long lines break between characters, never inside one, and go on after a space."""
    parts = [b""]
    for character in line:
        if len(parts[-1]) + len(octets := character.encode()) > _LINE_OCTETS:
            parts.append(b" ")
        parts[-1] += octets
    return b"\r\n".join(parts) + b"\r\n"
