"""Pictures of e = βγ: contours, a surface, a square zone's curves, and MPC beside the closed form."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..messages.units import PERCENT
from ..planning.error_surface import Position, SimulatedSurface
from ..savings.error_surface import closed_form, square_zone_gamma
from .style import (
    BASELINE,
    EXPERIMENT,
    LIMITS,
    PERCEIVED,
    TRUE,
    Trace,
    escape,
    figure,
    shortened,
    translucent,
)
from .svg import PAYS

BETA_TITLE = "β: shared U-value ÷ exterior U-value"
GAMMA_TITLE = "γ: shared area ÷ exterior area"
_HOVER = "β %{x:.2f}, γ %{y:.2f}: error %{z:,.0f}%<extra></extra>"
_SHADES = [[0, translucent(PERCEIVED, 0.02)], [1, translucent(PERCEIVED, 0.7)]]
_CLOSE = 0.02


def grid(position: Position | None, points: int = 61) -> tuple[np.ndarray, np.ndarray]:
    """Values of β and γ that take in the position. The ends double, so that the axes seldom move."""

    def axis(usual: float, value: float | None) -> np.ndarray:
        doublings = math.ceil(math.log2(max(1.05 * (value or 0) / usual, 1)))
        return np.linspace(0, usual * 2**doublings, points)

    beta, gamma = (position.beta, position.gamma) if position else (None, None)
    return axis(5, beta), axis(3.5, gamma)


def surface_data(position: Position | None) -> pd.DataFrame:
    betas, gammas = grid(position, 21)
    index = pd.MultiIndex.from_product([gammas, betas], names=["gamma", "beta"])
    return pd.DataFrame({"relative error": closed_form(betas, gammas).ravel()}, index).reset_index()


def contours(
    position: Position | None,
    name: str = "Your pilot",
    height: int = 450,
    cases: Mapping[str, Position] | None = None,
) -> go.Figure:
    others = {title: case for title, case in (cases or {}).items() if case.beta is not None}
    axes = [grid(one) for one in (position, *others.values())]
    betas, gammas = (max(values, key=np.max) for values in zip(*axes, strict=True))
    errors = closed_form(betas, gammas)
    top = math.floor(math.log2(0.8 * errors.max()))
    # Each contour has twice the error of the last, which even steps of the logarithm give.
    bands = {
        "type": "contour",
        "x": betas,
        "y": gammas,
        "z": np.log2(np.maximum(errors, 2.0 ** (top - 9))),
        "text": (100 * errors).round().astype(int).tolist(),
        "hovertemplate": _HOVER.replace("z:,.0f", "text"),
        "autocontour": False,
        "contours": {"start": top - 5, "end": top, "size": 1},
        "colorscale": [[0, translucent(PERCEIVED, 0.02)], [1, translucent(PERCEIVED, 0.2)]],
        "line": {"color": PERCEIVED, "width": 1.5},
        "showscale": False,
    }
    labels = []
    for level in 2.0 ** np.arange(top - 5, top + 1):
        gamma = _label_gamma(level, betas[-1], gammas[-1], position)
        labels.append(
            {
                "x": level / gamma,
                "y": gamma,
                "text": PERCENT.format(level),
                "showarrow": False,
                "xanchor": "left",
                "yanchor": "bottom",
            }
        )
    return figure(
        [bands, *_marker(position, name, "gamma"), _case_markers(others)],
        height=height,
        annotations=labels,
        showlegend=False,
        xaxis={"title": {"text": BETA_TITLE}, "range": [0, betas[-1]]},
        yaxis={"title": {"text": GAMMA_TITLE}, "range": [0, gammas[-1]], "showgrid": False},
    )


def surface(position: Position | None, height: int = 470) -> go.Figure:
    # A coarse mesh: without a graphics card, each cell costs time.
    betas, gammas = grid(position, 15)
    traces: list[Trace] = [
        {
            "type": "surface",
            "x": betas,
            "y": gammas,
            "z": 100 * closed_form(betas, gammas),
            "colorscale": [[0, "#e3d7f6"], [0.4, PERCEIVED], [1, "#5b2ea6"]],
            "opacity": 0.9,
            "contours": {axis: {"show": True, "color": "#fff", "width": 1} for axis in "xy"},
            "showscale": False,
            "hovertemplate": _HOVER,
        }
    ]
    if position and position.beta is not None and position.relative_error is not None:
        error = 100 * position.relative_error
        pin = {
            "x": [position.beta] * 2,
            "y": [position.gamma] * 2,
            "z": [error, error + 65 * betas[-1] * gammas[-1]],
        }
        traces.append(
            {
                "type": "scatter3d",
                "mode": "lines+markers+text",
                **pin,
                "text": ["", f"Your pilot: {PERCENT.format(position.relative_error)}"],
                "textposition": "top left",
                "textfont": {"color": EXPERIMENT, "size": 16},
                "marker": {"color": EXPERIMENT, "size": [14, 0], "opacity": 1},
                "line": {"color": EXPERIMENT, "width": 5},
                "hoverinfo": "skip",
            }
        )
    scene = {
        "xaxis": {"title": {"text": "β (U-values)"}, "nticks": 6},
        "yaxis": {"title": {"text": "γ (areas)"}, "nticks": 4},
        "zaxis": {"title": {"text": "Error (%)"}},
        "camera": {"eye": {"x": -0.6, "y": -1.95, "z": 0.6}, "center": {"x": 0, "y": 0, "z": -0.22}},
        "aspectratio": {"x": 1.7, "y": 1.1, "z": 0.85},
    }
    return figure(traces, height=height, scene=scene, showlegend=False, margin=dict.fromkeys("lrtb", 0))


def square_zone_data(position: Position | None) -> pd.DataFrame:
    """The relative error by β, with a column for each number of exterior walls that bounds it."""
    betas = grid(position, 21)[0]
    curves = {
        f"{walls} exterior wall{'s' * (walls != 1)}": gamma * betas
        for walls in range(5)
        if (gamma := square_zone_gamma(walls)) is not None
    }
    return pd.DataFrame(curves, pd.Index(betas, name="beta"))


def square_zone(position: Position | None, height: int = 420, name: str = "Your pilot") -> go.Figure:
    curves = 100 * square_zone_data(position)
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": curves.index.to_numpy(),
            "y": curves[name].to_numpy(),
            "line": {"color": colour, "width": 3},
            "hovertemplate": f"{name}, β %{{x:.2f}}: error %{{y:,.0f}}%<extra></extra>",
        }
        for name, colour in zip(curves, (PAYS, PERCEIVED, BASELINE, TRUE), strict=True)
    ]
    shared = {"showarrow": False, "xanchor": "left", "xref": "paper"}
    labels = [{"x": 1, "y": error, "text": f" {name}", **shared} for name, error in curves.iloc[-1].items()]
    labels.append({"x": 0.01, "y": 1, "yref": "paper", "text": "↑ No exterior wall: unbounded", **shared})
    return figure(
        [*traces, *_marker(position, name, "error")],
        height=height,
        annotations=labels,
        showlegend=False,
        margin={"l": 8, "r": 110, "t": 16, "b": 8},
        xaxis={"title": {"text": BETA_TITLE}, "range": [0, curves.index[-1]]},
        yaxis={"title": {"text": "Error"}, "ticksuffix": "%", "zeroline": False},
    )


def simulated_data(simulated: SimulatedSurface) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([simulated.gammas, simulated.betas], names=["gamma", "beta"])
    formula = closed_form(simulated.betas, simulated.gammas)
    columns = {"closed form": formula.ravel(), "simulated": simulated.relative_error.ravel()}
    return pd.DataFrame(columns, index).reset_index()


def beside_closed_form(simulated: SimulatedSurface, height: int = 350) -> go.Figure:
    """Two tables of errors. The simulated one is coloured by how far it departs from the other."""
    formula = closed_form(simulated.betas, simulated.gammas)
    bend = simulated.relative_error / formula - 1
    reach = max(float(np.nan_to_num(np.abs(bend)).max()), 0.1)
    either_way = [
        [0, translucent(BASELINE, 0.7)],
        [0.5, translucent(LIMITS, 0.06)],
        [1, translucent(PAYS, 0.7)],
    ]
    panels = (
        ("", "<b>Closed form</b>, βγ", formula, {"z": np.log(formula), "colorscale": _SHADES}),
        (
            "2",
            "<b>MPC</b>: blue below βγ, red above",
            simulated.relative_error,
            {"z": np.nan_to_num(bend), "colorscale": either_way, "zmin": -reach, "zmax": reach},
        ),
    )
    traces: list[Trace] = []
    layout: dict[str, Any] = {"annotations": []}
    for (suffix, title, errors, colours), left in zip(panels, (0, 0.52), strict=True):
        axes = {"xaxis": f"x{suffix}", "hoverinfo": "skip"}
        rows, columns = np.indices(errors.shape).reshape(2, -1)
        cells = ["–" if np.isnan(error) else PERCENT.format(error) for error in errors.ravel()]
        traces += [
            {"type": "heatmap", "showscale": False, "xgap": 2, "ygap": 2, **colours, **axes},
            {"type": "scatter", "mode": "text", "x": columns, "y": rows, "text": cells, **axes},
        ]
        layout[f"xaxis{suffix}"] = _cell_axis(simulated.betas, "β (U-values)") | {
            "domain": [left, left + 0.48]
        }
        layout["annotations"].append(
            {"text": title, "x": left, "y": 1, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
            | {"xref": "paper", "yref": "paper"}
        )
    yaxis = _cell_axis(simulated.gammas, "γ (areas)")
    return figure(traces, height=height, showlegend=False, yaxis=yaxis, font={"size": 12}, **layout)


def bend_in_words(simulated: SimulatedSurface) -> str:
    """Where MPC departs most from βγ, and why."""
    formula = closed_form(simulated.betas, simulated.gammas)
    bend = simulated.relative_error / formula - 1
    if np.isnan(bend).all():
        return "MPC saves the building nothing here, so there is no error to compare."

    def at(flat: np.intp) -> str:
        row, column = np.unravel_index(flat, bend.shape)
        errors = (PERCENT.format(table[row, column]) for table in (simulated.relative_error, formula))
        return (
            f"β = {simulated.betas[column]:.2g}, γ = {simulated.gammas[row]:.2g} ({' against '.join(errors)})"
        )

    sentences = []
    if np.nanmin(bend) < -_CLOSE:
        sentences.append(
            f"MPC falls furthest below βγ at {at(np.nanargmin(bend))}. Heating or cooling ahead of a price "
            "rise saves real money that βγ leaves out, and a neighbour whose thermostat is idle pays less."
        )
    if np.nanmax(bend) > _CLOSE:
        sentences.append(
            f"It rises furthest above βγ at {at(np.nanargmax(bend))}. There the room gains more by leaning "
            "on its neighbour than by timing its load, and recovers at prices that cost the building."
        )
    if not sentences:
        sentences.append(
            f"MPC stays within {PERCENT.format(_CLOSE)} of βγ: the price of heat changes too little here for "
            "stored heat to matter. A peak price would bend it."
        )
    return " ".join(
        sentences + ["A dash marks where the building saves nothing."] * bool(np.isnan(bend).any())
    )


def _cell_axis(values: np.ndarray, title: str) -> dict[str, Any]:
    return {
        "title": {"text": title},
        "tickvals": list(range(len(values))),
        "ticktext": [f"{value:.2g}" for value in values],
        "range": [-0.5, len(values) - 0.5],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }


def _label_gamma(level: float, widest: float, tallest: float, position: Position | None) -> float:
    """Where on a contour its label goes: higher up, where the pilot's own label would lie over it."""
    usual = min(math.sqrt(1.9 * level * tallest / widest), 0.9 * tallest)
    if position is None or position.beta is None or position.gamma is None:
        return usual
    across, up = (level / usual - position.beta) / widest, (usual - position.gamma) / tallest
    if -0.12 < across < 0.3 and -0.08 < up < 0.08:
        return position.gamma + (0.1 if position.gamma < 0.8 * tallest else -0.12) * tallest
    return usual


def _case_markers(cases: Mapping[str, Position]) -> Trace:
    """Cases that differ only in what β and γ leave out share a point."""
    names: dict[tuple[float, float], list[str]] = {}
    for name, case in cases.items():
        names.setdefault((round(case.beta or 0, 3), round(case.gamma or 0, 3)), []).append(
            shortened(name, 20)
        )
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": [beta for beta, _ in names],
        "y": [gamma for _, gamma in names],
        "text": [escape(", ".join(alike)) for alike in names.values()],
        "textposition": "bottom center",
        "marker": {"color": BASELINE, "size": 11, "symbol": "diamond", "line": {"color": "#fff", "width": 1}},
        "cliponaxis": False,
        "hovertemplate": "%{text}: β %{x:.2f}, γ %{y:.2f}<extra></extra>",
    }


def _marker(position: Position | None, name: str, up: str) -> list[Trace]:
    if position is None or position.beta is None or position.relative_error is None:
        return []
    # The label goes on the side where its own line does not run, unless the edge is in the way.
    leftwards = position.beta > (0.7 if up == "gamma" else 0.15) * grid(position)[0][-1]
    return [
        {
            "type": "scatter",
            "mode": "markers+text",
            "x": [position.beta],
            "y": [position.gamma if up == "gamma" else 100 * position.relative_error],
            "text": [f"<b>{name}: {PERCENT.format(position.relative_error)}</b>"],
            "textposition": "top left" if leftwards else "top right",
            "marker": {"color": EXPERIMENT, "size": 16, "line": {"color": "#fff", "width": 2}},
            "cliponaxis": False,
            "hoverinfo": "skip",
        }
    ]
