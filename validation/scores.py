"""Runs cases, and sums up their errors."""

import sys
import traceback
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from core import InputError

from .cases import Case, cases_in
from .sets import SETS
from .variants import Row

KEYS = ["variant", "figure", "case"]
_NUMBERS = ["truth", "size", "estimate", "low", "high", "converged", "meters_dropped", "usable"]
CRASHED = "crashed"


def run_case(set_name: str, variant_name: str, case: Case) -> list[Row]:
    """A refusal or a crash is a row without an estimate, so that it counts as a miss and ends no long run."""
    variant = SETS[set_name].variants[variant_name]
    try:
        rows = list(variant.rows(case))
    except InputError as refusal:
        print(f"{case.folder.name} is refused: {refusal}", file=sys.stderr)
        rows = [variant.unanswered(case) | {"warnings": "refused"}]
    except Exception:
        traceback.print_exc()
        rows = [variant.unanswered(case) | {"warnings": CRASHED}]
    return [{"variant": variant_name, "case": case.folder.name} | row for row in rows]


def as_results(rows: Iterable[Row] | pd.DataFrame) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=[*KEYS, *_NUMBERS, "warnings"])
    return table.astype(dict.fromkeys(_NUMBERS, float) | {"case": str})


def score(set_name: str, variant: str, folder: Path | None = None) -> pd.DataFrame:
    """Each case's estimate of the savings, with the columns of `scored`."""
    cases = cases_in(folder or SETS[set_name].folder)
    results = as_results([run_case(set_name, variant, case)[0] for case in cases])
    return scored(results)


def scored(results: pd.DataFrame) -> pd.DataFrame:
    """With each row's `error`, whether its interval `holds`, and its `half_width`.

    The half-width is a share of the estimate, or for a placebo of the site's real savings.
    """
    error = (results.estimate - results.truth) / results["size"]
    scale = results.estimate.where(results.figure != "placebo", results["size"]).abs()
    return results.assign(
        error=error.where(results.estimate != results.truth, 0.0).fillna(np.inf),
        holds=(results.low <= results.truth) & (results.truth <= results.high),
        half_width=(results.high - results.low) / 2 / scale,
    )


def summary(rows: pd.DataFrame) -> dict[str, str]:
    """Of scored rows. A case with no estimate, or a truth of zero, has no worst but counts in the median."""

    def share(flags: pd.Series) -> str:
        return f"{flags.sum():.0f} of {len(rows)}" if flags.notna().any() else ""

    sizes, has_interval = rows.error.abs(), rows.low.notna().any()
    unanswered = rows.estimate.isna().sum()
    return {
        "Median error": _percent(sizes.median()),
        "Worst": _percent(sizes[np.isfinite(sizes)].max())
        + (f"; {unanswered} unanswered" if unanswered else ""),
        "Median bias": _percent(rows.error[np.isfinite(sizes)].median(), "+"),
        "90% interval holds": share(rows.holds) if has_interval else "",
        "Median half-width": _percent(rows.half_width.median()) if has_interval else "",
        "Converged": share(rows.converged),
        "Meters dropped": f"{rows.meters_dropped.sum():.0f}" if rows.meters_dropped.notna().any() else "",
        "Usable": share(rows.usable),
    }


def _percent(share: float, sign: str = "") -> str:
    return f"{share:{sign}.{1 if abs(share) < 0.095 else 0}%}" if np.isfinite(share) else "none"
