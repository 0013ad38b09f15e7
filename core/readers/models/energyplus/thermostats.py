"""Each zone's setpoints, from its thermostat or its HVAC template."""

import numpy as np

from ..model import NO_COOLING_C, NO_HEATING_C, Account, Model, Space
from ..weeks import Weeks, constant
from .equipment import IDEAL_LOADS, Equipment, Hours, units_of
from .geometry import Layout
from .objects import Object, Objects
from .schedules import Schedules

Setpoints = tuple[Weeks | None, Weeks | None]
_CONTROL_TYPES = {"singleheating": 1, "singlecooling": 2, "singleheatingorcooling": 3, "dualsetpoint": 4}


def read_thermostats(layout: Layout, schedules: Schedules, equipment: Equipment, model: Model) -> None:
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
            stated.append((item, (heating, cooling)))
    if stated:
        for space in model.spaces:
            space.conditioned = False
    for item, setpoints in stated:
        for room in layout.rooms_of(item):
            space = model.spaces[room.zone]
            space.conditioned, (space.heating_c, space.cooling_c) = True, setpoints
    for zone, hours in equipment.hours.items():
        _only_while_available(model.spaces[zone], hours, model.account)
    for connections in objects.of("zonehvac:equipmentconnections"):
        units = units_of(connections, objects)
        if [unit.type for unit in units] == [IDEAL_LOADS]:
            model.spaces[layout.rooms_of(connections)[0].zone].capacities_kw = _ideal_capacities_kw(units[0])


def _only_while_available(space: Space, hours: Hours, account: Account) -> None:
    for key, available, never in (
        ("heating_c", hours.heating, NO_HEATING_C),
        ("cooling_c", hours.cooling, NO_COOLING_C),
    ):
        if not available.any():
            setattr(space, key, constant(never))
        elif (setpoints := getattr(space, key)) is not None:
            setattr(space, key, np.where(available > 0, setpoints, never))
    if any(one.any() and not one.all() for one in (hours.heating, hours.cooling)):
        sentence = "The hours at which equipment is off, as setpoints that are never reached: in {names}."
        account.read("availability", sentence, space.name)


def _ideal_capacities_kw(unit: Object) -> dict[str, float]:
    stated = {}
    for service, field in (("heating", "sensible_heating"), ("cooling", "total_cooling")):
        if "capacity" in unit.word(f"{service}_limit"):
            stated[service] = unit.number(f"maximum_{field}_capacity", -1) / 1000
    return {service: min(kw, 1e5) for service, kw in stated.items() if kw >= 0}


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
