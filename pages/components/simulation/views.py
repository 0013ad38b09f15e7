"""The tabs of the Simulation page. Each is drawn only while it is open."""

import json

import streamlit as st

from core.figures import result_tables as tables
from core.figures.floor_plan import savings_plan
from core.figures.savings_bars import side_by_side, waterfall
from core.figures.trajectories import differences, savings_so_far, trajectories, zone_groups
from core.figures.verdict import NOTHING, money_change
from core.messages import listed
from core.report.findings import use_table
from core.simulation.controllers import compare_controllers
from core.simulation.results import Simulation

from ..shell import jobs, state
from ..shell.text import plain, show_message
from ..widgets import display
from ..widgets.agreement import steady_error_note
from ..widgets.charts import chart, csv_download, days_to_plot
from .model import theorem_with_numbers

_COUPLING = r"a_i\alpha_{i0} + \sum_{j=1}^{n} \alpha_{ij}(a_i - a_j)"
_THEOREM = (
    r"\begin{aligned}"
    r"\text{Error term} &= \sum_{i=1}^{m} \sum_{j=m+1}^{n} \alpha_{ij} \int a_j\, x_i \,dt \\"
    rf"\text{{First expression}} &= \sum_{{i=1}}^{{m}} \int \Big[{_COUPLING}\Big] x_i"
    r" + C_i\, a_i \frac{dx_i}{dt} \;dt \\"
    rf"\text{{Second expression}} &= \sum_{{i=1}}^{{m}} \int \Big[{_COUPLING}\Big] x_i"
    r" - C_i\, x_i \frac{da_i}{dt} \;dt"
    r"\end{aligned}"
)


def over_time(result: Simulation) -> None:
    sides = dict(zip(("Pilot zone to plot", "Other zone to plot"), zone_groups(result), strict=True))
    groups = {title: zones for choices in sides.values() for title, zones in list(choices.items())[:1]}
    chooser, units = st.container(gap="xsmall"), state.units()
    with chooser, st.container(horizontal=True, vertical_alignment="center"):
        apart = st.toggle("Differences", help="Experiment minus baseline.", **state.remembered("differences"))
        if any(len(choices) > 1 for choices in sides.values()):
            groups = {}
            for label, choices in sides.items():
                if choices:
                    title = st.selectbox(
                        label, list(choices), label_visibility="collapsed", **state.remembered(label)
                    )
                    groups[title] = choices[title]
    with chooser:
        days = days_to_plot(result.outdoor_c.index, result.project.timezone)
    figure = (differences if apart else trajectories)(result, groups, units, days, 420)
    with st.container(gap=None):
        chart(figure, "over-time", alt="Temperature, load and cumulative cost, baseline against experiment")
        csv_download(
            lambda: tables.series_in_units(result.time_series(), units), "over-time", "Time series (CSV)"
        )
    if any(len(zones) > 1 for zones in groups.values()):
        st.caption("A group shows the mean of its zones' temperatures, and the sum of their loads and costs.")
    if not apart and (result.demand_charge or result.air_handlers):
        chart(savings_so_far(result, days), "savings-so-far", alt="Perceived and true savings so far")
        if result.demand_charge:
            st.caption("The zones' costs above are for energy. Here the demand charge accrues evenly too.")


def who_pays(result: Simulation) -> None:
    bars, plan = display.pair("pictures")
    with bars:
        chart(waterfall(result), "waterfall", alt="From perceived to true savings, zone by zone")
    with plan:
        savings = {name: costs.savings for name, costs in result.zones.items()}
        drawing = savings_plan(result.project, savings, state.units())
        display.picture(drawing, tallest_rem=None if len(result.zones) > 30 else 22)
        display.file_download("Floor plan (SVG)", drawing, "who-pays.svg")
    costs, measures = display.pair("tables", (3, 2))
    with costs, st.container(gap=None):
        display.table(tables.cost_table(result), totalled=True)
        csv_download(lambda: tables.cost_data(result), "costs", "Cost table (CSV)")
    with measures:
        display.table(tables.measure_table(result, state.units()), "savings")
        if by_use := use_table(result):
            display.table(by_use, "savings-by-use")
        if result.true_savings_kg_co2 is None:
            st.caption("For CO₂, give each fuel an emission factor under Conditions.")


def theorem(result: Simulation) -> None:
    display.table(tables.theorem_table(result), "theorem")
    for notice in result.broken_assumptions:
        show_message("info", notice)
    if not result.broken_assumptions:
        st.success(
            "The theorem's assumptions hold: the other zones' temperatures are unchanged, the run ends in "
            "the state that it began in, and cost is linear in load.",
            icon=":material/check_circle:",
        )
    steady_error_note(result)
    st.latex(_THEOREM)
    st.caption(
        "Zones 1 to $m$ of $n$ are controlled, and zone 0 is outdoors. $x$ is baseline minus experiment "
        r"temperature, $\alpha$ a conductance, $C$ a heat capacity, and $a$ the price of heat: "
        "the energy price over the COP, negative in cooling."
    )
    theorem_with_numbers(result)


def controllers(result: Simulation) -> None:
    if not (compared := jobs.result(compare_controllers, result.project)):
        return
    results = {name: getattr(compared, key) for key, name in tables.CONTROLLER_NAMES.items()}
    chart(side_by_side(results, 260), "controllers", alt="Perceived and true savings of three controllers")
    display.table(tables.comparison_table(results), "controllers")
    st.caption(
        "All three are MPC. **Own zones** sees only the pilot's bill, as in the paper. **Building-aware** "
        "runs the same zones but counts what the neighbours pay. **All zones** runs the whole building, as "
        "a benchmark."
    )
    if compared.building_aware.true_savings < compared.own_zones.true_savings - NOTHING:
        st.caption(
            "**Building-aware saves less than Own zones here.** It plans on a simpler model than the one "
            "that is billed: neighbours that keep their usual mode, and heat at its COP, without fans, "
            "reheat or a compressor's limit."
        )


def save_menu(result: Simulation) -> None:
    units = state.units()

    def summary() -> str:
        from core.report.summary import simulation_summary

        return simulation_summary(result, units)

    menu = st.popover(
        "Save the results", icon=":material/download:", type="tertiary", key="save-results", on_change="rerun"
    )
    if not menu.open:
        return
    with menu:
        display.file_download("One-page summary (HTML)", summary, "summary.html")
        display.file_download(
            "Results (JSON)", lambda: json.dumps(result.to_dict(), indent=2), "results.json"
        )
        csv_download(
            lambda: tables.series_in_units(result.temperature_log(), units),
            "temperature-log",
            "Temperature log (CSV), for Correct savings",
        )


def comfort_and_demand(result: Simulation) -> None:
    """What a reader should see whichever tab is open."""
    if demand := result.demand_charge:
        power = state.units().electric_power
        st.markdown(
            "**Demand charge.** "
            + plain(
                f"The building's highest peak goes from {power.format(demand.baseline_peak_kw)} to "
                f"{power.format(demand.experiment_peak_kw)} "
                f"({money_change(demand.savings, result.currency)}, prorated to the period). That is in "
                "the true savings. The perceived savings count the pilot's effect alone "
                f"({money_change(demand.perceived_savings, result.currency)}). Theorem 1 covers neither."
            )
        )
    if missed := result.violations:
        worst = state.units().temperature_difference.format(missed[0].shortfall_k, 2)
        label = f"{listed(item.zone for item in missed)} left the comfort band, by up to {worst}"
        with st.expander(plain(label), icon=":material/warning:"):
            display.table(tables.violation_table(result, state.units()), "comfort")
            st.caption(
                "This is the best plan that the controller found. Widen the band or raise the capacity."
            )
