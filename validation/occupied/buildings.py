"""Random buildings of two to eight zones, each with a climate and four weeks of one season."""

from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import product
from typing import Any, Literal

import numpy as np
import shapely

from core.project import Project, make_project

from ..idf import AIR_J_PER_M3K
from ..random_cases import CLIMATES, TARIFF, random_envelope, slab
from ..site_files import DAYS, true_efficiency

Equipment = Literal["radiator", "floor", "on_off"]
Zones = list[dict[str, Any]]

_WINTER_MONDAYS = [
    *(datetime(2023, 1, 2) + timedelta(weeks=week) for week in range(7)),
    *(datetime(2023, 11, 13) + timedelta(weeks=week) for week in range(3)),
]
_SUMMER_MONDAYS = [datetime(2023, 6, 5) + timedelta(weeks=week) for week in range(10)]


def _box(name: str, storey: int, west: int, south: int, east: int, north: int) -> dict[str, Any]:
    corners = [[west, south], [east, south], [east, north], [west, north]]
    return {"name": name, "storey": storey, "polygon_m": corners}


def _cuts(random: np.random.Generator, count: int, least_m: int, most_m: int) -> list[int]:
    return [0, *np.cumsum(random.integers(least_m, most_m + 1, count)).tolist()]


def _house(random: np.random.Generator) -> Zones:
    storeys, rows, columns = [(1, 1, 2), (1, 1, 3), (1, 2, 2), (1, 2, 3), (2, 1, 2), (2, 2, 2)][
        random.integers(6)
    ]
    xs, ys = _cuts(random, columns, 4, 7), _cuts(random, rows, 4, 8)
    return [
        _box(f"R{row}C{column}S{storey}", storey, xs[column], ys[row], xs[column + 1], ys[row + 1])
        for storey, row, column in product(range(storeys), range(rows), range(columns))
    ]


def _flats(random: np.random.Generator) -> Zones:
    storeys, columns = int(random.integers(3, 5)), int(random.integers(1, 3))
    xs, depth = _cuts(random, columns, 6, 10), int(random.integers(7, 11))
    return [
        _box(f"FLAT{storey}{'AB'[column]}", storey, xs[column], 0, xs[column + 1], depth)
        for storey, column in product(range(storeys), range(columns))
    ]


def _offices(random: np.random.Generator) -> Zones:
    count, depth = int(random.integers(3, 7)), int(random.integers(4, 7))
    xs = _cuts(random, count, 3, 5)
    offices = [_box(f"OFFICE{index}", 0, xs[index], 0, xs[index + 1], depth) for index in range(count)]
    return [*offices, _box("CORRIDOR", 0, 0, depth, xs[-1], depth + 2) | {"role": "unconditioned"}]


def _corner(random: np.random.Generator) -> Zones:
    (_, x, east), (_, y, north) = _cuts(random, 2, 4, 7), _cuts(random, 2, 4, 7)
    around = [[0, 0], [east, 0], [east, north], [x, north], [x, y], [0, y]]
    return [_box("CORNER", 0, 0, y, x, north), {"name": "REST", "storey": 0, "polygon_m": around}]


_PLANS: list[Callable[[np.random.Generator], Zones]] = [_house, _house, _flats, _offices, _corner]


def _furnish(zones: Zones, at_work: bool, cooling: bool, random: np.random.Generator) -> None:
    """Gives the zones their thermostats, gains, leaks and windows."""
    night_setback = random.random() < (0.7 if at_work else 0.2)
    leaks, glazing = round(random.uniform(0.3, 0.7), 2), round(random.uniform(0.15, 0.4), 2)
    for zone in zones:
        by_day, by_night = (random.integers(8, 15), 2) if at_work else random.integers(3, 10, 2)
        zone["air_changes_per_hour"] = leaks
        if zone.get("role") == "unconditioned":
            zone |= {"window_to_wall": 0.1, "internal_gains_w_per_m2": {"08:00": 4, "17:00": 2}}
            continue
        zone["window_to_wall"] = glazing
        zone["internal_gains_w_per_m2"] = {"08:00": int(by_day), "17:00": int(by_night)}
        usual = (24 if cooling else 21) + float(random.choice([-1, -0.5, 0, 0, 0, 0.5]))
        schedule = {"06:00": usual, "19:00" if at_work else "22:00": usual + (3 if cooling else -3)}
        zone["cooling_setpoint_c" if cooling else "heating_setpoint_c"] = schedule if night_setback else usual


def _choose_pilot(zones: Zones, random: np.random.Generator) -> list[dict[str, Any]]:
    """Marks one or two pilot zones. Returns the door from the first to a neighbour, if it has one."""
    equipped = [zone for zone in zones if "role" not in zone]
    count = 2 if len(equipped) > 3 and random.random() < 0.4 else 1
    pilots = [equipped[index] for index in random.permutation(len(equipped))[:count]]
    for zone in pilots:
        zone["role"] = "controlled"
    outline = shapely.Polygon(pilots[0]["polygon_m"])
    beside = [
        zone["name"]
        for zone in zones
        if zone not in pilots
        and zone["storey"] == pilots[0]["storey"]
        and outline.intersection(shapely.Polygon(zone["polygon_m"])).length > 0
    ]
    if not beside or random.random() < 0.4:
        return []
    flow_m3_per_s = round(random.uniform(0.06, 0.11), 2)
    names = [pilots[0]["name"], str(random.choice(beside))]
    return [{"zones": names, "conductance_w_per_k": round(flow_m3_per_s * AIR_J_PER_M3K)}]


def _heated_floors(random: np.random.Generator) -> dict[str, Any]:
    """Screed on insulation on concrete. Between storeys the insulation is thin, so heat also goes down."""

    def floor(least_m: float, most_m: float) -> dict[str, Any]:
        insulation = slab(round(random.uniform(least_m, most_m), 3), 0.035, 30, 1400)
        screed = slab(round(random.uniform(0.06, 0.07), 3), 1.4, 2000, 1000)
        return {"layers": [slab(0.15, 1.7, 2300, 880), insulation, screed]}

    return {"ground_floor": floor(0.06, 0.12), "interior_floor": floor(0.015, 0.035)}


def random_building(equipment: Equipment, cooling: bool, random: np.random.Generator) -> Project:
    """Its equipment is not yet sized."""
    climates = [name for name in CLIMATES if ("Francisco" if cooling else "Tampa") not in name]
    weather = str(random.choice(climates))
    mondays = _SUMMER_MONDAYS if cooling else _WINTER_MONDAYS
    plan = _PLANS[random.integers(len(_PLANS))]
    zones = plan(random)
    _furnish(zones, plan is _offices, cooling, random)
    doors = _choose_pilot(zones, random)
    envelope = random_envelope(random) | {
        "air_capacitance_multiplier": 10,
        "elevation_m": CLIMATES[weather][1],
    }
    if equipment == "floor":
        envelope |= _heated_floors(random)
    return make_project(
        {
            "name": f"{len(zones)} zones, {'cooling' if cooling else 'heating'}, {weather[4:6]}",
            "timezone": CLIMATES[weather][0],
            "period": {"start": mondays[random.integers(len(mondays))], "days": DAYS},
            "weather": {"file": weather},
            "envelope": envelope,
            "equipment": true_efficiency(random),
            "tariff": TARIFF,
            "zones": zones,
            "links": doors,
        }
    )
