"""The whole building in three dimensions, each zone in the colour of its role or of its savings."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely

from ..building.solids import faces_of
from ..messages.units import Units
from ..project.schema import Project
from .style import LIMITS, ROLE_COLOURS, ROLE_NAMES, TRUE, Trace, escape, figure
from .svg import PAYS
from .verdict import NOTHING, money_change

_GLASS = "#bfe8f5"
_HEIGHT = 440
_EYE = (1.8, -3.0, 1.7)
_PROUD_M = 0.05
"""A window is drawn this far off each side of its wall, which would otherwise hide it."""
Paint = tuple[str, str]
"""A legend's entry and its colour."""


def by_role(project: Project, units: Units, apart: bool = False, height: int = _HEIGHT) -> go.Figure:
    paints = [(ROLE_NAMES[zone.role], ROLE_COLOURS[zone.role]) for zone in project.zones]
    return _building(
        project, paints, [units.area.format(zone.area_m2) for zone in project.zones], apart, height
    )


def by_savings(project: Project, savings: Mapping[str, float], apart: bool = False) -> go.Figure:
    """Who gains and who pays, from each zone's savings in money."""
    amounts = [savings.get(name, 0.0) for name in project.zone_names]
    least = max(0.01 * max(map(abs, amounts)), NOTHING)
    paints = [
        ("Little change", LIMITS)
        if abs(amount) < least
        else ("Saves", TRUE)
        if amount > 0
        else ("Pays more", PAYS)
        for amount in amounts
    ]
    return _building(
        project, paints, [money_change(amount, project.tariff.currency) for amount in amounts], apart
    )


def _building(
    project: Project, paints: Sequence[Paint], captions: Sequence[str], apart: bool, height: int = _HEIGHT
) -> go.Figure:
    faces = faces_of(project)
    corners = np.concatenate([face.corners_m for face in faces])
    # Survey coordinates run to millions of metres, which single precision would blur.
    origin, size = corners.min(axis=0), np.ptp(corners, axis=0)
    storeys = sorted({zone.storey for zone in project.zones})
    lift = apart * 0.25 * size[:2].max()
    groups: dict[Paint, list[tuple[np.ndarray, str]]] = defaultdict(list)
    edges = []
    for face in faces:
        zone = project.zones[face.zone]
        ring = face.corners_m - origin + (0, 0, lift * storeys.index(zone.storey))
        triangles, normal = _triangles(ring)
        words = escape(f"{zone.name}: {captions[face.zone]}")
        if face.kind == "window":
            groups["Window", _GLASS] += [(triangles + side * _PROUD_M * normal, words) for side in (-1, 1)]
        else:
            groups[paints[face.zone]].append((triangles, words))
            edges += [ring, ring[:1], np.full((1, 3), np.nan)]
    lines, arrow = np.concatenate(edges), _north(size, project.envelope.north_deg)
    traces = [_mesh(paint, parts) for paint, parts in groups.items()]
    traces += [
        _line(lines),
        _line(arrow, mode="lines+text", text=["", "N"], line={"color": LIMITS, "width": 5}),
    ]
    return figure(traces, height=height, uirevision=str(apart), scene=_scene(np.concatenate([lines, arrow])))


def _scene(points: np.ndarray) -> dict[str, Any]:
    """To scale, and as large as fits. Plotly's orthographic view is two units high."""
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    size, elevation = high - low, np.arctan2(_EYE[2], np.hypot(*_EYE[:2]))
    across = np.hypot(*size[:2])
    scale = min(1.85 / (size[2] * np.cos(elevation) + across * np.sin(elevation)), 2.8 / across)
    margin = 0.02 * size
    ranges = np.column_stack([low - margin, high + margin]).tolist()
    return {
        **{
            f"{axis}axis": {"visible": False, "range": ends} for axis, ends in zip("xyz", ranges, strict=True)
        },
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", (size * scale).tolist(), strict=True)),
        "camera": {"eye": dict(zip("xyz", _EYE, strict=True)), "projection": {"type": "orthographic"}},
    }


def _triangles(ring: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The corners of triangles that fill a flat polygon, three by three, and its unit normal."""
    normal = np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0)
    if not normal.any():
        return np.empty((0, 3)), normal
    # Shapely works in the plane of the first two axes, and carries the third along.
    order = np.argsort(np.abs(normal))
    flat = shapely.make_valid(shapely.Polygon(ring[:, order]), method="structure", keep_collapsed=False)
    closed = shapely.get_coordinates(shapely.constrained_delaunay_triangles(flat), include_z=True)
    return closed.reshape(-1, 4, 3)[:, :3].reshape(-1, 3)[:, np.argsort(order)], normal / np.linalg.norm(
        normal
    )


def _axes(points: np.ndarray) -> Trace:
    return dict(zip("xyz", np.ascontiguousarray(points.T, dtype=np.float32), strict=True))


def _mesh(paint: Paint, parts: Sequence[tuple[np.ndarray, str]]) -> Trace:
    points = np.concatenate([triangles for triangles, _ in parts])
    return {
        "type": "mesh3d",
        **_axes(points),
        **{key: np.arange(start, len(points), 3, dtype=np.int32) for start, key in enumerate("ijk")},
        "text": [words for triangles, words in parts for _ in triangles],
        "hoverinfo": "text",
        "name": paint[0],
        "color": paint[1],
        "showlegend": True,
        "flatshading": True,
        "lighting": {"ambient": 0.8, "diffuse": 0.35, "specular": 0},
    }


def _line(points: np.ndarray, **more: Any) -> Trace:
    plain = {"type": "scatter3d", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return {**plain, **_axes(points), "line": {"color": "#39414a", "width": 2}, **more}


def _north(size: np.ndarray, north_deg: float) -> np.ndarray:
    length, angle = 0.12 * size[:2].max(), np.radians(north_deg)
    tail = np.array([size[0] + 1.2 * length, 0, 0])
    tip = tail + length * np.array([np.sin(angle), np.cos(angle), 0])
    return np.array([tail, tip])
