import re

import pytest

from core.building.solids import faces_of
from core.building.surfaces import survey
from core.readers.models import import_model
from tests.readers.models.samples import (
    WEST,
    WINDOW,
    gbxml,
    ids,
    imported,
    loop,
    shared_m2,
    sides,
    xml_room,
    xml_surface,
    xml_two_rooms,
    zone,
)

BRICK = """<Layer id="l"><MaterialId materialIdRef="m"/></Layer>
    <Material id="m"><Thickness unit="Inches">4</Thickness>
    <Conductivity unit="BtuPerHourFtF">0.1</Conductivity><Density unit="LbsPerCubicFt">100</Density>
    <SpecificHeat unit="BTUPerLbF">0.2</SpecificHeat></Material>"""
DOOR = [(4, 1, 2), (4, 1, 0), (4, 2, 0), (4, 2, 2)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_whatever_is_declared(encoding):
    result = import_model(xml_two_rooms().encode(encoding), "model.xml")
    assert result.project.zone_names == ["Café", "East"]
    assert list(result.to_dict()["model"].values()) == [2, 2, 50, 90, 0, 15]


def test_lengths_in_inches_with_areas_in_square_feet():
    root = 'lengthUnit="Inches" areaUnit="SquareFeet" volumeUnit="CubicFeet"'
    result = imported(xml_two_rooms("<Area>200</Area><Volume>2000</Volume>", scale=1 / 0.0254, root=root))
    assert shared_m2(result.project) == {("Café", "East"): 15}
    assert (result.project.zones[0].floor_area_m2, result.project.zones[0].volume_m3) == (18.58, 56.63)


@pytest.mark.parametrize(("stated", "u"), [("", 1.321), (1.7, 1.321), (1.32, 1.321), (0.4, 0.4)])
def test_layers_are_kept_unless_the_u_value_is_another(stated, u):
    wall = f'<Construction id="wall"><LayerId layerIdRef="l"/><U-value>{stated}</U-value></Construction>'
    result = imported(xml_two_rooms(rest=wall + BRICK))
    assert survey(result.project).surfaces[0].u_w_per_m2k == pytest.approx(u, abs=1e-3)
    assert ("u_value_over_layers" in ids(result.assumed)) == (u == 0.4)


def test_without_constructions_the_usual_ones_stand_in():
    result = imported(xml_two_rooms())
    assert "usual_constructions" in ids(result.assumed)
    assert survey(result.project).surfaces[0].u_w_per_m2k == 0.5


def test_windows_skylights_and_north():
    rectangle = "<RectangularGeometry><Width>1</Width><Height>0.5</Height></RectangularGeometry>"
    openings = (
        f'<Opening id="a" openingType="FixedWindow" windowTypeIdRef="g">{loop(WINDOW)}</Opening>'
        f'<Opening id="b" openingType="OperableSkylight" windowTypeIdRef="g">{rectangle}</Opening>'
    )
    south = xml_surface("s", "ExteriorWall", sides(WEST)["south"], "w", inner=openings)
    glass = """<WindowType id="g"><U-value unit="BtuPerHourSquareFtF">0.3</U-value>
        <SolarHeatGainCoeff solarIncidentAngle="60">0.2</SolarHeatGainCoeff>
        <SolarHeatGainCoeff solarIncidentAngle="0" unit="Percent">35</SolarHeatGainCoeff></WindowType>"""
    north = "<Location><CADModelAzimuth>30</CADModelAzimuth></Location>"
    result = imported(gbxml('<Space id="w"/>', xml_room("w", WEST, ["south"]) + south, glass, campus=north))
    (window,) = (it for it in survey(result.project).surfaces if it.kind == "window")
    assert (result.model.window_area_m2, window.area_m2, window.construction.shgc) == (2, 2.5, 0.35)
    assert window.u_w_per_m2k == pytest.approx(1.703, abs=1e-3)
    assert window.facing == ((210, 90, 1),)


@pytest.mark.parametrize(("kind", "open_share"), [("NonSlidingDoor", 0), ("Air", 1)])
def test_doors_between_spaces_are_shut_and_openings_open(kind, open_share):
    opening = f'<Opening id="d" openingType="{kind}">{loop(DOOR)}</Opening>'
    (door,) = imported(xml_two_rooms(between=opening)).project.doors
    assert (door.width_m, door.height_m, door.open_share, door.at_m) == (1, 2, open_share, (4, 1.5))


def test_merging_makes_one_zone_and_its_inner_wall_becomes_mass():
    lit = '<LightPowerPerArea unit="WattPerSquareMeter">10</LightPowerPerArea>'
    text = xml_two_rooms(lit, rest='<Zone id="z"><Name>Shop</Name></Zone>')
    apart, merged = imported(text), imported(text, merge=True)
    assert merged.model == apart.model
    assert merged.model.thermal_zones == 1
    (shop,) = merged.project.zones
    assert (shop.name, shop.floor_area_m2, len(shop.polygon_m)) == ("Shop", 50, 4)
    assert shop.internal_gains_w_per_m2["weekday"]["08:00"] == 0.9 * 10 * 20 / 50
    assert [mass.area_m2 for mass in survey(merged.project).masses] == [30]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("order", [("low", "high"), ("high", "low")])
def test_a_floor_belongs_to_the_upper_space_however_it_is_stated(way, order):
    rooms = xml_room("low", WEST, ["roof"]) + xml_room("high", (0, 0, 3, 4, 5, 6), ["floor"])
    floor = xml_surface("f", "InteriorFloor", sides(WEST)["roof"][::way], *order)
    project = imported(gbxml('<Space id="low"/><Space id="high"/>', rooms + floor)).project
    assert shared_m2(project) == {("high", "low"): 20}
    assert [(it.storey, it.volume_m3) for it in project.zones] == [(0, 60), (1, 60)]


def test_one_space_on_both_sides_of_a_floor_is_mass():
    gallery = xml_surface("f", "InteriorFloor", sides((0, 0, 0, 2, 2, 1.5))["roof"], "w", "w")
    result = imported(gbxml('<Space id="w"/>', xml_room("w", WEST) + gallery))
    assert (result.model.interzone_area_m2, result.model.floor_area_m2) == (0, 24)
    assert [mass.area_m2 for mass in survey(result.project).masses] == [8]


def test_a_sloped_roof_keeps_its_tilt_and_its_shape():
    slope = xml_surface("r", "Roof", [(0, 0, 3), (4, 0, 3), (4, 5, 8), (0, 5, 8)], "w")
    project = imported(gbxml('<Space id="w"/>', xml_room("w", WEST, ["roof"]) + slope)).project
    (roof,) = (it for it in survey(project).surfaces if it.kind == "roof")
    assert (roof.area_m2, roof.facing) == (28.28, ((180, 45, 1),))
    assert max(face.corners_m[:, 2].max() for face in faces_of(project) if face.kind == "roof") == 8


def test_a_wall_stated_inside_out_is_turned():
    south = xml_surface("s", "ExteriorWall", sides(WEST)["south"][::-1], "w")
    result = imported(gbxml('<Space id="w"/>', xml_room("w", WEST, ["south"]) + south))
    assert {it.azimuth_deg for it in result.project.zones[0].surfaces} == {0, 90, 180, 270, None}
    assert "walls_turned" in ids(result.assumed)


def test_setpoints_people_and_outdoor_air():
    day = "".join(f"<ScheduleValue>{value}</ScheduleValue>" for value in [0] * 6 + [1] * 12 + [0] * 6)
    rest = f"""<Zone id="z"><DesignHeatT>68</DesignHeatT><DesignCoolT unit="C">25,5</DesignCoolT>
        <OAFlowPerPerson unit="LPerSec">10</OAFlowPerPerson></Zone>
        <Schedule id="s"><YearSchedule><WeekScheduleId weekScheduleIdRef="w"/></YearSchedule></Schedule>
        <WeekSchedule id="w"><Day dayType="Sun" dayScheduleIdRef="off"/>
        <Day dayType="All" dayScheduleIdRef="on"/></WeekSchedule><DaySchedule id="on">{day}</DaySchedule>
        <DaySchedule id="off"><ScheduleValue>0</ScheduleValue></DaySchedule>"""
    people = """<PeopleNumber unit="SquareMPerPerson">10</PeopleNumber>
        <AirChangesPerHour>0.4"</AirChangesPerHour>
        <PeopleHeatGain unit="WattPerPerson" heatGainType="Sensible">70</PeopleHeatGain>"""
    text = xml_two_rooms(people, rest=rest, root='temperatureUnit="F"')
    room = zone(text.replace('<Space id="w"', '<Space id="w" peopleScheduleIdRef="s"'))
    assert (room.heating_setpoint_c, room.cooling_setpoint_c, room.air_changes_per_hour) == (20, 25.5, 0.4)
    assert room.internal_gains_w_per_m2 == {"mon-sat": {"06:00": 7, "18:00": 0}, "sun": 0}
    assert room.ventilation_l_per_s == {"mon-sat": {"06:00": 20, "18:00": 0}, "sun": 0}


@pytest.mark.parametrize(
    ("attribute", "inner", "services"),
    [
        ('conditionType="Heated"', "", (True, False)),
        ('conditionType="Unconditioned"', "", (False, False)),
        ("", "<Area>0</Area>", (False, False)),
        ("", "", (True, True)),
    ],
)
def test_which_spaces_are_conditioned(attribute, inner, services):
    room = zone(xml_two_rooms(inner).replace('<Space id="w"', f'<Space id="w" {attribute}'))
    assert (room.heats, room.cools) == services


def test_names_that_a_project_cannot_hold_and_a_space_with_no_surfaces():
    text = re.sub("Café|East", "Out\ndoor", xml_two_rooms()).replace(
        "</Building>", '<Space id="x"/></Building>'
    )
    result = imported(text)
    assert result.project.zone_names == ["Out door (2)", "Out door (3)"]
    assert (result.model.spaces, "no_surfaces" in ids(result.left_out)) == (3, True)
