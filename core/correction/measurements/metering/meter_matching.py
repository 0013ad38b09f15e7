"""What each meter covers: as saved in the project, by its heading, or else by its file's name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ....messages import Notice, Wording, listed
from ....project.fabric import ELECTRICITY
from ....project.meters import DELIVERED_HEAT, MeterMatch
from ....project.schema import Project
from ....project.suggest import did_you_mean
from ....readers import Kind
from ....readers.source import quoted
from ..catalogue import Entry, can_join, continuations, file_words, intervals_of, referred_to, without
from ..targets import IN_UNITS, LogError
from .headings import Headings, meter_label

METER_KINDS = (Kind.POWER, Kind.RUNTIME)
IN_METERS = Wording("in correction.meters", "under Meters", 'with --map "ZONE meter=SERIES"')
_RATING = Wording("as rated_kw in correction.meters", "under Meters", "with --rated-kw SERIES=KW")


@dataclass(frozen=True, eq=False)
class MeterSeries:
    """One meter's readings. It has several entries where consecutive files are joined."""

    entries: tuple[Entry, ...]
    match: MeterMatch | None
    how: Literal["mapping", "name", "suggestion"]
    saved_as: str = ""

    @property
    def key(self) -> str:
        """Under which `correction.meters` holds it, or would."""
        return self.saved_as or self.reference

    @property
    def reference(self) -> str:
        return self.entries[0].reference

    @property
    def is_runtime(self) -> bool:
        return self.entries[0].series.kind is Kind.RUNTIME


def list_meters(
    project: Project, entries: Sequence[Entry], thermostats: Mapping[int, str]
) -> tuple[list[MeterSeries], list[Notice]]:
    """Every series that is or could be a meter, with its match if it has one.

    `thermostats` gives, by a log's `id`, the zone whose temperature is the only one matched in it.
    """
    notices: list[Notice] = []
    found = list(_saved(project, entries, notices))
    unsaved = without(entries, *(one.entries for one in found))
    free = [entry for entry in unsaved if entry.series.kind in METER_KINDS]
    headings = Headings(project)
    while free:
        entry = free[0]
        same = [one for one in free if one.series.name == entry.series.name]
        match, by_file = headings.meter(entry.series.name), _by_file(headings, entry)
        if match and match.covers == "hvac" and not (by_file and by_file.covers in ("zones", "system")):
            # "Heat stage 1" beside one thermostat's temperature is that thermostat's equipment.
            zone = thermostats.get(id(entry.log)) if match.use != "all" else None
            by_file = headings.meter(f"{zone} {entry.series.name}") if zone else None
        if match and not (by_file and match.covers == "hvac"):
            one = MeterSeries(tuple(same if can_join(same) else [entry]), match, "name")
        else:
            one = MeterSeries(tuple(continuations(entry, same)), by_file, "suggestion")
        found.append(one)
        free = [other for other in free if other not in one.entries]
    return found, notices


def meters_to_use(
    project: Project, found: Sequence[MeterSeries]
) -> tuple[dict[MeterMatch, list[MeterSeries]], list[Notice]]:
    """The series that add up to each meter, by a match whose fuel is stated. The rest get a notice."""
    notices: list[Notice] = []
    groups: dict[MeterMatch, list[MeterSeries]] = defaultdict(list)
    unrated = []
    for one in found:
        if one.match is None or one.match.covers == "nothing":
            continue
        if one.is_runtime and one.match.rated_kw is None:
            unrated += [one.reference] * (one.how != "suggestion")
            continue
        fuel = fuel_of(project, one.match, one)
        if fault := _fault(project, one.match, fuel):
            message = "{series} is not used, since {fault}."
            notices.append(Notice("series_not_used", message, series=quoted(one.reference), fault=fault))
        else:
            zones = tuple(name for name in project.zone_names if name in one.match.zones)
            groups[one.match.model_copy(update={"fuel": fuel, "zones": zones, "rated_kw": None})].append(one)
    if unrated:
        message = (
            "Running time is not yet power, so these are not used: {series}. Give each one's rated input "
            "{where}."
        )
        notices.append(Notice("rated_power_missing", message, series=listed(unrated), where=_RATING))
    used = {match: _among_rivals(match, rivals, notices) for match, rivals in groups.items()}
    used = {match: parts for match, parts in used.items() if parts}
    if guessed := [
        f"{quoted(parts[0].reference)} for {quoted(meter_label(match))}"
        for match, parts in used.items()
        if parts[0].how == "suggestion"
    ]:
        message = "Matched by their files: {pairs}. Check these, and save them {where}."
        notices.append(Notice("loose_match", message, pairs="; ".join(guessed), where=IN_METERS))
    return used, notices


def zones_of(project: Project, match: MeterMatch) -> tuple[str, ...]:
    """The zones with heating or cooling that it covers."""
    named = {
        *match.zones,
        *(zone for one in project.systems if one.name == match.system for zone in one.zones),
    }
    every = match.covers in ("hvac", "building")
    return tuple(zone.name for zone in project.zones if zone.equipped and (every or zone.name in named))


def fuel_of(project: Project, match: MeterMatch, meter: MeterSeries) -> str:
    """In the tariff's spelling. Where nothing states it, it is the one fuel that the equipment draws."""
    stated = match.fuel or meter.entries[0].series.fuel
    if stated is None:
        served = [zone for zone in project.zones if zone.name in zones_of(project, match)]
        plant = project.equipment
        drawn = {
            zone.heating_fuel or plant.heating_fuel
            for zone in served
            if zone.heats and match.use != "cooling"
        }
        drawn |= {
            zone.cooling_fuel or plant.cooling_fuel
            for zone in served
            if zone.cools and match.use != "heating"
        }
        return (
            drawn.pop()
            if len(drawn) == 1 and match.covers != "building" and match.use != "fans"
            else ELECTRICITY
        )
    alike = [name for name in project.tariff.fuels if stated.casefold() in name.casefold()]
    return alike[0] if len(alike) == 1 and stated not in (ELECTRICITY, DELIVERED_HEAT) else stated


def _saved(project: Project, entries: Sequence[Entry], notices: list[Notice]) -> Iterator[MeterSeries]:
    saved = project.correction.meters
    for reference, match in saved.items():
        found = referred_to(reference, entries, set(saved))
        if not found and match.covers != "nothing":
            message = "No file has the meter {series}.{hint}"
            hint = did_you_mean(reference, [entry.reference for entry in entries])
            notices.append(Notice("mapping_not_found", message, series=quoted(reference), hint=hint))
        elif match.covers != "nothing" and any(entry.series.kind not in METER_KINDS for entry in found):
            raise LogError(
                "{series} is matched as a meter, but is not power, energy or running time. Match another "
                "series, or give this one's unit {where}.",
                id="not_a_meter",
                series=quoted(reference),
                where=IN_UNITS,
            )
        elif found and can_join(found):
            yield MeterSeries(tuple(found), match, "mapping", reference)
        elif found and match.covers != "nothing":
            message = "The meter {series} could be any of {rivals}. Choose one {where}."
            rivals = listed(entry.reference for entry in found)
            notices.append(
                Notice("ambiguous_match", message, series=quoted(reference), rivals=rivals, where=IN_METERS)
            )


def _by_file(headings: Headings, entry: Entry) -> MeterMatch | None:
    """For a heading such as "Energy" in "Office heat pump.csv"."""
    contexts = entry.series.context, entry.log.title, file_words(entry.log)
    matches = (headings.meter(f"{context} {entry.series.name}") for context in contexts if context)
    return next(filter(None, matches), None)


def _fault(project: Project, match: MeterMatch, fuel: str) -> str:
    if unknown := [name for name in match.zones if name not in project.zone_names]:
        return f"the project has no zone {listed(unknown)}"
    if match.system is not None and all(system.name != match.system for system in project.systems):
        return f"the project has no system {quoted(match.system)}"
    if not zones_of(project, match):
        return "it covers no zone with heating or cooling"
    if fuel not in (ELECTRICITY, DELIVERED_HEAT, *project.tariff.fuels):
        return f"the tariff has no fuel {quoted(fuel)}"
    return ""


def _among_rivals(match: MeterMatch, rivals: list[MeterSeries], notices: list[Notice]) -> list[MeterSeries]:
    """Series that the user gave the same match are summed. Others may be a meter's power and its energy."""
    if stated := [one for one in rivals if one.how == "mapping"]:
        return stated
    rivals = [one for one in rivals if one.how == "name"] or rivals
    means = [float(intervals_of(one.entries).values.mean()) for one in rivals]
    if max(means) - min(means) <= 0.05 * abs(max(means)):
        return rivals[:1]
    message = "{name} could be any of {rivals}, so none is used. Say which, or that they add up, {where}."
    names = listed(one.reference for one in rivals)
    notices.append(
        Notice("ambiguous_match", message, name=quoted(meter_label(match)), rivals=names, where=IN_METERS)
    )
    return []
