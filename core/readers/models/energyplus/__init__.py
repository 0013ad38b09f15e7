"""EnergyPlus models, as IDF from version 3 on or as epJSON."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from ....messages import InputError
from ....project.base import timezone_names
from ..model import Model
from .equipment import Equipment
from .geometry import read_geometry
from .ground import read_ground
from .loads import read_gains, read_infiltration
from .mixing import read_mixing
from .objects import Objects, parse_epjson, parse_idf
from .schedules import Schedules
from .thermostats import read_thermostats
from .unused import name_what_is_unused
from .ventilation import read_ventilation

_USUAL_CLOCKS = (
    *(f"America/{city}" for city in ("New_York", "Chicago", "Denver", "Los_Angeles", "Anchorage", "Halifax")),
    *("Europe/London", "Europe/Berlin", "Europe/Athens", "Australia/Sydney", "Asia/Kolkata"),
)


def read_energyplus(text: str, is_json: bool) -> Model:
    objects = parse_epjson(text) if is_json else parse_idf(text)
    if not objects.of("zone"):
        raise InputError(
            "it has no Zone objects. Give a gbXML, IDF or epJSON file of a building.", id="not_a_model"
        )
    if objects.of("surface:heattransfer"):
        raise InputError("it is from before EnergyPlus 3.0. Bring it up to date with the IDFVersionUpdater.")
    version = objects.only("version")["version_identifier"]
    model = Model(f"{'epJSON' if is_json else 'IDF'} {version}".strip(), objects.only("building").name)
    layout, schedules = read_geometry(objects, model), Schedules(objects, model.account)
    equipment = Equipment(layout, schedules, model.account)
    read_gains(layout, schedules, model)
    read_infiltration(layout, schedules, model)
    read_thermostats(layout, schedules, equipment, model)
    read_ventilation(layout, schedules, equipment, model)
    read_mixing(layout, schedules, model)
    read_ground(layout, schedules, model)
    _read_site(objects, model)
    stated = objects.of("zonecapacitancemultiplier:researchspecial")
    factors = [item.positive("temperature_capacity_multiplier", 1) for item in stated]
    model.envelope["air_capacitance_multiplier"] = float(np.clip(np.median(factors or [1]), 0.1, 1000))
    if objects.of("space"):
        model.account.read("spaces_in_zones", "Space objects, each as part of its zone.")
    name_what_is_unused(objects, model.account)
    return model


def _read_site(objects: Objects, model: Model) -> None:
    for site in objects.of("site:location")[:1]:
        model.site = {f"{angle}_deg": site.number(angle, 0) for angle in ("latitude", "longitude")}
        model.envelope["elevation_m"] = site.number("elevation", 0)
        shifts = bool(objects.of("runperiodcontrol:daylightsavingtime"))
        model.timezone = _clock(site.number("time_zone", 0), shifts)
        if model.timezone:
            model.account.assumed(
                "clock_from_offset",
                "The clock is {clock}: the model's offset of UTC{hours:+g}, {shift} daylight saving. "
                "Change it if the building's thermostats keep another.",
                clock=model.timezone,
                hours=site.number("time_zone", 0),
                shift="with" if shifts else "without",
            )


def _clock(hours: float, shifts: bool) -> str | None:
    if abs(hours) > 14:
        return None
    for name in (f"Etc/GMT{-round(hours):+d}", *_USUAL_CLOCKS, *timezone_names().values()):
        if name.lower() in timezone_names():
            offsets = {
                datetime(2024, month, 1, tzinfo=ZoneInfo(name)).utcoffset() or timedelta() for month in (1, 7)
            }
            if min(offsets) == timedelta(hours=hours) and (len(offsets) > 1) == shifts:
                return name
    return None
