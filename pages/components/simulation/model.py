"""The Model tab: a zone's circuit and equations with their numbers, and the whole network to download."""

import streamlit as st

from core.figures.circuit import MOST_NEIGHBOURS, circuit_diagram, circuit_table, conductance_unit
from core.lesson import equations
from core.simulation.circuit import Circuit, circuit_of, matrices_zip
from core.simulation.results import Simulation

from ..shell import jobs, state
from ..shell.text import plain
from ..widgets import display

_WHOLE_TABLE_ZONES = 9


def show(result: Simulation) -> None:
    project, units = result.project, state.units()
    if not (circuit := jobs.result(circuit_of, project, quick=jobs.is_quick(project))):
        return
    drawn, written = display.pair("model")
    with drawn:
        names = list(dict.fromkeys([*result.controlled, *circuit.names]))
        zone = circuit.names.index(st.selectbox("Zone", names, **state.remembered("Zone of the circuit")))
        diagram = circuit_diagram(circuit, zone, units)
        display.picture(diagram)
        st.caption(_what_is_left_out(circuit, zone))
        display.file_download("Circuit (SVG)", diagram, "circuit.svg")
    with written:
        st.markdown("**Heat balance**")
        st.latex(equations.heat_balance(circuit, zone, units))
        st.caption(
            f"$q$ is the load, negative in cooling, and $w$ the gains, in {units.thermal_power.label}. "
            f"Conductances are in {conductance_unit(units).label}, and time is in hours."
        )
        _control_problem(result, circuit, zone)

    everything = list(range(len(circuit.names)))
    nearest = [zone, *circuit.neighbours(zone)[:MOST_NEIGHBOURS]]
    display.table(
        circuit_table(circuit, everything if len(everything) <= _WHOLE_TABLE_ZONES else nearest, units)
    )
    # A large network takes a while to write, so it waits until it is asked for.
    with (panel := st.expander("The matrices", key="matrices", on_change="rerun")):
        st.markdown(
            r"The whole network as $dT/dt = A\,T + B\,u$, with $C$, $\alpha$ and the inputs of every step. "
            "These are CSV files, always in SI."
        )
        if panel.open and (archive := jobs.result(matrices_zip, project, quick=jobs.is_quick(project))):
            display.file_download("Matrices (ZIP)", archive, "matrices.zip")


def theorem_with_numbers(result: Simulation) -> None:
    zone = result.controlled[0]
    if len(result.controlled) > 1:
        zone = st.selectbox("Written out for", result.controlled, **state.remembered("Zone of the theorem"))
    units = state.units()
    with st.container(key="filled-theorem", gap="xsmall"):
        for equation in equations.theorem_filled(result, zone, units):
            st.latex(equation)
    words = (
        f"With the numbers of {zone}: α in {conductance_unit(units).label}, C in {units.capacitance.label}, "
        f"and each product in {result.currency}. Here zone 0 takes in the ground."
    )
    if result.project.envelope.physics == "surfaces":
        words += " Here α is U-value times area, so it differs from the Model tab's."
    st.caption(plain(words))


def _control_problem(result: Simulation, circuit: Circuit, zone: int) -> None:
    if circuit.names[zone] not in result.controlled:
        st.caption("Choose a pilot zone to see the problem that its controller solves.")
        return
    st.markdown("**Model predictive control (MPC)**")
    st.latex(equations.control_problem(result.project, circuit, zone, state.units()))
    notes = equations.control_notes(result, circuit, zone, state.units())
    st.caption(plain(" ".join(["A tilde marks the run with the pilot, and k counts the steps.", *notes])))


def _what_is_left_out(circuit: Circuit, zone: int) -> str:
    words = "Each neighbour has a load and gains of its own too."
    if len(circuit.names) > 2:
        words += " Its other links are in the table."
    if len(circuit.neighbours(zone)) > MOST_NEIGHBOURS:
        words += " $T_r$ is the mean of the remaining zones, weighted by conductance."
    if circuit.other_nodes:
        words += (
            f" The simulation has {circuit.other_nodes:,} more nodes, in walls, floors and emitters. They "
            "store heat, so these conductances hold only in the steady state."
        )
    if circuit.ventilated:
        words += " Ventilation and supply air follow schedules, and are not drawn."
    return words
