"""Projects for tests: the reference cases, and seeded random buildings."""

from datetime import datetime

import numpy as np

from core.project import edited, load_project, make_project
from tests.shared_data import ROOT

REFERENCE = ROOT / "tests" / "data" / "reference"
TIME_OF_USE = {"06:00": 0.14, "14:00": 0.19, "19:00": 0.14, "22:00": 0.1}


def reference(name, **changes):
    """A reference project. In keyword names, two underscores stand for a dot."""
    return changed(load_project(REFERENCE / f"{name}.toml"), **changes)


def changed(project, **changes):
    return edited(project, {key.replace("__", "."): value for key, value in changes.items()})


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def project_of(*zones, **tables):
    """Three winter days at a flat price, with adiabatic roof and floor and a COP of 1."""
    envelope = {
        "exterior_wall": {"u_w_per_m2k": 1.0},
        "interior_wall": {"u_w_per_m2k": 2.0},
        "roof": "adiabatic",
        "ground_floor": "adiabatic",
    }
    defaults = {
        "period": {"start": datetime(2023, 1, 9), "days": 3},
        "weather": {"outdoor_c": 0},
        "equipment": {"heating_cop": 1, "cooling_cop": 1},
        "tariff": {"price_per_kwh": 0.1},
    }
    return make_project(
        defaults | tables | {"envelope": envelope | tables.get("envelope", {}), "zones": zones}
    )


def random_rooms(random, count):
    """A rectangle cut again and again, which gives partial walls and T junctions."""
    rooms = [(0.0, 0.0, random.uniform(9, 16), random.uniform(8, 12))]
    while len(rooms) < count:
        rooms.sort(key=lambda room: (room[2] - room[0]) * (room[3] - room[1]))
        x0, y0, x1, y1 = rooms.pop()
        cut = random.uniform(0.35, 0.65)
        x, y = x0 + cut * (x1 - x0), y0 + cut * (y1 - y0)
        rooms += (
            [(x0, y0, x, y1), (x, y0, x1, y1)] if x1 - x0 > y1 - y0 else [(x0, y0, x1, y), (x0, y, x1, y1)]
        )
    return [box(*room) for room in rooms]


def held_building(seed, cooling=False):
    """A building whose thermostats always have load to give, as Theorem 1 assumes. COPs differ by zone."""
    random = np.random.default_rng(seed)
    storeys = [random_rooms(random, random.integers(2, 5)) for _ in range(random.integers(1, 3))]
    mode = "cooling" if cooling else "heating"
    zones = [
        {
            "name": f"Room {storey}.{number}",
            "storey": storey,
            "polygon_m": polygon,
            f"{mode}_setpoint_c": random.uniform(20.5, 21.5),
            f"{mode}_cop": random.uniform(1, 4),
            "internal_gains_w_per_m2": random.uniform(40, 50) if cooling else random.uniform(0, 5),
            "air_changes_per_hour": random.uniform(1, 2),
        }
        for storey, rooms in enumerate(storeys)
        for number, polygon in enumerate(rooms)
    ]
    for index in random.choice(len(zones), random.integers(1, len(zones)), replace=False):
        zones[index]["role"] = "controlled"
    walls = {
        kind: {"u_w_per_m2k": random.uniform(0.4, 1.6)} for kind in ("exterior_wall", "interior_wall", "roof")
    }
    return project_of(
        *zones,
        envelope=walls | {"physics": "air", "ground_floor": {"u_w_per_m2k": 0.2}},
        period={"start": datetime(2023, 1, 9), "days": 2, "step_minutes": int(random.choice([15, 30, 60]))},
        weather={"outdoor_c": {"07:00": 35, "20:00": 30} if cooling else {"07:00": -10, "20:00": -18}},
        tariff={"price_per_kwh": TIME_OF_USE},
        control={"max_deviation_k": {"07:00": 0.5, "18:00": 1.5}},
        links=[{"zones": [zones[0]["name"], zones[-1]["name"]], "conductance_w_per_k": 15}],
    )


def restless_building(seed, physics="air"):
    """A building with setbacks, deadbands, small heaters and unheated rooms, in mild weather."""
    random = np.random.default_rng(seed)
    tables = held_building(seed).to_dict()
    for zone in tables["zones"]:
        zone |= {
            "air_changes_per_hour": 0.5,
            "internal_gains_w_per_m2": {"08:00": random.uniform(5, 45), "17:00": 3},
        }
        zone |= [
            {"heating_setpoint_c": {"06:00": 21, "22:00": 16}},
            {"heating_setpoint_c": 20, "cooling_setpoint_c": 23},
            {"heating_capacity_kw": random.uniform(0.5, 1.5)},
            {"role": "unconditioned"} if zone["role"] == "default" else {},
        ][random.integers(4)]
    tables["envelope"]["physics"] = physics
    tables["weather"] = {"outdoor_c": {"09:00": 14, "19:00": 3}}
    return make_project(tables)


def flats(emitter, physics, **zone_keys):
    """Three flats above each other, with the pilot in the middle one."""
    flat = {"polygon_m": box(0, 0, 8, 6), "heating_setpoint_c": 21, "air_changes_per_hour": 0.5}
    zones = [
        flat | {"name": f"Flat {storey}", "storey": storey, "role": role, "emitter": emitter} | zone_keys
        for storey, role in enumerate(["default", "controlled", "default"])
    ]
    envelope = {
        "physics": physics,
        "exterior_wall": {"u_w_per_m2k": 0.6},
        "roof": {"u_w_per_m2k": 0.3},
        "ground_floor": {"u_w_per_m2k": 0.3},
    }
    weather = {"outdoor_c": {"08:00": 3, "19:00": -4}}
    return project_of(*zones, envelope=envelope, weather=weather, tariff={"price_per_kwh": TIME_OF_USE})
