"""EnergyPlus models, as IDF from version 3 on or as epJSON."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from ....messages import InputError, Quantity
from ....project.base import timezone_names
from ..model import Model
from .geometry import Layout, read_geometry
from .loads import read_air_flows, read_gains
from .objects import Objects, parse_epjson, parse_idf
from .schedules import Schedules
from .thermostats import read_thermostats
from .ventilation import read_ventilation

_GROUND_C = {"ground": ("buildingsurface", 18.0), "groundfcfactormethod": ("fcfactormethod", 10.0)}
_USUAL_CLOCKS = (
    *(f"America/{city}" for city in ("New_York", "Chicago", "Denver", "Los_Angeles", "Anchorage", "Halifax")),
    *("Europe/London", "Europe/Berlin", "Europe/Athens", "Australia/Sydney", "Asia/Kolkata"),
)
_LEFT_OUT = {
    "hvac": (
        ("airloophvac", "zonehvac:", "hvactemplate:zone", "plantloop"),
        "HVAC equipment, but for the limits of ideal loads. State the equipment and systems in the project.",
    ),
    "shading": (
        ("shading:", "windowshadingcontrol", "windowproperty:shading"),
        "Shade from other things, and blinds.",
    ),
    "heat_recovery": (
        ("heatexchanger:airtoair", "zonehvac:energyrecoveryventilator"),
        "Heat recovery, and the air of ventilators that the model does not size from outdoor air objects.",
    ),
    "frames": (("windowproperty:frameanddivider",), "Window frames and dividers."),
    "daylighting": (("daylighting:controls",), "Dimming by daylight."),
    "programs": (
        ("energymanagementsystem:program", "pythonplugin:"),
        "Programs that change the model as it runs.",
    ),
    "air_paths": (
        ("airflownetwork:", "zonemixing", "zoneventilation:wind", "zonerefrigerationdoormixing"),
        "Airflow networks, open windows and one-way mixing. Add doors or links for such air.",
    ),
    "other_gains": (
        ("refrigeration:", "electricequipment:ite", "zonebaseboard:"),
        "The heat of refrigeration, IT equipment objects and outdoor-controlled baseboards.",
    ),
}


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
    for read in (read_gains, read_air_flows, read_thermostats, read_ventilation):
        read(layout, schedules, model)
    _read_site(objects, model)
    _read_ground(layout, model)
    stated = objects.of("zonecapacitancemultiplier:researchspecial")
    factors = [item.positive("temperature_capacity_multiplier", 1) for item in stated]
    model.envelope["air_capacitance_multiplier"] = float(np.clip(np.median(factors or [1]), 0.1, 1000))
    if objects.of("space"):
        model.account.read("spaces_in_zones", "Space objects, each as part of its zone.")
    for id, (prefixes, sentence) in _LEFT_OUT.items():
        if objects.starting(*prefixes):
            model.account.left_out(id, sentence)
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


def _read_ground(layout: Layout, model: Model) -> None:
    """One temperature: the year's mean under the commonest kind of ground contact."""
    commonest = max(layout.boundaries_m2, key=layout.boundaries_m2.__getitem__, default="")
    if commonest in _GROUND_C:
        kind, usual = _GROUND_C[commonest]
        stated = layout.objects.only(f"site:groundtemperature:{kind}")
        monthly = [stated.number(month, usual) for month in stated.fields] or [usual]
        model.envelope["ground_temperature_c"] = mean = round(float(np.clip(np.mean(monthly), -90, 70)), 2)
        if len(set(monthly)) > 1:
            sentence = "The ground stays at {mean}, the mean of the model's months."
            model.account.assumed("ground_mean", sentence, mean=Quantity(mean, "temperature"))
