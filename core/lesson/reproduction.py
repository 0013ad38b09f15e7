"""The paper's five figures and its table, drawn from the bundled example, beside the values it prints."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..conditions.steps import Conditions, conditions_for
from ..figures.circuit import circuit_diagram, conductance_unit, figures
from ..figures.error_maps import square_zone
from ..figures.floor_plan import floor_plan
from ..figures.style import BASELINE, EXPERIMENT, LIMITS, TRUE, Trace, time_line, time_panels
from ..figures.trajectories import trajectories
from ..figures.verdict import money, ratio_text
from ..messages.table import Table
from ..messages.units import PERCENT, Unit, Units
from ..planning.error_surface import position_of
from ..project import example
from ..project.fabric import ELECTRICITY
from ..simulation.circuit import circuit_of
from ..simulation.experiment import simulate
from ..simulation.results import Costs, Simulation
from .paper import PUBLISHED_COSTS, Published


@dataclass(frozen=True)
class Exhibit:
    label: str
    caption: str
    picture: str | go.Figure | None
    """An SVG or a chart."""
    values: Table


def exhibits(units: Units) -> list[Exhibit]:
    project = example("paper")
    result, circuit, position = simulate(project), circuit_of(project), position_of(project)
    conditions, (pilot, neighbour) = conditions_for(project), result.zones.values()
    their_pilot, their_neighbour = (Costs(*costs) for costs in PUBLISHED_COSTS)
    per_degree, capacitance = _short(conductance_unit(units)), _short(units.capacitance)
    sun_kw, area_m2 = conditions.solar.through_windows.max(axis=0), conditions.building.floor_m2
    return [
        Exhibit(
            "Figure 1",
            "A zone as a thermal circuit: a heat capacity C, joined to its surroundings by conductances α.",
            circuit_diagram(circuit, 0, units),
            _beside(
                ("C₁", 0.27, circuit.capacitance[0], capacitance),
                ("C₂", 0.81, circuit.capacitance[1], capacitance),
                ("α₁₀", 0.045, circuit.to_outdoors[0], per_degree),
                ("α₁₂", 0.09, circuit.between[0, 1], per_degree),
                ("α₂₀", 0.135, circuit.to_outdoors[1], per_degree),
            ),
        ),
        Exhibit(
            "Figure 2",
            "The error of piloting a square room, e = βγ, by its number of exterior walls. The marker is "
            "Zone 1.",
            square_zone(position, 360, "Zone 1"),
            _beside(("βγ of Zone 1", 2, position.relative_error, ratio_text)),
        ),
        Exhibit(
            "Figure 3",
            "The example's floor plan. Model predictive control (MPC) runs Zone 1, and a thermostat Zone 2.",
            floor_plan(project, {}, str, units, None, size=(440, 340)),
            _beside(
                ("Zone 1's share of the floor", 0.25, area_m2[0] / area_m2.sum(), PERCENT.format),
                ("Zone 1's exterior wall", 30, position.exterior_area_m2, units.area.format),
                ("Shared wall", 30, position.shared_area_m2, units.area.format),
            ),
        ),
        Exhibit(
            "Figure 4",
            "The inputs over five days of December 2022. The weather here is rebuilt from those days' lows "
            "and highs, which is why the results differ a little from the paper's.",
            _inputs(conditions, units),
            _beside(
                ("Lowest outdoor temperature", -23, conditions.outdoor_c.min(), units.temperature.format),
                ("Peak solar gain, Zone 1", 0.47, sun_kw[0], units.thermal_power.format),
                ("Peak solar gain, Zone 2", 1.4, sun_kw[1], units.thermal_power.format),
            ),
        ),
        Exhibit(
            "Figure 5",
            "The results. MPC keeps Zone 1 cool, and warms it before heat gets dearer. Zone 2 pays for much "
            "of what Zone 1 saves.",
            trajectories(result, {name: [name] for name in result.zones}, units),
            _beside(
                ("Fall in Zone 1's cost", _share_saved(their_pilot), _share_saved(pilot), PERCENT.format),
                (
                    "Rise in Zone 2's cost",
                    -_share_saved(their_neighbour),
                    -_share_saved(neighbour),
                    PERCENT.format,
                ),
                ("Error", Published.relative_error, result.relative_error, ratio_text),
            ),
        ),
        Exhibit("Table I", "Costs and savings, with the published values in brackets.", None, _costs(result)),
    ]


def _short(unit: Unit) -> Callable[[float], str]:
    return lambda value: f"{figures(unit.to_display(value))} {unit.label}"


def _share_saved(costs: Costs) -> float:
    return costs.savings / costs.baseline_cost


def _beside(*rows: tuple[str, float, float | None, Callable[..., str]]) -> Table:
    cells = [[name, worded(published), worded(found)] for name, published, found, worded in rows]
    return Table(("Quantity", "Published", "Here"), cells, "lrr")


def _costs(result: Simulation) -> Table:
    ours, theirs = list(result.zones.values()), [Costs(*costs) for costs in PUBLISHED_COSTS]
    columns = list(zip([*ours, Costs.total(ours)], [*theirs, Costs.total(theirs)], strict=True))
    rows = [
        [name, *("{} ({})".format(*(money(getattr(one, key), "USD") for one in both)) for both in columns)]
        for name, key in (
            ("Baseline", "baseline_cost"),
            ("Experiment", "experiment_cost"),
            ("Savings", "savings"),
        )
    ]
    return Table(("", "Zone 1: perceived", "Zone 2", "Whole building: true"), rows, "lrrr")


def _inputs(conditions: Conditions, units: Units) -> go.Figure:
    def line(values: np.ndarray, name: str, colour: str, legend: bool = True) -> Trace:
        return time_line(pd.Series(values, conditions.timeline.clock[:-1]), name, colour, showlegend=legend)

    outdoors, gains = (
        units.temperature.to_display(conditions.outdoor_c),
        units.thermal_power.to_display(conditions.gains_kw),
    )
    prices = [
        line(conditions.fuel_price(ELECTRICITY), "Electricity", TRUE),
        line(conditions.thermal_price(conditions.heating)[:, 0], "Heat", EXPERIMENT),
    ]
    panels = [
        (units.temperature.title("Outdoors"), [line(outdoors, "Outdoors", LIMITS, legend=False)]),
        (
            units.thermal_power.title("Gains"),
            [line(gains[:, 0], "Zone 1", EXPERIMENT), line(gains[:, 1], "Zone 2", BASELINE)],
        ),
        ("COP", [line(conditions.heating.cop[:, 0], "COP", LIMITS, legend=False)]),
        ("Price ($/kWh)", prices),
    ]
    return time_panels(panels, 480)
