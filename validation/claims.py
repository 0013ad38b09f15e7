"""How often a claim's range holds the true share: python -m validation.claims FOLDER..."""

import json
import sys
from pathlib import Path

import numpy as np

from core import load_project
from core.planning.claim import check_claim


def claim_scores(folders: list[Path]) -> tuple[int, int, float, float]:
    """The sites on which the range holds, all sites, and the median half-width and error in percent."""
    rows = []
    for file in sorted(file for folder in folders for file in folder.glob("*/expected.json")):
        expected = json.loads(file.read_text())
        truth = 100 * expected["true_savings"] / expected["perceived_savings"]
        claim = check_claim(load_project(file.with_name("project.toml")), 100)
        low, high = claim.interval.low, claim.interval.high
        rows.append((low <= truth <= high, (high - low) / 2, abs(claim.true_percent - truth)))
    held, half_widths, errors = np.array(rows).T
    return int(held.sum()), len(rows), float(np.median(half_widths)), float(np.median(errors))


if __name__ == "__main__":
    print("| {} of {} | {:.0f}% | {:.0f}% |".format(*claim_scores([*map(Path, sys.argv[1:])])))
