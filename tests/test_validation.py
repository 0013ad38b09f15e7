"""The scoring of reference cases, their stored results, and the docs' tables of them."""

import pytest

from validation.scores import as_results, scored, summary
from validation.stored import changes, load, store
from validation.tables import DOCS, with_tables


def results(variant, *estimates):
    """Cases whose truth is 10, each with an interval of 2 either way."""
    rows = [
        {"variant": variant, "figure": "savings", "case": str(case), "truth": 10, "size": 10}
        | ({} if one is None else {"estimate": one, "low": one - 2, "high": one + 2})
        for case, one in enumerate(estimates)
    ]
    return as_results(rows)


def test_a_refused_case_counts_as_a_miss():
    found = summary(scored(results("meters", 11, 7, None)))
    assert (found["Median error"], found["Worst"]) == ("30%", "30%; 1 unanswered")
    assert found["90% interval holds"] == "1 of 3"


def test_stored_results_are_compared_and_tabulated(tmp_path):
    store("sites", "no meters", results("no meters", 14, 5), tmp_path)
    store("sites", "meters", results("meters", 11, 7), tmp_path)
    again = results("meters", 11, 8)
    assert list(changes(load("sites", tmp_path), again)) == [
        "1, savings: error was -30.0%, is -20.0%; the interval now holds"
    ]
    store("sites", "meters", again, tmp_path)
    unrun = "<!-- savings: hvac -->\nkept\n<!-- end -->\n"
    page = with_tables(f"<!-- savings: sites -->\nstale\n<!-- end -->\n{unrun}", tmp_path)
    assert page.splitlines()[4:6] == [
        "| Empty, in view (2) | meters | 15% | 20% | -5.0% | 2 of 2 | 22% |",
        "| Empty, in view (2) | no meters | 45% | 50% | -5.0% | 0 of 2 | 27% |",
    ]
    assert "stale" not in page and page.endswith(unrun)


@pytest.mark.parametrize("page", sorted(DOCS.glob("*.md")), ids=lambda page: page.name)
def test_the_docs_show_the_stored_results(page):
    text = page.read_text(encoding="utf-8")
    assert with_tables(text) == text
