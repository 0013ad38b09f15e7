"""Checks of the systems against the zones. Each raises `InputError`."""

from ..messages import InputError, Setting
from .schema import Project
from .suggest import did_you_mean
from .systems import System


def check_systems(project: Project) -> None:
    _check_names(project)
    _check_zones(project)
    for system in project.air_handlers:
        _check_one_coil(project, system)


def _check_names(project: Project) -> None:
    """A log's headings and a result's rows name zones and systems alike."""
    taken = {name.casefold() for name in project.zone_names}
    for system in project.systems:
        if system.name.casefold() in taken:
            sentence = 'A zone or another system is already named "{name}". Rename the system.'
            raise InputError(sentence, id="duplicate_system_name", name=system.name)
        taken.add(system.name.casefold())


def _check_zones(project: Project) -> None:
    names, served_by = set(project.zone_names), dict[str, System]()
    for system in project.systems:
        for zone in system.zones:
            if zone not in names:
                raise InputError(
                    'The system "{system}" serves "{zone}", but there is no such zone.{hint} '
                    "Correct the name, or take it off the system.",
                    id="unknown_zone",
                    system=system.name,
                    zone=zone,
                    hint=did_you_mean(zone, names),
                )
            if other := served_by.get(zone):
                sentence = 'The zone "{zone}" is in two systems, "{first}" and "{second}". Keep it in one.'
                if other is system:
                    sentence = 'The zone "{zone}" stands twice in the system "{first}". Remove one.'
                raise InputError(
                    sentence, id="zone_in_two_systems", zone=zone, first=other.name, second=system.name
                )
            served_by[zone] = system


def _check_one_coil(project: Project, system: System) -> None:
    zones = [zone for zone in project.zones if zone.name in system.zones]
    if len({zone.cooling_fuel or project.equipment.cooling_fuel for zone in zones}) > 1:
        raise InputError(
            'The zones of "{system}" share one cooling coil, but differ in {key}. Give them the same one.',
            id="mixed_cooling_fuels",
            system=system.name,
            key=Setting("cooling_fuel", "their cooling fuel"),
        )
