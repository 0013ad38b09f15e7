"""U-values and layers, each derived from the other."""

import math
from dataclasses import dataclass

from ..project.fabric import Construction, Layer, Mass
from ..project.surfaces import SurfaceKind

INSIDE_FILM = 0.13
OUTSIDE_FILM = 0.04
"""Surface resistances in m²K/W that an air-to-air U-value includes (ISO 6946, horizontal heat flow)."""

MAX_CELL_M = 0.05
LEAST_RESISTANCE = 1e-3


@dataclass(frozen=True)
class Slice:
    """Part of a construction, per m²."""

    resistance: float  # m²K/W
    capacity: float = 0.0  # J/m²K


_PLASTERBOARD = (Slice(0.0127 / 0.16, 0.0127 * 800 * 1090),)
_TIMBER = (Slice(0.019 / 0.12, 0.019 * 540 * 1210),)
_BLOCK = (Slice(0.05 / 0.6, 0.05 * 1400 * 900),)
_CONCRETE = (Slice(0.05 / 1.7, 0.05 * 2300 * 880),)
# What lines each room side of a construction that is known only by its U-value.
_WALL_LINING = {"light": _PLASTERBOARD, "medium": _BLOCK, "heavy": _CONCRETE * 2}
_FLOOR_LINING = {"light": _TIMBER, "medium": _CONCRETE, "heavy": _CONCRETE * 2}
_WOOD_J_PER_M3K = 540 * 1210
FURNITURE = tuple(Slice(depth / 0.12, depth * _WOOD_J_PER_M3K) for depth in (0.01, 0.022, 0.043))
"""From the face to the middle of 15 cm of wood, as in the US DOE's reference buildings."""


def film_resistance(kind: SurfaceKind, buried: bool = False) -> float:
    """Both surface films together. A ground floor has none underneath, and a buried wall none outside."""
    far = INSIDE_FILM if kind.startswith("interior") else OUTSIDE_FILM
    return INSIDE_FILM + (0.0 if buried or kind == "ground_floor" else far)


def u_value(construction: Construction, kind: SurfaceKind, buried: bool = False) -> float:
    """Air to air, in W/m²K."""
    if construction.u_w_per_m2k is not None:
        return construction.u_w_per_m2k
    layers = sum(part.resistance for layer in construction.layers or () for part in _cut(layer))
    return 1 / (layers + film_resistance(kind, buried))


def slices(
    construction: Construction, kind: SurfaceKind, u: float, mass: Mass, buried: bool = False
) -> list[Slice]:
    """The construction from outside (or below) to inside, without films, adjusted to the U-value `u`."""
    resistance = max(1 / max(u, 1e-9) - film_resistance(kind, buried), LEAST_RESISTANCE)
    if kind == "window":
        return [Slice(resistance)]
    if construction.layers:
        return _fitted([part for layer in construction.layers for part in _cut(layer)], resistance)
    linings = _FLOOR_LINING if kind.endswith("floor") else _WALL_LINING
    lining = list(linings[construction.mass or mass])
    far_side = lining if kind.startswith("interior") else []
    filling = resistance - sum(part.resistance for part in far_side + lining)
    return _fitted([*far_side, Slice(max(filling, 0.0)), *lining], resistance)


def nearer_half(parts: list[Slice]) -> list[Slice]:
    """The slices up to the plane that halves the construction's heat capacity."""
    remaining = sum(part.capacity for part in parts) / 2
    nearer = []
    for part in parts:
        share = min(remaining / part.capacity, 1.0) if part.capacity else 1.0
        if share < 1e-6:
            break
        nearer.append(Slice(part.resistance * share, part.capacity * share))
        remaining -= part.capacity * share
    return nearer


def _cut(layer: Layer) -> list[Slice]:
    if layer.resistance_m2k_per_w is not None:
        return [Slice(layer.resistance_m2k_per_w)]
    assert layer.thickness_m and layer.conductivity_w_per_mk
    assert layer.density_kg_per_m3 and layer.specific_heat_j_per_kgk
    cells = math.ceil(layer.thickness_m / MAX_CELL_M - 1e-9)
    thickness = layer.thickness_m / cells
    capacity = thickness * layer.density_kg_per_m3 * layer.specific_heat_j_per_kgk
    return [Slice(thickness / layer.conductivity_w_per_mk, capacity)] * cells


def _fitted(parts: list[Slice], resistance: float) -> list[Slice]:
    """Insulation is what changes a U-value: the most resistive slice takes up the difference if it can."""
    total = sum(part.resistance for part in parts)
    insulation = max(range(len(parts)), key=lambda index: parts[index].resistance)
    changed = parts[insulation].resistance + resistance - total
    if changed < LEAST_RESISTANCE:
        return [Slice(part.resistance * resistance / total, part.capacity) for part in parts]
    return [*parts[:insulation], Slice(changed, parts[insulation].capacity), *parts[insulation + 1 :]]
