"""Heights, facades, multipliers, doors and furniture, against closed forms and buildings drawn in full."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, load_project, simulate
from core.building import cells
from core.building.network import Scaling
from core.building.openings import door_w_per_k
from core.building.physics import build_network
from core.building.solids import faces_of
from core.building.surfaces import survey
from core.conditions.gains import solar_gains
from core.conditions.weather.outdoors import Sunshine
from core.project.files import open_project, project_text
from core.project.operation import Site
from core.project.surfaces import Door
from tests.buildings import box, changed, project_of
from tests.shared_data import ROOT

SURFACES = {"physics": "surfaces", "roof": {"u_w_per_m2k": 0.3}, "ground_floor": {"u_w_per_m2k": 0.4}}
SETBACK = {"strategy": "setback", "setback_k": {"22:00": 3, "06:00": 0}}


def room(name, *corners, **keys):
    return {"name": name, "polygon_m": box(*corners or (0, 0, 4, 5)), "heating_setpoint_c": 21} | keys


def areas(project):
    return {(it.zone, it.kind, it.beyond): round(it.area_m2, 6) for it in survey(project).surfaces}


def warnings(project):
    return [notice.id for notice in survey(project).notices]


def network(project, **scaling):
    return build_network(project, survey(project), scaling=Scaling(**scaling))


def noon_sun(project):
    """At noon on the equinox at 45° north, from a black sky."""
    times, beam = pd.DatetimeIndex(["2023-03-20 12:07"], tz="UTC"), np.array([1000.0])
    sunshine = Sunshine(times, Site(latitude_deg=45, longitude_deg=0), beam * 0.5**0.5, beam, 0 * beam)
    return solar_gains(project, survey(project), sunshine, 1)


def test_an_atrium_meets_both_storeys_beside_it_and_carries_the_third():
    project = project_of(
        room("Atrium", height_m=6),
        room("Low", 4, 0, 8, 5),
        room("Middle", 4, 0, 8, 5, storey=1),
        room("Top", 0, 0, 8, 5, storey=2),
    )
    found = areas(project)
    assert (found[0, "interior_wall", 1], found[0, "interior_wall", 2], found[3, "interior_floor", 0]) == (
        15,
        15,
        20,
    )
    assert (found[0, "exterior_wall", "outdoors"], survey(project).volume_m3[0]) == (13 * 6, 120)
    assert not warnings(project)


def test_a_tall_storey_lifts_the_next_and_its_extra_wall_is_exterior():
    project = project_of(room("Shop", height_m=4), room("Store", 4, 0, 8, 5), room("Flat", storey=1))
    assert survey(project).geometry.base_m.tolist() == [0, 0, 4]
    assert areas(project)[0, "exterior_wall", "outdoors"] == 18 * 4 - 15


@pytest.mark.parametrize(("name", "id"), [("gap_on_one_wall", "zones_nearly_touch"), ("storey_skipped",) * 2])
def test_slips_in_a_drawing_are_named(name, id):
    assert warnings(load_project(ROOT / "tests" / "data" / "faults" / f"{name}.toml")) == [id]


@pytest.mark.parametrize(
    ("zones", "expected"),
    [
        ([room("A", storey=-1, beside="ground"), room("B", storey=1)], ["storey_skipped"]),
        ([room("A"), room("B", storey=2), room("Wing", 9, 0, 12, 5, storey=1)], ["storey_skipped"]),
        ([room("A"), room("B", storey=2, below="nothing")], []),
        ([room("A", storey=3), room("B", 0, 0, 6, 5, storey=4)], []),
        ([room("A", storey=-1)], ["basement_faces_outdoors"]),
        ([room("A", facades=[{"azimuth_deg": 45, "window_to_wall": 1}])], ["facade_unused"]),
        ([room("A", role="controlled", above="nothing")], ["pilot_beside_nothing"]),
        ([room("A"), room("B", 4, 0, 8, 5, surfaces=[])], ["zones_not_joined"]),
    ],
)
def test_warnings_of_the_drawing(zones, expected):
    assert warnings(project_of(*zones)) == expected


def test_a_walk_out_basement_with_a_party_wall():
    facades = [{"azimuth_deg": 180, "beyond": "outdoors"}, {"azimuth_deg": 85, "beyond": "nothing"}]
    project = project_of(room("A", storey=-1, beside="ground", window_to_wall=0.25, facades=facades))
    assert network(project).to_ground * 1000 == pytest.approx([27])
    assert network(project).to_outdoors * 1000 == pytest.approx([12])
    assert areas(project)[0, "window", "outdoors"] == 3


def test_the_sun_follows_north_tilt_and_each_windows_glass():
    glazed = room(
        "A", facades=[{"azimuth_deg": 90, "window_to_wall": 0.2}], roof_tilt_deg=45, roof_azimuth_deg=90
    )
    project = project_of(glazed, envelope=SURFACES | {"north_deg": 270})
    sun, roof_m2 = noon_sun(project), 20 * 2**0.5
    ground = 0.2 * 707.1 * (1 - 0.5**0.5) / 2
    assert sun.on_roof[0, 0] * 1000 == pytest.approx(
        roof_m2 * (0.6 * (1000 + ground) - 57 * 0.5**0.5), rel=1e-3
    )
    assert (
        sun.through_windows[0, 0]
        > 8 * noon_sun(changed(project, envelope__north_deg=90)).through_windows[0, 0]
    )
    clear = changed(
        project,
        constructions={"Clear": {"u_w_per_m2k": 5, "shgc": 0.8}},
        surfaces=[{"zone": "A", "kind": "window", "construction": "Clear"}],
    )
    assert noon_sun(clear).through_windows == pytest.approx(2 * sun.through_windows)


def test_sun_on_a_wall_comes_in_by_that_walls_own_u_value():
    def heat_kw(south_u):
        project = project_of(
            room(
                "A", facades=[{"azimuth_deg": 180, "construction": "South"}], below="nothing", above="nothing"
            ),
            constructions={"South": {"u_w_per_m2k": south_u}},
            envelope=SURFACES | {"exterior_wall": {"u_w_per_m2k": 0.001}},
        )
        built = network(project)
        return noon_sun(project).on_walls[0, 0] * (built.gain_shares.T @ built.settled)[2, 0]

    # The sol-air rule: U·A·α·I/h, less a little for the inside film.
    assert heat_kw(0.2) == pytest.approx(0.2 * 12 * 0.6 * (707 + 71) / 12.5 / 1000, rel=0.05)


@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_a_multiplied_zone_costs_and_exchanges_what_its_copies_do(physics):
    use = {"role": "controlled", "internal_gains_w_per_m2": 3, "air_changes_per_hour": 0.5, "furniture_m2": 9}
    tables = {"envelope": SURFACES | {"physics": physics}, "control": SETBACK}
    surfaces = [
        {"kind": "exterior_wall", "area_m2": 39},
        {"kind": "interior_wall", "neighbour": "Hall", "area_m2": 15},
    ]
    hall = room("Hall", surfaces=[{"kind": "roof", "area_m2": 20}], air_changes_per_hour=2)
    copies = [room(name, surfaces=surfaces, heating_capacity_kw=1.3, **use) for name in "ABC"]
    doors = [{"zones": [name, "Hall"], "open_share": 0.2} for name in "ABC"]
    full = simulate(project_of(hall, *copies, doors=doors, **tables))
    short = simulate(project_of(hall, copies[0] | {"multiplier": 3}, doors=doors[:1], **tables))
    assert (short.true_savings, short.perceived_savings) == pytest.approx(
        (full.true_savings, full.perceived_savings)
    )


def test_copies_of_a_drawn_storey_are_stacked():
    project = project_of(room("Low"), room("Middle", storey=1, multiplier=4), room("Top", storey=2))
    found = areas(project)
    assert (found[1, "interior_floor", 0], found[2, "interior_floor", 1]) == (20, 20)
    assert found[1, "exterior_wall", "outdoors"] == 4 * 54
    assert sum(mass.area_m2 for mass in survey(project).masses) == 2 * 3 * 20


def test_an_open_door_passes_the_air_of_the_buoyancy_equation():
    """0.133 m³/s each way, by hand from the Modelica IBPSA library's equation."""
    assert door_w_per_k(Door(zones=("A", "B"))) == pytest.approx(0.1328 * 1206, rel=1e-3)
    rooms = room("A"), room("B", 4, 0, 8, 5)
    ajar = project_of(*rooms, doors=[{"zones": ["A", "B"], "open_share": 0.25}])
    assert network(ajar).zone_to_zone[0, 1] * 1000 == pytest.approx(30 + 40.0, abs=0.1)


@pytest.mark.parametrize("hours", [3, 24])
def test_furniture_answers_as_a_slab_of_wood_does(hours):
    built = network(project_of(room("A", surfaces=[], furniture_m2=1), envelope=SURFACES))
    swing = 2j * np.pi / hours
    inner = (built.laplacian + swing * np.diag(built.capacitance))[1:, 1:]
    admittance = built.laplacian[0, 0] - built.between[0, 1:] @ np.linalg.solve(inner, built.between[1:, 0])
    depth = np.sqrt(swing / 3600 * 540 * 1210 / 0.12)
    exact = 1 / (1 / (0.12 * depth * np.tanh(depth * 0.075)) + 1 / (1.31 * 1.5 ** (1 / 3)))
    assert admittance * 1000 == pytest.approx(exact, rel=0.04)


def test_each_factor_moves_its_own_surfaces_and_fitted_ones_multiply_in():
    project = project_of(room("A"), room("B", 4, 0, 8, 5), room("Up", storey=1))
    stated = network(project).zone_to_zone[0, 1:]
    assert network(project, interior_u=2).zone_to_zone[0, 1:] == pytest.approx(stated * [2, 1])
    fitted = changed(project, fitted={"floor_u": 1.5})
    assert network(fitted, floor_u=2).zone_to_zone[0, 1:] == pytest.approx(stated * [1, 3])


def test_lumping_cells_keeps_u_and_stored_heat_and_nearly_the_savings(monkeypatch):
    heavy = SURFACES | {"mass": "heavy"}
    project = project_of(room("A", role="controlled"), room("B", 4, 0, 8, 5), envelope=heavy, control=SETBACK)
    fine, savings = network(project), simulate(project).true_savings
    monkeypatch.setattr(cells, "MAX_NODES", 12)
    monkeypatch.setattr(cells, "LUMPING", dict.fromkeys(cells.LUMPING, 12))
    coarse = network(project)
    assert len(coarse.capacitance) <= 12 < len(fine.capacitance)
    assert coarse.zone_laplacian == pytest.approx(fine.zone_laplacian)
    assert coarse.capacitance.sum() == pytest.approx(fine.capacitance.sum())
    assert simulate(project).true_savings == pytest.approx(savings, rel=0.05)


def test_what_was_not_stated_stays_so_through_edits_and_saving():
    unstated = open_project(project_text(changed(project_of(room("A")), name="Other")).encode())
    assert (unstated.timezone, unstated.timezone_stated, unstated.envelope.elevation_stated) == (
        "UTC",
        False,
        False,
    )
    stated = open_project(project_text(changed(unstated, timezone="UTC", envelope__elevation_m=0)).encode())
    assert (stated.timezone_stated, stated.envelope.elevation_stated) == (True, True)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"surfaces": [{"kind": "roof", "area_m2": 1, "construction": "Tin"}]}, 'construction "Tin"'),
        ({"surfaces": [{"kind": "interior_wall", "area_m2": 1, "neighbour": "B"}]}, 'no zone "B"'),
        ({"surfaces": [], "beside": "ground"}, "for zones that are drawn"),
        ({"volume_m3": 50}, "for zones that state their surfaces"),
    ],
)
def test_surfaces_that_make_no_sense_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        project_of(room("A", **keys))


def test_a_wall_stated_from_both_sides_is_refused():
    def wall(neighbour):
        return [{"kind": "interior_wall", "area_m2": 9, "neighbour": neighbour}]

    with pytest.raises(InputError, match="count twice"):
        project_of(room("A", surfaces=wall("B")), room("B", surfaces=wall("A")))


def test_the_3d_view_has_windows_on_outer_walls_alone():
    faces = faces_of(project_of(room("A", window_to_wall=0.5), room("B", 4, 0, 8, 5)))
    windows = [face.corners_m for face in faces if face.kind == "window"]
    assert sum(np.linalg.norm(np.cross(it[1] - it[0], it[3] - it[0])) for it in windows) == pytest.approx(
        19.5, 0.01
    )
    assert sorted(face.kind for face in faces if face.zone == 1) == ["floor", "roof", *["wall"] * 4]
