"""The outdoor air that each zone's system brings in: its design flow, while fan and damper allow."""

import numpy as np

from ..model import Model, Space
from ..weeks import Weeks, constant
from .equipment import IDEAL_LOADS, Equipment, units_of
from .fields import FIELDS, VENTILATION_LIMITS
from .geometry import Layout, Room
from .loads import design_flow_m3_per_s, weather_factor
from .objects import Object
from .schedules import Schedules

_COLDEST_KEPT_C = 10.0
"""Air that needs it warmer than this outdoors is there to cool, and is shut off in the heating season."""
_SPECIFICATION = "designspecification:outdoorair"
_METHODS = ("flow/person", "flow/area", "flow/zone", "airchanges/hour", "sum", "maximum")
_METHOD, *_RATES = FIELDS[_SPECIFICATION][1:6]
_USUAL_RATES = (0.00944, 0.0, 0.0, 0.0)


def read_ventilation(layout: Layout, schedules: Schedules, equipment: Equipment, model: Model) -> None:
    objects = layout.objects
    for sizing in objects.of("sizing:zone") + objects.starting("hvactemplate:zone:"):
        for room in layout.rooms_of(sizing):
            space, hours = model.spaces[room.zone], equipment.hours.get(room.zone)
            share = hours.fresh_air if hours else constant(bool(space.conditioned))
            space.ventilation_m3_per_s = _design_flow(sizing, room, layout, schedules) * share
    for connections in objects.of("zonehvac:equipmentconnections"):
        units, room = units_of(connections, objects), layout.rooms_of(connections)[0]
        for unit in (unit for unit in units if unit.type == IDEAL_LOADS):
            # Ideal loads bring in their own outdoor air, and none of what the zone is sized for.
            space = model.spaces[room.zone]
            flow = _design_flow(unit, room, layout, schedules) * equipment.hours[room.zone].fresh_air
            space.ventilation_m3_per_s = np.maximum(space.ventilation_m3_per_s * (len(units) > 1), flow)
    for item in objects.of("zoneventilation:designflowrate"):
        if (scheduled := schedules.of(item, "schedule_name")) is not None:
            for room in layout.rooms_of(item):
                space = model.spaces[room.zone]
                flow = design_flow_m3_per_s(item, room) * weather_factor(item, room, layout)
                allowed = _within_limits(item, space, schedules, model)
                space.ventilation_m3_per_s = space.ventilation_m3_per_s + flow * scheduled * allowed


def _within_limits(item: Object, space: Space, schedules: Schedules, model: Model) -> Weeks:
    """Whether its limits let it run while the zone is heated. A project's ventilation has only a schedule."""
    unlimited = dict(zip(VENTILATION_LIMITS, (-100, 100, -100, -100, 100), strict=True))
    stated = [
        schedules.of(item, f"{key}_schedule_name", item.number(key, none)) for key, none in unlimited.items()
    ]
    limits = [
        constant(none) if one is None else one for one, none in zip(stated, unlimited.values(), strict=True)
    ]
    least_indoor, most_indoor, _, least_outdoor, _ = limits
    held_c = np.maximum(15.0 if space.heating_c is None else space.heating_c, 0)
    allowed = (least_indoor <= held_c) & (held_c <= most_indoor) & (least_outdoor < _COLDEST_KEPT_C)
    is_limited = (
        any((abs(limit) < 60).any() for limit in limits) or item.number("maximum_wind_speed", 40) < 20
    )
    if not allowed.all():
        sentence = "The ventilation {names}, at times when its limits of temperature let it run only to cool."
        model.account.left_out("free_cooling", sentence, item.name)
    elif is_limited:
        sentence = (
            "The limits of temperature or wind on the ventilation {names}, which runs by its schedule alone."
        )
        model.account.left_out("ventilation_limits", sentence, item.name)
    return allowed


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
    # Sizing:Zone before 7.0, and older templates, hold the method and three rates in other places.
    fields = dict(user.fields)
    words = [] if user.word(_METHOD) in _METHODS else user.values[1:]
    if (at := next((at for at, word in enumerate(words) if word.lower() in _METHODS), None)) is not None:
        fields |= dict(zip([_METHOD, *_RATES[:3]], words[at:], strict=False))
    by_default = user.type.startswith("hvactemplate:") and "idealloads" not in user.type
    stated = fields.get(_METHOD, "").lower() in (*_METHODS, *[""] * by_default)
    return _specified(Object(user.kind, fields, []), room, schedules) if stated else flow


def _specified(item: Object, room: Room, schedules: Schedules) -> Weeks:
    sizes = room.people, room.floor_m2, 1.0, room.volume_m3 / 3600
    flows = [rate * size for rate, size in zip(map(item.number, _RATES, _USUAL_RATES), sizes, strict=True)]
    by_method = dict(zip(_METHODS, [*flows, sum(flows), max(flows)], strict=True))
    flow = by_method.get(item.word(_METHOD) or "flow/person", sum(flows))
    share = schedules.of(item, "outdoor_air_schedule_name")
    return constant(flow) if share is None else flow * share
