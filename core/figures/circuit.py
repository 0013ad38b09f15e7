"""A zone and its neighbours as a thermal circuit, with the values of its parts."""

import numpy as np

from ..messages.table import Table
from ..messages.units import Unit, Units
from ..simulation.circuit import Circuit
from . import svg
from .style import BASELINE, EXPERIMENT, shortened

MOST_NEIGHBOURS = 4
"""Drawn and written out. The rest share one resistor."""
_WIDTH, _ROW = 440, 104
_ZONE_X, _NEIGHBOUR_X, _OUTDOOR_X = 62, 240, 424
_FONT = 14
_EARTH = "m-9 0h18m-15 4h12m-9 4h6"


def conductance_unit(units: Units) -> Unit:
    """For kW/K: the unit of load per degree, so that the equations need no factor."""
    power, degree = units.thermal_power, units.temperature_difference
    return Unit(
        f"{power.label}{'·' if '/' in power.label else '/'}{degree.label}", power.scale / degree.scale
    )


def figures(value: float, digits: int = 3) -> str:
    """To so many significant digits, without an exponent."""
    return np.format_float_positional(value + 0.0, digits, unique=False, fractional=False, trim="-")


def _pair(circuit: Circuit, zone: int, other: int | str) -> str:
    """The subscript of a conductance. Zones count from 1, since 0 is outdoors."""
    second = other + 1 if isinstance(other, int) else other
    return f"{zone + 1}{',' if len(circuit.names) > 9 else ''}{second}"


def circuit_diagram(circuit: Circuit, zone: int, units: Units) -> str:
    """The zone is the line on the left and outdoors the one on the right. Each neighbour has a rung."""
    per_degree, neighbours = conductance_unit(units), circuit.neighbours(zone)
    shown, rest = neighbours[:MOST_NEIGHBOURS], neighbours[MOST_NEIGHBOURS:]
    wires: list[str] = []
    labels = [
        _symbol(4, 16, "T", f"{zone + 1}", f" {shortened(circuit.names[zone], 30)}", "start", bold=True),
        _symbol(_WIDTH - 4, 16, "T", "0", " Outdoors", "end", bold=True),
    ]

    def resistor(left: float, right: float, y: float, subscript: str, conductance: float) -> None:
        middle = (left + right) / 2
        wires.append(f"M{left} {y}H{middle - 24}l4 -7l8 14l8 -14l8 14l8 -14l8 14l4 -7H{right}")
        value = f" = {figures(per_degree.to_display(conductance))} {per_degree.label}"
        labels.append(_symbol(middle, y - 15, "α", subscript, value))

    def capacitor(x: float, y: float, of: int) -> None:
        wires.append(f"M{x} {y}v26m-13 0h26m-26 7h26m-13 0v12{_EARTH}")
        unit = units.capacitance
        value = f" = {figures(unit.to_display(circuit.capacitance[of]))} {unit.label}"
        labels.append(_symbol(x + 19, y + 35, "C", f"{of + 1}", value, "start"))

    y = last_outdoors = 56
    if circuit.to_outdoors[zone] > 1e-9:
        resistor(_ZONE_X, _OUTDOOR_X, y, _pair(circuit, zone, "0"), circuit.to_outdoors[zone])
        y += 56
    for other in shown:
        resistor(_ZONE_X, _NEIGHBOUR_X, y, _pair(circuit, zone, other), circuit.between[zone, other])
        if circuit.to_outdoors[other] > 1e-9:
            resistor(_NEIGHBOUR_X, _OUTDOOR_X, y, _pair(circuit, other, "0"), circuit.to_outdoors[other])
            last_outdoors = y
        capacitor(_NEIGHBOUR_X, y, other)
        name = f" {shortened(circuit.names[other], 17)}"
        labels += [_symbol(_NEIGHBOUR_X - 19, y + 35, "T", f"{other + 1}", name, "end", bold=True), _node(y)]
        y += _ROW
    ends = [
        ("r", circuit.between[zone, rest].sum(), f" {len(rest)} more zone{'s' * (len(rest) > 1)}"),
        ("g", circuit.to_ground[zone], " Ground"),
    ]
    for letter, conductance, name in ends:
        if conductance > 1e-9:
            resistor(_ZONE_X, _NEIGHBOUR_X, y, _pair(circuit, zone, letter), conductance)
            labels += [_symbol(_NEIGHBOUR_X + 12, y + 5, "T", letter, name, "start", bold=True), _node(y)]
            y += 56

    # The zone's own capacitor, and beside it the source of its load and gains.
    y -= 30
    capacitor(_ZONE_X, y, zone)
    wires.append(f"M{_ZONE_X} {y}H20v14m0 26v5{_EARTH}M20 {y + 35}v-16m-4 5l4 -5l4 5")
    labels.append(svg.text(2, y - 8, "q + w", _FONT, anchor="start"))
    drawing = (
        f'<g fill="none" stroke="currentColor" stroke-width="1.6" stroke-linejoin="round">'
        f'<path d="{"".join(wires)}"/><circle cx="20" cy="{y + 27}" r="13"/>'
        f'<path d="M{_ZONE_X} 26V{y}" stroke="{EXPERIMENT}" stroke-width="5"/>'
        f'<path d="M{_OUTDOOR_X} 26V{last_outdoors + 1}" stroke-width="5"/></g>'
    )
    return svg.document(_WIDTH, y + 60, f"The thermal circuit of {circuit.names[zone]}", [drawing, *labels])


def circuit_table(circuit: Circuit, zones: list[int], units: Units) -> Table:
    """C and every α of these zones, which includes the links between neighbours that are not drawn."""
    per_degree = conductance_unit(units)
    rows = [
        [
            f"{zone + 1}:\u00a0{circuit.names[zone]}",
            figures(units.capacitance.to_display(circuit.capacitance[zone])),
            *(
                figures(per_degree.to_display(value)) if value > 1e-9 else "–"
                for value in (
                    circuit.to_outdoors[zone],
                    circuit.to_ground[zone],
                    *circuit.between[zone, zones],
                )
            ),
        ]
        for zone in zones
    ]
    headings = ["Zone", units.capacitance.title("C"), per_degree.title("α to outdoors"), "to ground"]
    return Table([*headings, *(f"to {zone + 1}" for zone in zones)], rows, "l" + "r" * (len(zones) + 3))


def _node(y: float) -> str:
    return f'<circle cx="{_NEIGHBOUR_X}" cy="{y}" r="5" fill="{BASELINE}"/>'


def _symbol(
    x: float, y: float, letter: str, subscript: str, words: str, anchor: str = "middle", *, bold: bool = False
) -> str:
    place = f'x="{x}" y="{y}" text-anchor="{anchor}"'
    return (
        f'<text {place} font-size="{_FONT}" font-weight="{600 if bold else 400}">{letter}'
        f'<tspan dy="4" font-size="11">{subscript}</tspan><tspan dy="-4">{svg.inert(words)}</tspan></text>'
    )
