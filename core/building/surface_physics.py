"""A model for real buildings: walls store heat, and faces exchange it by convection and radiation.

Each zone has an air node and a radiant node. Each inside face joins both, and leads through the
cells of its construction to the face on the other side. Nodes that store no heat are then solved out.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..messages import InputError, Wording
from ..project.fabric import Construction
from ..project.schema import Project
from . import films
from .constructions import Slice, slices, u_value
from .network import GAIN_KINDS, Air, Network, Scaling, air_capacitance, hand_links, infiltration
from .surfaces import Building, Surface

MAX_NODES = 5000
_OUTDOORS, _GROUND = 0, 1
_FIRST_ZONE = 2
_ROOM_C = 21.0
_FACES: dict[str, tuple[films.Face, films.Face]] = {
    "roof": ("ceiling", "floor"),
    "ground_floor": ("floor", "ceiling"),
    "interior_floor": ("floor", "ceiling"),
}
"""The face that a horizontal surface shows its own zone, and the one beyond."""


@dataclass
class _Circuit:
    """Nodes and links as they are added. The two boundaries come first, then the zones' air."""

    capacitance: list[float]
    links: list[tuple[int, int, float]] = field(default_factory=list)
    gains: list[tuple[int, int]] = field(default_factory=list)
    """The node that each column of `Network.gain_shares` heats."""

    def node(self, capacitance: float = 0.0) -> int:
        self.capacitance.append(capacitance)
        return len(self.capacitance) - 1

    def join(self, first: int, second: int, w_per_k: float) -> None:
        self.links.append((first, second, w_per_k / 1000))

    def wall(self, face: int, parts: list[Slice], area_m2: float, far_node: int | None) -> None:
        """Cells from `face` through `parts` to `far_node`, or to a plane that no heat crosses."""
        previous, resistance = face, 0.0
        for part in parts:
            resistance += part.resistance / 2
            if part.capacity > 0:
                cell = self.node(part.capacity * area_m2 / 3.6e6)
                self.join(previous, cell, area_m2 / resistance)
                previous, resistance = cell, 0.0
            resistance += part.resistance / 2
        if far_node is not None:
            self.join(previous, far_node, area_m2 / resistance)


def surface_network(project: Project, building: Building, scaling: Scaling, air: Air) -> Network:
    zones = len(project.zones)
    circuit = _Circuit([0.0, 0.0, *air_capacitance(project, building, scaling) * air.density_ratio(_ROOM_C)])
    radiant: dict[int, int] = {}

    def inside_face(zone: int, kind: films.Face, surface: Surface) -> int:
        face = circuit.node()
        if zone not in radiant:
            radiant[zone] = circuit.node()
        convection = films.convection(kind, _face_to_air_k(project, surface), project.zones[zone])
        circuit.join(face, _FIRST_ZONE + zone, convection * scaling.convection * surface.area_m2)
        circuit.join(face, radiant[zone], films.RADIATION * surface.area_m2)
        return face

    for surface in building.surfaces:
        if surface.area_m2 == 0:
            continue
        near_kind, far_kind = _FACES.get(surface.kind, ("wall", "wall"))
        near = inside_face(surface.zone, near_kind, surface)
        if surface.construction is None or surface.u_w_per_m2k == 0:
            far = None
        elif surface.neighbour is not None:
            far = inside_face(surface.neighbour, far_kind, surface)
        elif surface.beyond == "ground":
            far = _GROUND
        else:
            far = circuit.node()
            circuit.join(far, _OUTDOORS, films.OUTSIDE * surface.area_m2)
            if sun := {"exterior_wall": "on_walls", "roof": "on_roof"}.get(surface.kind):
                circuit.gains.append((far, GAIN_KINDS.index(sun) * zones + surface.zone))
        circuit.wall(near, _slices_from_inside(project, surface, scaling), surface.area_m2, far)

    leaks = infiltration(project, building, scaling) * air.density_ratio(air.outdoor_c)
    for zone, leakage in enumerate(leaks):
        node = _FIRST_ZONE + zone
        circuit.links.append((node, _OUTDOORS, leakage))
        circuit.gains += [(node, zone), (radiant.get(zone, node), zones + zone)]
    circuit.links += [(_FIRST_ZONE + a, _FIRST_ZONE + b, ua) for a, b, ua in hand_links(project, scaling)]
    return _without_massless_nodes(circuit, zones)


def _face_to_air_k(project: Project, surface: Surface) -> float:
    if surface.kind == "window":
        return films.WINDOW_DIFFERENCE_K
    if surface.neighbour is None:
        across_climates = surface.kind == "exterior_wall" and surface.u_w_per_m2k > 0
    else:
        sides = project.zones[surface.zone], project.zones[surface.neighbour]
        across_climates = len({zone.equipped for zone in sides}) > 1
    return films.OUTER_DIFFERENCE_K if across_climates else films.INNER_DIFFERENCE_K


def _slices_from_inside(project: Project, surface: Surface, scaling: Scaling) -> list[Slice]:
    envelope = project.envelope
    if surface.construction is not None:
        u = surface.u_w_per_m2k * scaling.on_u(surface.neighbour is not None)
        parts = slices(surface.construction, surface.kind, u, envelope.mass)[::-1]
    elif surface.kind in ("roof", "ground_floor") and isinstance(envelope.interior_floor, Construction):
        deck = envelope.interior_floor
        upwards = slices(deck, "interior_floor", u_value(deck, "interior_floor"), envelope.mass)
        parts = _nearer_half(upwards if surface.kind == "roof" else upwards[::-1])
    else:
        parts = []
    return [Slice(part.resistance, part.capacity * scaling.mass) for part in parts]


def _nearer_half(parts: list[Slice]) -> list[Slice]:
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


def _without_massless_nodes(circuit: _Circuit, zones: int) -> Network:
    capacitance = np.array(circuit.capacitance)
    size = len(capacitance)
    massless = capacitance == 0
    massless[:_FIRST_ZONE] = False
    kept, solved = np.flatnonzero(~massless), np.flatnonzero(massless)
    if len(kept) > MAX_NODES:
        raise InputError(
            "With {surfaces} this building has {nodes:,} nodes, above the limit of {limit:,}. "
            "Merge zones far from the pilot, or {air}.",
            surfaces=Wording('physics = "surfaces"', "air-and-surfaces physics"),
            nodes=len(kept),
            limit=MAX_NODES,
            air=Wording('use physics = "air"', "choose air-only physics"),
        )
    first, second, conductance = zip(*circuit.links, strict=True)
    links = sparse.csr_array((conductance, (first, second)), shape=(size, size))
    links = links + links.T
    gains = sparse.csr_array(
        (np.ones(len(circuit.gains)), tuple(zip(*circuit.gains, strict=True))),
        shape=(size, len(GAIN_KINDS) * zones),
    )
    between, gain_shares = links[kept][:, kept].toarray(), gains[kept].toarray()
    if len(solved):
        inward = links[solved][:, kept]
        among = sparse.diags_array(links.sum(axis=1)[solved]) - links[solved][:, solved]
        weights = splu(among.tocsc()).solve(inward.toarray())
        between += inward.T @ weights
        gain_shares += (gains[solved].T @ weights).T
    np.fill_diagonal(between, 0)
    nodes = slice(_FIRST_ZONE, None)
    inner, (to_outdoors, to_ground) = (between + between.T)[nodes, nodes] / 2, between[nodes, :_FIRST_ZONE].T
    return Network(zones, capacitance[kept][nodes], inner, to_outdoors, to_ground, gain_shares[nodes])
