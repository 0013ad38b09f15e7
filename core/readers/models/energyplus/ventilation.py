"""The outdoor air that each zone's system brings in: its design flow, while fan and damper allow."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ..model import Model
from ..weeks import Weeks, constant
from .geometry import Layout, Room
from .loads import design_flow_m3_per_s, weather_factor
from .objects import Object, Objects
from .schedules import Schedules
from .thermostats import equipment_types

_UPSTREAM = ("airterminal:", "airloophvac:zonesplitter", "airloophvac:supplyplenum", "airloophvac:supplypath")
_WITHIN_A_LOOP = (
    "branchlist",
    "branch",
    "airloophvac:unitary",
    "airloophvac:outdoorairsystem",
    "airloophvac:controllerlist",
    "controller:outdoorair",
    "fan:constantvolume",
    "fan:variablevolume",
    "fan:onoff",
    "fan:systemmodel",
)
_VENTILATING_UNITS = tuple(
    f"zonehvac:{unit}"
    for unit in ("packagedterminal", "fourpipefancoil", "energyrecovery", "unitventilator", "outdoorairunit")
)
_SPECIFICATION = "designspecification:outdoorair"


def read_ventilation(layout: Layout, schedules: Schedules, model: Model) -> None:
    objects = layout.objects
    loops = _AirLoops(objects, schedules)
    connected = {layout.rooms_of(it)[0].zone: it for it in objects.of("zonehvac:equipmentconnections")}
    for sizing in objects.of("sizing:zone") or objects.starting("hvactemplate:zone:"):
        for room in layout.rooms_of(sizing):
            running = loops.share_for(connected[room.zone]) if room.zone in connected else constant(1)
            space = model.spaces[room.zone]
            space.ventilation_m3_per_s = _design_flow(sizing, room, layout, schedules) * running
    for item in objects.of("zoneventilation:designflowrate"):
        if (
            item.number("minimum_indoor_temperature", -100) > 15
            or item["minimum_indoor_temperature_schedule_name"]
        ):
            model.account.left_out(
                "free_cooling", "The ventilation {names}, which runs only to cool.", item.name
            )
        elif (share := schedules.of(item, "schedule_name")) is not None:
            for room in layout.rooms_of(item):
                flow = design_flow_m3_per_s(item, room) * weather_factor(item, room, layout)
                space = model.spaces[room.zone]
                space.ventilation_m3_per_s = space.ventilation_m3_per_s + flow * share


def _design_flow(sizing: Object, room: Room, layout: Layout, schedules: Schedules) -> Weeks:
    objects = layout.objects
    for listing in objects.mentioned(sizing, f"{_SPECIFICATION}:spacelist"):
        pairs = zip(objects.mentioned(listing, "space"), listing.rest[1::2], strict=False)
        parts = [
            (layout.rooms[space], objects.needed(listing, name, "outdoor air", _SPECIFICATION))
            for space, name in pairs
        ]
        return sum((_specified(item, part, schedules) for part, item in parts), constant(0))
    for item in objects.mentioned(sizing, _SPECIFICATION):
        return _specified(item, room, schedules)
    # Templates, and Sizing:Zone before 7.0, hold the method and three rates themselves.
    words = [value.lower() for value in sizing.rest] + [""] * 3
    at = next((at for at, word in enumerate(words) if word in _METHODS or word in ("sum", "maximum")), None)
    own = dict(zip(_OWN_FIELDS, () if at is None else words[at:], strict=False)) or {
        key.replace("flow_rate", "flow"): value for key, value in sizing.fields.items()
    }
    stated = "outdoor_air_method" in own
    return _specified(Object(sizing.kind, {"name": sizing.name} | own, []), room, schedules) * stated


_METHODS = ("flow/person", "flow/area", "flow/zone", "airchanges/hour")
_RATES = tuple(
    f"outdoor_air_flow_{per}" for per in ("per_person", "per_floor_area", "per_zone", "air_changes_per_hour")
)
_OWN_FIELDS = ("outdoor_air_method", *_RATES[:3])


def _specified(item: Object, room: Room, schedules: Schedules) -> Weeks:
    sizes = room.people, room.floor_m2, 1.0, room.volume_m3 / 3600
    flows = [item.number(*rate) * size for *rate, size in zip(_RATES, (0.00944, 0, 0, 0), sizes, strict=True)]
    method = item.word("outdoor_air_method") or "flow/person"
    flow = (
        flows[_METHODS.index(method)]
        if method in _METHODS
        else max(flows)
        if method == "maximum"
        else sum(flows)
    )
    share = schedules.of(item, "outdoor_air_schedule_name")
    return constant(flow) if share is None else flow * share


class _AirLoops:
    """Follows node names from a zone to its air loop, and object names from there to its fan and damper."""

    def __init__(self, objects: Objects, schedules: Schedules) -> None:
        self._objects, self._schedules = objects, schedules
        self._shares: dict[Object, Weeks] = {}
        self._touching: dict[str, list[Object]] = defaultdict(list)
        for item in objects.starting(*_UPSTREAM) + objects.of("airloophvac"):
            for name in self._nodes(item.values):
                self._touching[name].append(item)

    def share_for(self, connections: Object) -> Weeks:
        """Of the design flow, at each time."""
        names = self._nodes([connections["zone_air_inlet_node_or_nodelist_name"]])
        for step in (*_UPSTREAM, "airloophvac"):
            found = [it for name in names for it in self._touching.get(name, ()) if it.type.startswith(step)]
            loops = [item for item in found if item.type == "airloophvac"]
            names |= {name for item in found for name in self._nodes(item.values)}
        shares = [self._loop_share(loop) for loop in dict.fromkeys(loops)]
        units = any(
            kind.startswith(_VENTILATING_UNITS) for kind in equipment_types(connections, self._objects)
        )
        return np.max(shares, axis=0) if shares else constant(units)

    def _nodes(self, values: Iterable[str]) -> set[str]:
        """Node lists are opened. Numbers, types and schedules are shared by unrelated objects."""
        names = set()
        for value in map(str.lower, values):
            if listing := self._objects.named(value, "nodelist"):
                names.update(map(str.lower, listing.rest))
            elif value not in self._objects.by_type and not self._objects.named(value, "schedule:"):
                names.add(value)
        return {name for name in names if name.strip("0123456789.") not in _SHARED_WORDS}

    def _loop_share(self, loop: Object) -> Weeks:
        if loop not in self._shares:
            parts = [loop]
            for part in parts:
                parts += [it for it in self._objects.mentioned(part, *_WITHIN_A_LOOP) if it not in parts]
            share = constant(any(part.type == "controller:outdoorair" for part in parts))
            for part in parts:
                field = "availability" if part.type.startswith("fan:") else "minimum_outdoor_air"
                if (running := self._schedules.of(part, f"{field}_schedule_name")) is not None:
                    share = np.minimum(share, running)
            self._shares[loop] = share
        return self._shares[loop]


_SHARED_WORDS = ("", "autosize", "autocalculate")
