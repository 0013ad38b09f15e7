"""The manual's glossary, from which the pages take their help."""

from functools import cache
from pathlib import Path

_FILE = Path(__file__).resolve().parents[2] / "docs" / "glossary.md"


def defined(term: str) -> str:
    """The meaning of a term, as the glossary spells it."""
    return _meanings()[term]


@cache
def _meanings() -> dict[str, str]:
    rows = [line.split("|") for line in _FILE.read_text(encoding="utf-8").splitlines() if line[:2] == "| "]
    return {term.strip(): meaning.strip() for _, term, meaning, _ in rows[1:]}
