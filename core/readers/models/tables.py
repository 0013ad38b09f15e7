"""A model as the tables of a project file."""

from collections import defaultdict
from typing import Any

import numpy as np

from ...messages import Quantity
from ...project.fabric import Envelope
from .layers import Table
from .model import Model, Space, UniqueNames, plain_name
from .outlines import footprint, shapes, shells_of, turn_walls_outwards
from .surfaces import Surfaces
from .weeks import as_schedule, constant

_AIR_J_PER_M3K = 1.2 * 1005
_OPEN_SHARE = 0.03
_USUAL_WINDOW = {"u_w_per_m2k": 2.0}


def project_tables(model: Model, file_name: str) -> dict[str, Any]:
    """Only what the model gives: no tariff, weather, period, control or equipment."""
    unique = UniqueNames("Zone", "outdoor")
    names = [unique.take(space.name) for space in model.spaces]
    if renamed := [
        name for name, space in zip(names, model.spaces, strict=True) if name != plain_name(space.name)
    ]:
        model.account.assumed(
            "renamed", "Each zone needs a name of its own, so some are numbered: {names}.", *renamed
        )
    shells = shells_of(model)
    footprints = [footprint(shell) for shell in shells]
    turn_walls_outwards(model, footprints)
    _tell_what_looks_wrong(model)
    surfaces = Surfaces(model, names)
    _settle_ground(model)
    zones: list[Table] = []
    for number, shape in enumerate(shapes(model, shells)):
        space = model.spaces[number]
        stated = {"furniture_m2": round(surfaces.furniture_m2[number], 1), "surfaces": surfaces.of(number)}
        zones.append({"name": names[number]} | shape | stated | _use(space, footprints[number].area))
    used = {surface.get("construction") for zone in zones for surface in zone["surfaces"]}
    exchanged: dict[tuple[int, int], float] = defaultdict(float)
    for one, other, flow in model.links:
        exchanged[min(one, other), max(one, other)] += flow
    tables = {
        "name": plain_name(model.name or "") or plain_name(file_name.rpartition(".")[0]) or "Imported",
        "timezone": model.timezone,
        "site": model.site,
        "envelope": {"physics": "surfaces", "window": _USUAL_WINDOW, **model.envelope},
        "gains": _radiant_share(model.spaces),
        "constructions": {name: table for name, table in surfaces.constructions.items() if name in used},
        "zones": zones,
        "doors": surfaces.doors(),
        "links": [
            {"zones": [names[one], names[other]], "conductance_w_per_k": round(flow * _AIR_J_PER_M3K, 1)}
            for (one, other), flow in exchanged.items()
            if one != other and flow > 0
        ],
    }
    _tell_what_was_read(model, tables)
    return {key: value for key, value in tables.items() if value}


def _settle_ground(model: Model) -> None:
    """Deep soil is at the year's mean air temperature. Latitude tells that to some 5 K."""
    if "ground_temperature_c" in model.envelope or all(face.beyond != "ground" for face in model.faces):
        return
    ground_c = Envelope().ground_temperature_c
    if model.site:
        at_sea_level_c = 28 - 0.0075 * min(abs(model.site["latitude_deg"]), 60) ** 2
        ground_c = round(at_sea_level_c - 0.005 * max(model.envelope.get("elevation_m", 0), 0), 1)
    model.envelope |= {"ground_temperature_c": ground_c, "ground_from_weather": True}
    sentence = (
        "The model gives no temperature for the ground, so it is the mean of a year's weather file. Without "
        "one, as when correcting from logs, it is {ground}{why}: set that to the site's mean air temperature."
    )
    why = ", judged from the latitude" if model.site else ""
    model.account.assumed("ground_by_weather", sentence, ground=Quantity(ground_c, "temperature"), why=why)


def _use(space: Space, footprint_m2: float) -> Table:
    area_m2, volume_m3 = max(space.area_m2 or footprint_m2, 0.01), max(space.volume_m3 or 0, 0.01)
    changes = (np.ones(12) * space.infiltration_m3_per_s * 3600 / volume_m3).clip(0, 100)
    by_season = changes / changes.mean() if changes.any() else np.ones(12)
    table = {
        "role": "default" if space.conditioned else "unconditioned",
        "multiplier": space.multiplier,
        "floor_area_m2": round(area_m2, 2),
        "volume_m3": round(volume_m3, 2),
        "internal_gains_w_per_m2": as_schedule((space.gains_w / area_m2).clip(0, 5000), 2),
        "air_changes_per_hour": round(float(changes.mean()), 3),
        "air_changes_factor": as_schedule(constant(1) * by_season[:, None, None], 2),
        "ventilation_l_per_s": as_schedule((space.ventilation_m3_per_s * 1000).clip(0, 1e6), 1),
        **{f"{service}_capacity_kw": kw for service, kw in space.capacities_kw.items()},
    }
    setpoints = {"heating_setpoint_c": space.heating_c, "cooling_setpoint_c": space.cooling_c}
    return table | {key: as_schedule(weeks, 2) for key, weeks in setpoints.items() if weeks is not None}


def _radiant_share(spaces: list[Space]) -> Table:
    stated = [(space.radiant_w, space.gains_w.mean()) for space in spaces if space.radiant_w is not None]
    radiant, total = np.sum(stated, axis=0) if stated else (0, 0)
    return {"radiant_fraction": round(float(np.clip(radiant / total, 0, 1)), 2)} if total > 0 else {}


def _tell_what_looks_wrong(model: Model) -> None:
    """A lost surface or a stray corner leaves a zone open, and a wrong unit parts its floor from its area."""
    ratios = []
    for space, shell in zip(model.spaces, shells_of(model), strict=True):
        facing = np.array([np.multiply(face.normal, face.area_m2) for face in shell])
        if np.linalg.norm(facing.sum(axis=0)) > _OPEN_SHARE * sum(face.area_m2 for face in shell):
            sentence = "The surfaces of {names} do not close, and are taken as they are. Check for lost ones."
            model.account.assumed("not_enclosed", sentence, space.name)
        if space.area_m2 and (floor := sum(face.area_m2 for face in shell if face.faces_down)):
            ratios.append(floor / space.area_m2)
    if ratios and not 1 / 3 < (ratio := float(np.median(ratios))) < 3:
        sentence = (
            "The floors measure {ratio:.3g} times the areas stated. Both are kept: check the model's units."
        )
        model.account.assumed("units_disagree", sentence, ratio=ratio)


def _tell_what_was_read(model: Model, tables: dict[str, Any]) -> None:
    account, zones = model.account, tables["zones"]
    account.read(
        "geometry",
        "{format}, with {area} of floor. Zones: {zones:,}. Surfaces: {faces:,}. Constructions: {kinds:,}.",
        format=plain_name(model.format),
        zones=len(zones),
        area=Quantity(sum(zone["floor_area_m2"] for zone in zones), "area", ",.0f"),
        faces=len(model.faces),
        kinds=len(tables["constructions"]),
    )
    for id, what, keys in (
        ("thermostats", "Setpoints", ("heating_setpoint_c", "cooling_setpoint_c")),
        ("gains", "Internal gains", ("internal_gains_w_per_m2",)),
        ("infiltration", "Infiltration", ("air_changes_per_hour",)),
        ("ventilation", "Ventilation", ("ventilation_l_per_s",)),
    ):
        guessed = account.names("setpoints" if id == "thermostats" else id)
        stating = [zone for zone, space in zip(zones, model.spaces, strict=True) if space.name not in guessed]
        if count := sum(any(zone.get(key) for key in keys) for zone in stating):
            account.read(
                id, "{what} for {count:,} of the {zones:,} zones.", what=what, count=count, zones=len(zones)
            )
        elif not guessed:
            account.assumed(f"no_{id}", "{what}: none, as none could be read.", what=what)
    if floating := [zone["name"] for zone in zones if zone["role"] == "unconditioned"]:
        account.read("unconditioned", "Zones with no heating or cooling, which float: {names}.", *floating)
    if repeated := [zone["name"] for zone in zones if zone["multiplier"] > 1]:
        account.read("multipliers", "Multipliers: a pilot in {names} runs in all of its copies.", *repeated)
    if model.site:
        north, east = model.site.values()
        place = f"{abs(north):.2f}° {'NS'[north < 0]}, {abs(east):.2f}° {'EW'[east < 0]}"
        account.read("site", "The site, at {place}.", place=place)
