"""The engine's warnings and errors, with the files and flags of the command line in them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..messages import InputError, Notice
from ..messages.units import Units
from ..report.wording import in_units
from . import console

_OPTION = re.compile(r"\b([sS]et) (unit|year|timezone|sheet|date_order|decimal|encoding|separator)\b")


def with_flags(message: str, of_baseline: bool = False) -> str:
    """For a message about a log, whose reader options have flags."""
    message = _OPTION.sub(lambda found: f"{found[1]} --{found[2].replace('_', '-')}", message)
    message = re.sub(r"under units( in the file's options)?", "with --series-unit", message)
    if of_baseline or message.startswith("Baseline log:"):
        return message.replace(
            "in correction.columns", "with --baseline-map or in correction.baseline_columns"
        )
    return message.replace("in correction.columns", "with --map or in correction.columns")


def warn(notices: Iterable[Notice], units: Units, *, flags: bool = False) -> None:
    for notice in notices:
        message = in_units(notice.message, units)
        console.tell(f"warning [{notice.id}]: {with_flags(message) if flags else message}")


@contextmanager
def naming(project: Path, logs: Sequence[str] = (), baseline: Sequence[str] = ()) -> Iterator[None]:
    """Adds the project's file to an error, unless that is about one of the logs, measured or `baseline`."""
    try:
        yield
    except InputError as failure:
        message = str(failure)
        if any(name in message for name in logs):
            raise InputError(with_flags(message, any(f'"{name}"' in message for name in baseline))) from None
        if hasattr(failure, "choices"):
            message += " That key goes in the table that names the file."
        raise InputError(f"{project.name}: {message}") from None
