"""Heat carried by water: a flow times the difference between its supply and return temperatures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..intervals import Intervals
from ..series import Kind, Series
from ..source import Source, quoted
from ..tables.vocabulary import RETURN, SUPPLY, any_of, words

WATER_KWH_PER_M3_K = 1.15
"""Within 1.5% from 5 to 70 °C."""
_NO_SUBJECT = any_of(
    rf"{SUPPLY.pattern}|{RETURN.pattern}|temp\w*|[tv]( \d)?|\w*flow|rate|volume\w*|durchfluss|debi\w*|caudal"
    r"|portata|(hot |chilled )?water|\w*wasser|eau|agua|c?hw|heat meter|d[e']?"
)


def _subject(series: Series) -> list[str]:
    """The words that say whose circuit it is: "Office" in "Office HW return temp (°F)"."""
    name = series.name.partition("(")[0].partition("[")[0]
    return _NO_SUBJECT.sub(" ", words(name)).split()


def heat_meters(flows: Sequence[Series], others: Sequence[Series], source: Source) -> Iterator[Series]:
    """A meter for each flow, in m³/h, that has one supply and one return temperature of its own."""
    temperatures = [one for one in others if one.kind is Kind.OTHER_TEMPERATURE and one.intervals]
    returns = [one for one in temperatures if RETURN.search(words(one.name))]
    supplies = [one for one in temperatures if SUPPLY.search(words(one.name)) and one not in returns]
    for flow in flows:
        pair = [
            [one for one in side if _subject(one) == _subject(flow)] or (side if len(flows) == 1 else [])
            for side in (supplies, returns)
        ]
        if all(len(side) == 1 for side in pair) and (meter := _meter(flow, pair[0][0], pair[1][0], source)):
            yield meter


def _meter(flow: Series, supply: Series, back: Series, source: Source) -> Series | None:
    assert flow.intervals and supply.intervals and back.intervals
    starts, ends = flow.intervals.starts, flow.intervals.ends
    edges = np.column_stack([starts, ends]).ravel()
    drop_k = (supply.intervals.over(edges) - back.intervals.over(edges))[::2]
    kw = WATER_KWH_PER_M3_K * flow.intervals.values * drop_k
    if not np.isfinite(kw).any():
        return None
    cools = np.nansum(kw) < 0
    intervals = Intervals(starts, ends, -kw if cools else kw).where(np.isfinite(kw))
    use, subject = "cooling" if cools else "heating", " ".join(_subject(flow))
    # With no subject, the name must not pass for a meter of all HVAC: the water may also serve taps.
    name = f"{subject} {use} delivered" if subject else f"{use} delivered by water"
    notice = source.remark(
        "heat_from_water",
        "{name} is {flow} times the difference of {supply} and {back}, for plain water. With 30% glycol it "
        "is about 8% less.",
        name=quoted(name),
        flow=quoted(flow.name),
        supply=quoted(supply.name),
        back=quoted(back.name),
    )
    values = pd.Series(intervals.values, pd.to_datetime(intervals.ends, unit="s", utc=True), name=name)
    return replace(
        flow,
        name=name,
        unit="kW",
        kind=Kind.POWER,
        values=values,
        count=len(values),
        intervals=intervals,
        fuel="heat",
        notices=(*flow.notices, notice),
    )
