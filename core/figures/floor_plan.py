"""The floor plan as SVG, every storey at one scale, with each zone coloured by a value."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from ..messages.units import Units
from ..project.fabric import Zone
from ..project.schema import Project
from . import svg
from .style import EXPERIMENT, LIMITS, PERCEIVED, TRUE, shortened
from .verdict import NOTHING, money_change, ratio_text

_MARGIN, _GAP, _HEADING, _LEGEND = 4, 18, 22, 30
_SIZE = (480, 340)
_TITLE_WIDTH = 96
_FONT, _LEAST_FONT = 15.0, 8.4


@dataclass(frozen=True)
class Palette:
    """The colours of positive and of negative values, and what each means in the legend."""

    positive: tuple[str, str]
    negative: tuple[str, str] | None = None


GAINS = Palette((TRUE, "Saves"), (svg.PAYS, "Pays more"))
ERRORS = Palette((PERCEIVED, "Stronger colour, larger error"))


class PlanLayout:
    """Where each storey lies in the picture."""

    def __init__(self, project: Project, size: tuple[int, int]) -> None:
        storeys = sorted({zone.storey for zone in project.zones})
        corners = np.concatenate([part for zone in project.zones for part in _parts(zone)])
        self.north_west, extent = (
            np.array([corners[:, 0].min(), corners[:, 1].max()]),
            np.ptp(corners, axis=0),
        )
        heading = _HEADING * (len(storeys) > 1)
        columns, self.scale = _arrangement(len(storeys), extent, size, heading)
        cell = np.maximum(extent * self.scale, (_TITLE_WIDTH * bool(heading), 0))
        cell += np.array((_GAP, _GAP + heading))
        first = (size[0] - columns * cell[0] + _GAP) / 2, _MARGIN + heading
        self.origins = {storey: cell * divmod(at, columns)[::-1] + first for at, storey in enumerate(storeys)}
        self.bottom = _MARGIN + math.ceil(len(storeys) / columns) * cell[1] - _GAP + _LEGEND

    def outlines(self, zone: Zone) -> list[np.ndarray]:
        flipped, origin = (self.scale, -self.scale), self.origins[zone.storey]
        return [(part - self.north_west) * flipped + origin for part in _parts(zone)]


def floor_plan(
    project: Project,
    values: Mapping[str, float],
    label: Callable[[float], str],
    units: Units,
    palette: Palette | None = GAINS,
    *,
    outlined: Collection[str] | None = None,
    size: tuple[int, int] = _SIZE,
) -> str:
    """`label` words a value, which may be infinite. Zones without one are grey.

    The controlled zones are `outlined` unless others are given. Many storeys add to the height.
    """
    if outlined is None:
        outlined = project.controlled_names
    layout = PlanLayout(project, size)
    finite = [abs(value) for value in values.values() if math.isfinite(value)]
    # An infinite value has the strongest colour to itself.
    strongest = max([*finite, NOTHING]) * (1 if len(finite) == len(values) else 1.6)

    shapes, outlines, words = [], [], []
    unnamed: list[str] = []
    for storey, origin in layout.origins.items():
        if len(layout.origins) > 1:
            words.append(
                svg.text(origin[0], origin[1] - 8, storey_name(storey), 13, anchor="start", bold=True)
            )
        # Imported zones may lie over each other, so the small ones come last.
        for zone in sorted((zone for zone in project.zones if zone.storey == storey), key=_behind):
            parts = layout.outlines(zone)
            value = values.get(zone.name)
            caption = "" if value is None else label(value)
            title = svg.inert(f"{zone.name}: {caption}" if caption else zone.name)
            for part in parts:
                polygon = f'<polygon points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in part)}"'
                shapes.append(
                    f'{polygon} data-zone="{svg.inert(zone.name)}" {_fill(value, strongest, palette)} '
                    f'stroke="currentColor" stroke-opacity=".55"><title>{title}</title></polygon>'
                )
                outlines += [f"{polygon}/>"] * (zone.name in outlined)
            label_markup, is_named = _zone_label(zone, caption, shapely.Polygon(parts[0]))
            words.append(label_markup)
            unnamed += [] if is_named else [zone.name]
    bottom = layout.bottom
    drawing = [
        *shapes,
        f'<g fill="none" stroke="{EXPERIMENT}" stroke-width="4" stroke-linejoin="round">',
        *outlines,
        '</g><g pointer-events="none">',
        *words,
        "</g>",
        _legend(palette, _pilot_key(outlined, unnamed), bottom - 6),
        _scale_bar(layout.scale, units, size[0], bottom - 6),
    ]
    return svg.document(size[0], bottom, "Floor plan", drawing)


def named_plan(
    project: Project,
    captions: Mapping[str, str],
    units: Units,
    size: tuple[int, int],
    outlined: Collection[str] = (),
) -> str:
    """Every zone grey, with any caption under its name."""
    words = list(captions.values())
    places = {name: float(place) for place, name in enumerate(captions)}
    return floor_plan(
        project, places, lambda place: words[int(place)], units, None, outlined=outlined, size=size
    )


def savings_plan(
    project: Project, savings: Mapping[str, float], units: Units, size: tuple[int, int] = _SIZE
) -> str:
    """Who gains and who pays, from each zone's savings in money."""

    def label(amount: float) -> str:
        return money_change(amount, project.tariff.currency).removesuffix(" more")

    return floor_plan(project, savings, label, units, size=size)


def error_plan(
    project: Project, errors: Mapping[str, float | None], units: Units, pilot: Collection[str]
) -> str:
    """The error of piloting each zone alone. None is unbounded."""
    values = {name: math.inf if error is None else error for name, error in errors.items()}
    return floor_plan(
        project,
        values,
        lambda error: ratio_text(error if math.isfinite(error) else None),
        units,
        ERRORS,
        outlined=pilot,
    )


def storey_name(storey: int) -> str:
    return f"Storey {storey}".replace("-", "−") if storey else "Ground storey"


def _parts(zone: Zone) -> list[np.ndarray]:
    return [np.array(outline) for outline in (zone.polygon_m, *zone.more_polygons_m)]


def _behind(zone: Zone) -> float:
    return 0.0 if zone.drawn else -zone.area_m2


def _arrangement(count: int, extent: np.ndarray, size: tuple[int, int], heading: int) -> tuple[int, float]:
    """The number of columns that draws the storeys largest, and that scale."""
    height = max(size[1], 60 * count) - _LEGEND - _MARGIN

    def scale(columns: int) -> float:
        across = (size[0] - 2 * _MARGIN + _GAP) / columns - _GAP
        down = (height + _GAP) / math.ceil(count / columns) - _GAP - heading
        return float(min(across / extent[0], down / extent[1]))

    best = max(range(1, min(count, 4) + 1), key=scale)
    return best, scale(best)


def _fill(value: float | None, strongest: float, palette: Palette | None) -> str:
    meaning = (
        None if value is None or palette is None else palette.negative if value < 0 else palette.positive
    )
    if value is None or meaning is None or abs(value) < 1e-3 * strongest:
        return f'fill="{LIMITS}" fill-opacity=".1"'
    return f'fill="{meaning[0]}" fill-opacity="{0.1 + 0.55 * min(abs(value) / strongest, 1):.2f}"'


def _zone_label(zone: Zone, caption: str, outline: shapely.Polygon) -> tuple[str, bool]:
    """The name and the value where both fit, else the value, and whether it has the name.

    A narrow zone's label runs upwards.
    """
    centre, edge = shapely.get_coordinates(shapely.maximum_inscribed_circle(outline, 1))
    radius = float(np.hypot(*(edge - centre)))
    if outline.exterior.distance(outline.centroid) > 0.85 * radius and outline.contains(outline.centroid):
        centre = shapely.get_coordinates(outline.centroid)[0]
    if 1.6 * radius < _LEAST_FONT:
        return "", False
    wide, tall = (_room_along(outline, centre, np.array(direction)) for direction in ((1, 0), (0, 1)))
    name = zone.name if len(zone.name) <= 20 else f"{zone.name[:7]}…{zone.name[-12:]}"
    for lines in ([name, caption], [caption]) if caption else ([name],):
        length = max(map(len, lines)) * svg.CHARACTER_WIDTH
        flat, upright = (min(_FONT, 0.8 * room / length, 1.6 * radius / len(lines)) for room in (wide, tall))
        font = upright if upright > 1.3 * flat else flat
        if font >= _LEAST_FONT:
            turn = " rotate(-90)" if font != flat else ""
            rows = (
                svg.text(0, font * (1.2 * row - 0.6 * len(lines) + 0.93), line, font, bold=line is caption)
                for row, line in enumerate(lines)
            )
            place = f"translate({centre[0]:.1f} {centre[1]:.1f}){turn}"
            return f'<g transform="{place}">{"".join(rows)}</g>', name in lines
    return "", False


def _room_along(outline: shapely.Polygon, centre: np.ndarray, direction: np.ndarray) -> float:
    line = shapely.LineString([centre - 1e4 * direction, centre + 1e4 * direction])
    return 2 * float(shapely.Point(centre).distance(line.intersection(outline.exterior)))


def _pilot_key(outlined: Collection[str], unnamed: Collection[str]) -> str:
    """It names the pilot where the plan has no room to."""
    if not set(outlined) & set(unnamed):
        return "Pilot" if outlined else ""
    return f"Pilot: {shortened(', '.join(outlined), 18)}"


def _legend(palette: Palette | None, pilot: str, y: float) -> str:
    meanings = [meaning for meaning in (palette.positive, palette.negative) if meaning] if palette else []
    keys = [(f'fill="{colour}" fill-opacity=".6"', words) for colour, words in meanings]
    keys += [(f'fill="none" stroke="{EXPERIMENT}" stroke-width="3"', pilot)] * bool(pilot)
    parts, x = [], float(_MARGIN)
    for paint, words in keys:
        parts += [f'<rect x="{x:.0f}" y="{y - 11:.0f}" width="13" height="13" rx="2" {paint}/>']
        parts += [svg.text(x + 19, y, words, 13, anchor="start")]
        x += 32 + len(words) * 13 * svg.CHARACTER_WIDTH
    return "".join(parts)


def _scale_bar(scale: float, units: Units, width: int, y: float) -> str:
    most = units.length.to_display(90 / scale)
    decade = 10.0 ** math.floor(math.log10(most))
    length = max(factor * decade for factor in (1, 2, 5) if factor * decade <= most * (1 + 1e-9))
    pixels = units.length.from_display(length) * scale
    start = width - _MARGIN - pixels
    bar = f'<path d="M{start:.1f} {y - 8:.0f}v5h{pixels:.1f}v-5" fill="none" stroke="currentColor"/>'
    return bar + svg.text(start - 6, y, f"{length:g} {units.length.label}", 13, anchor="end")
