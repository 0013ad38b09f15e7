"""Which series serves each target: by the saved mapping, by name, or failing those by a loose match."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ...messages import Notice, Wording, listed
from ...project.schema import Project
from ...project.suggest import did_you_mean
from ...readers import Kind, Log
from ...readers.source import quoted
from ...readers.tables.scales import is_sentinel, looks_like_room, room_scale
from ...readers.tables.units import UNIT_NAMES, temperature_scale, to_celsius, without_unit
from .catalogue import Entry, can_join, entries_of, name_key, referred_to, without
from .suggestions import loose_matches
from .targets import IN_MATCHES, IN_UNITS, LogError, Target, targets_of, trend_targets


@dataclass(frozen=True, eq=False)
class Match:
    """The series for one target. It has several entries where consecutive files are joined."""

    entries: tuple[Entry, ...]
    how: Literal["mapping", "name", "suggestion"]

    @property
    def reference(self) -> str:
        return self.entries[0].reference


def match_series(project: Project, logs: Sequence[Log]) -> tuple[dict[Target, Match], list[Notice]]:
    """The match of each target that has one, and a notice of every choice that the user did not make."""
    entries, targets = entries_of(logs), targets_of(project)
    notices: list[Notice] = []
    mapped = _by_mapping(project, targets, entries, notices)
    named = _by_name(targets, without(entries, *mapped.values()), notices)
    named = {target: found for target, found in named.items() if target not in mapped}
    loose = loose_matches(project.zone_names, entries, mapped | named)
    matches = {}
    for target in targets:
        found = mapped.get(target) or named.get(target) or loose.get(target)
        if not found:
            continue
        if not can_join(found):
            if target.zone is not None or target in mapped:
                notices.append(ambiguous(target, found))
                continue
            slots = {"rivals": listed(entry.reference for entry in found), "where": IN_MATCHES}
            # Any outdoor sensor serves, since outdoor temperature cancels from all but the COP.
            found = [max(found, key=lambda entry: entry.series.count)]
            message = "Of {rivals}, {name} is used for outdoors. Choose one {where}."
            notices.append(Notice("ambiguous_match", message, name=quoted(found[0].reference), **slots))
        matches[target] = Match(
            tuple(found), "mapping" if target in mapped else "name" if target in named else "suggestion"
        )
    return matches, notices + _suggestion_notices(matches) + _sharing_notices(matches)


def ambiguous(target: Target, rivals: Sequence[Entry]) -> Notice:
    message = "{name} could be any of {rivals}, so none is used. Choose one {where}."
    references = listed(entry.reference for entry in rivals)
    return Notice("ambiguous_match", message, name=quoted(target.name), rivals=references, where=IN_MATCHES)


def not_found(name: str, reference: str, entries: Sequence[Entry]) -> Notice:
    message = "No file has the series {series}, which is mapped to {name}.{hint}"
    hint = did_you_mean(reference, [entry.reference for entry in entries])
    return Notice("mapping_not_found", message, series=quoted(reference), name=quoted(name), hint=hint)


def _suggestion_notices(matches: dict[Target, Match]) -> list[Notice]:
    pairs = [
        f"{quoted(match.reference)} for {quoted(target.name)}"
        for target, match in matches.items()
        if match.how == "suggestion"
    ]
    message = "Matched by similar names: {pairs}. Check these, and save them {where}."
    return [Notice("loose_match", message, pairs="; ".join(pairs), where=IN_MATCHES)] if pairs else []


def _sharing_notices(matches: dict[Target, Match]) -> list[Notice]:
    zones = defaultdict(list)
    for target, match in matches.items():
        if target.quantity == "temperature":
            zones[match.reference].append(target.name)
    message = (
        "{series} is matched to {zones}, so no heat seems to flow between them. Give each a series of its "
        "own, or leave one unlogged, {where}."
    )
    return [
        Notice("series_shared", message, series=quoted(series), zones=listed(names), where=IN_MATCHES)
        for series, names in zones.items()
        if len(names) > 1
    ]


def _by_name(targets: list[Target], entries: list[Entry], notices: list[Notice]) -> dict[Target, list[Entry]]:
    exact = {target.name: target for target in reversed(targets)}
    keyed = {name_key(target.name): target for target in reversed(targets)}
    found: dict[Target, list[Entry]] = defaultdict(list)
    for entry in entries:
        name = entry.series.name
        target = (
            exact.get(name)
            or keyed.get(name_key(name))
            or keyed.get(name_key(without_unit(name, letters=False)))
        )
        # "Office F" is the office in °F only if its values are in °F; otherwise it is another office.
        if target is None and temperature_scale(entry.series.unit) == name[-1:].upper():
            target = keyed.get(name_key(without_unit(name)))
        if target is not None and (usable := as_temperature(entry, target.name)):
            found[target].append(usable)
        elif target is not None and not entry.series.unit:
            message = (
                "{file}: {name} is not used, since its values do not look like temperatures in the file's "
                "unit. If they are, give its unit {where}."
            )
            notices.append(
                Notice("series_not_used", message, file=entry.log.name, name=quoted(name), where=IN_UNITS)
            )
    return found


def _by_mapping(
    project: Project, targets: list[Target], entries: list[Entry], notices: list[Notice]
) -> dict[Target, list[Entry]]:
    """The mapped targets. One that is mapped to "" is present with no entries."""
    keyed = {name_key(target.name): target for target in reversed(targets)}
    exact = {target.name: target for target in reversed(targets)}
    trends = {name_key(target.name) for target in trend_targets(project)}
    references = set(project.correction.columns.values())
    mapped: dict[Target, list[Entry]] = {}
    for name, reference in project.correction.columns.items():
        target = exact.get(name) or keyed.get(name_key(name))
        if target is None and name_key(name) in trends:
            continue
        if target is None:
            message = "{saved} {name}, which is no zone or setpoint here.{hint}"
            slots = {"name": quoted(name), "hint": did_you_mean(name, exact)}
            saved = Wording("correction.columns has", "The saved matches have")
            notices.append(Notice("mapping_not_found", message, saved=saved, **slots))
        elif not reference:
            mapped[target] = []
        elif found := referred_to(reference, entries, references):
            mapped[target] = [_required_temperature(entry, name) for entry in found]
        else:
            notices.append(not_found(name, reference, entries))
    return mapped


def _required_temperature(entry: Entry, target: str) -> Entry:
    if usable := as_temperature(entry, target):
        return usable
    raise LogError(
        "{file}: {series} is mapped to {target} but is not a temperature. Map another series, or give this "
        "one's unit {where}.",
        id="not_a_temperature",
        file=entry.log.name,
        series=quoted(entry.series.name),
        target=quoted(target),
        where=IN_UNITS,
    )


def as_temperature(entry: Entry, target: str) -> Entry | None:
    """The entry, if it can be a temperature. A zone "Fan" or "Office (W)" is first read as another thing."""
    series = entry.series
    if series.kind.is_temperature:
        return entry
    readings = series.values[~is_sentinel(series.values.to_numpy())]
    if readings.empty or (series.unit and name_key(series.name) != name_key(target)):
        return None
    in_file = [temperature_scale(other.unit) for other in entry.log.temperatures]
    scale = in_file[0] if in_file else room_scale(readings.to_numpy())
    if scale is None or not looks_like_room(readings.to_numpy(), scale):
        return None
    values = readings.copy()
    values[:] = to_celsius(readings.to_numpy(), scale)
    converted = replace(
        series, kind=Kind.AIR_TEMPERATURE, unit=UNIT_NAMES[scale], values=values, intervals=None
    )
    return replace(entry, series=converted)
