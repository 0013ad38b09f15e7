"""The centre-of-glass U-value and SHGC of a window that a model states pane by pane."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .layers import FILMS_M2K_PER_W, Table, glazing

_OUTSIDE_FILM = 0.033
_OUTDOORS_K, _INDOORS_K = 255.15, 294.15
"""The winter in which NFRC 100, and so EnergyPlus, rates a window."""
_STEFAN_BOLTZMANN = 5.67e-8
_GASES = {
    "air": (0.0241, 1.72e-5, 1006, 1.29),
    "argon": (0.0163, 2.10e-5, 522, 1.78),
    "krypton": (0.0087, 2.35e-5, 248, 3.74),
    "xenon": (0.0052, 2.13e-5, 158, 5.86),
}
"""Conductivity, viscosity, specific heat and density, in SI at 0 °C."""


@dataclass(frozen=True)
class Gap:
    gases: Mapping[str, float]
    """Shares by volume. A gas that is not known counts as air."""
    width_m: float = 0.012

    def w_per_m2k(self, difference_k: float, mean_k: float) -> float:
        """Conduction and convection across an upright gap, by the correlation of ISO 15099."""
        shares = {gas: share for gas, share in self.gases.items() if share > 0} or {"air": 1.0}
        gases = np.array([_GASES.get(gas, _GASES["air"]) for gas in shares])
        gases[:, 2] *= gases[:, 3]
        conductivity, viscosity, capacity, density = np.average(gases, axis=0, weights=[*shares.values()])
        width = min(max(self.width_m, 1e-4), 1.0)
        rayleigh = density * capacity * 9.81 * width**3 * difference_k / (viscosity * conductivity * mean_k)
        if rayleigh <= 1e4:
            nusselt = 1 + 1.76e-10 * rayleigh**2.2985
        else:
            nusselt = 0.028154 * rayleigh**0.4134 if rayleigh <= 5e4 else 0.067384 * rayleigh ** (1 / 3)
        return float(nusselt * conductivity / width)


@dataclass(frozen=True)
class Pane:
    """Each pair is of the outer face, then the inner. The defaults are those of clear glass."""

    resistance: float = 0.004
    transmittance: float = 0.82
    reflectance: tuple[float, float] = (0.075, 0.075)
    emissivity: tuple[float, float] = (0.84, 0.84)


def _resistances(panes: list[Pane], gaps: list[Gap]) -> np.ndarray:
    """Of the outer film, each pane and gap in turn, and the inner film."""
    chain = np.full(2 * len(panes) + 1, 0.2)
    chain[0], chain[1::2], chain[-1] = (
        _OUTSIDE_FILM,
        [pane.resistance for pane in panes],
        FILMS_M2K_PER_W - _OUTSIDE_FILM,
    )
    gaps = [*gaps, *[Gap({"air": 1.0})] * len(panes)]
    for _ in range(5):
        faces_k = _OUTDOORS_K + (_INDOORS_K - _OUTDOORS_K) * chain.cumsum() / chain.sum()
        for number, (outer, inner) in enumerate(pairwise(panes)):
            cold, warm = faces_k[2 * number + 1 : 2 * number + 3]
            mean = (cold + warm) / 2
            facing = 1 / max(outer.emissivity[1], 0.01) + 1 / max(inner.emissivity[0], 0.01) - 1
            radiation = 4 * _STEFAN_BOLTZMANN * mean**3 / facing
            chain[2 * number + 2] = 1 / (radiation + gaps[number].w_per_m2k(warm - cold, mean))
    return chain


def window_of(panes: list[Pane], gaps: list[Gap]) -> Table:
    """Panes and gaps run from outside to inside."""
    chain = _resistances(panes, gaps)
    resistance, depths = float(chain.sum()), (chain.cumsum() - chain / 2)[1::2].tolist()

    # What all that lies behind each pane reflects, from the room outwards.
    behind = [0.0]
    for pane in panes[:0:-1]:
        behind.insert(0, pane.reflectance[0] + pane.transmittance * _passed(pane, behind[0]) * behind[0])
    arriving, warming = 1.0, 0.0
    for pane, reflected, depth in zip(panes, behind, depths, strict=True):
        passed = arriving * _passed(pane, reflected)
        front, back = (1 - pane.transmittance - face for face in pane.reflectance)
        warming += (arriving * front + passed * reflected * back) * depth / resistance
        arriving = passed
    return glazing(round(1 / resistance, 3), round(arriving + warming, 3))


def _passed(pane: Pane, reflected_behind: float) -> float:
    return pane.transmittance / max(1 - pane.reflectance[1] * reflected_behind, 0.01)
