"""The nearest known word to a misspelt one."""

from collections.abc import Iterable
from difflib import get_close_matches


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of `known`, with a leading space; empty if none is near."""
    spellings = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:80], spellings, n=1, cutoff=0.5)
    return f' Did you mean "{spellings[nearest[0]]}"?' if nearest else ""
