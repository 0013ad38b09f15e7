from datetime import datetime

import numpy as np
import pytest

from core.conditions.steps import conditions_for
from core.conditions.systems import inputs
from core.hvac.systems.moisture import dampness_k, dew_point_of
from core.messages import InputError
from core.project import edited, example, load_project, make_project
from core.project.edits.systems import STARTING_POINTS, serving, with_system, without_system
from core.simulation.experiment import simulate
from tests.buildings import box, changed, held_building, project_of
from tests.shared_data import needs, shared

IDEAL = {"fan_w_per_l_per_s": 0, "latent_load": False, "minimum_flow_share": 0}
GAS = {"price_per_kwh": 0.1, "fuels": {"gas": {"price_per_kwh": 0.04}}}
KW_PER_K = 0.1 * 1.204 * 1.005
"""Of 100 L/s of standard air."""


def room(name="A", left=0, **keys):
    setpoints = {"heating_setpoint_c": 20, "cooling_setpoint_c": 24}
    return {"name": name, "polygon_m": box(left, 0, left + 8, 8), **setpoints, **keys}


def with_one(project, **system):
    return changed(project, systems=[{"name": "Plant", "zones": project.zone_names, **system}])


def drawn(project, loads_kw, zone_c):
    """Each use's input in each account, for loads that never change."""
    conditions = conditions_for(project)
    runs = (np.tile(np.array(values, float), (conditions.timeline.steps, 1)) for values in (loads_kw, zone_c))
    found = inputs(conditions, *runs)
    return lambda fuel=None, use=None: found.kw(fuel, use)[0]


@pytest.mark.parametrize("kind", ["single_zone", "vav_reheat"])
@pytest.mark.parametrize("seed", range(4))
def test_a_system_without_fan_ventilation_latent_load_or_minimum_flow_is_the_plain_cop(kind, seed):
    plain = changed(held_building(seed, cooling=seed % 2), control={"strategy": "setback", "setback_k": 1.5})
    ideal = with_one(plain, kind=kind, fan_on={"06:00": 1, "18:00": 0}, **IDEAL)
    expected, found = simulate(plain), simulate(ideal)
    assert found.true_savings == pytest.approx(expected.true_savings, rel=1e-9)
    assert found.baseline.cost.sum(axis=1).to_numpy() == pytest.approx(expected.baseline.cost.sum(axis=1))


@pytest.mark.parametrize("kind", ["single_zone", "vav_reheat"])
@pytest.mark.parametrize("seed", range(10))
def test_energy_balances_at_each_air_handler(kind, seed):
    random = np.random.default_rng(seed)
    zones = [
        room(str(n), 8 * n, ventilation_l_per_s=random.uniform(0, 80), supply_l_per_s=400) for n in range(3)
    ]
    project = with_one(
        project_of(*zones, weather={"outdoor_c": {f"{hour}:00": 1.6 * hour - 5 for hour in range(24)}}),
        kind=kind,
        fan_on={"06:00": 1, "20:00": 0} if kind == "vav_reheat" else 1,
        economizer=bool(seed % 2),
        minimum_flow_share=random.uniform(0, 0.6),
    )
    conditions = conditions_for(project)
    shape, outdoor_c = (conditions.timeline.steps, 3), conditions.outdoor_c[:, None]
    load_kw, zone_c = random.normal(0, 2, shape) * (random.random(shape) < 0.7), random.uniform(18, 27, shape)
    duty = conditions.systems.described[0].duty(load_kw, zone_c, outdoor_c, np.zeros(shape))

    entering = duty.heating - duty.cooling + duty.fan + duty.outdoor_air * (outdoor_c - duty.return_c)
    reheat = duty.reheat.sum(axis=1)
    to_zones = load_kw + conditions.airflow.heat_kw(zone_c)
    assert entering.sum(axis=1) + reheat == pytest.approx(to_zones.sum(axis=1), abs=1e-9)
    assert (duty.outdoor_air <= duty.flow + 1e-9).all()
    assert min(part.min() for part in (duty.heating, duty.cooling, duty.drying, duty.fan)) >= 0
    assert not (duty.heating * duty.cooling).any()


def test_reheat_and_the_central_coil_by_hand():
    # Both boxes at their minimum of 100 L/s, all of it outdoor air at 0 °C.
    zones = [
        room(name, left, supply_l_per_s=200, ventilation_l_per_s=100) for name, left in (("A", 0), ("B", 8))
    ]
    system = {
        "minimum_flow_share": 0.5,
        "supply_temperature_c": 13,
        "heating_fuel": "gas",
        "heating_cop": 0.8,
    }
    project = with_one(project_of(*zones, tariff=GAS), kind="vav_reheat", **IDEAL | system)
    kw = drawn(project, [1.5, 0], [20, 22])
    assert kw("electricity", "reheat") == pytest.approx([1.5, 0, 0])
    assert kw("gas") == pytest.approx([0, 0, 2 * KW_PER_K * 13 / 0.8], rel=2e-3)


def test_an_economizer_cools_for_nothing_on_a_cool_day():
    project = project_of(room(supply_l_per_s=500), weather={"outdoor_c": 10})
    free, paid = (with_one(project, kind="single_zone", economizer=on, **IDEAL) for on in (True, False))
    assert (drawn(free, [-3], [24])()[0], drawn(paid, [-3], [24])()[0]) == pytest.approx((0, 3))


@pytest.mark.parametrize(
    ("outdoor_c", "load_kw", "gas_kw"), [(8.3, 1, 0), (8.3, 5, 5 - 15.4 * KW_PER_K), (-15, 1, 1)]
)
def test_backup_meets_what_the_compressor_cannot(outdoor_c, load_kw, gas_kw):
    project = project_of(
        room(supply_l_per_s=100, heating_cop=3), weather={"outdoor_c": outdoor_c}, tariff=GAS
    )
    backup = {"backup_fuel": "gas", "backup_cop": 0.8, "compressor_off_below_c": -12}
    kw = drawn(with_one(project, kind="single_zone", **backup, **IDEAL), [load_kw], [20])
    assert (0.8 * kw("gas")[0], 3 * kw("electricity")[0]) == pytest.approx(
        (gas_kw, load_kw - gas_kw), abs=0.01
    )


def test_a_cycling_fan_runs_and_ventilates_only_as_long_as_the_load_needs():
    project = project_of(room(supply_l_per_s=100, ventilation_l_per_s=50))
    half_load = 0.5 * 19 * KW_PER_K
    kw = drawn(with_one(project, kind="single_zone", fan_on=0, fan_w_per_l_per_s=1), [half_load], [20])
    assert kw(use="fans")[0] == pytest.approx(0.05, rel=2e-3)
    assert kw(use="heating")[0] == pytest.approx(half_load + 0.25 * KW_PER_K * 20 - 0.05, rel=2e-3)


def test_a_coil_on_outdoor_air_alone_condenses_what_the_psychrometric_chart_says():
    # At 30 °C and 60% the chart has a dew point of 21.4 °C and 16.0 g/kg; the coil leaves 8.5 g/kg.
    assert dew_point_of(np.array(30.0), np.array(0.6)) == pytest.approx(21.4, abs=0.1)
    zone = room(supply_l_per_s=100, ventilation_l_per_s=100, cooling_cop=[[30, 1]])
    project = project_of(zone, weather={"outdoor_c": 30})
    system = {"kind": "vav_reheat", "fan_w_per_l_per_s": 0, "outdoor_dew_point_c": 21.4}
    cooling = drawn(with_one(project, **system), [0], [24])(use="cooling")[1]
    assert cooling == pytest.approx(17 * KW_PER_K + 0.1204 * 0.0075 * 2450, rel=0.01)
    assert dampness_k(np.array(5.0)) < 0


def test_steady_ventilation_is_infiltration_of_the_same_mass():
    control = {"strategy": "setback", "setback_k": 2}
    changes = 40 * 3.6 / 192 * 273.15 / 293.15
    vented, leaky = (
        simulate(project_of(room(role="controlled", **air), room("B", 8), control=control))
        for air in ({"ventilation_l_per_s": 40}, {"air_changes_per_hour": changes})
    )
    assert vented.true_savings == pytest.approx(leaky.true_savings, rel=2e-3)
    assert "theorem_ventilation" in [notice.id for notice in vented.broken_assumptions]


def test_the_pilots_own_meter_misses_the_savings_of_the_vav_office():
    result = simulate(example("vav_office"))
    assert result.true_savings > 1 > 100 * abs(result.perceived_savings)
    assert sum(result.true_savings_by_use.values()) == pytest.approx(result.true_savings)
    assert result.savings_without_demand == pytest.approx(result.true_savings)
    assert "theorem_systems" in [notice.id for notice in result.broken_assumptions]


@pytest.mark.parametrize(
    ("systems", "words"),
    [
        (
            [{"zones": ["A"]}, {"name": "Second", "zones": ["A", "B"]}],
            '"A" is in two systems, "First" and "Second"',
        ),
        ([{"zones": ["A", "A"]}], "stands twice"),
        ([{"zones": ["Lobby"]}], 'serves "Lobby", but there is no such zone'),
        ([{"backup_fuel": "gass"}], 'the fuel "gass", which has no price. Did you mean "gas"'),
        ([{"name": "a"}], 'already named "a"'),
        ([{"kind": "vav_reheat", "backup_cop": 1}], "only for single-zone heat pumps"),
    ],
)
def test_a_system_that_cannot_be_is_refused(systems, words):
    tables = [{"name": "First", "kind": "single_zone"} | table for table in systems]
    with pytest.raises(InputError, match=words):
        project_of(room(), room("B", 8), tariff=GAS, systems=tables)


@pytest.mark.parametrize("starting_point", STARTING_POINTS)
def test_a_system_from_the_list_simulates_and_takes_zones_from_another(starting_point):
    project = example("five_zone_office")
    for _ in range(2):
        project = edited(project, with_system(project, starting_point))
    project = edited(
        project, serving(project, 1, ["East"]) | {"control.strategy": "setback", "control.setback_k": 2}
    )
    assert [len(system.zones) for system in project.systems] == [4, 1]
    assert simulate(project).true_savings > 0
    assert edited(project, without_system(project, 0)).systems == project.systems[1:]


def test_the_weather_files_clock_and_elevation_stand_in_where_none_is_stated():
    header = (
        "LOCATION,Peak,CO,USA,TMY3,1,39.7,-105.0,-7.0,1600\n"
        + "COMMENTS\n" * 6
        + "DATA PERIODS,1,1,Data,Sunday,1/1,1/3\n"
    )
    rows = (
        f"2023,1,{day},{hour},0,?,-5,-9,70,83000,0,0,250,0,0,0" + ",0" * 19 + "\n"
        for day in (1, 2, 3)
        for hour in range(1, 25)
    )
    tables = project_of(room(), period={"start": datetime(2023, 1, 2), "days": 1}).to_dict()
    project = make_project(
        tables | {"weather": {"file": "a.epw"}}, {"a.epw": (header + "".join(rows)).encode()}
    )
    placed = conditions_for(project)
    assert (placed.timeline.times[0].hour, placed.project.envelope.elevation_m) == (7, 1600)
    assert "timezone_assumed" in [notice.id for notice in placed.notices]
    stated = conditions_for(changed(project, timezone="UTC", envelope__elevation_m=0))
    assert (stated.timeline.times[0].hour, stated.project.envelope.elevation_m) == (0, 0)
    assert "timezone_assumed" not in [notice.id for notice in stated.notices]


@needs("hvac")
def test_every_doe_project_loads():
    projects = [load_project(path) for path in shared("hvac").glob("*/project_systems.toml")]
    assert projects and all(project.systems for project in projects)


def test_a_window_that_admits_no_sun_adds_none_to_the_design_airflow():
    def design(**tables):
        zone = room(window_to_wall=0.5, internal_gains_w_per_m2=60)
        project = with_one(project_of(zone, **tables), kind="single_zone")
        return conditions_for(project).systems.described[0].design

    opaque = {"u_w_per_m2k": 1.0, "shgc": 0.0}
    override = {"zone": "A", "kind": "window", "construction": "Opaque"}
    named = design(constructions={"Opaque": opaque}, surfaces=[override])
    assert named == pytest.approx(design(envelope={"window": opaque})) and named < design()
