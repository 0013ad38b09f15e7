"""What lies beyond the surfaces that meet the ground, or a stated temperature."""

from collections import defaultdict

import numpy as np

from ....messages import Quantity
from ..layers import layered, resistance_layer
from ..model import Face, Model
from .geometry import Layout
from .objects import Object
from .schedules import Schedules

_STATED = {"ground": ("buildingsurface", 18.0), "groundfcfactormethod": ("fcfactormethod", None)}
"""The object that holds each boundary's temperatures, and what EnergyPlus takes without it."""
_OTHER_SIDE = "surfaceproperty:othersidecoefficients"
_ROOM_LIKE_C = (18.0, 27.0)
_ALIKE_K = 2.0


def read_ground(layout: Layout, schedules: Schedules, model: Model) -> None:
    """A project has one ground temperature: that of the largest area. None leaves it to the weather."""
    groups: dict[float | None, list[tuple[Object, Face]]] = defaultdict(list)
    for surface, face in layout.buried:
        monthly = _monthly_c(surface, face, layout, schedules, model)
        if face.beyond == "ground":
            mean = None if monthly is None else round(float(np.clip(np.mean(monthly), -90, 70)), 2)
            groups[mean].append((surface, face))
            if monthly is not None and np.ptp(monthly):
                sentence = "The ground stays at {mean}, the mean of the model's months."
                model.account.assumed("ground_mean", sentence, mean=Quantity(mean or 0, "temperature"))
    if not groups:
        return
    chosen = max(groups, key=lambda mean: sum(face.polygon.area_m2 for _, face in groups[mean]))
    if chosen is not None:
        model.envelope["ground_temperature_c"] = chosen
    for mean, members in groups.items():
        if mean is None or (chosen is not None and abs(mean - chosen) <= _ALIKE_K):
            continue
        for surface, face in members:
            if _ROOM_LIKE_C[0] <= mean <= _ROOM_LIKE_C[1] and _other_side(surface, layout):
                face.beyond = "nothing"
                sentence = "No heat crosses {names}, which face a room's temperature."
                model.account.assumed("other_side_adiabatic", sentence, surface.name)
            else:
                sentence = "The temperature stated beyond {names}, which get that of the rest of the ground."
                model.account.left_out("other_side_temperature", sentence, surface.name)


def _other_side(surface: Object, layout: Layout) -> Object | None:
    return layout.objects.named(surface["outside_boundary_condition_object"], _OTHER_SIDE)


def _monthly_c(
    surface: Object, face: Face, layout: Layout, schedules: Schedules, model: Model
) -> np.ndarray | None:
    """The temperature beyond it, if the model states one. Without one, the face is given soil."""
    boundary = surface.word("outside_boundary_condition") or "ground"
    if other := _other_side(surface, layout):
        _add_film(face, other, model)
        if other.number("zone_air_temperature_coefficient", 0) >= 0.5:
            face.beyond = "nothing"
            return None
        if other.number("ground_temperature_coefficient", 0) >= 0.5:
            boundary = "ground"
        else:
            stated = schedules.of(
                other, "constant_temperature_schedule_name", other.number("constant_temperature", 0)
            )
            if stated is not None:
                return stated.mean(axis=(1, 2))
    if boundary not in _STATED:
        face.needs_soil = True
        return None
    kind, usual = _STATED[boundary]
    months = layout.objects.only(f"site:groundtemperature:{kind}")
    monthly = [months.number(month, usual or 13) for month in months.fields]
    if monthly:
        return np.array(monthly)
    return None if usual is None else np.array([usual])


def _add_film(face: Face, other: Object, model: Model) -> None:
    film = other.number("combined_convective_radiative_film_coefficient", 0)
    table = model.constructions.get(face.construction or "", {})
    if film > 0 and "layers" in table:
        face.construction = f"{face.construction} to {other.name}"
        model.constructions[face.construction] = layered([resistance_layer(1 / film), *table["layers"]])
