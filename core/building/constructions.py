"""U-values and layers, each derived from the other."""

import math
from dataclasses import dataclass, replace

from ..hvac.emitters.floor import screed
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
    is_source: bool = False
    """The plane, of no thickness, in which a heated floor's pipes or cables lie."""


_SOURCE = Slice(0.0, is_source=True)
_INSULATES_W_PER_MK = 0.1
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
    construction: Construction,
    kind: SurfaceKind,
    u: float,
    mass: Mass,
    buried: bool = False,
    screed_m: float = 0.0,
) -> list[Slice]:
    """The construction from outside (or below) to inside, without films, adjusted to the U-value `u`.

    With `screed_m` it is a heated floor, whose source lies that deep.
    """
    resistance = max(1 / max(u, 1e-9) - film_resistance(kind, buried), LEAST_RESISTANCE)
    if kind == "window":
        return [Slice(resistance)]
    if construction.layers and screed_m:
        return _fitted(_with_source(construction.layers, screed_m), resistance)
    if construction.layers:
        return _fitted([part for layer in construction.layers for part in _cut(layer)], resistance)
    linings = _FLOOR_LINING if kind.endswith("floor") else _WALL_LINING
    lining = list(linings[construction.mass or mass])
    far_side = lining if kind.startswith("interior") else []
    if screed_m:
        lining = _screed_in_place_of(lining, screed_m)
    filling = resistance - sum(part.resistance for part in far_side + lining)
    return _fitted([*far_side, Slice(max(filling, 0.0)), *lining], resistance)


def bare_screed(screed_m: float) -> list[Slice]:
    """A heated floor's source and what covers it, from below."""
    return [_SOURCE, *_cut(screed(screed_m))]


def _screed_in_place_of(lining: list[Slice], screed_m: float) -> list[Slice]:
    """What a heavier lining has beyond the screed's heat capacity stays, under the source."""
    heated = bare_screed(screed_m)
    capacity = sum(part.capacity for part in lining)
    left = 1 - sum(part.capacity for part in heated) / capacity
    if left <= 0:
        return heated
    return [Slice(left * sum(part.resistance for part in lining), left * capacity), *heated]


def _with_source(layers: tuple[Layer, ...], depth_m: float) -> list[Slice]:
    """Stated layers, with the source `depth_m` under their face, or on top of insulation that comes first.

    A covering that insulates, such as a carpet, adds no depth. Layers that are all insulation get a screed.
    """
    conducts = [(layer.conductivity_w_per_mk or 0) >= _INSULATES_W_PER_MK for layer in layers]
    if not any(conducts):
        return [*(part for layer in layers for part in _cut(layer)), *bare_screed(depth_m)]
    below, above = list(layers), list[Layer]()
    while not conducts[len(below) - 1]:
        above.insert(0, below.pop())
    while below and conducts[len(below) - 1] and depth_m > 1e-6:
        layer = below.pop()
        assert layer.thickness_m
        if layer.thickness_m > depth_m + 1e-6:
            below.append(layer.model_copy(update={"thickness_m": layer.thickness_m - depth_m}))
        above.insert(0, layer.model_copy(update={"thickness_m": min(layer.thickness_m, depth_m)}))
        depth_m -= layer.thickness_m
    under, over = ([part for layer in side for part in _cut(layer)] for side in (below, above))
    return [*under, _SOURCE, *over]


def nearer_half(parts: list[Slice]) -> list[Slice]:
    """The slices up to the plane that halves the construction's heat capacity, or to a source beyond it."""
    remaining = sum(part.capacity for part in parts) / 2
    nearer = []
    for part in parts:
        share = min(remaining / part.capacity, 1.0) if part.capacity else 1.0
        if share < 1e-6:
            break
        nearer.append(replace(part, resistance=part.resistance * share, capacity=part.capacity * share))
        remaining -= part.capacity * share
    if _SOURCE in parts and _SOURCE not in nearer:
        return parts[: parts.index(_SOURCE) + 1]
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
        return [replace(part, resistance=part.resistance * resistance / total) for part in parts]
    return [*parts[:insulation], Slice(changed, parts[insulation].capacity), *parts[insulation + 1 :]]
