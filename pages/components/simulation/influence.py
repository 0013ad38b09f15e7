"""The Simulation page's tab for what matters most."""

import streamlit as st

from core.figures import influence as figures
from core.planning.influence import FACTOR, INPUTS, inputs_of, rank_inputs, sweep_input
from core.simulation.results import Simulation

from ..shell import jobs, state
from ..shell.text import plain
from ..widgets import display
from ..widgets.charts import chart


def show(result: Simulation) -> None:
    project, currency = result.project, result.currency
    titles = {"all": "All inputs, ranked"} | {
        key: f"Sweep: {INPUTS[key].title}" for key in inputs_of(project)
    }
    key = st.selectbox(
        "Input to vary",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        **state.remembered("swept-input"),
    )
    if key != "all":
        if sweep := jobs.result(sweep_input, project, key):
            chart(
                figures.sweep_figure(sweep, project, state.units()),
                "sweep",
                alt="The result as one input varies",
            )
            st.caption("The dotted line is your project. Everything else stays as it is.")
            display.table(figures.sweep_table(sweep, currency), "sweep")
    elif ranked := jobs.result(rank_inputs, project):
        st.markdown(plain(figures.ranking_in_words(ranked)))
        chart(
            figures.tornado(ranked, currency),
            "influence",
            alt="Each input's effect on the error and the savings",
        )
        st.caption(f"Each input in turn is divided and multiplied by {FACTOR:g}, however well you know it.")
        display.table(figures.influence_table(ranked, currency), "influence")
