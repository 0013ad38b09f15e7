"""When each zone's equipment may heat, cool and ventilate, from its air loops, its units or its template."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ..model import Account
from ..weeks import Weeks, constant
from .fields import FANS, FIELDS
from .geometry import Layout
from .objects import Object, Objects
from .schedules import Schedules

IDEAL_LOADS = "zonehvac:idealloadsairsystem"
_UPSTREAM = ("airterminal:", *(f"airloophvac:{it}" for it in ("zonesplitter", "supplyplenum", "supplypath")))
_EXCHANGER = "heatexchanger:airtoair"
_WITHIN_A_LOOP = (
    "branch",
    *(f"airloophvac:{part}" for part in ("unitary", "outdoorairsystem", "controllerlist")),
    "controller:outdoorair",
    "availabilitymanager",
    _EXCHANGER,
    *FANS,
)
_TERMINALS = ("airterminal:", "zonehvac:airdistributionunit")
_VENTILATING_UNITS = tuple(
    f"zonehvac:{unit}"
    for unit in ("packagedterminal", "fourpipefancoil", "energyrecovery", "unitventilator", "outdoorairunit")
)
_NEVER_HEATS = ("fan:", "waterheater:", "zonehvac:dehumidifier", "zonehvac:energyrecovery")
_NEVER_COOLS = (
    *_NEVER_HEATS,
    "zonehvac:unitheater",
    "zonehvac:baseboard",
    "zonehvac:hightemperatureradiant",
    "zonehvac:lowtemperatureradiant:electric",
)


@dataclass(frozen=True)
class Hours:
    """Each is 1 while that service may run."""

    heating: Weeks = field(default_factory=lambda: constant(1))
    cooling: Weeks = field(default_factory=lambda: constant(1))
    fresh_air: Weeks = field(default_factory=lambda: constant(0))
    """The share of the design flow that comes in, less the share whose heat is recovered."""

    @staticmethod
    def of_any(parts: list["Hours"]) -> "Hours":
        services = ("heating", "cooling", "fresh_air")
        return Hours(*(np.max([getattr(part, name) for part in parts], axis=0) for name in services))


def units_of(connections: Object, objects: Objects) -> list[Object]:
    """An equipment list gives each unit's type and then its name."""
    name = connections["zone_conditioning_equipment_list_name"]
    listing = objects.named(name, "zonehvac:equipmentlist")
    pairs = pairwise(listing.rest if listing else ())
    return [unit for kind, name in pairs if (unit := objects.named(name, kind.lower()))]


class Equipment:
    """`hours` is by zone, for those whose equipment the model describes."""

    def __init__(self, layout: Layout, schedules: Schedules, account: Account) -> None:
        self._objects, self._schedules, self._account = layout.objects, schedules, account
        self._loops: dict[Object, Hours] = {}
        parts = self._objects.starting(*_UPSTREAM) + self._objects.of("airloophvac")
        self._names = {item: self._nodes(item.values) for item in parts}
        self._touching: dict[str, list[Object]] = defaultdict(list)
        for item, names in self._names.items():
            for name in names:
                self._touching[name].append(item)
        self.hours: dict[int, Hours] = {}
        for template in self._objects.starting("hvactemplate:zone:"):
            self.hours[layout.rooms_of(template)[0].zone] = self._template(template)
        for connections in self._objects.of("zonehvac:equipmentconnections"):
            self.hours[layout.rooms_of(connections)[0].zone] = self._connected(connections)

    def _available(self, item: Object, field: str) -> Weeks:
        """Always, where the field names no schedule: older versions hold other fields in its place."""
        if not self._objects.named(item[field], "schedule:", "externalinterface:"):
            return constant(1)
        share = self._schedules.of(item, field)
        return constant(1) if share is None else share.clip(0, 1)

    def _unrecovered(self, item: Object) -> float:
        if item.type.startswith(_EXCHANGER):
            effectiveness = item.number("sensible_effectiveness_at_100_heating_air_flow", 0)
            if not effectiveness:
                self._account.left_out("heat_recovery", "The heat that {names} recovers.", item.name)
        elif item.word("heat_recovery_type") in ("sensible", "enthalpy"):
            effectiveness = item.number("sensible_heat_recovery_effectiveness", 0.7)
        else:
            return 1.0
        if effectiveness:
            sentence = (
                "Outdoor air is cut by the share of its heat that is recovered, which gives the same load: "
                "{names}. Bypass and frost control are left out."
            )
            self._account.assumed("heat_recovered", sentence, item.name)
        return 1 - min(max(effectiveness, 0), 1)

    def _say_if_fan_cycles(self, unit: Object, modes: list[Weeks], fresh_air: Weeks) -> None:
        """A unit's fan runs only with the load where its mode is 0, or is not stated."""
        if (fresh_air * (np.min(modes, axis=0) == 0 if modes else 1)).any():
            sentence = (
                "The fans of {names} cycle with the load, and bring in outdoor air only while they run. "
                "All of it counts here, so lower those zones' ventilation."
            )
            self._account.assumed("cycling_fans", sentence, unit.name)

    def _fan_modes(self, unit: Object) -> list[Weeks]:
        """Versions move the field about, so these are all its schedules after the first field."""
        later = [field for field in unit.fields if "fan_operating_mode" in field]
        names = [unit[field] for field in later] + unit.rest[1:]
        return [self._named(unit, name) for name in names if self._objects.named(name, "schedule:")]

    def _named(self, user: Object, schedule: str) -> Weeks:
        return self._available(Object(user.kind, {"name": user.name, "on": schedule}, []), "on")

    def _template(self, zone: Object) -> Hours:
        systems = self._objects.mentioned(zone, "hvactemplate:system:")
        dedicated = [one for one in systems if one.type.endswith("dedicatedoutdoorair")]
        own = [zone, *(one for one in systems if one not in dedicated)]
        running = np.min([self._available(one, "system_availability_schedule_name") for one in own], axis=0)
        cycles = any(one.word("night_cycle_control").startswith("cycle") for one in own)
        held = constant(1) if cycles else running
        heating = held * self._available(zone, "heating_availability_schedule_name")
        if zone.word("baseboard_heating_type") in ("hotwater", "electric") or "baseboard" in zone.type:
            baseboard = self._available(zone, "baseboard_heating_availability_schedule_name")
            heating = baseboard if "baseboard" in zone.type else np.maximum(heating, baseboard)
        cooling = held * self._available(zone, "cooling_availability_schedule_name")
        fresh_air = constant("baseboard" not in zone.type or bool(dedicated))
        for one in dedicated or own:
            for schedule in ("system_availability", "minimum_outdoor_air"):
                fresh_air = fresh_air * self._available(one, f"{schedule}_schedule_name")
            fresh_air = fresh_air * self._unrecovered(one)
        for one in () if dedicated else own:
            if (mode := "supply_fan_operating_mode_schedule_name") in FIELDS.get(one.type, ()):
                self._say_if_fan_cycles(one, [self._available(one, mode)] if one[mode] else [], fresh_air)
        return Hours(heating, cooling * ("baseboard" not in zone.type), fresh_air)

    def _connected(self, connections: Object) -> Hours:
        names = self._nodes([connections["zone_air_inlet_node_or_nodelist_name"]])
        for step in _UPSTREAM:
            found = {it for name in names for it in self._touching[name] if it.type.startswith(step)}
            names = names.union(*(self._names[item] for item in found))
        loops = {it for name in names for it in self._touching[name] if it.type == "airloophvac"}
        units = units_of(connections, self._objects)
        parts = [self._loop(loop) for loop in sorted(loops, key=lambda loop: loop.name)]
        parts += [self._unit(unit) for unit in units if not (loops and unit.type.startswith(_TERMINALS))]
        return Hours.of_any(parts or [Hours()])

    def _unit(self, unit: Object) -> Hours:
        # In an IDF it follows the name, or the name of a design object.
        early = [
            unit["availability_schedule_name"],
            unit["terminal_unit_availability_schedule"],
            *unit.rest[:2],
        ]
        schedule = next((name for name in early if self._objects.named(name, "schedule:")), "")
        running = self._named(unit, schedule)
        held = constant(1) if self._objects.mentioned(unit, "availabilitymanager") else running
        heating, cooling = (
            held
            * self._available(unit, f"{service}_availability_schedule_name")
            * (not unit.type.startswith(never))
            for service, never in (("heating", _NEVER_HEATS), ("cooling", _NEVER_COOLS))
        )
        if not unit.type.startswith((*_VENTILATING_UNITS, IDEAL_LOADS)):
            return Hours(heating, cooling)
        if unit.type.startswith("zonehvac:packagedterminal"):
            self._say_if_fan_cycles(unit, self._fan_modes(unit), running)
        recovering = [unit, *self._objects.mentioned(unit, _EXCHANGER)]
        return Hours(heating, cooling, running * np.prod([self._unrecovered(one) for one in recovering]))

    def _loop(self, loop: Object) -> Hours:
        if loop in self._loops:
            return self._loops[loop]
        parts = [loop]
        for part in parts:
            parts += [it for it in self._objects.mentioned(part, *_WITHIN_A_LOOP) if it not in parts]
        running, damper, cycles = constant(1), constant(0), False
        for part in parts:
            if part.type in FANS:
                running = np.minimum(running, self._available(part, "availability_schedule_name"))
            elif part.type == "availabilitymanager:scheduled":
                running = np.minimum(running, self._available(part, "schedule_name"))
            elif part.type.startswith("availabilitymanager:"):
                cycles |= not part.type.endswith("off") and part.word("control_type") != "stayoff"
            elif part.type == "controller:outdoorair":
                damper = self._available(part, "minimum_outdoor_air_schedule_name")
        unrecovered = np.prod([self._unrecovered(part) for part in parts if part.type.startswith(_EXCHANGER)])
        held = constant(1) if cycles else running
        self._loops[loop] = Hours(held, held, np.minimum(running, damper) * unrecovered)
        for part in parts:
            if part.type.startswith("airloophvac:unitary"):
                self._say_if_fan_cycles(part, self._fan_modes(part), self._loops[loop].fresh_air)
        return self._loops[loop]

    def _nodes(self, values: Iterable[str]) -> set[str]:
        """Node lists are opened. Numbers, types and schedules are shared by unrelated objects."""
        names: set[str] = set()
        for value in map(str.lower, values):
            if listing := self._objects.named(value, "nodelist"):
                names.update(map(str.lower, listing.rest))
            elif value not in self._objects.by_type and not self._objects.named(value, "schedule:"):
                names.add(value)
        return {name for name in names if name.strip("0123456789.") not in ("", "autosize", "autocalculate")}
