"""A BAS's trend logs of air flows and supply temperatures, and the sky, matched and put on the grid."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ....messages import Notice, listed
from ....project.schema import Project
from ....readers import Kind
from ....readers.source import quoted
from ....readers.tables.vocabulary import OUTDOOR, sky_component, words
from ..catalogue import Entry, can_join, intervals_of, name_key, referred_to, without
from ..matching import Match, ambiguous, not_found
from ..resampling import step_means
from ..targets import IN_UNITS, SKY, WIND, LogError, Target, trend_targets
from .headings import Headings

KINDS = {
    "supply airflow": Kind.AIRFLOW,
    "outdoor airflow": Kind.AIRFLOW,
    "supply air temperature": Kind.OTHER_TEMPERATURE,
    "reheat delivered": Kind.POWER,
    "humidity": Kind.HUMIDITY,
    "outdoor humidity": Kind.HUMIDITY,
    "wind speed": Kind.WIND,
    **dict.fromkeys(SKY.values(), Kind.IRRADIANCE),
}
_POSSIBLE = {
    Kind.AIRFLOW: (0.0, np.inf),
    Kind.OTHER_TEMPERATURE: (-40.0, 90.0),
    Kind.POWER: (0.0, np.inf),
    Kind.HUMIDITY: (0.0, 1.0),
    Kind.IRRADIANCE: (0.0, 1600.0),
    Kind.WIND: (0.0, np.inf),
}
_AIRFLOW_KG_PER_S_M2 = (1e-4, 0.1)
"""A design flow is about 0.005. Litres or cubic feet taken for kilograms, or the reverse, fall outside."""


@dataclass(frozen=True, eq=False)
class Trends:
    """Means over the step that ends at each row, with a column for each zone, or system, that logs it."""

    airflow_kg_per_s: pd.DataFrame = field(default_factory=pd.DataFrame)
    supply_c: pd.DataFrame = field(default_factory=pd.DataFrame)
    reheat_kw: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Heat delivered."""
    outdoor_airflow_kg_per_s: pd.DataFrame = field(default_factory=pd.DataFrame)
    humidity: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Relative, from 0 to 1."""

    @classmethod
    def of(
        cls, names: Sequence[str], columns: Mapping[Target, np.ndarray], index: pd.DatetimeIndex
    ) -> "Trends":
        def frame(quantity: str) -> pd.DataFrame:
            logged = {
                t.zone: values for t, values in columns.items() if t.quantity == quantity and t.zone in names
            }
            return pd.DataFrame(logged, index, dtype=float)

        return cls(
            airflow_kg_per_s=frame("supply airflow"),
            supply_c=frame("supply air temperature"),
            reheat_kw=frame("reheat delivered"),
            outdoor_airflow_kg_per_s=frame("outdoor airflow"),
            humidity=frame("humidity"),
        )


def can_serve(entry: Entry, target: Target) -> bool:
    kind = KINDS[target.quantity]
    return entry.series.kind.is_temperature if kind.is_temperature else entry.series.kind is kind


def saved_entries(project: Project, entries: Sequence[Entry]) -> list[Entry]:
    """Those that `correction.meters` names."""
    return [entry for name in project.correction.meters for entry in referred_to(name, entries, set())]


def match_trends(project: Project, entries: Sequence[Entry]) -> tuple[dict[Target, Match], list[Notice]]:
    """By `correction.columns`, or else by heading."""
    notices: list[Notice] = []
    mapped = _by_mapping(project, entries, notices)
    headings, named = Headings(project), defaultdict(list)
    for entry in without(entries, *mapped.values(), saved_entries(project, entries)):
        target = named_by(entry, headings)
        if target and can_serve(entry, target):
            named[target].append(entry)
    matches = {}
    for target, found in (named | mapped).items():
        if found and target.zone is None and not can_join(found):
            # Any measure of the sky serves, and what occurred is better than a typical year.
            found = [max(found, key=lambda entry: (not entry.log.typical_year, entry.series.count))]
        if found and can_join(found):
            matches[target] = Match(tuple(found), "mapping" if target in mapped else "name")
        elif found:
            notices.append(ambiguous(target, found))
    return matches, notices


def trends_on(
    index: pd.DatetimeIndex, matches: Mapping[Target, Match], floor_m2: Mapping[str, float]
) -> tuple[dict[Target, np.ndarray], list[Notice]]:
    """Each target's means, without those that are impossible. `floor_m2` is by zone and by system."""
    columns, notices, apart, implausible = {}, [], [], []
    for target, match in matches.items():
        values = step_means(intervals_of(match.entries), index)
        kind = KINDS[target.quantity]
        low, high = _POSSIBLE[kind]
        # A sensor at rest reads a little below zero.
        slack = 0.05 * np.nanmax(np.abs(values), initial=0)
        values = np.where((values < low - slack) | (values > high + slack), np.nan, values.clip(low, high))
        if np.isnan(values).all():
            apart.append(match.reference)
        elif kind is Kind.AIRFLOW and not _fits_floor(values, target, floor_m2):
            implausible.append(match.reference)
        else:
            columns[target] = values
            notices += [notice for entry in match.entries for notice in entry.series.notices]
    if apart:
        message = (
            "There is no possible reading during the controlled zones' logs in {names}. Check the dates and "
            "units."
        )
        notices.append(Notice("series_not_used", message, names=listed(apart)))
    if implausible:
        message = (
            "The airflow in {names} is far too large or small for the floor that it serves, so it is not "
            "used. Check its unit (cfm, L/s, m³/h or kg/s), and state it {where}."
        )
        notices.append(Notice("airflow_implausible", message, names=listed(implausible), where=IN_UNITS))
    return columns, notices


def _fits_floor(kg_per_s: np.ndarray, target: Target, floor_m2: Mapping[str, float]) -> bool:
    least, most = _AIRFLOW_KG_PER_S_M2
    running = kg_per_s[kg_per_s > 0]
    peak = np.percentile(running, 95) / floor_m2[target.zone or ""] if len(running) else least
    return bool(peak <= most and (peak >= least or target.quantity == "outdoor airflow"))


def named_by(entry: Entry, headings: Headings) -> Target | None:
    """The trend that its heading names."""
    series = entry.series
    if series.kind not in KINDS.values():
        return None
    if series.kind is Kind.IRRADIANCE:
        return Target(None, SKY[part]) if (part := sky_component(series.name)) else None
    if series.kind is Kind.WIND:
        return WIND
    if series.kind is Kind.POWER and series.fuel not in (None, "heat"):
        return None
    for heading in (series.name, f"{series.context} {series.name}"):
        if found := headings.trend(heading):
            return Target(found[0].name, found[1])
    outdoors = entry.log.latitude is not None or OUTDOOR.search(words(series.name))
    return Target(None, "outdoor humidity") if series.kind is Kind.HUMIDITY and outdoors else None


def _by_mapping(
    project: Project, entries: Sequence[Entry], notices: list[Notice]
) -> dict[Target, list[Entry]]:
    targets = {name_key(target.name): target for target in trend_targets(project)}
    columns, mapped = project.correction.columns, {}
    for name, reference in columns.items():
        if (target := targets.get(name_key(name))) is None:
            continue
        found = referred_to(reference, entries, set(columns.values())) if reference else []
        if not all(can_serve(entry, target) for entry in found):
            message = (
                "{series} is mapped to {name}, but measures something else. Map another series, or give "
                "this one's unit {where}."
            )
            slots = {"series": quoted(reference), "name": quoted(name)}
            raise LogError(message, id="wrong_quantity", where=IN_UNITS, **slots)
        if found or not reference:
            mapped[target] = found
        else:
            notices.append(not_found(name, reference, entries))
    return mapped
