"""Each zone's setpoints, from its thermostat or its HVAC template."""

import numpy as np

from ..model import NO_COOLING_C, NO_HEATING_C, Model
from ..weeks import Weeks, constant
from .geometry import Layout
from .objects import Object, Objects
from .schedules import Schedules

Setpoints = tuple[Weeks | None, Weeks | None]
_CONTROL_TYPES = {"singleheating": 1, "singlecooling": 2, "singleheatingorcooling": 3, "dualsetpoint": 4}
_NEVER_COOLS = (
    "zonehvac:unitheater",
    "zonehvac:baseboard",
    "zonehvac:hightemperatureradiant",
    "zonehvac:lowtemperatureradiant:electric",
    "fan:",
    "waterheater:",
)


def read_thermostats(layout: Layout, schedules: Schedules, model: Model) -> None:
    objects = layout.objects
    stated = [(item, _thermostat(item, objects, schedules)) for item in objects.of("zonecontrol:thermostat")]
    for item in objects.of("zonecontrol:thermostat:stageddualsetpoint"):
        heating = schedules.of(item, "heating_temperature_setpoint_schedule_name", NO_HEATING_C)
        cooling = schedules.of(item, "cooling_temperature_setpoint_base_schedule_name", NO_COOLING_C)
        stated.append((item, (heating, cooling)))
    for item in objects.starting("hvactemplate:zone:"):
        for template in objects.mentioned(item, "hvactemplate:thermostat"):
            heating = schedules.of(
                template,
                "heating_setpoint_schedule_name",
                template.number("constant_heating_setpoint", NO_HEATING_C),
            )
            cooling = schedules.of(
                template,
                "cooling_setpoint_schedule_name",
                template.number("constant_cooling_setpoint", NO_COOLING_C),
            )
            stated.append((item, (heating, constant(NO_COOLING_C) if "baseboard" in item.type else cooling)))
    if stated:
        for space in model.spaces:
            space.conditioned = False
    for item, setpoints in stated:
        for room in layout.rooms_of(item):
            space = model.spaces[room.zone]
            space.conditioned, (space.heating_c, space.cooling_c) = True, setpoints
    for connections in objects.of("zonehvac:equipmentconnections"):
        kinds = equipment_types(connections, objects)
        if kinds and all(kind.startswith(_NEVER_COOLS) for kind in kinds):
            model.spaces[layout.rooms_of(connections)[0].zone].cooling_c = constant(NO_COOLING_C)


def equipment_types(connections: Object, objects: Objects) -> list[str]:
    listing = objects.named(connections["zone_conditioning_equipment_list_name"], "zonehvac:equipmentlist")
    return [value.lower() for value in listing.values if value.lower() in objects.by_type] if listing else []


def _thermostat(item: Object, objects: Objects, schedules: Schedules) -> Setpoints:
    """None stands for a setpoint whose schedule is in another file."""
    mode = schedules.of(item, "control_type_schedule_name", 4)
    setpoints: dict[str, Weeks | None] = {
        "heating": constant(NO_HEATING_C),
        "cooling": constant(NO_COOLING_C),
    }
    for number in range(1, 5):
        if not (kind := item.word(f"control_{number}_object_type")):
            continue
        control = objects.needed(item, item[f"control_{number}_name"], "setpoint", kind)
        how = kind.rpartition(":")[2]
        active = constant(1) == 1 if mode is None else mode == _CONTROL_TYPES.get(how)
        for service, before in setpoints.items():
            if before is not None and active.any() and (how == "dualsetpoint" or service in how):
                field = f"{service}_" * (how == "dualsetpoint") + "setpoint_temperature_schedule_name"
                values = schedules.of(control, field, NO_HEATING_C if service == "heating" else NO_COOLING_C)
                setpoints[service] = None if values is None else np.where(active, values, before)
    return setpoints["heating"], setpoints["cooling"]
