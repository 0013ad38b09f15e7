"""The heat of people, lights and equipment, and the air that leaks in."""

import math

from ....messages import Quantity
from ..model import SENSIBLE_SHARE, Model
from ..weeks import Weeks
from .fields import EQUIPMENT
from .geometry import Layout, Room
from .objects import Object
from .schedules import Schedules

WIND_M_PER_S = 4.0
DIFFERENCE_K = 10.0
"""The weather at which infiltration is taken: the wind at a weather station, and indoors less outdoors."""
_TERRAINS = {"country": (0.14, 270), "suburbs": (0.22, 370), "city": (0.33, 460), "ocean": (0.10, 210)}
"""The exponent and the depth in metres of the wind's profile, as in EnergyPlus."""


def read_gains(layout: Layout, schedules: Schedules, model: Model) -> None:
    def add(room: Room, watts: Weeks, radiant_share: float) -> None:
        space = model.spaces[room.zone]
        space.gains_w = space.gains_w + watts
        space.radiant_w = (space.radiant_w or 0.0) + float(watts.mean()) * radiant_share

    zones = [layout.rooms[zone] for zone in layout.objects.of("zone")]
    for item in layout.objects.of("people"):
        present = schedules.of(item, "number_of_people_schedule_name")
        activity = schedules.of(item, "activity_level_schedule_name", 120)
        for room in layout.rooms_of(item):
            count = _people(item, room)
            room.people += count * (room is not zones[room.zone])
            model.spaces[room.zone].people = zones[room.zone].people = zones[room.zone].people + count
            if present is not None and activity is not None:
                sensible = item.number("sensible_heat_fraction", SENSIBLE_SHARE)
                add(room, count * sensible * present * activity, item.number("fraction_radiant", 0.3))
    for item in layout.objects.of("lights", *EQUIPMENT, "otherequipment"):
        kept = 1 - sum(
            item.number(key, 0) for key in ("fraction_latent", "fraction_lost", "return_air_fraction")
        )
        radiant = item.number("fraction_radiant", 0) + item.number("fraction_visible", 0)
        if kept > 0 and (running := schedules.of(item, "schedule_name")) is not None:
            for room in layout.rooms_of(item):
                add(room, _watts(item, room) * kept * running, radiant / kept)


def _people(item: Object, room: Room) -> float:
    match item.word("number_of_people_calculation_method"):
        case "people/area":
            return item.number("people_per_floor_area", 0) * room.floor_m2
        case "area/person":
            return room.floor_m2 / (item.number("floor_area_per_person", 0) or math.inf)
    return item.number("number_of_people", 0)


def _watts(item: Object, room: Room) -> float:
    method = item.word("design_level_calculation_method")
    if method.endswith("/area"):
        return item.number("power_per_floor_area", 0) * room.floor_m2
    if method.endswith("/person"):
        return item.number("power_per_person", 0) * room.people
    return item.number("design_level", 0)


def design_flow_m3_per_s(item: Object, room: Room) -> float:
    field, size = {
        "flow/area": ("flow_rate_per_floor_area", room.floor_m2),
        "flow/exteriorarea": ("flow_rate_per_exterior_surface_area", room.outer_m2),
        "flow/exteriorwallarea": ("flow_rate_per_exterior_surface_area", room.outer_wall_m2),
        "flow/person": ("flow_rate_per_person", room.people),
        "airchanges/hour": ("air_changes_per_hour", room.volume_m3 / 3600),
    }.get(item.word("design_flow_rate_calculation_method"), ("design_flow_rate", 1.0))
    return item.number(field, 0) * size


def weather_factor(item: Object, room: Room, layout: Layout) -> float:
    """What the design flow is multiplied by."""
    terrain = layout.objects.only("building").word("terrain").replace("urban", "suburbs")
    exponent, depth = _TERRAINS.get(terrain, _TERRAINS["suburbs"])
    wind = WIND_M_PER_S * (270 / 10) ** 0.14 * (max(room.middle_m, 0) / depth) ** exponent
    terms = {"temperature": DIFFERENCE_K, "velocity": wind, "velocity_squared": wind**2}
    varying = sum(item.number(f"{term}_term_coefficient", 0) * value for term, value in terms.items())
    return item.number("constant_term_coefficient", 1) + varying


def read_infiltration(layout: Layout, schedules: Schedules, model: Model) -> None:
    for item in layout.objects.starting("zoneinfiltration:"):
        if (share := schedules.of(item, "schedule_name")) is None:
            continue
        monthly = share.mean(axis=(1, 2))
        for room in layout.rooms_of(item):
            model.spaces[room.zone].infiltration_m3_per_s += _leak(item, room, layout) * monthly
        if share.min() < share.max() or item.number("constant_term_coefficient", 0) != 1:
            model.account.assumed(
                "infiltration_mean",
                "Infiltration is each month's mean, in a wind of {wind:g} m/s and {apart} from outdoors.",
                wind=WIND_M_PER_S,
                apart=Quantity(DIFFERENCE_K, "temperature_difference"),
            )


def _leak(item: Object, room: Room, layout: Layout) -> float:
    stack, wind = (abs(item.number(f"{cause}_coefficient", 0)) for cause in ("stack", "wind"))
    if item.type.endswith("effectiveleakagearea"):
        speed = math.sqrt(stack * DIFFERENCE_K + wind * WIND_M_PER_S**2)
        return item.number("effective_air_leakage_area", 0) / 1000 * speed
    if item.type.endswith("flowcoefficient"):
        power = min(item.positive("pressure_exponent", 0.67), 1)
        sheltered = abs(item.number("shelter_factor", 1)) * WIND_M_PER_S
        drive = math.hypot(stack * DIFFERENCE_K**power, wind * sheltered ** (2 * power))
        return item.number("flow_coefficient", 0) * drive
    return design_flow_m3_per_s(item, room) * weather_factor(item, room, layout)
