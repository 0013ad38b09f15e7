"""Which m zones have the least conductance to the rest, for their conductance to the outside."""

import math
from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np

from ..savings.error_surface import NO_CONDUCTANCE

MAX_EXACT_SETS = 200_000
_SEARCH_EFFORT = 800
"""Divided by the number of zones, it gives how many starting sets the search improves."""


@dataclass(frozen=True)
class Coupling:
    """Steady conductances of the zones that could be piloted."""

    between: np.ndarray
    to_zones: np.ndarray
    """To all other zones, those that cannot be piloted included."""
    to_outside: np.ndarray

    def sums(self, sets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each row of zone numbers, the conductance to the other zones and to the outside."""
        within = np.zeros(len(sets))
        for position in range(sets.shape[1]):
            within += self.between[sets[:, position, None], sets].sum(axis=1)
        return self.to_zones[sets].sum(axis=1) - within, self.to_outside[sets].sum(axis=1)


def best_sets(coupling: Coupling) -> list[tuple[np.ndarray, bool]]:
    """For each size from 1 up, the best set found and whether it is certainly the best."""
    count = len(coupling.to_outside)
    tries = max(_SEARCH_EFFORT // count, 3)
    singles = _badness(coupling.to_zones, coupling.to_outside)
    orders = np.array(
        [_grown_from(coupling, seed) for seed in np.argsort(singles, kind="stable")[: 4 * tries]]
    )
    found = []
    for size in range(1, count + 1):
        exact = math.comb(count, size) * max(size / 10, 1) ** 2 <= MAX_EXACT_SETS or size == count
        if exact:
            members = chain.from_iterable(combinations(range(count), size))
            sets = np.fromiter(members, np.intp).reshape(-1, size)
        else:
            ranking = np.argsort(_badness(*coupling.sums(orders[:, :size])), kind="stable")
            starts = orders[ranking[:tries], :size]
            sets = np.array([_improved_by_swaps(coupling, start) for start in starts])
        found.append((np.sort(sets[_badness(*coupling.sums(sets)).argmin()]), exact))
    return found


def _badness(across: np.ndarray, outside: np.ndarray) -> np.ndarray:
    """The error, rounded so that equal sets tie; unbounded ones rank last, by their conductance across."""
    return np.round(across.clip(0) / np.maximum(outside, NO_CONDUCTANCE), 9)


def _grown_from(coupling: Coupling, seed: int) -> list[int]:
    order, tie = [seed], coupling.between[seed].copy()
    across, outside = coupling.to_zones[seed], coupling.to_outside[seed]
    for _ in range(len(tie) - 1):
        widened = across + coupling.to_zones - 2 * tie
        badness = _badness(widened, outside + coupling.to_outside)
        badness[order] = np.inf
        zone = int(badness.argmin())
        order.append(zone)
        across, outside = widened[zone], outside + coupling.to_outside[zone]
        tie += coupling.between[zone]
    return order


def _improved_by_swaps(coupling: Coupling, chosen: np.ndarray) -> np.ndarray:
    chosen = chosen.copy()
    for _ in range(len(coupling.to_outside)):
        others = np.setdiff1d(np.arange(len(coupling.to_outside)), chosen)
        tie = coupling.between[chosen].sum(axis=0)
        across, outside = (coupling.to_zones - tie)[chosen].sum(), coupling.to_outside[chosen].sum()
        change = coupling.to_zones - 2 * tie
        swapped = _badness(
            across - change[chosen, None] + change[others] + 2 * coupling.between[chosen][:, others],
            outside - coupling.to_outside[chosen, None] + coupling.to_outside[others],
        )
        if swapped.min() >= _badness(across, outside) * (1 - 1e-9):
            break
        leaving, joining = np.unravel_index(swapped.argmin(), swapped.shape)
        chosen[leaving] = others[joining]
    return chosen
