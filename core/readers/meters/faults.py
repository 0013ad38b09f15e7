"""What a meter's column may hold in place of readings: error codes, an identifier, a size beyond belief."""

import numpy as np

from ...messages import Notice
from ..intervals import Intervals
from ..source import Source, quoted

_MISSING_CODES = (-9999, -999.9, -999, -99999)
_FULL_REGISTERS = np.array(
    [2.0**bits - less for bits in (15, 16, 23, 24, 31, 32, 48, 63, 64) for less in (0, 1, 2)]
    + [10.0**digits - 1 for digits in range(4, 13)]
)
_CODES = np.outer(_FULL_REGISTERS, 10.0 ** -np.arange(4)).ravel()
_PLAUSIBLE_PEAK_KW = (1e-3, 2e5)
"""From a standby lamp to a large campus."""
_MOST_TIMES_THE_REST = 100


def error_codes(values: np.ndarray) -> np.ndarray:
    """Codes for a missing value, and all ones or all nines that stand far above every true reading."""
    sizes = np.abs(values)
    coded = np.zeros(len(values), dtype=bool)
    # The few largest values are enough: a code is one of them.
    for size in np.unique(sizes[sizes > np.nanmax(sizes, initial=0) / 1e6])[-4:]:
        if np.isclose(size, _CODES, rtol=1e-9, atol=0).any():
            coded |= sizes == size
    highest = np.nanmax(sizes[~coded], initial=0)
    return np.isin(values, _MISSING_CODES) | (coded & (sizes > max(5 * highest, 0 if highest else 1e4)))


def is_identifier(values: np.ndarray) -> bool:
    """One long whole number in every row is a meter's or an account's number."""
    return len(values) > 2 and values[0] >= 1e6 and values[0] % 1 == 0 and not np.ptp(values)


def size_doubts(kw: Intervals, name: str, source: Source) -> list[Notice]:
    sizes = np.sort(np.abs(kw.values))
    if not sizes.any():
        return []
    few = len(sizes) // 500 + 1
    least, most = _PLAUSIBLE_PEAK_KW
    rest = sizes[:-few]
    if len(rest) > 20 and sizes[-1] > max(_MOST_TIMES_THE_REST * rest[-1], rest.sum()) and rest.any():
        message = (
            "{name} reaches {peak:,.4g} kW, far above its other readings. That is kept: if it is an error, "
            "delete its row."
        )
    elif not least <= sizes[-1] <= most:
        message = "{name} peaks at {peak:,.3g} kW, which is not plausible. Give its unit under {option}."
    else:
        return []
    return [source.remark("meter_implausible", message, name=quoted(name), peak=sizes[-1], option="units")]
