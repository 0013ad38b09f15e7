"""The centre-of-glass U-value and SHGC of a window that a model states pane by pane."""

from dataclasses import dataclass

from .layers import FILMS_M2K_PER_W, Table, glazing

_OUTSIDE_FILM = 0.04
_BLACK_BODY_W_PER_M2K = 5.14
"""4σT³ at 10 °C."""
_GASES = {
    "air": (0.025, 0.0155),
    "argon": (0.0168, 0.0145),
    "krypton": (0.009, 0.0095),
    "xenon": (0.0053, 0.0065),
}
"""Conductivity in W/mK, and the width in metres past which a gap insulates no better."""


@dataclass(frozen=True)
class Pane:
    """Each pair is of the outer face, then the inner. The defaults are those of clear glass."""

    resistance: float = 0.004
    transmittance: float = 0.82
    reflectance: tuple[float, float] = (0.075, 0.075)
    emissivity: tuple[float, float] = (0.84, 0.84)


def window_of(panes: list[Pane], gaps: list[tuple[str, float]]) -> Table:
    """Panes run from outside to inside, and each gap is a gas and a width."""
    depths, resistance = [], _OUTSIDE_FILM
    for outer, inner, (gas, width) in zip(
        panes, panes[1:], [*gaps, *[("air", 0.012)] * len(panes)], strict=False
    ):
        depths.append(resistance + outer.resistance / 2)
        conductivity, widest = _GASES.get(gas, _GASES["air"])
        facing = 1 / max(outer.emissivity[1], 0.01) + 1 / max(inner.emissivity[0], 0.01) - 1
        across = _BLACK_BODY_W_PER_M2K / facing + conductivity / min(max(width, 1e-4), widest)
        resistance += outer.resistance + 1 / across
    depths.append(resistance + panes[-1].resistance / 2)
    resistance += panes[-1].resistance + FILMS_M2K_PER_W - _OUTSIDE_FILM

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
