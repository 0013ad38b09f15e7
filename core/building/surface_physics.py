"""A model for real buildings: walls store heat, and faces exchange it by convection and radiation.

Each zone has an air node and a radiant node. Each inside face joins both, and leads through the
cells of its construction to the face on the other side. Nodes that store no heat are then solved out.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..hvac.emitters import Emitter, emitter_of
from ..hvac.emitters.emitter import BODY_W_PER_M2K
from ..project.schema import Project
from . import films
from .cells import Chain, chain_of, chains_for
from .constructions import FURNITURE
from .network import (
    AS_STATED,
    GAIN_KINDS,
    Air,
    Network,
    Scaling,
    air_capacitance,
    air_links,
    infiltration,
    u_factors,
)
from .surfaces import Building, Surface

_DENSE_NODES = 400
_OUTDOORS, _GROUND = 0, 1
_FIRST_ZONE = 2
_ROOM_C = 21.0
_FACE_KWH_PER_M2K = 1e-5
"""Enough to keep a face from being solved out, and far too little to matter."""
_SUN = {"exterior_wall": "on_walls", "roof": "on_roof"}
_FACES: dict[str, tuple[films.Face, films.Face]] = {
    "roof": ("ceiling", "floor"),
    "ground_floor": ("floor", "ceiling"),
    "interior_floor": ("floor", "ceiling"),
}
"""The face that a horizontal surface shows its own zone, and the one beyond."""


class InsideFace(NamedTuple):
    node: int
    zone: int
    kind: films.Face
    area_m2: float
    convection_w_per_m2k: float


@dataclass
class _Circuit:
    """Nodes and links as they are added. The two boundaries come first, then the zones' air."""

    capacitance: list[float]
    links: list[tuple[int, int, float]] = field(default_factory=list)
    gains: list[tuple[int, int, float]] = field(default_factory=list)
    """A node, a column of `Network.gain_shares` and then `emitter_shares`, and the node's weight in it."""
    radiant: dict[int, int] = field(default_factory=dict)
    faces: list[InsideFace] = field(default_factory=list)
    floor_sources: dict[int, dict[int, float]] = field(default_factory=dict)
    """By zone, the nodes in which its heated floors' pipes lie, with their areas."""

    def node(self, capacitance: float = 0.0) -> int:
        self.capacitance.append(capacitance)
        return len(self.capacitance) - 1

    def join(self, first: int, second: int, w_per_k: float) -> None:
        self.links.append((first, second, w_per_k / 1000))

    def inside_face(self, zone: int, kind: films.Face, area_m2: float, convection: float) -> int:
        face = self.node()
        self.faces.append(InsideFace(face, zone, kind, area_m2, convection))
        if zone not in self.radiant:
            self.radiant[zone] = self.node()
        self.join(face, _FIRST_ZONE + zone, convection * area_m2)
        self.join(face, self.radiant[zone], films.RADIATION * area_m2)
        return face

    def wall(self, face: int, chain: Chain, area_m2: float, mass: float, far_node: int | None) -> list[int]:
        """Cells from `face` to `far_node`, or to a plane that no heat crosses. Returns the nodes in order."""
        nodes = [face, *(self.node(capacity * mass * area_m2 / 3.6e6) for capacity in chain.capacities)]
        if far_node is not None:
            nodes.append(far_node)
        for (near, far), resistance in zip(pairwise(nodes), chain.resistances, strict=False):
            self.join(near, far, area_m2 / resistance)
        return nodes

    def heat_floor(self, zone: int, nodes: list[int], chain: Chain, area_m2: float) -> None:
        """A source between two nodes of a chain heats each in proportion to its nearness."""
        assert chain.source_at is not None
        depths = np.cumsum([0.0, *chain.resistances])[: len(nodes)]
        sources = self.floor_sources.setdefault(zone, {})
        for node, at_node in zip(nodes, np.eye(len(nodes)), strict=True):
            if share := float(np.interp(chain.source_at, depths, at_node)):
                sources[node] = sources.get(node, 0.0) + share * area_m2

    def emitter(self, zone: int, column: int, emitter: Emitter, floor_m2: float) -> None:
        air = _FIRST_ZONE + zone
        if emitter.in_floor:
            targets = list(self.floor_sources[zone].items())
        else:
            radiant = self.radiant.get(zone, air)
            targets = [(air, 1 - emitter.radiant_share), (radiant, emitter.radiant_share)]
        if emitter.lag_minutes:
            body, total = self.node(emitter.body_kwh_per_k(floor_m2)), sum(weight for _, weight in targets)
            for node, weight in targets:
                self.join(body, node, BODY_W_PER_M2K * floor_m2 * weight / total)
            targets = [(body, 1.0)]
        self.gains += [(node, column, weight) for node, weight in targets]


def surface_network(project: Project, building: Building, scaling: Scaling, air: Air) -> Network:
    return _without_massless_nodes(_circuit(project, building, scaling, air), len(project.zones))


def network_with_faces(project: Project, building: Building, air: Air) -> tuple[Network, list[InsideFace]]:
    """The same network, in which each inside face remains a node."""
    circuit = _circuit(project, building, AS_STATED, air)
    for face in circuit.faces:
        circuit.capacitance[face.node] = _FACE_KWH_PER_M2K * face.area_m2
    number = np.cumsum(np.array(circuit.capacitance) > 0) - 1
    faces = [face._replace(node=number[face.node]) for face in circuit.faces]
    return _without_massless_nodes(circuit, len(project.zones)), faces


def _circuit(project: Project, building: Building, scaling: Scaling, air: Air) -> _Circuit:
    zones, fitted = len(project.zones), project.factors
    circuit = _Circuit([0.0, 0.0, *air_capacitance(project, building, scaling) * air.density_ratio(_ROOM_C)])
    stirring = scaling.convection * fitted.convection

    def inside_face(zone: int, face: films.Face, area_m2: float, difference_k: float) -> int:
        convection = films.convection(face, difference_k, project.zones[zone])
        return circuit.inside_face(zone, face, area_m2, convection * stirring)

    for surface, chain in chains_for(project, building, u_factors(project, building, scaling)):
        area, difference = surface.area_m2, _face_to_air_k(project, surface)
        near_face, far_face = _FACES.get(surface.kind, ("wall", "wall"))
        if surface.screed_m:
            near = circuit.inside_face(surface.zone, near_face, area, films.HEATED_FLOOR * stirring)
        else:
            near = inside_face(surface.zone, near_face, area, difference)
        if surface.u_w_per_m2k == 0:
            far = None
        elif surface.neighbour is not None:
            far = inside_face(surface.neighbour, far_face, area, difference)
        elif surface.beyond == "ground":
            far = _GROUND
        else:
            far = circuit.node()
            circuit.join(far, _OUTDOORS, films.OUTSIDE * area)
            if surface.kind in _SUN:
                circuit.gains.append((far, GAIN_KINDS.index(_SUN[surface.kind]) * zones + surface.zone, area))
        nodes = circuit.wall(near, chain, area, scaling.mass * fitted.on_mass(surface.kind), far)
        if surface.screed_m:
            circuit.heat_floor(surface.zone, nodes, chain, area)

    leaks = infiltration(project, building, scaling) * air.density_ratio(air.outdoor_c)
    for index, zone in enumerate(project.zones):
        if area := zone.furniture_m2 * zone.multiplier:
            face = inside_face(index, "wall", area, films.INNER_DIFFERENCE_K)
            circuit.wall(face, chain_of(FURNITURE), area, scaling.mass * fitted.contents, None)
        node = _FIRST_ZONE + index
        circuit.links.append((node, _OUTDOORS, leaks[index]))
        circuit.gains += [(node, index, 1.0), (circuit.radiant.get(index, node), zones + index, 1.0)]
        circuit.emitter(index, len(GAIN_KINDS) * zones + index, emitter_of(zone), building.floor_m2[index])
    circuit.links += [
        (_FIRST_ZONE + a, _FIRST_ZONE + b, ua) for a, b, ua in air_links(project, building, scaling)
    ]
    return circuit


def _face_to_air_k(project: Project, surface: Surface) -> float:
    if surface.kind == "window":
        return films.WINDOW_DIFFERENCE_K
    if surface.neighbour is None:
        across_climates = surface.kind == "exterior_wall" and surface.u_w_per_m2k > 0
    else:
        across_climates = project.zones[surface.zone].equipped != project.zones[surface.neighbour].equipped
    return films.OUTER_DIFFERENCE_K if across_climates else films.INNER_DIFFERENCE_K


def _without_massless_nodes(circuit: _Circuit, zones: int) -> Network:
    capacitance = np.array(circuit.capacitance)
    size = len(capacitance)
    massless = capacitance == 0
    massless[:_FIRST_ZONE] = False
    # Numbered anew, with the nodes that stay first.
    order, kept = np.argsort(massless, kind="stable"), size - int(massless.sum())
    number = np.argsort(order)
    first, second, conductance = map(np.array, zip(*circuit.links, strict=True))
    ends = number[np.r_[first, second]], number[np.r_[second, first]]
    links = sparse.coo_array((np.r_[conductance, conductance], ends), shape=(size, size))
    node, column, weight = map(np.array, zip(*circuit.gains, strict=True))
    gains = np.zeros((size, (len(GAIN_KINDS) + 1) * zones))
    np.add.at(gains, (number[node], column), weight / np.bincount(column, weight)[column])
    total = np.bincount(ends[0], links.data, size)[kept:]
    if size <= _DENSE_NODES:
        whole = links.toarray()
        between, inward = whole[:kept, :kept], whole[kept:, :kept]
        weights = np.linalg.solve(np.diag(total) - whole[kept:, kept:], inward)
    else:
        rows = links.tocsr()
        between, inward = rows[:kept, :kept].toarray(), rows[kept:, :kept]
        among = (sparse.diags_array(total) - rows[kept:, kept:]).tocsc()
        weights = splu(among).solve(inward.toarray()) if len(total) else inward.toarray()
    between += inward.T @ weights
    shares = gains[:kept] + (sparse.csr_array(gains[kept:].T) @ weights).T
    np.fill_diagonal(between, 0)
    nodes = slice(_FIRST_ZONE, None)
    inner, (to_outdoors, to_ground) = (between + between.T)[nodes, nodes] / 2, between[nodes, :_FIRST_ZONE].T
    return Network(
        zone_count=zones,
        capacitance=capacitance[order][:kept][nodes],
        between=inner,
        to_outdoors=to_outdoors,
        to_ground=to_ground,
        gain_shares=shares[nodes, :-zones],
        emitter_shares=shares[nodes, -zones:],
    )
