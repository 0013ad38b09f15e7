"""The fields of the EnergyPlus objects that are read, in today's order and under their epJSON names.

An underscore stands for a field that is passed over.
"""

import re

_PLACE = "azimuth_angle tilt_angle starting_x_coordinate starting_y_coordinate starting_z_coordinate length"
_SIMPLE = "name construction_name zone_name space_name"
_BEYOND = "outside_boundary_condition_object"
_DETAILED = (
    f"construction_name zone_name space_name outside_boundary_condition {_BEYOND} sun_exposure "
    "wind_exposure view_factor_to_ground number_of_vertices"
)
_INSET = "multiplier starting_x_coordinate starting_z_coordinate length height"
_IN_WALL = "name construction_name building_surface_name"
_LEVEL = (
    "zone_name schedule_name design_level_calculation_method design_level power_per_floor_area "
    "power_per_person fraction_latent fraction_radiant fraction_lost"
)
_FLOW = (
    "name zone_name schedule_name design_flow_rate_calculation_method design_flow_rate "
    "flow_rate_per_floor_area"
)
_TERMS = (
    "constant_term_coefficient temperature_term_coefficient velocity_term_coefficient "
    "velocity_squared_term_coefficient"
)
_SCHEDULE = "name schedule_type_limits_name"
_MONTHS = "january february march april may june july august september october november december"
_DAYS = "sunday monday tuesday wednesday thursday friday saturday"

SIMPLE_WALLS = ("wall:exterior", "wall:adiabatic", "wall:underground")
SIMPLE_FLATS = ("roof", "ceiling:adiabatic", "floor:groundcontact", "floor:adiabatic")
DETAILED = ("buildingsurface:detailed", "wall:detailed", "roofceiling:detailed", "floor:detailed")
SIMPLE = (*SIMPLE_WALLS, "wall:interzone", *SIMPLE_FLATS, "ceiling:interzone", "floor:interzone")
INSETS = ("window", "glazeddoor", "door", "window:interzone", "glazeddoor:interzone", "door:interzone")
EQUIPMENT = ("electricequipment", "gasequipment", "hotwaterequipment", "steamequipment")
FANS = ("fan:constantvolume", "fan:variablevolume", "fan:onoff", "fan:systemmodel")

MIXING_LIMITS = tuple(
    f"{end}_{where}_temperature_schedule_name"
    for where in ("receiving", "source", "outdoor")
    for end in ("minimum", "maximum")
)
VENTILATION_LIMITS = (
    "minimum_indoor_temperature",
    "maximum_indoor_temperature",
    "delta_temperature",
    "minimum_outdoor_temperature",
    "maximum_outdoor_temperature",
)
_RUNS = "system_availability_schedule_name"
_DAMPER = "minimum_outdoor_air_schedule_name"
_FAN_MODE = "supply_fan_operating_mode_schedule_name"
_CYCLES = "night_cycle_control"
_RECOVERY = "heat_recovery_type sensible_heat_recovery_effectiveness"
_SERVICES = "heating_availability_schedule_name cooling_availability_schedule_name"
_BASEBOARD = "baseboard_heating_type baseboard_heating_availability_schedule_name"
_DEMAND = "demand_controlled_ventilation_type outdoor_air_economizer_type"
_AIR = (
    "outdoor_air_method outdoor_air_flow_per_person outdoor_air_flow_per_floor_area outdoor_air_flow_per_zone"
)


def _placed(first: str, later: dict[int, str]) -> str:
    """The fields of a long object, from the place at which each run of them starts."""
    names = [first]
    for place, run in later.items():
        names += ["_"] * (place - len(names)) + run.split()
    return " ".join(names)


_ZONE_TEMPLATES = {
    "idealloadsairsystem": {2: _RUNS, 13: _SERVICES, 20: _AIR, 25: f"{_DEMAND} {_RECOVERY}"},
    "baseboardheat": {3: _BASEBOARD, 7: _AIR},
    "fancoil": {5: _AIR, 9: _RUNS, 31: _BASEBOARD},
    "ptac": {7: _AIR, 11: _RUNS, 12: _FAN_MODE, 36: _BASEBOARD},
    "pthp": {7: _AIR, 11: _RUNS, 12: _FAN_MODE, 46: _BASEBOARD},
    "watertoairheatpump": {7: _AIR, 11: _RUNS, 12: _FAN_MODE, 40: _BASEBOARD},
    "vrf": {13: _AIR, 19: _RUNS, 20: _FAN_MODE, 41: _BASEBOARD},
    "unitary": {6: _AIR, 12: _BASEBOARD},
    "vav": {10: _AIR, 23: _BASEBOARD},
    "vav:fanpowered": {10: _AIR, 21: _BASEBOARD},
    "vav:heatandcool": {7: _AIR, 18: _BASEBOARD},
    "constantvolume": {6: _AIR, 17: _BASEBOARD},
    "dualduct": {7: _AIR, 17: _BASEBOARD},
}
_SYSTEM_TEMPLATES: dict[str, dict[int, str]] = {
    "vrf": {},
    "unitary": {4: _FAN_MODE, 23: _DAMPER, 33: _CYCLES, 35: _RECOVERY},
    "unitaryheatpump:airtoair": {6: _FAN_MODE, 36: _DAMPER, 45: _CYCLES, 47: _RECOVERY},
    "unitarysystem": {7: _FAN_MODE, 41: _DAMPER, 50: _RECOVERY},
    "vav": {27: _DAMPER, 38: _CYCLES, 40: _RECOVERY},
    "packagedvav": {26: _DAMPER, 36: _CYCLES, 38: _RECOVERY},
    "constantvolume": {39: _DAMPER, 47: _CYCLES, 49: _RECOVERY},
    "dualduct": {56: _DAMPER, 66: _CYCLES, 68: _RECOVERY},
    "dedicatedoutdoorair": {32: _RECOVERY},
}

_FIELDS = {
    **{f"hvactemplate:zone:{kind}": _placed("zone_name", at) for kind, at in _ZONE_TEMPLATES.items()},
    **{
        f"hvactemplate:system:{kind}": _placed("name", {1: _RUNS} | at)
        for kind, at in _SYSTEM_TEMPLATES.items()
    },
    "availabilitymanager:scheduled": "name schedule_name",
    "availabilitymanager:nightcycle": "name _ _ control_type",
    "heatexchanger:airtoair:sensibleandlatent": "name _ _ sensible_effectiveness_at_100_heating_air_flow",
    "foundation:kiva": "name _ interior_horizontal_insulation_material_name _ _ "
    "interior_vertical_insulation_material_name _ exterior_horizontal_insulation_material_name _ _ "
    "exterior_vertical_insulation_material_name",
    "version": "version_identifier",
    "building": "name north_axis terrain",
    "site:location": "name latitude longitude time_zone elevation",
    "globalgeometryrules": "starting_vertex_position vertex_entry_direction coordinate_system "
    "daylighting_reference_point_coordinate_system rectangular_surface_coordinate_system",
    "zone": "name direction_of_relative_north x_origin y_origin z_origin type multiplier ceiling_height "
    "volume floor_area _ _ part_of_total_floor_area",
    "space": "name zone_name ceiling_height volume floor_area",
    "zonegroup": "name zone_list_name zone_list_multiplier",
    "buildingsurface:detailed": f"name surface_type {_DETAILED}",
    **dict.fromkeys(DETAILED[1:], f"name {_DETAILED}"),
    **dict.fromkeys(SIMPLE_WALLS, f"{_SIMPLE} {_PLACE} height"),
    **dict.fromkeys(SIMPLE_FLATS, f"{_SIMPLE} {_PLACE} width"),
    "wall:interzone": f"{_SIMPLE} {_BEYOND} {_PLACE} height",
    **dict.fromkeys(SIMPLE[-2:], f"{_SIMPLE} {_BEYOND} {_PLACE} width"),
    "fenestrationsurface:detailed": f"name surface_type construction_name building_surface_name {_BEYOND} "
    "view_factor_to_ground frame_and_divider_name multiplier number_of_vertices "
    + " ".join(f"vertex_{number}_{axis}_coordinate" for number in range(1, 5) for axis in "xyz"),
    **dict.fromkeys(INSETS[:2], f"{_IN_WALL} frame_and_divider_name {_INSET}"),
    "door": f"{_IN_WALL} {_INSET}",
    **dict.fromkeys(INSETS[3:], f"{_IN_WALL} {_BEYOND} {_INSET}"),
    "internalmass": f"{_SIMPLE} surface_area",
    "material": "name roughness thickness conductivity density specific_heat thermal_absorptance "
    "solar_absorptance",
    "material:nomass": "name roughness thermal_resistance thermal_absorptance solar_absorptance",
    "material:airgap": "name thermal_resistance",
    "material:roofvegetation": "name height_of_plants leaf_area_index leaf_reflectivity leaf_emissivity "
    "minimum_stomatal_resistance soil_layer_name roughness thickness conductivity density specific_heat "
    "thermal_absorptance solar_absorptance",
    "windowmaterial:simpleglazingsystem": "name u_factor solar_heat_gain_coefficient",
    "windowmaterial:glazing": "name optical_data_type window_glass_spectral_data_set_name thickness "
    "solar_transmittance front_side_solar_reflectance back_side_solar_reflectance visible_transmittance "
    "front_side_visible_reflectance back_side_visible_reflectance infrared_transmittance "
    "front_side_infrared_hemispherical_emissivity back_side_infrared_hemispherical_emissivity conductivity",
    "windowmaterial:gas": "name gas_type thickness",
    "windowmaterial:gasmixture": "name thickness _ "
    + " ".join(f"gas_{n}_type gas_{n}_fraction" for n in range(1, 5)),
    "construction": "name outside_layer " + " ".join(f"layer_{number}" for number in range(2, 11)),
    "construction:cfactorundergroundwall": "name c_factor height",
    "construction:ffactorgroundfloor": "name f_factor area perimeterexposed",
    "people": "name zone_name number_of_people_schedule_name number_of_people_calculation_method "
    "number_of_people people_per_floor_area floor_area_per_person fraction_radiant sensible_heat_fraction "
    "activity_level_schedule_name",
    "lights": "name zone_name schedule_name design_level_calculation_method design_level "
    "power_per_floor_area power_per_person return_air_fraction fraction_radiant fraction_visible",
    **dict.fromkeys(EQUIPMENT, f"name {_LEVEL}"),
    "otherequipment": f"name fuel_type {_LEVEL}",
    "zoneinfiltration:designflowrate": f"{_FLOW} flow_rate_per_exterior_surface_area "
    f"air_changes_per_hour {_TERMS}",
    "zoneinfiltration:effectiveleakagearea": "name zone_name schedule_name effective_air_leakage_area "
    "stack_coefficient wind_coefficient",
    "zoneinfiltration:flowcoefficient": "name zone_name schedule_name flow_coefficient stack_coefficient "
    "pressure_exponent wind_coefficient shelter_factor",
    "zoneventilation:designflowrate": f"{_FLOW} flow_rate_per_person air_changes_per_hour ventilation_type "
    f"fan_pressure_rise fan_total_efficiency {_TERMS} "
    + " ".join(f"{limit} {limit}_schedule_name" for limit in VENTILATION_LIMITS)
    + " maximum_wind_speed",
    **dict.fromkeys(
        ("zonecrossmixing", "zonemixing"),
        f"{_FLOW} flow_rate_per_person air_changes_per_hour source_zone_name delta_temperature "
        f"delta_temperature_schedule_name {' '.join(MIXING_LIMITS)}",
    ),
    "designspecification:outdoorair": "name outdoor_air_method outdoor_air_flow_per_person "
    "outdoor_air_flow_per_floor_area outdoor_air_flow_per_zone outdoor_air_flow_air_changes_per_hour "
    "outdoor_air_schedule_name",
    "sizing:zone": "zone_name",
    "zonehvac:equipmentconnections": "zone_name zone_conditioning_equipment_list_name "
    "zone_air_inlet_node_or_nodelist_name",
    "controller:outdoorair": _placed("name", {7: "economizer_control_type", 16: _DAMPER}),
    **dict.fromkeys(FANS, "name availability_schedule_name"),
    "zonehvac:idealloadsairsystem": "name availability_schedule_name _ _ _ _ _ _ _ heating_limit _ "
    f"maximum_sensible_heating_capacity cooling_limit _ maximum_total_cooling_capacity {_SERVICES} _ _ _ _ _ "
    f"{_DEMAND} {_RECOVERY}",
    "zonecontrol:thermostat": "name zone_name control_type_schedule_name "
    + " ".join(f"control_{number}_object_type control_{number}_name" for number in range(1, 5))
    + " temperature_difference_between_cutout_and_setpoint",
    "zonecontrol:thermostat:stageddualsetpoint": "name zone_name _ "
    "heating_temperature_setpoint_schedule_name _ _ _ _ _ _ cooling_temperature_setpoint_base_schedule_name",
    "thermostatsetpoint:dualsetpoint": "name heating_setpoint_temperature_schedule_name "
    "cooling_setpoint_temperature_schedule_name",
    **dict.fromkeys(
        (f"thermostatsetpoint:single{mode}" for mode in ("heating", "cooling", "heatingorcooling")),
        "name setpoint_temperature_schedule_name",
    ),
    "hvactemplate:thermostat": "name heating_setpoint_schedule_name constant_heating_setpoint "
    "cooling_setpoint_schedule_name constant_cooling_setpoint",
    **dict.fromkeys(("schedule:compact", "schedule:year"), _SCHEDULE),
    "schedule:constant": f"{_SCHEDULE} hourly_value",
    "schedule:week:daily": "name " + " ".join(f"{day}_schedule_day_name" for day in _DAYS.split()),
    "schedule:day:hourly": f"{_SCHEDULE} " + " ".join(f"hour_{hour}" for hour in range(1, 25)),
    "schedule:day:interval": f"{_SCHEDULE} interpolate_to_timestep",
    "schedule:day:list": f"{_SCHEDULE} interpolate_to_timestep minutes_per_item",
    **dict.fromkeys(
        ("site:groundtemperature:buildingsurface", "site:groundtemperature:fcfactormethod"),
        " ".join(f"{month}_ground_temperature" for month in _MONTHS.split()),
    ),
    "zonecapacitancemultiplier:researchspecial": "name zone_name temperature_capacity_multiplier",
    "surfaceproperty:othersidecoefficients": "name combined_convective_radiative_film_coefficient "
    "constant_temperature _ external_dry_bulb_temperature_coefficient ground_temperature_coefficient _ "
    "zone_air_temperature_coefficient constant_temperature_schedule_name",
}
FIELDS = {
    kind: [f"_{at}" if name == "_" else name for at, name in enumerate(names.split())]
    for kind, names in _FIELDS.items()
}

REPEATED = {
    **dict.fromkeys(DETAILED, ("vertex_x_coordinate", "vertex_y_coordinate", "vertex_z_coordinate")),
    "schedule:year": ("schedule_week_name", "start_month", "start_day", "end_month", "end_day"),
    "schedule:week:compact": ("daytype_list", "schedule_day_name"),
    "zonehvac:equipmentlist": ("zone_equipment_object_type", "zone_equipment_name"),
    "designspecification:outdoorair:spacelist": (
        "space_name",
        "space_design_specification_outdoor_air_object_name",
    ),
    "schedule:day:interval": ("time", "value_until_time"),
}
"""The order within each group of repeated fields, which epJSON does not keep."""

_SPELLINGS = [
    (r"zone_or_\w+_name$", "zone_name"),
    (r"^space_or_\w+_name$", "space_name"),
    (r"zone_floor_area", "floor_area"),
    (r"^watts_per", "power_per"),
    (r"^flow_per", "flow_rate_per"),
    (r"^lighting_level$", "design_level"),
    (r"_at_normal_incidence$|_of_dry_soil$", ""),
    (r"^outdoor_air_flow_rate_fraction_schedule_name$", "outdoor_air_schedule_name"),
    (r"^outdoor_air_flow_rate_per", "outdoor_air_flow_per"),
    (r"^heat_recovery_sensible_effectiveness$", "sensible_heat_recovery_effectiveness"),
]


def usual_name(key: str) -> str:
    """One name for a field that versions, or like objects, spell differently."""
    for spelling, usual in _SPELLINGS:
        key = re.sub(spelling, usual, key)
    return key


def in_todays_order(kind: str, values: list[str]) -> list[str]:
    """Undoes the shifts of older versions. The fields show which, since a file may state no version."""
    count, names = len(values), FIELDS.get(kind, ())
    words = [value.lower() for value in values[:6]] + [""] * 6
    if kind in DETAILED:
        # Spaces came in 9.6. Before, the boundary stood where the space does.
        space = names.index("space_name")
        older = words[space].startswith(_BOUNDARIES) and (count - len(names)) % 3 == 2
        return [*values[:space], "", *values[space:]] if older else values
    if kind in (*SIMPLE, "internalmass") and count == len(names) - 1:
        return [*values[:3], "", *values[3:]]
    # Shading controls left the window in 9.0.
    if kind == "fenestrationsurface:detailed" and count % 3 == 1:
        return values[:6] + values[7:]
    if kind in INSETS[:2] and count == len(names) + 1:
        return values[:3] + values[4:]
    if kind == "zonehvac:idealloadsairsystem" and "limit" in "".join(values[8:9]).lower():
        return [*values[:4], "", *values[4:]]
    if kind == "otherequipment" and words[3] in _LEVEL_METHODS:
        return [values[0], "", *values[1:]]
    if kind == "zonecapacitancemultiplier:researchspecial" and re.fullmatch(r"[\d.]+", words[0]):
        return ["", "", *values]
    return values


_BOUNDARIES = ("adiabatic", "surface", "zone", "outdoors", "foundation", "ground", "otherside")
_LEVEL_METHODS = ("equipmentlevel", "watts/area", "watts/person", "power/area", "power/person")
