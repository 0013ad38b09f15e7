"""Layers and constructions as the tables of a project, within its limits."""

import math
from typing import Any

Table = dict[str, Any]
FILMS_M2K_PER_W = 0.17
_MOST_LAYERS = 19
OPEN_AIR: Table = {"layers": [{"resistance_m2k_per_w": 1e-4}]}
"""No more than the two films, across which radiation passes."""


def _within(value: float, low: float, high: float) -> float:
    return float(f"{min(max(value, low), high):.5g}")


def resistance_layer(m2k_per_w: float) -> Table:
    return {"resistance_m2k_per_w": _within(m2k_per_w, 1e-4, 100)}


def slab_layer(thickness_m: float, conductivity: float, density: float, specific_heat: float) -> Table:
    """A film, or a slab that stores next to no heat, is only a resistance."""
    if thickness_m < 1e-4 or density < 1 or specific_heat < 50:
        return resistance_layer(thickness_m / conductivity)
    squeeze = min(2 / thickness_m, 1.0)
    return {
        "thickness_m": _within(thickness_m, 1e-4, 2),
        "conductivity_w_per_mk": _within(conductivity * squeeze, 1e-3, 500),
        "density_kg_per_m3": _within(density, 1, 2e4),
        "specific_heat_j_per_kgk": _within(specific_heat, 50, 1e4),
    }


def resistance_of(layers: list[Table]) -> float:
    return sum(
        it.get("resistance_m2k_per_w") or it["thickness_m"] / it["conductivity_w_per_mk"] for it in layers
    )


def side_by_side(parts: list[tuple[Table | None, float]]) -> Table | None:
    """One layer of several, each with its share of the area. Heat takes parallel paths through them."""
    known = [(layer, share) for layer, share in parts if layer and share > 0]
    if len(known) < 2:
        return known[0][0] if known else None
    total = sum(share for _, share in known)
    resistance = total / sum(share / resistance_of([layer]) for layer, share in known)
    if not (thickness := max(layer.get("thickness_m", 0) for layer, _ in known)):
        return resistance_layer(resistance)
    j_per_m2k = sum(share * _j_per_m2k(layer) for layer, share in known) / total
    return slab_layer(thickness, thickness / resistance, j_per_m2k / thickness / 1000, 1000)


def _j_per_m2k(layer: Table) -> float:
    return math.prod(
        layer.get(key, 0) for key in ("thickness_m", "density_kg_per_m3", "specific_heat_j_per_kgk")
    )


def layered(layers: list[Table], solar_absorptance: float | None = None) -> Table:
    if len(layers) > _MOST_LAYERS:
        outer = len(layers) - _MOST_LAYERS + 1
        layers = [resistance_layer(resistance_of(layers[:outer])), *layers[outer:]]
    absorbs = {} if solar_absorptance is None else {"solar_absorptance": _within(solar_absorptance, 0, 1)}
    return {**absorbs, "layers": layers}


def by_u_value(u: float, layers: list[Table]) -> Table:
    """With the weight class nearest to these layers, if there are any. The bounds are a judgement."""
    kj_per_m2k = sum(map(_j_per_m2k, layers)) / 1000
    weight = "light" if kj_per_m2k < 60 else "medium" if kj_per_m2k < 250 else "heavy"
    return {"u_w_per_m2k": _within(u, 0, 1000)} | ({"mass": weight} if layers else {})


def glazing(u: float, shgc: float | None) -> Table:
    return {"u_w_per_m2k": _within(u, 0, 1000)} | ({} if shgc is None else {"shgc": _within(shgc, 0, 1)})


def massless(u: float) -> Table:
    """A door or pane of this U-value, which must not be given a wall's lining."""
    return {"layers": [resistance_layer(1 / max(u, 0.01) - FILMS_M2K_PER_W)]}


def soil_behind_wall(depth_m: float) -> float:
    """In m²K/W: the line that EnergyPlus uses for a wall stated by its C-factor."""
    return 0.0607 + 0.3479 * depth_m


def soil_under_floor(area_m2: float, perimeter_m: float, floor_m2k_per_w: float) -> float:
    """In m²K/W, by ISO 13370, for soil of 2 W/mK within walls of 0.3 m."""
    width = area_m2 / max(perimeter_m / 2, 1.0)
    depth = 0.3 + 2 * (floor_m2k_per_w + 0.21)
    if depth >= width:
        whole = (0.457 * width + depth) / 2
    else:
        whole = (math.pi * width + depth) / (4 * math.log(math.pi * width / depth + 1))
    # The standard's two films come to 0.21, of which a project's floor has its own 0.13.
    return whole - floor_m2k_per_w - 0.13
