"""EnergyPlus's constructions, each read when a surface first names it."""

from ..glass import Gap, Pane, window_of
from ..layers import (
    OPEN_AIR,
    Table,
    glazing,
    layered,
    resistance_layer,
    resistance_of,
    slab_layer,
    soil_behind_wall,
)
from ..model import Model
from .fields import FIELDS
from .objects import Object, Objects

_MATERIALS = ("material", "material:", "windowmaterial:")
_SLAB = slab_layer(0.15, 1.95, 2240, 900)
"""EnergyPlus stands this concrete, and insulation to suit, in for an F- or C-factor."""
_SLAB_FILMS_M2K_PER_W = 0.165
_LEAST_INSULATION = 0.001


def construction_of(user: Object, objects: Objects, model: Model) -> str | None:
    """The name under which the model holds it. None where it is of a kind that is not read."""
    if not user["construction_name"] or not objects.starting("construction"):
        return None
    found = objects.needed(user, user["construction_name"], "construction", "construction:", "construction")
    if found.name not in model.constructions:
        if (table := _table(found, objects, model)) is None:
            sentence = (
                "Usual constructions stand in for {names}, which have no layers or are of a kind not read."
            )
            model.account.assumed("construction_unread", sentence, found.name)
            return None
        model.constructions[found.name] = table
    return found.name


def _table(construction: Object, objects: Objects, model: Model) -> Table | None:
    match construction.type:
        case "construction:airboundary":
            return OPEN_AIR
        case "construction:ffactorgroundfloor":
            w_per_k = construction.positive("f_factor") * construction.number("perimeterexposed", 0)
            whole = construction.positive("area") / w_per_k if w_per_k > 0 else 100.0
            return _insulated_slab(whole - _SLAB_FILMS_M2K_PER_W)
        case "construction:cfactorundergroundwall":
            soil = soil_behind_wall(construction.positive("height"))
            return _insulated_slab(1 / construction.positive("c_factor") + soil)
        case "construction":
            names = [construction[field] for field in FIELDS["construction"][1:]]
        case "construction:internalsource":
            names = [name for name in construction.values[1:] if objects.named(name, *_MATERIALS)]
        case _:
            return None
    materials = [objects.needed(construction, name, "material", *_MATERIALS) for name in names if name]
    if not materials:
        return None
    if any(material.type.startswith("window") for material in materials):
        return _window(construction, materials, model)
    if materials[0].type == "material:infraredtransparent":
        return OPEN_AIR
    return layered([*map(_layer, materials)], materials[0].number("solar_absorptance", 0.7))


def _insulated_slab(m2k_per_w: float) -> Table:
    return layered([resistance_layer(max(m2k_per_w - resistance_of([_SLAB]), _LEAST_INSULATION)), _SLAB])


def _layer(material: Object) -> Table:
    if material.type in ("material:nomass", "material:airgap"):
        return resistance_layer(material.positive("thermal_resistance"))
    properties = "thickness", "conductivity", "density", "specific_heat"
    defaults = (0.1, 0.35, 1100, 1200) if material.type == "material:roofvegetation" else [None] * 4
    return slab_layer(*map(material.positive, properties, defaults))


def _window(construction: Object, materials: list[Object], model: Model) -> Table | None:
    panes, gaps = [], []
    for material in materials:
        if material.type == "windowmaterial:simpleglazingsystem":
            return glazing(material.positive("u_factor"), material.number("solar_heat_gain_coefficient"))
        if material.type.startswith("windowmaterial:gas"):
            mixed = {
                material.word(f"gas_{n}_type"): material.number(f"gas_{n}_fraction", 0) for n in range(1, 5)
            }
            gases = mixed if material.type.endswith("mixture") else {material.word("gas_type"): 1.0}
            gaps.append(Gap(gases, material.positive("thickness")))
        elif material.type.startswith("windowmaterial:glazing"):
            if not material["solar_transmittance"]:
                sentence = "The panes {names} state no mean optical properties, so clear glass stands in."
                model.account.assumed("clear_glass", sentence, material.name)
            panes.append(_pane(material))
        else:
            model.account.left_out("window_shades", "The shades and screens of {names}.", construction.name)
    return window_of(panes, gaps) if panes else None


def _pane(glass: Object) -> Pane:
    clear, sides = Pane(), ("front_side", "back_side")
    front, back = (glass.number(f"{side}_solar_reflectance", clear.reflectance[0]) for side in sides)
    outer, inner = (glass.number(f"{side}_infrared_hemispherical_emissivity", 0.84) for side in sides)
    resistance = glass.positive("thickness", 0.004) / glass.positive("conductivity", 0.9)
    return Pane(
        resistance, glass.number("solar_transmittance", clear.transmittance), (front, back), (outer, inner)
    )
