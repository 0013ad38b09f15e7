"""The schema's messages name keys of the project file, in SI. Beside a control, they use its words."""

import re

from core.messages import InputError
from core.messages.units import SI, Unit, Units
from core.report.wording import in_words

_NAME_OR_KEY = re.compile(
    r'("[^"]*"|\S*\.(?:csv|tsv|txt|epw|json|xlsx?)\b)|\b[a-z]+(?:[._][a-z][a-z0-9]*)+\b'
)
_UNIT_SUFFIX = re.compile(r"_(c|k|m|m2|kw|deg|(w|kg|j|m2k)_per_\w+)$")
_ONE_LIMIT = re.compile(r"it should be (greater|less) than or equal to (-?[\d.]+\d|\d)")
_BOTH_LIMITS = re.compile(r"Give a value from (-?[\d,]+) to (-?[\d,]+)")


def refusal(failure: InputError, units: Units, unit: Unit | None = None) -> str:
    """Why an edit was not applied. With the control's `unit`, limits are given in it."""
    message = str(failure)
    one, both = _ONE_LIMIT.search(message), _BOTH_LIMITS.search(message)
    if unit and one:
        return f"Not applied. Give at {'least' if one[1] == 'greater' else 'most'} {_limit(one[2], unit)}."
    if unit and both:
        return f"Not applied. Give a value from {_limit(both[1], unit)} to {_limit(both[2], unit)}."
    note = " These numbers are in SI units." if (one or both) and units is not SI else ""
    return f"Not applied. {_NAME_OR_KEY.sub(_key_in_words, in_words(message, units))}{note}"


def _limit(si: str, unit: Unit) -> str:
    shown = unit.to_display(float(si.replace(",", "")))
    return f"{shown:{',.0f' if abs(shown) >= 1000 else '.4g'}} {unit.label}".strip()


def _key_in_words(found: re.Match[str]) -> str:
    if found[1]:
        return found[0]
    return re.sub("[._]", " ", _UNIT_SUFFIX.sub("", found[0])).replace("polygon", "corners")
