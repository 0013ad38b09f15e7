import itertools
from xml.etree import ElementTree

import numpy as np
import pytest

from core.building.fabric_edits import (
    construction_rows,
    override_surfaces,
    restate_constructions,
    stated_u_value,
    surface_rows,
)
from core.building.opening_edits import change_door, change_facades, facade_rows, next_door, restate_facades
from core.building.surfaces import survey
from core.figures.building_3d import by_role
from core.figures.floor_plan import named_plan
from core.messages import InputError
from core.messages.units import SI
from core.project import edited, example
from core.project.edits.models import lay_model
from core.project.edits.tracings import add_tracing
from core.project.typical import AGES, CLIMATES, TYPES, adopt, typical_constructions
from core.project.uncertainty import Uncertainty
from tests.plans.samples import picture, saved

BRICK = {
    "thickness_m": 0.1,
    "conductivity_w_per_mk": 0.5,
    "density_kg_per_m3": 1800,
    "specific_heat_j_per_kgk": 840,
}


@pytest.fixture
def paper():
    return example("paper")


@pytest.fixture
def two_kinds_of_wall(paper):
    """Zone 1 has 11.25 m² of the envelope's wall at 1.5 W/m²K, and as much of its own at 1 / 2.37."""
    named = {"North v1.2": {"layers": [BRICK, {"resistance_m2k_per_w": 2}]}}
    return edited(
        paper, {"constructions": named, "zones.0.facades": [{"azimuth_deg": 0, "construction": "North v1.2"}]}
    )


def test_facades_are_named_by_the_compass_and_edited_by_the_plan(paper):
    turned = edited(paper, {"envelope.north_deg": 90})
    rows = facade_rows(turned)
    assert [(row["azimuth_deg"], row["faces"]) for row in rows[:2]] == [
        (0, "West (270°)"),
        (270, "South (180°)"),
    ]
    rows[1]["window_to_wall"] = 0.8
    glazed = edited(turned, restate_facades(turned, rows))
    assert survey(glazed).area_m2("window")[0] == pytest.approx(15 * (0.25 + 0.8))
    rows[1]["window_to_wall"] = None
    assert edited(glazed, restate_facades(glazed, rows)) == turned


def test_a_party_wall_loses_its_windows(paper):
    edits = [("Zone 1", 270, {"window_to_wall": 0.8}), ("Zone 1", 272, {"beyond": "nothing"})]
    building = survey(edited(paper, change_facades(paper, edits)))
    assert building.area_m2("window")[0] + building.area_m2("exterior_wall")[0] == pytest.approx(15)


def test_new_doors_go_to_shared_walls_without_one():
    office = example("five_zone_office")
    for _ in range(3):
        office = edited(office, {"doors": [*office.doors, next_door(office)]})
    pairs = {tuple(map(office.zone_names.index, door.zones)) for door in office.doors}
    assert len(pairs) == 3 and pairs <= set(survey(office).geometry.shared_wall_m2)
    assert edited(office, change_door(office, 1, None)).doors == office.doors[::2]
    with pytest.raises(InputError, match="not there"):
        change_door(office, 3, {})


def test_one_row_holds_all_that_an_override_acts_on(two_kinds_of_wall):
    rows = surface_rows(two_kinds_of_wall)
    wall = next(row for row in rows if row["kind"] == "exterior_wall")
    assert (wall["area_m2"], wall["construction"]) == (22.5, None)
    assert wall["conductance_w_per_k"] == pytest.approx(11.25 * (1.5 + 1 / 2.37))
    wall["construction"] = "North v1.2"
    after = surface_rows(edited(two_kinds_of_wall, override_surfaces(two_kinds_of_wall, rows)))
    assert after[rows.index(wall)]["conductance_w_per_k"] == pytest.approx(22.5 / 2.37)


def test_a_typed_u_value_changes_the_insulation_and_keeps_the_mass(two_kinds_of_wall):
    (row,) = construction_rows(two_kinds_of_wall)
    after = edited(two_kinds_of_wall, restate_constructions(two_kinds_of_wall, [row | {"u_w_per_m2k": 1}]))
    brick, insulation = after.constructions["North v1.2"].layers
    assert (brick.model_dump(exclude_none=True), insulation.resistance_m2k_per_w) == (BRICK, 0.63)
    with pytest.raises(InputError, match="cannot give"):
        restate_constructions(two_kinds_of_wall, [row | {"u_w_per_m2k": 3}])


def test_the_next_sheet_of_a_set_starts_where_the_last_one_lies(paper):
    traced = edited(paper, *add_tracing(paper, 0, saved(picture()), 12))
    placed = edited(traced, {"tracings.0.scaled": True, "tracings.0.corner_m": (3, 4)})
    same_size, other = saved(picture().rotate(180)), saved(picture().resize((90, 60)))
    upstairs = edited(placed, *add_tracing(placed, 1, same_size, None)).tracings[1]
    assert (upstairs.width_m, upstairs.corner_m, upstairs.scaled) == (12, (3, 4), False)
    assert edited(placed, *add_tracing(placed, 1, other, 50)).tracings[1].width_m == 50


def test_typical_values_are_the_published_ones(paper):
    old = edited(paper, adopt(paper, typical_constructions("steel", 0, 1), 0, infiltration=True))
    found = [stated_u_value(old.envelope, kind) for kind in ("exterior_wall", "roof", "window")]
    assert found == pytest.approx([5.678 / 5.6, 5.678 / 12, 5.678 * 1.178], rel=5e-3)
    assert {zone.air_changes_per_hour for zone in old.zones} == {0.8}


def test_every_typical_building_is_valid_and_less_sure_than_the_default(paper):
    for type, age, climate in itertools.product(TYPES, range(len(AGES)), range(len(CLIMATES))):
        guessed = edited(paper, adopt(paper, typical_constructions(type, age, climate), age, False))
        assert guessed.uncertainty != Uncertainty() and guessed.zones == paper.zones
        assert all(percent >= getattr(Uncertainty(), key) for key, percent in guessed.uncertainty)


def test_a_revised_model_keeps_the_pilot_and_systems_of_the_zones_that_remain(paper):
    systems = [{"name": f"Unit {at}", "kind": "single_zone", "zones": [f"Zone {at}"]} for at in (1, 2)]
    meters = {f"Meter {at}": {"covers": "system", "system": f"Unit {at}"} for at in (1, 2)}
    old = edited(paper, {"systems": systems, "correction.meters": meters, "doors": [next_door(paper)]})
    zone = paper.zones[0].model_dump() | {"role": "default", "surfaces": []}
    new = edited(old, lay_model(old, {"zones": [zone, zone | {"name": "Hall"}]}))
    assert (new.controlled_names, new.tariff, new.doors) == (["Zone 1"], paper.tariff, ())
    assert ([system.name for system in new.systems], list(new.correction.meters)) == (["Unit 1"], ["Meter 1"])


def test_the_3d_view_covers_every_face_once(paper):
    """The paper's second zone is an L, whose floor a fan of triangles could overfill."""
    areas = {}
    for mesh in by_role(paper, SI).data:
        if mesh.type == "mesh3d":
            first, second, third = np.column_stack([mesh.x, mesh.y, mesh.z]).reshape(-1, 3, 3).swapaxes(0, 1)
            areas[mesh.name] = np.linalg.norm(np.cross(second - first, third - first), axis=1).sum() / 2
    # Glass is drawn on both sides of its wall, and stops a centimetre or two short of a neighbour.
    assert areas.pop("Window") == pytest.approx(2 * 0.25 * 40 * 3, abs=0.1)
    assert areas == pytest.approx({"Controlled": 2 * 25 + 20 * 3, "Thermostat": 2 * 75 + 40 * 3})


def test_the_floor_plan_shows_every_part_of_an_imported_zone(paper):
    annexe = [(20, 0), (24, 0), (24, 4), (20, 4)]
    project = edited(paper, {"zones.0.surfaces": [], "zones.0.more_polygons_m": [annexe]})
    drawing = ElementTree.fromstring(named_plan(project, {}, SI, (480, 340)))
    zones = [part for part in drawing.iter() if part.get("data-zone")]
    assert [part.get("data-zone") for part in zones] == ["Zone 1", "Zone 1", "Zone 2"]
    assert all(
        0 <= float(point.split(",")[0]) <= 480 for part in zones for point in part.get("points").split()
    )
