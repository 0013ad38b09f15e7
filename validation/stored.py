"""Each set's last results, in validation/results, and how new ones differ from them."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from .scores import KEYS, as_results, scored
from .sets import SETS

RESULTS = Path(__file__).parent / "results"
_NOTABLE_CHANGE = 0.01
"""In an error, which is a share of the truth."""


def load(set_name: str, folder: Path = RESULTS) -> pd.DataFrame:
    file = folder / f"{set_name}.csv"
    return as_results(pd.read_csv(file, dtype={"case": str}) if file.exists() else [])


def store(set_name: str, variant: str, results: pd.DataFrame, folder: Path = RESULTS) -> None:
    """In place of that variant's rows. The others stay."""
    before = load(set_name, folder)
    parts = [
        results if name == variant else before[before.variant == name] for name in SETS[set_name].variants
    ]
    folder.mkdir(exist_ok=True)
    pd.concat(parts).to_csv(folder / f"{set_name}.csv", index=False, float_format="%.5g", lineterminator="\n")


def changes(before: pd.DataFrame, after: pd.DataFrame) -> Iterator[str]:
    """A line for each figure whose error moved, or whose interval began or ceased to hold."""
    both = scored(before).merge(scored(after), on=KEYS, suffixes=("_before", ""))
    moved = (both.error - both.error_before).abs() > _NOTABLE_CHANGE
    for row in both[moved | (both.holds != both.holds_before)].itertuples():
        line = f"{row.case}, {row.figure}: error was {row.error_before:+.1%}, is {row.error:+.1%}"
        if row.holds != row.holds_before:
            line += f"; the interval now {'holds' if row.holds else 'misses'}"
        yield line
