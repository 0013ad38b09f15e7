"""The outdoor air that each zone's system brings in: its design flow, while fan and damper allow."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ..model import Model
from ..weeks import Weeks, constant
from .fields import FANS, FIELDS
from .geometry import Layout, Room
from .loads import design_flow_m3_per_s, weather_factor
from .objects import Object, Objects
from .schedules import Schedules
from .thermostats import IDEAL_LOADS, equipment_of

_UPSTREAM = ("airterminal:", *(f"airloophvac:{it}" for it in ("zonesplitter", "supplyplenum", "supplypath")))
_WITHIN_A_LOOP = (
    "branch",
    *(f"airloophvac:{part}" for part in ("unitary", "outdoorairsystem", "controllerlist")),
    "controller:outdoorair",
    *FANS,
)
_VENTILATING_UNITS = tuple(
    f"zonehvac:{unit}"
    for unit in ("packagedterminal", "fourpipefancoil", "energyrecovery", "unitventilator", "outdoorairunit")
)
_SPECIFICATION = "designspecification:outdoorair"
_METHODS = ("flow/person", "flow/area", "flow/zone", "airchanges/hour", "sum", "maximum")
_METHOD, *_RATES = FIELDS[_SPECIFICATION][1:6]
_USUAL_RATES = (0.00944, 0.0, 0.0, 0.0)


def read_ventilation(layout: Layout, schedules: Schedules, model: Model) -> None:
    objects = layout.objects
    loops = _AirLoops(objects, schedules)
    connected = {layout.rooms_of(it)[0].zone: it for it in objects.of("zonehvac:equipmentconnections")}
    for sizing in objects.of("sizing:zone") + objects.starting("hvactemplate:zone:"):
        for room in layout.rooms_of(sizing):
            space = model.spaces[room.zone]
            served = constant(bool(space.conditioned))
            running = loops.share_for(connected[room.zone]) if room.zone in connected else served
            space.ventilation_m3_per_s = _design_flow(sizing, room, layout, schedules) * running
    for connections in connected.values():
        for unit in equipment_of(connections, objects):
            if unit.type == IDEAL_LOADS:
                room = layout.rooms_of(connections)[0]
                space = model.spaces[room.zone]
                flow = _design_flow(unit, room, layout, schedules)
                space.ventilation_m3_per_s = np.maximum(space.ventilation_m3_per_s, flow)
    for item in objects.of("zoneventilation:designflowrate"):
        warm_only = item.number("minimum_indoor_temperature", -100) > 15
        if warm_only or item["minimum_indoor_temperature_schedule_name"]:
            sentence = "The ventilation {names}, which runs only to cool."
            model.account.left_out("free_cooling", sentence, item.name)
        elif (share := schedules.of(item, "schedule_name")) is not None:
            for room in layout.rooms_of(item):
                space = model.spaces[room.zone]
                flow = share * design_flow_m3_per_s(item, room) * weather_factor(item, room, layout)
                space.ventilation_m3_per_s = space.ventilation_m3_per_s + flow


def _design_flow(user: Object, room: Room, layout: Layout, schedules: Schedules) -> Weeks:
    objects, flow = layout.objects, constant(0)
    for item in objects.mentioned(user, _SPECIFICATION)[:1]:
        if item.type == _SPECIFICATION:
            return _specified(item, room, schedules)
        for space, name in zip(item.rest[::2], item.rest[1::2], strict=False):
            part = layout.rooms[objects.needed(item, space, "space", "space")]
            own = objects.needed(item, name, "outdoor air", _SPECIFICATION)
            flow = flow + _specified(own, part, schedules)
        return flow
    # Templates, and Sizing:Zone before 7.0, hold the method and three rates themselves.
    fields = {key.replace("flow_rate", "flow"): value for key, value in user.fields.items()}
    for at, word in enumerate(user.rest):
        if word.lower() in _METHODS:
            fields |= dict(zip([_METHOD, *_RATES[:3]], user.rest[at:], strict=False))
            break
    stated = fields.get(_METHOD, "").lower() in _METHODS
    return _specified(Object(user.kind, fields, []), room, schedules) if stated else flow


def _specified(item: Object, room: Room, schedules: Schedules) -> Weeks:
    sizes = room.people, room.floor_m2, 1.0, room.volume_m3 / 3600
    flows = [rate * size for rate, size in zip(map(item.number, _RATES, _USUAL_RATES), sizes, strict=True)]
    by_method = dict(zip(_METHODS, [*flows, sum(flows), max(flows)], strict=True))
    flow = by_method.get(item.word(_METHOD) or "flow/person", sum(flows))
    share = schedules.of(item, "outdoor_air_schedule_name")
    return constant(flow) if share is None else flow * share


class _AirLoops:
    """Follows node names from a zone to its air loop, and object names from there to its fan and damper."""

    def __init__(self, objects: Objects, schedules: Schedules) -> None:
        self._objects, self._schedules = objects, schedules
        self._shares: dict[Object, Weeks] = {}
        parts = objects.starting(*_UPSTREAM) + objects.of("airloophvac")
        self._names = {item: self._nodes(item.values) for item in parts}
        self._touching: dict[str, list[Object]] = defaultdict(list)
        for item, names in self._names.items():
            for name in names:
                self._touching[name].append(item)

    def share_for(self, connections: Object) -> Weeks:
        """Of the design flow, at each time."""
        names = self._nodes([connections["zone_air_inlet_node_or_nodelist_name"]])
        for step in _UPSTREAM:
            found = {it for name in names for it in self._touching[name] if it.type.startswith(step)}
            names = names.union(*(self._names[item] for item in found))
        loops = {it for name in names for it in self._touching[name] if it.type == "airloophvac"}
        units = equipment_of(connections, self._objects)
        own = constant(any(unit.type.startswith(_VENTILATING_UNITS) for unit in units))
        return np.max([self._loop_share(loop) for loop in loops], axis=0) if loops else own

    def _nodes(self, values: Iterable[str]) -> set[str]:
        """Node lists are opened. Numbers, types and schedules are shared by unrelated objects."""
        names: set[str] = set()
        for value in map(str.lower, values):
            if listing := self._objects.named(value, "nodelist"):
                names.update(map(str.lower, listing.rest))
            elif value not in self._objects.by_type and not self._objects.named(value, "schedule:"):
                names.add(value)
        return {name for name in names if name.strip("0123456789.") not in ("", "autosize", "autocalculate")}

    def _loop_share(self, loop: Object) -> Weeks:
        if loop not in self._shares:
            parts = [loop]
            for part in parts:
                parts += [it for it in self._objects.mentioned(part, *_WITHIN_A_LOOP) if it not in parts]
            share = constant(any(part.type == "controller:outdoorair" for part in parts))
            for part in parts:
                field = "availability" if part.type in FANS else "minimum_outdoor_air"
                if (running := self._schedules.of(part, f"{field}_schedule_name")) is not None:
                    share = np.minimum(share, running)
            self._shares[loop] = share
        return self._shares[loop]
