"""The period as the dashboard shows it, and moved to fit a data file."""

from datetime import datetime
from typing import Any

import pandas as pd

from ..schema import Project

USUAL_PERIOD = {"start": datetime(2022, 12, 22), "days": 5.0}


def local_start(project: Project) -> datetime | None:
    """On the building's clock, even where the file gave an offset."""
    if project.period is None:
        return None
    start = project.period.start
    return pd.Timestamp(start).tz_convert(project.timezone).tz_localize(None) if start.tzinfo else start


def period_within(project: Project, span: tuple[pd.Timestamp, pd.Timestamp]) -> dict[str, Any]:
    """Changes that start the period with the span, at midnight if there is room, and end it inside."""
    first, last = (time.tz_convert(project.timezone).tz_localize(None) for time in span)
    day = pd.Timedelta(days=1)
    start = first.ceil("D") if last - first.ceil("D") >= day else first.ceil("h")
    # In elapsed time, which a clock change makes differ from the clock's.
    room = (span[1] - start.tz_localize(project.timezone, ambiguous=False, nonexistent="shift_forward")) / day
    room = int(room) if room >= 1 else int(room * 100) / 100
    wanted = project.period.days if project.period else room
    return {"period.start": start.to_pydatetime(), "period.days": float(min(wanted, room))}
