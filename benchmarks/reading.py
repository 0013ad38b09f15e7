"""A log that comes as a file for each day, against the same days in one file."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core import correct, load_project
from validation.cases import SITES

from .timing import Row, medians, seconds, slower

DAYS = 280


def write_logs(folder: Path) -> tuple[Path, list[Path]]:
    """A site's four weeks, repeated: as one file, and as a file for each day."""
    weeks = pd.read_csv(SITES / "timber_house" / "measured.csv", index_col=0, parse_dates=True)
    times = pd.date_range(weeks.index[0], periods=DAYS * 96, freq="15min", name="timestamp")
    log = pd.DataFrame(np.resize(weeks, (len(times), weeks.shape[1])), times, weeks.columns)
    log.to_csv(folder / "log.csv")
    for day, rows in log.groupby((times - times.freq).date):
        rows.to_csv(folder / f"log {day}.csv")
    return folder / "log.csv", sorted(folder.glob("log *.csv"))


def rows() -> Iterator[Row]:
    project = load_project(SITES / "timber_house" / "project.toml")
    with tempfile.TemporaryDirectory() as folder:
        whole, days = write_logs(Path(folder))
        jobs = (partial(seconds, partial(correct, project, logs)) for logs in (days, whole))
        yield slower(f"`correct` on {DAYS} daily files, against one file", *medians(*jobs, repeats=3), 1.5)
