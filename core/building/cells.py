"""A construction as a chain of cells that store heat, and fewer cells for a large building."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..messages import InputError, Wording
from ..project.fabric import Construction, Envelope
from ..project.schema import Project
from .constructions import FURNITURE, Slice, bare_screed, nearer_half, slices, u_value
from .surfaces import Building, Surface

MAX_NODES = 5000
LUMPING = {0.0: 400, 0.05: 400, 0.25: 800, 1.0: 1200, 4.0: 2500, np.inf: MAX_NODES}
"""From fine to coarse: the hours within which cells that even out become one, and the nodes that will do."""


class Chain(NamedTuple):
    """Per m², from the zone's side. A resistance lies before each cell, and one after the last."""

    resistances: list[float]
    capacities: list[float]
    source_at: float | None = None
    """In a heated floor, the resistance between its face and its source."""


def chain_of(parts: Sequence[Slice]) -> Chain:
    resistances, capacities, source_at = [0.0], [], None
    for part in parts:
        if part.is_source:
            source_at = sum(resistances)
        resistances[-1] += part.resistance / 2
        if part.capacity > 0:
            capacities.append(part.capacity)
            resistances.append(0.0)
        resistances[-1] += part.resistance / 2
    return Chain(resistances, capacities, source_at)


def _joins_within(chain: Chain, hours: float) -> list[int]:
    """The cells that join their next, in order, until every pair takes longer than `hours` to even out."""
    joins: list[int] = []
    while hours and len(chain.capacities) > 1:
        capacity = np.array(chain.capacities)
        seconds = np.array(chain.resistances[1:-1]) / (1 / capacity[:-1] + 1 / capacity[1:])
        # Rounded, so that the last digit does not choose among the equal cells of one layer.
        quickest = int(seconds.round(3).argmin())
        if seconds[quickest] > hours * 3600:
            break
        joins.append(quickest)
        chain = _joined(chain, [quickest])
    return joins


def _joined(chain: Chain, joins: Sequence[int]) -> Chain:
    """Each new cell lies at the centre of the two's heat capacity, which keeps U and the heat stored."""
    resistances, capacities = list(chain.resistances), list(chain.capacities)
    for cell in joins:
        between, far = resistances.pop(cell + 1), capacities.pop(cell + 1)
        capacities[cell] += far
        resistances[cell] += between * far / capacities[cell]
        resistances[cell + 1] += between * (1 - far / capacities[cell])
    return Chain(resistances, capacities, chain.source_at)


def chains_for(project: Project, building: Building, u_factors: list[float]) -> list[tuple[Surface, Chain]]:
    """Each surface with its cells. The factors do not change which cells are lumped, so a fit is smooth."""
    envelope, surfaces = project.envelope, building.surfaces + building.masses
    if (key := (envelope.mass, envelope.interior_floor)) not in building.worked_out:
        building.worked_out[key] = _lumping(project, surfaces)
    factors = u_factors + [1.0] * len(building.masses)
    made: dict[object, Chain] = {}
    chains = []
    for surface, factor, joins in zip(surfaces, factors, building.worked_out[key], strict=True):
        if (alike := (_build(surface), factor)) not in made:
            made[alike] = _joined(chain_of(_slices_from_inside(envelope, surface, factor)), joins)
        if surface.area_m2:
            chains.append((surface, made[alike]))
    return chains


def _build(surface: Surface) -> object:
    """Equal for surfaces whose cells are equal."""
    outside = surface.beyond if surface.neighbour is None else None
    return id(surface.construction), surface.kind, outside, surface.u_w_per_m2k, surface.screed_m


def _lumping(project: Project, surfaces: Sequence[Surface]) -> list[list[int]]:
    """Each surface's joins, for the finest cells that keep the building quick."""
    alike = {_build(surface): surface for surface in surfaces}
    chains = {build: chain_of(_slices_from_inside(project.envelope, it, 1.0)) for build, it in alike.items()}
    uses = Counter(_build(surface) for surface in surfaces if surface.area_m2)
    unlumped = sum(1 + len(FURNITURE) * bool(zone.furniture_m2) for zone in project.zones)
    unlumped += sum(count * len(chains[build].capacities) for build, count in uses.items())
    # A drawing keeps all of its cells while they fit, so that its results stay as they were saved.
    steps = LUMPING | {0.0: MAX_NODES} if all(zone.drawn for zone in project.zones) else LUMPING
    for hours, enough in steps.items():
        joins = {build: _joins_within(chain, hours) for build, chain in chains.items()}
        nodes = unlumped - sum(count * len(joins[build]) for build, count in uses.items())
        if nodes <= enough:
            return [joins[_build(surface)] for surface in surfaces]
    raise InputError(
        "With {surfaces} this building has {nodes:,} nodes, above the limit of {limit:,}. "
        "Merge zones far from the pilot, or {air}.",
        id="too_many_nodes",
        surfaces=Wording('physics = "surfaces"', "air-and-surfaces physics"),
        nodes=nodes,
        limit=MAX_NODES,
        air=Wording('use physics = "air"', "choose air-only physics"),
    )


def _slices_from_inside(envelope: Envelope, surface: Surface, u_factor: float) -> list[Slice]:
    construction, kind = surface.construction, surface.kind
    if construction is not None and surface.beyond != "nothing":
        u = surface.u_w_per_m2k * u_factor
        return slices(construction, kind, u, envelope.mass, surface.beyond == "ground", surface.screed_m)[
            ::-1
        ]
    if kind in ("roof", "ground_floor") and surface.beyond != "nothing":
        construction = envelope.interior_floor if isinstance(envelope.interior_floor, Construction) else None
    if construction is None:
        return bare_screed(surface.screed_m)[::-1] if surface.screed_m else []
    kind = "interior_floor" if kind.endswith(("roof", "floor")) else "interior_wall"
    inwards = slices(
        construction, kind, u_value(construction, kind), envelope.mass, screed_m=surface.screed_m
    )
    # The envelope's floor is stated from below, so a ceiling meets its first layer.
    return nearer_half(inwards if surface.kind == "roof" and not surface.construction_name else inwards[::-1])
