"""A construction as a chain of cells that store heat, and fewer cells for a large building."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .constructions import Slice

LUMPING_HOURS = (0.0, 0.05, 0.25, 1.0, 4.0, np.inf)
"""From fine to coarse: neighbouring cells become one where they even out faster than this."""


class Chain(NamedTuple):
    """Per m², from the zone's side. A resistance lies before each cell, and one after the last."""

    resistances: list[float]
    capacities: list[float]


def chain_of(parts: Sequence[Slice]) -> Chain:
    resistances, capacities = [0.0], []
    for part in parts:
        resistances[-1] += part.resistance / 2
        if part.capacity > 0:
            capacities.append(part.capacity)
            resistances.append(0.0)
        resistances[-1] += part.resistance / 2
    return Chain(resistances, capacities)


def joins_within(chain: Chain, hours: float) -> list[int]:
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
        chain = joined(chain, [quickest])
    return joins


def joined(chain: Chain, joins: Sequence[int]) -> Chain:
    """Each new cell lies at the centre of the two's heat capacity, which keeps U and the heat stored."""
    resistances, capacities = list(chain.resistances), list(chain.capacities)
    for cell in joins:
        between, far = resistances.pop(cell + 1), capacities.pop(cell + 1)
        capacities[cell] += far
        resistances[cell] += between * far / capacities[cell]
        resistances[cell + 1] += between * (1 - far / capacities[cell])
    return Chain(resistances, capacities)
