"""Error surface: e = βγ, where the project's pilot lies on it, and how prices bend it."""

import streamlit as st

from core.figures import error_maps as maps
from core.figures.conductances import arithmetic_table
from core.figures.style import PERCEIVED
from core.figures.verdict import ratio_text
from core.messages import listed
from core.messages.units import UNITLESS
from core.planning.error_surface import MAX_SIMULATED_DAYS, Position, simulated_surface
from pages.components.shell import jobs, state
from pages.components.shell.text import plain
from pages.components.simulation import pilot_controls
from pages.components.simulation.cases import case_positions
from pages.components.widgets import agreement, display
from pages.components.widgets.charts import chart, csv_download
from pages.components.widgets.display import Card
from pages.components.widgets.summary import is_ready, lacking


def headline(position: Position | None) -> None:
    if position is None:
        display.answer(
            "Under steady prices a pilot's error is e = βγ. Control a zone to see where yours lies."
        )
        return
    area, error = state.units().area, ratio_text(position.relative_error)
    if position.relative_error is None:
        sentence = (
            "Your pilot has no path to outdoors, so it lies off the map: "
            "under one steady price of heat, none of its savings are real."
        )
    elif position.relative_error == 0:
        sentence = "Your pilot exchanges no heat with other zones, so its savings are the building's."
    else:
        sentence = (
            f"With steady prices and steady neighbours, your pilot overstates the true savings by {error}."
        )
        if position.beta is None:
            lacks = "exterior" if position.shared_area_m2 else "shared"
            sentence += f" It has no {lacks} surface, so it has no place on the map."
    beta = "Undefined" if position.beta is None else UNITLESS.format(position.beta)
    without_exterior = "Unbounded" if position.shared_area_m2 else "Undefined"
    gamma = without_exterior if position.gamma is None else UNITLESS.format(position.gamma)
    shared, exterior = area.format(position.shared_area_m2, 0), area.format(position.exterior_area_m2, 0)
    display.answer(
        sentence,
        [
            Card("β, from effective U-values", beta, "shared ÷ exterior, worked out below"),
            Card("γ, from areas", gamma, f"{shared} shared ÷ {exterior} exterior"),
            Card("Error e = βγ", error, "overestimate ÷ true savings", PERCEIVED),
        ],
    )


def contours(position: Position | None) -> None:
    cases = case_positions(state.project())
    figure = maps.contours(position, cases=cases)
    chart(figure, "error-contours", maps.surface_data(position), "Contours of the error")
    if absent := [name for name, case in cases.items() if case.beta is None]:
        st.caption(plain(f"Off the map, for lack of a shared or an exterior surface: {listed(absent)}."))


def surface(position: Position | None) -> None:
    chart(maps.surface(position), "error-surface", maps.surface_data(position), "The error as a 3-D surface")


def square_zone(position: Position | None) -> None:
    chart(maps.square_zone(position, 380), "square-zone", alt="A square zone's error by its exterior walls")
    st.markdown(
        r"A square zone with $\ell$ exterior walls, and no heat through floor or ceiling, has "
        r"$e = (4/\ell - 1)\,\beta$. **With no exterior wall there is no curve to draw:** whatever the zone "
        "stops supplying, its neighbours supply instead. The true savings are zero, and the error is "
        "unbounded."
    )
    csv_download(maps.square_zone_data(position), "square-zone")


def simulated(_: Position | None) -> None:
    if not is_ready(state.project()) or not (result := jobs.result(simulated_surface, state.project())):
        return
    st.markdown(plain(maps.bend_in_words(result)))
    chart(maps.beside_closed_form(result), "simulated-surface", alt="The error under MPC beside βγ")
    st.caption(
        "Each cell is MPC on a square room beside one large neighbour, with air-only physics and your "
        f"prices, weather, exterior U-value and comfort band, for up to {MAX_SIMULATED_DAYS} days."
    )
    csv_download(maps.simulated_data(result), "simulated-surface")


TABS = {
    "Contours": contours,
    "3-D surface": surface,
    "Square zone": square_zone,
    "With your prices": simulated,
}

results, controls = display.beside_controls()
with controls:
    if not lacking(state.project(), to_simulate=False):
        pilot_controls.controlled_zones()
        pilot_controls.u_values()
        if display.open_tab("surface-tab") == "With your prices":
            pilot_controls.price()
    st.caption(
        "**β** compares how easily heat crosses the surfaces that the pilot shares with other zones and "
        "those that it has to outdoors and the ground. Air leakage, open doors and the chosen physics "
        "count in it."
    )
    st.caption("**γ** compares the areas of those surfaces.")
    st.caption("Prices do not enter βγ. The last tab shows how far they bend it.")
with results:
    project = state.project()
    position = agreement.position(project)
    headline(position)
    beside_simulation = st.container()
    display.tabs("surface-tab", TABS, position)
    if position:
        display.table(arithmetic_table(position, state.units()), "beta")
        agreement.conductance_note(project)
    with beside_simulation:
        agreement.simulated_error_note(project)
