"""One figure for each kind of result, for scripts and notebooks."""

from typing import TYPE_CHECKING, Literal

import plotly.graph_objects as go

from ..messages import InputError
from ..messages.units import UNIT_SYSTEMS
from ..planning.planner import PilotPlan
from ..simulation.results import Simulation
from .planning import error_against_size
from .trajectories import trajectories, zone_groups

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings

_MOST_PANELS = 4


def plot(result: "Simulation | CorrectedSavings | PilotPlan", units: Literal["SI", "IP"] = "SI") -> go.Figure:
    """Draw a result as the dashboard does.

    Parameters
    ----------
    result : Simulation, CorrectedSavings or PilotPlan
        A simulation gives the temperature, load and cost of the pilot zones and their neighbours. Corrected
        savings give the measured and baseline temperatures of up to four pilot zones, and the savings so
        far. A plan gives the least error for each size of pilot.
    units : "SI" or "IP"

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. In a script, call its `show` or `write_html`.
    """
    if units not in UNIT_SYSTEMS:
        raise InputError('There are no units "{units}". Write "SI" or "IP".', id="bad_units", units=units)
    if isinstance(result, Simulation):
        groups = {title: zones for side in zone_groups(result) for title, zones in list(side.items())[:1]}
        drawn = trajectories(result, groups, UNIT_SYSTEMS[units], height=520)
    elif isinstance(result, PilotPlan):
        drawn = error_against_size(result, None)
    else:
        from ..correction.correct import CorrectedSavings  # Slow to import, and the others need none of it.
        from .correction import baseline_figure

        if not isinstance(result, CorrectedSavings):
            raise TypeError(
                f"plot takes what simulate, correct or plan returns, not {type(result).__name__}."
            )
        drawn = baseline_figure(result, result.project.controlled_names[:_MOST_PANELS], UNIT_SYSTEMS[units])
    # The dashboard's figures skip Plotly's checks, without which the user's own changes would not apply.
    return go.Figure(drawn.to_dict()).update_layout(template="plotly_white")
