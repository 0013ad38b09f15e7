"""A section through a heated room and its neighbour, with the heat that the pilot moves, as SVG."""

from ..building.fabric_edits import stated_u_value
from ..messages.units import Units
from ..simulation.results import Simulation
from . import svg
from .style import BASELINE, EXPERIMENT, LIMITS, TRUE
from .verdict import money_change

_WIDTH, _HEIGHT = 820, 340
_CEILING, _FLOOR = 10, 330
_EXTERIOR_X, _SHARED_X, _END_X = 190, 500, 812
_ARROW_Y, _HEATER_Y = 165, 262
_WIDEST = 64
_PIXELS_PER_KWH = 2.2


def heat_flow(result: Simulation, units: Units) -> str:
    """For two heated zones, the first controlled. Arrows widen with heat, and walls with insulation."""
    room, neighbour = result.project.zone_names
    heat, envelope = units.heat, result.project.envelope
    crossing, kept = result.heat_from_neighbours_kwh, result.true_savings_thermal_kwh
    scale = min(_PIXELS_PER_KWH, _WIDEST / max(abs(crossing), abs(kept), 1))
    room_x, neighbour_x = (_EXTERIOR_X + _SHARED_X) / 2, (_SHARED_X + _END_X) / 2
    outdoors = f"{units.temperature.format(result.outdoor_c.mean())} on average"
    parts = [
        _room(_EXTERIOR_X, _SHARED_X, EXPERIMENT),
        _room(_SHARED_X, _END_X, BASELINE),
        _wall(_EXTERIOR_X, stated_u_value(envelope, "exterior_wall")),
        _wall(_SHARED_X, stated_u_value(envelope, "interior_wall")),
        f'<path d="M{_EXTERIOR_X} {_CEILING}H{_END_X}V{_FLOOR}H{_EXTERIOR_X}" fill="none" stroke="{LIMITS}" '
        'stroke-width="6" stroke-linejoin="round"/>',
        _heading(85, "Outdoors", outdoors),
        _heading(room_x, "The pilot room", _temperature(result, room, units)),
        _heading(neighbour_x, "Next door", _temperature(result, neighbour, units)),
        _heat_kept(abs(kept) * scale),
        _heat_crossing(abs(crossing) * scale, neighbour_x),
        svg.text(85, 250, f"{heat.format(abs(kept))} {'less' if kept >= 0 else 'more'}", 20, bold=True),
        svg.text(85, 272, "heat lost outdoors", 16),
        svg.text(85, 298, "The real saving" if kept > 0 else "", 16, bold=True),
        svg.text(
            _SHARED_X + 24,
            _ARROW_Y - 12 - abs(crossing) * scale / 2,
            _crosses(crossing, units),
            18,
            anchor="start",
            bold=True,
        ),
        _heater(room_x, result, room, units, TRUE),
        _heater(neighbour_x, result, neighbour, units, svg.PAYS),
    ]
    return svg.document(_WIDTH, _HEIGHT, _description(result, units), parts)


def upright_heat_flow(result: Simulation, units: Units) -> str:
    """The same for a phone: heat runs down from next door, through the pilot room, to outdoors."""
    room, neighbour = result.project.zone_names
    crossing, kept = result.heat_from_neighbours_kwh, result.true_savings_thermal_kwh
    scale = min(_PIXELS_PER_KWH, 40 / max(abs(crossing), abs(kept), 1))
    parts = []
    for top, zone, title, tint, colour in (
        (2, neighbour, "Next door", BASELINE, svg.PAYS),
        (192, room, "The pilot room", EXPERIMENT, TRUE),
    ):
        parts += [
            f'<rect x="2" y="{top}" width="336" height="190" fill="{tint}" fill-opacity=".11" '
            f'stroke="{LIMITS}" stroke-width="4"/>',
            _heading(205, title, _temperature(result, zone, units), top + 32),
            _heater(205, result, zone, units, colour, top + 72),
        ]
    parts += [
        _arrow_down(110, abs(crossing) * scale, f'fill="{svg.PAYS}"'),
        svg.text(205, 176, _crosses(crossing, units), 17, bold=True),
        _arrow_down(320, abs(kept) * scale, f'fill="{TRUE}" fill-opacity=".25" stroke="{TRUE}"'),
        svg.text(
            205, 412, f"{units.heat.format(abs(kept))} {'less' if kept >= 0 else 'more'}", 20, bold=True
        ),
        svg.text(205, 434, "heat lost outdoors" + (": the real saving" if kept > 0 else ""), 16),
    ]
    return svg.document(340, 450, _description(result, units), parts)


def _description(result: Simulation, units: Units) -> str:
    kept = units.heat.format(result.true_savings_thermal_kwh)
    return f"{_crosses(result.heat_from_neighbours_kwh, units)}, and the heat lost outdoors falls by {kept}."


def _arrow_down(top: float, width: float, paint: str) -> str:
    half = width / 2
    return (
        f'<path d="M{42 - half:.1f} {top}v95h-10l{half + 10:.1f} 28l{half + 10:.1f} -28h-10v-95z" {paint}/>'
    )


def _crosses(kwh: float, units: Units) -> str:
    return f"{units.heat.format(kwh)} crosses the wall"


def _temperature(result: Simulation, zone: str, units: Units) -> str:
    drop = (result.baseline.mean_temperature_c[zone] - result.experiment.mean_temperature_c[zone]).mean()
    if abs(drop) < 0.05:
        return "as warm as before"
    return f"{units.temperature_difference.format(abs(drop))} {'cooler' if drop > 0 else 'warmer'} on average"


def _room(left: float, right: float, colour: str) -> str:
    return (
        f'<rect x="{left}" y="{_CEILING}" width="{right - left}" height="{_FLOOR - _CEILING}" '
        f'fill="{colour}" fill-opacity=".11"/>'
    )


def _wall(x: float, u: float) -> str:
    thickness = min(3 + 15 / max(u, 0.01) ** 0.75, 40)
    return f'<path d="M{x} {_CEILING - 3}V{_FLOOR + 3}" stroke="{LIMITS}" stroke-width="{thickness:.1f}"/>'


def _heading(x: float, title: str, detail: str, y: float = 46) -> str:
    return svg.text(x, y, title, 20, bold=True) + svg.text(x, y + 24, detail, 16)


def _heat_kept(width: float) -> str:
    """Only an outline, since this is heat that no longer flows."""
    half, tip, neck, tail = width / 2, 26, 60, _EXTERIOR_X + 90
    return (
        f'<path d="M{tail} {_ARROW_Y - half:.1f}H{neck}v-11L{tip} {_ARROW_Y}'
        f"L{neck} {_ARROW_Y + half + 11:.1f}"
        f'v-11H{tail}z" fill="{TRUE}" fill-opacity=".25" stroke="{TRUE}" stroke-width="2.5" '
        'stroke-dasharray="7 5" stroke-linejoin="round"/>'
    )


def _heat_crossing(width: float, source_x: float) -> str:
    neck, head = _SHARED_X - 96, width / 2 + 12
    route = f'd="M{source_x} {_HEATER_Y}V{_ARROW_Y + 50}q0 -50 -50 -50H{neck - 1}" fill="none"'
    return (
        f'<path {route} stroke="{svg.PAYS}" stroke-width="{width:.1f}"/>'
        f'<path d="M{neck} {_ARROW_Y - head:.1f}l-38 {head:.1f}l38 {head:.1f}z" fill="{svg.PAYS}"/>'
        f'<path class="flowing" {route} stroke="#fff" stroke-opacity=".75" stroke-linecap="round" '
        f'stroke-width="{min(width / 2, 6):.1f}" stroke-dasharray="0 22"/>'
    )


def _heater(x: float, result: Simulation, zone: str, units: Units, colour: str, y: float = _HEATER_Y) -> str:
    load = result.experiment.load_kw[zone] - result.baseline.load_kw[zone]
    assert result.project.period
    extra_kwh = float(load.sum()) * result.project.period.step_minutes / 60
    supplied = f"Heater gives {units.heat.format(abs(extra_kwh))} {'more' if extra_kwh > 0 else 'less'}"
    return (
        f'<rect x="{x - 122}" y="{y}" width="244" height="56" rx="8" fill="{colour}" '
        f'fill-opacity=".14" stroke="{colour}" stroke-width="2"/>'
        + svg.text(x, y + 22, supplied, 16)
        + svg.text(x, y + 45, money_change(result.zones[zone].savings, result.currency), 19, bold=True)
    )
