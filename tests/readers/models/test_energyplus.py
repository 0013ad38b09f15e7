import json
import re
from datetime import datetime

import pytest

from core.building.network import AIR_KWH_PER_M3K, AS_STATED, infiltration
from core.building.surfaces import survey
from core.conditions.steps import conditions_for
from core.project import edited
from tests.readers.models.samples import (
    EAST,
    LIBRARY,
    TWO_ROOMS,
    WEST,
    idf_room,
    ids,
    imported,
    shared_m2,
    sides,
    zone,
)

ROOM = LIBRARY + idf_room("West", WEST)
WORKDAYS = """Schedule:Compact, Work, , Through: 12/31, For: Weekdays SummerDesignDay, Until: 8:00, 0,
    Until: 17:30, 1, Until: 24:00, 0, For: AllOtherDays, Until: 24:00, 0;"""


def working(value):
    return {"weekday": {"08:00": value, "17:30": 0}, "weekend": 0}


def window_facing(text):
    (window,) = (it for it in survey(imported(text).project).surfaces if it.kind == "window")
    return window.facing[0].azimuth_deg


def test_areas_constructions_and_what_is_assumed():
    result = imported(TWO_ROOMS)
    assert list(result.to_dict()["model"].values()) == [2, 2, 50, 90, 2, 15]
    assert shared_m2(result.project) == {("West", "East"): 15}
    building = survey(result.project)
    assert building.volume_m3.tolist() == [60, 90]
    outer = {it.kind: it for it in building.surfaces if it.zone == 0}
    assert outer["exterior_wall"].conductance_w_per_k == pytest.approx(37 / 2.37)
    assert outer["window"].conductance_w_per_k == pytest.approx(3.6)
    assert result.project.constructions["Wall"].solar_absorptance == 0.8
    assert {"setpoints", "no_gains"} <= ids(result.assumed)


def test_versions_before_spaces_and_with_shading_controls():
    old = re.sub(r"(Wall,(?:West|East)),,", r"\1,", TWO_ROOMS).replace("West south,,,,1", "West south,,,,,1")
    old += "InternalMass,Shelves,Wall,West,7; OtherEquipment,Kiln,West,,EquipmentLevel,200;"
    old += "ZoneCapacitanceMultiplier:ResearchSpecial,4,1;"
    new = TWO_ROOMS + "InternalMass,Shelves,Wall,West,,7; OtherEquipment,Kiln,None,West,,EquipmentLevel,200;"
    new += "ZoneCapacitanceMultiplier:ResearchSpecial,All,,4,1;"
    project = imported(new).project
    assert imported(old).project == project
    assert (project.zones[0].internal_gains_w_per_m2, project.envelope.air_capacitance_multiplier) == (10, 4)
    assert [mass.area_m2 for mass in survey(project).masses] == [7]


@pytest.mark.parametrize("space", ["", ","])
def test_simple_surfaces_are_the_detailed_ones(space):
    simple = LIBRARY + "Zone,West; Zone,East,0,4,0,0;"
    for name, wide, inner in (("West", 4, 90), ("East", 6, 270)):
        head = f"Wall,{name},{space}"
        for azimuth, x, y, length in (
            (180, 0, 0, wide),
            (90, wide, 0, 5),
            (0, wide, 5, wide),
            (270, 0, 5, 5),
        ):
            if azimuth != inner:
                simple += f"Wall:Exterior,{name} {azimuth},{head}{azimuth},90,{x},{y},0,{length},3;"
        simple += f"Roof,{name} top,{head}180,0,0,0,3,{wide},5;"
        simple += f"Floor:GroundContact,{name} slab,{head}90,180,0,0,0,5,{wide};"
    simple += f"Wall:Interzone,Between,Wall,West,{space}East,90,90,4,0,0,5,3;"
    simple += f"Window,Light,Pane,West 180,{'' if space else ','},1,1,1,2,1;"
    for ours, detailed in zip(imported(simple).project.zones, imported(TWO_ROOMS).project.zones, strict=True):
        assert (set(ours.surfaces), ours.volume_m3) == (set(detailed.surfaces), detailed.volume_m3)
        assert [set(it) for it in ours.windows_m] == [set(it) for it in detailed.windows_m]


@pytest.mark.parametrize(
    ("rules", "own_north", "azimuth"), [("Relative", "", 210), ("Relative", "90", 300), ("World", "90", 180)]
)
def test_north_turns_relative_coordinates_alone(rules, own_north, azimuth):
    text = TWO_ROOMS.replace("Zone,West,", f"Zone,West,{own_north}")
    assert window_facing(f"{text}Building,B,30; GlobalGeometryRules,UpperLeftCorner,,{rules};") == azimuth


def test_clockwise_corners():
    def turned(found):
        values = found[1].split(",")
        return ",4," + ",".join(",".join(values[at : at + 3]) for at in (9, 6, 3, 0)) + ";"

    text = re.sub(r",4,((?:\d+,){11}\d+);", turned, TWO_ROOMS) + "GlobalGeometryRules,,Clockwise,World;"
    assert window_facing(text) == 180
    assert "walls_turned" not in ids(imported(text).assumed)


def test_gains_by_zone_list_space_and_person():
    text = LIBRARY + WORKDAYS + idf_room("West", WEST, space="Desk") + idf_room("East", EAST)
    text += """Space,Desk,West; ZoneList,Both,west,EAST; Schedule:Constant,Sitting,,100;
        Lights,Lamps,Both,Work,Watts/Area,,10,,0.2;
        People,Staff,Desk,Work,Area/Person,,,10,0.3,0.5,Sitting;
        ElectricEquipment,Screens,Desk,Work,Watts/Person,,,50,0,0,0.4;"""
    west, east = imported(text).project.zones
    assert east.internal_gains_w_per_m2 == working(8)
    assert west.internal_gains_w_per_m2 == working(8 + (2 * 50 + 2 * 30) / 20)


def test_seasons_and_control_types_from_each_kind_of_schedule():
    hours = ",".join(["16"] * 6 + ["21"] * 18)
    room = zone(f"""{ROOM} Schedule:Day:Hourly,Warm,,{hours}; Schedule:Day:Interval,Low,,No,Until: 24:00,15;
        Schedule:Day:List,Half,,No,720,15,17; Schedule:Week:Daily,Usual,Low,Warm,Warm,Warm,Warm,Warm,Half;
        Schedule:Week:Compact,Shut,For: AllDays,Low; Schedule:Year,Heat,,Usual,1,1,11,30,Shut,12,1,12,31;
        Schedule:Constant,Cool,,25;
        ThermostatSetpoint:SingleHeating,H,Heat; ThermostatSetpoint:SingleCooling,C,Cool;
        Schedule:Compact,Mode,,Through: 5/31,For: AllDays,Until: 24:00,1,Through: 30 Sep,For: AllDays,
        Until: 24:00,2,Through: 12/31,For: AllDays,Until: 24:00,1;
        ZoneControl:Thermostat,T,West,Mode,ThermostatSetpoint:SingleHeating,H,ThermostatSetpoint:SingleCooling,C;""")
    week = {"weekday": {"00:00": 16, "06:00": 21}, "sat": {"00:00": 15, "12:00": 17}, "sun": 15}
    assert room.heating_setpoint_c == {"jan-may,oct-nov": week, "jun-sep": -20, "dec": 15}
    assert room.cooling_setpoint_c == {"jan-may,oct-dec": 50, "jun-sep": 25}


def test_a_zone_without_a_thermostat_floats_where_others_have_one():
    template = "HVACTemplate:Thermostat,T,,20,,26; HVACTemplate:Zone:PTAC,West,T,,,,,,Flow/Area,0,0.001,0;"
    west, east = imported(TWO_ROOMS + template).project.zones
    assert (west.heating_setpoint_c, west.cooling_setpoint_c, west.ventilation_l_per_s) == (20, 26, 20)
    assert east.role == "unconditioned"


def test_a_schedule_in_another_file_is_left_out_and_never_opened():
    result = imported(ROOM + "Schedule:File,Use,,use.csv,1,1; Lights,Lamps,West,Use,LightingLevel,500;")
    assert result.project.zones[0].internal_gains_w_per_m2 == 0
    assert "schedule_in_file" in ids(result.left_out)


@pytest.mark.parametrize(
    ("leak", "m3_per_s"),
    [
        ("DesignFlowRate,L,West,,AirChanges/Hour,,,,0.6", 0.01),
        ("DesignFlowRate,L,West,,Flow/ExteriorWallArea,,,0.001", 0.054),
        ("DesignFlowRate,L,West,Work,Flow/ExteriorArea,,,0.001", 0.074 * 47.5 / 168),
        ("EffectiveLeakageArea,L,West,,500,0.000145,0.000174", 0.5 * (0.00145 + 16 * 0.000174) ** 0.5),
    ],
)
def test_infiltration(leak, m3_per_s):
    room = zone(f"{ROOM}{WORKDAYS}ZoneInfiltration:{leak};")
    assert room.air_changes_per_hour == pytest.approx(m3_per_s * 60, abs=1e-3)


@pytest.mark.parametrize(
    "sizing",
    [
        "Sizing:Zone,West,,13,,,40,,,,Fresh; DesignSpecification:OutdoorAir,Fresh,Sum,0,0.001,0.01;",
        "Sizing:Zone,West,13,40,0.009,0.004,Flow/Zone,0,0,0.03;",
    ],
)
def test_ventilation_follows_the_fan_of_the_zones_air_loop(sizing):
    loop = """ZoneHVAC:EquipmentConnections,West,Units,Inlets; NodeList,Inlets,Room in;
        AirTerminal:SingleDuct:VAV:NoReheat,Box,,Room in,Box in; AirLoopHVAC:ZoneSplitter,Tee,Duct,Box in;
        AirLoopHVAC,Loop,,,autosize,Branches,,Return,Back,Duct,Supply; BranchList,Branches,Main;
        Branch,Main,,AirLoopHVAC:OutdoorAirSystem,Intake,a,b,Fan:VariableVolume,Blower,b,c;
        AirLoopHVAC:OutdoorAirSystem,Intake,Controls;
        AirLoopHVAC:ControllerList,Controls,Controller:OutdoorAir,Damper;
        Controller:OutdoorAir,Damper; Fan:VariableVolume,Blower,Work;"""
    assert zone(ROOM + WORKDAYS + sizing + loop).ventilation_l_per_s == working(30)


@pytest.mark.parametrize("inlet", ["", ","])
def test_ideal_loads_give_their_limit_and_outdoor_air(inlet):
    room = zone(f"""{ROOM} ZoneHVAC:EquipmentConnections,West,Units,In;
        ZoneHVAC:EquipmentList,Units,ZoneHVAC:IdealLoadsAirSystem,Ideal,1,1;
        ZoneHVAC:IdealLoadsAirSystem,Ideal,,In,,{inlet}50,13,,,LimitCapacity,,1500,NoLimit,,,,,None,,None,Fresh;
        DesignSpecification:OutdoorAir,Fresh,AirChanges/Hour,,,,0.6;""")
    assert (room.heating_capacity_kw, room.cooling_capacity_kw, room.ventilation_l_per_s) == (1.5, None, 10)


def test_double_glazing_is_that_of_energyplus():
    """EnergyPlus's data set gives U 2.72 and SHGC 0.764 for these panes."""
    panes = """WindowMaterial:Glazing,Clear,SpectralAverage,,0.003,0.837,0.075,0.075,,,,0,0.84,0.84,0.9;
        WindowMaterial:Gas,Gap,Air,0.0127;"""
    text = TWO_ROOMS.replace("Pane, Glass", "Pane, Clear, Gap, Clear") + panes
    window = imported(text).project.constructions["Pane"]
    assert window.u_w_per_m2k == pytest.approx(2.72, rel=0.05)
    assert window.shgc == pytest.approx(0.764, abs=0.01)


def test_an_f_factor_floor_loses_f_times_its_perimeter():
    text = ROOM.replace("floor,Wall", "floor,Slab").replace("Ground,", "GroundFCfactorMethod,")
    project = imported(text + "Construction:FfactorGroundFloor,Slab,0.5,20,18;").project
    (floor,) = (it for it in survey(project).surfaces if it.beyond == "ground")
    assert floor.conductance_w_per_k == pytest.approx(9, rel=0.02)


def test_a_foundation_gains_the_soil_that_a_stated_ground_temperature_does_not():
    stated, kiva = (
        imported(ROOM.replace("Ground,", boundary)) for boundary in ("Ground,", "Foundation,Kiva")
    )
    floors = [
        next(it for it in survey(one.project).surfaces if it.beyond == "ground") for one in (stated, kiva)
    ]
    assert 1 / floors[1].u_w_per_m2k - 1 / floors[0].u_w_per_m2k == pytest.approx(
        (0.457 * 20 / 9 + 0.3) / 2 + 0.21 - 0.13, 1e-3
    )
    assert stated.project.envelope.ground_temperature_c == 18


@pytest.mark.parametrize(
    ("hours", "saving", "clock"),
    [
        (-6, "", "Etc/GMT+6"),
        (-6, "RunPeriodControl:DaylightSavingTime,3/8,11/1;", "America/Chicago"),
        (5.5, "", "Asia/Kolkata"),
    ],
)
def test_the_site_and_its_clock(hours, saving, clock):
    project = imported(f"{ROOM}Site:Location,Here,41.8,-87.7,{hours},190;{saving}").project
    assert (project.timezone, project.site.latitude_deg, project.envelope.elevation_m) == (clock, 41.8, 190)
    assert not imported(ROOM).project.timezone_stated


def stack(*storeys):
    """Each is a name, the bottom and top of its box, a multiplier and its boundaries."""
    rooms = (
        idf_room(name, (0, 0, z0, 4, 5, z1), f",,,,,{count}", **rest) for name, z0, z1, count, rest in storeys
    )
    return LIBRARY + "".join(rooms)


def test_adiabatic_floors_are_joined_and_that_is_said():
    text = stack(
        ("Low", 0, 3, 1, {"roof": "Adiabatic,"}), ("High", 3.3, 6, 1, {"floor": "Surface,High floor"})
    )
    joined, kept = imported(text), imported(text, join_floors=False)
    assert (shared_m2(joined.project), shared_m2(kept.project)) == ({("High", "Low"): 20}, {})
    assert "floors_joined" in ids(joined.assumed) - ids(kept.assumed)
    assert joined.model == kept.model
    assert joined.model.interzone_area_m2 == 0


def test_adiabatic_partitions_are_joined_where_they_face_each_other():
    rooms = idf_room("West", WEST, east="Adiabatic,", north="Adiabatic,")
    result = imported(LIBRARY + rooms + idf_room("East", (4.2, 1, 0, 9, 7, 2.5), west="Adiabatic,"))
    assert shared_m2(result.project) == {("West", "East"): 10}
    assert [mass.area_m2 for mass in survey(result.project).masses] == [12 + 5, 5]
    assert {"walls_joined", "adiabatic"} <= ids(result.assumed)


def test_each_zone_keeps_its_own_side_of_a_shared_floor():
    low, high = {"roof": "Surface,High floor"}, {"floor": "Surface,Low roof"}
    upper = zone(stack(("Low", 0, 3, 1, low), ("High", 9, 12, 1, high)), 1)
    assert (upper.base_m, upper.volume_m3) == (9, 60)


def test_the_volume_under_a_raised_roof_needs_no_walls():
    attic = idf_room("Attic", WEST, **dict.fromkeys(("north", "south", "east")))
    assert zone(LIBRARY + attic.replace("4,5,3,0,5,3;", "4,5,5,0,5,5;")).volume_m3 == 80


def test_a_multiplied_storey_is_a_stack_with_its_plenum():
    text = stack(
        ("Low", 0, 3, 1, {"roof": "Adiabatic,"}),
        ("Middle", 15, 18, 2, {"floor": "Adiabatic,", "roof": "Zone,Plenum"}),
        ("Plenum", 18, 19, 2, {"floor": None, "roof": "Adiabatic,"}),
        ("Top", 43, 46, 1, {"floor": "Adiabatic,"}),
    )
    project = imported(text + "ZoneList,Typical,Middle,Plenum; ZoneGroup,Tower,Typical,5;").project
    assert [(it.multiplier, it.storey, it.equipped) for it in project.zones] == [
        (1, 0, True),
        (10, 1, True),
        (10, 2, False),
        (1, 3, True),
    ]
    assert shared_m2(project) == {
        ("Middle", "Low"): 20,
        ("Plenum", "Middle"): 200,
        ("Middle", "Plenum"): 180,
        ("Top", "Plenum"): 20,
    }
    assert not survey(project).masses


def test_a_floor_stated_from_below_keeps_its_layers_the_right_way_up():
    project = imported(
        stack(("Low", 0, 3, 1, {"roof": "Zone,High"}), ("High", 3, 6, 1, {"floor": None}))
    ).project
    (floor,) = (it for it in survey(project).surfaces if it.kind == "interior_floor")
    assert [layer.thickness_m for layer in floor.construction.layers] == [None, 0.1]
    assert project.zones[1].floor_area_m2 == 20


def test_a_parked_duct_zone_is_shown_beside_the_building():
    ducts = idf_room("Ducts", (100, 100, 0, 100.3, 100.3, 1), **dict.fromkeys(sides(WEST), "Adiabatic,"))
    assert max(max(corner) for corner in zone(ROOM + ducts, 1).polygon_m) < 8


def test_epjson_with_older_field_names_is_the_idf():
    surfaces = {
        f"West {side}": {
            "vertices": [
                {f"vertex_{axis}_coordinate": corner["xyz".index(axis)] for axis in "zxy"}
                for corner in corners
            ],
            "surface_type": side.title() if side in ("floor", "roof") else "Wall",
            "construction_name": "Wall",
            "zone_name": "West",
            "outside_boundary_condition": "Ground" if side == "floor" else "Outdoors",
        }
        for side, corners in sides(WEST).items()
    }
    brick = {
        "thickness": 0.1,
        "conductivity": 0.5,
        "density": 1800,
        "specific_heat": 900,
        "solar_absorptance": 0.8,
    }
    lamps = {
        "zone_or_zonelist_name": "West",
        "schedule_name": "Half",
        "design_level_calculation_method": "Watts/Area",
        "watts_per_zone_floor_area": 8,
    }
    half = [{"field": it} for it in ("Through: 12/31", "For: AllDays", "Until: 24:00", 0.5)]
    document = {
        "Zone": {"West": {}},
        "BuildingSurface:Detailed": surfaces,
        "Construction": {"Wall": {"layer_2": "Wool", "outside_layer": "Brick"}},
        "Material": {"Brick": brick},
        "Material:NoMass": {"Wool": {"thermal_resistance": 2}},
        "Lights": {"Lamps": lamps},
        "Schedule:Compact": {"Half": {"data": half}},
    }
    assert imported(json.dumps(document)).project == imported(ROOM + "Lights,L,West,,Watts/Area,,4;").project


def test_seasonal_infiltration_counts_only_in_its_season():
    winter = "Through: 3/31, For: AllDays, Until: 24:00, 1, Through: 12/31, For: AllDays, Until: 24:00, 0"
    leak = "ZoneInfiltration:DesignFlowRate, Leak, West, Winter, AirChanges/Hour, , , , 1, 1, 0, 0, 0;"
    project = imported(f"{ROOM}Schedule:Compact, Winter, , {winter};{leak}").project

    def kw_per_k(month):
        conditions = conditions_for(edited(project, {"period.start": datetime(2023, month, 9)}))
        return infiltration(project, conditions.building, AS_STATED)[0]

    assert [kw_per_k(1), kw_per_k(7)] == pytest.approx([60 * AIR_KWH_PER_M3K, 0])


def test_cross_mixing_adds_up_to_one_link_at_its_mean_flow():
    mixing = "ZoneCrossMixing, Door, West, Half, Flow/Zone, 0.2, , , , East;"
    back = "ZoneCrossMixing, Back, East, Half, Flow/Zone, 0.2, , , , West;"
    (link,) = imported(f"{TWO_ROOMS}Schedule:Constant, Half, , 0.5;{mixing}{back}").project.links
    assert (*link.zones, link.conductance_w_per_k) == ("West", "East", 241.2)
