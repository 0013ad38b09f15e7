"""Meters on the grid, and the faults in them that show without a model of the building."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
import pandas as pd

from ....messages import Message, Notice, Quantity
from ....project.meters import Cover, MeterMatch, Use
from ....project.schema import Project
from ....readers.source import quoted
from ..catalogue import intervals_of
from ..resampling import longest_run, step_means
from ..targets import IN_UNITS
from .headings import meter_label
from .meter_matching import MeterSeries, zones_of

_LEAST_COVERAGE = 0.9
_MOST_KW_PER_M2 = 1.0
"""Several times any design load, and far less than watts taken for kilowatts."""
_STUCK_HOURS, _STUCK_READINGS = 48.0, 8
_TOLERANCE = 0.05
_WIDENING = "zones", "system", "hvac", "building"


@dataclass(frozen=True, eq=False)
class Meter:
    name: str
    kw: pd.Series
    """The mean over the step that ends at each row."""
    interval_hours: float
    """Between its own readings. Steps within one reading share its mean."""
    fuel: str
    """Electricity, a fuel of the tariff, or `DELIVERED_HEAT`."""
    covers: Cover
    zones: tuple[str, ...]
    """Those with heating or cooling that it covers."""
    system: str | None = None
    use: Use = "all"
    from_runtime: bool = False
    """Whether it is a share of the time, times a rated power."""
    suspect: str = ""
    """The id of the notice that doubts it."""
    parts: tuple[str, ...] = ()
    """The series that add up to it."""

    @property
    def label(self) -> str:
        zones = self.zones if self.covers == "zones" else ()
        return meter_label(
            MeterMatch(covers=self.covers, zones=zones, system=self.system, use=self.use, fuel=self.fuel)
        )

    def is_within(self, other: "Meter") -> bool:
        """Whether all that it measures passes through the other too."""
        alike = (self.covers, self.system) == (other.covers, other.system)
        wider = _WIDENING.index(self.covers) < _WIDENING.index(other.covers)
        inside = set(self.zones) <= set(other.zones) and other.use in ("all", self.use)
        return self.fuel == other.fuel and (alike or wider) and inside


def meters_on(
    index: pd.DatetimeIndex,
    project: Project,
    used: Mapping[MeterMatch, Sequence[MeterSeries]],
    floor_m2: Mapping[str, float],
) -> tuple[tuple[Meter, ...], list[Notice]]:
    meters, notices = [], []
    for match, parts in used.items():
        meter = _resampled(index, project, match, parts)
        name, known = quoted(meter.name), meter.kw.iloc[1:].notna().mean()
        if not known:
            message = (
                "{name} does not overlap the controlled zones' logs, so it is not used. Check its dates."
            )
            notices.append(Notice("series_not_used", message, name=name))
            continue
        if known < _LEAST_COVERAGE:
            message = "{name} covers {share:.0%} of the temperature logs. It is used where it has readings."
            notices.append(Notice("meter_gaps", message, name=name, share=known))
        meters.append(meter)
        notices += [notice for part in parts for entry in part.entries for notice in entry.series.notices]

    suspects: dict[str, str] = {}
    for meter in meters:
        for notice in _faults(meter, meters, project, floor_m2):
            notices.append(notice)
            suspects.setdefault(meter.name, notice.id)
    for part, whole in permutations(meters, 2):
        if not {part.name, whole.name} & set(suspects) and (excess := _excess(part, whole)):
            notices.append(excess)
            suspects[part.name] = suspects[whole.name] = excess.id
    return tuple(replace(meter, suspect=suspects.get(meter.name, "")) for meter in meters), notices


def _resampled(
    index: pd.DatetimeIndex, project: Project, match: MeterMatch, parts: Sequence[MeterSeries]
) -> Meter:
    kw, interval_s = np.zeros(len(index)), 0.0
    for part in parts:
        intervals = intervals_of(part.entries)
        rated_kw = part.match.rated_kw if part.is_runtime and part.match else None
        kw += step_means(intervals, index) * (rated_kw or 1.0)
        interval_s = max(interval_s, intervals.step)
    name = " + ".join(part.reference for part in parts)
    assert match.fuel is not None
    return Meter(
        name=name,
        kw=pd.Series(kw, index, name=name),
        interval_hours=interval_s / 3600,
        fuel=match.fuel,
        covers=match.covers,
        zones=zones_of(project, match),
        system=match.system,
        use=match.use,
        parts=tuple(part.reference for part in parts),
        from_runtime=any(part.is_runtime for part in parts),
    )


def _faults(
    meter: Meter, meters: Sequence[Meter], project: Project, floor_m2: Mapping[str, float]
) -> Iterator[Notice]:
    name, kw = quoted(meter.name), meter.kw.dropna()
    area = sum(floor_m2.values() if meter.covers == "building" else (floor_m2[zone] for zone in meter.zones))
    # The drawing may be a small part of the building on the main meter.
    if meter.covers != "building" and kw.abs().mean() > _MOST_KW_PER_M2 * area:
        yield Notice(
            "meter_implausible",
            "{name} averages {mean:,.0f} kW, far too much for {area} of floor. Check its unit, and state it "
            "{where}.",
            name=name,
            mean=kw.abs().mean(),
            area=Quantity(area, "area", ",.0f"),
            where=IN_UNITS,
        )
    if -kw.clip(upper=0).sum() > _TOLERANCE * kw.clip(lower=0).sum():
        yield Notice(
            "meter_negative",
            "{name} is negative {share:.0%} of the time. Check that its clamp is not reversed, and that it "
            "is not net of solar power or a battery.",
            name=name,
            share=(kw < 0).mean(),
        )
    # A gas heater rests all summer, and a unit's fan draws the same all winter: its other meter then moves.
    siblings = [other for other in meters if (other.covers, other.zones) == (meter.covers, meter.zones)]
    if meter.use == "fans" or any(other.use != "fans" and not _still_hours(other) for other in siblings):
        return
    if kw.any():
        how = Message("the same for {hours:,.0f} hours on end", hours=_still_hours(meter))
    elif set(meter.zones) & set(project.controlled_names) and meter.use == "all":
        how = Message("zero throughout")
    else:
        return
    yield Notice("meter_stuck", "{name} reads {how}. Check the meter and its export.", name=name, how=how)


def _still_hours(meter: Meter) -> float:
    """How long it read the same, if too long. Standby, and a heater that is flat out, may last."""
    kw = meter.kw.to_numpy()
    step_hours = (meter.kw.index[1] - meter.kw.index[0]) / pd.Timedelta(hours=1)
    peak = np.nanmax(np.abs(kw))
    same = np.abs(np.diff(kw)) <= 1e-7 * peak
    if np.nanmax(kw) - np.nanmin(kw) > 1e-7 * peak:
        same &= (kw[1:] > _TOLERANCE * peak) & (kw[1:] < (1 - _TOLERANCE) * peak)
    hours = longest_run(same) * step_hours
    return hours if hours >= max(_STUCK_HOURS, _STUCK_READINGS * meter.interval_hours) else 0.0


def _excess(part: Meter, whole: Meter) -> Notice | None:
    if not part.is_within(whole):
        return None
    both = part.kw.notna() & whole.kw.notna()
    if not both.any() or part.kw[both].mean() <= (1 + _TOLERANCE) * whole.kw[both].mean():
        return None
    return Notice(
        "meter_above_total",
        "{part} averages {more:.3g} kW, but {whole}, which includes it, only {less:.3g} kW. Check whether "
        "they are swapped, their units, and what each covers.",
        part=quoted(part.name),
        more=part.kw[both].mean(),
        whole=quoted(whole.name),
        less=whole.kw[both].mean(),
    )
