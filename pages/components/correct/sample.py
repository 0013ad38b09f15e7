"""Sample data in one click. It runs on a copy of a project, and the visitor's own comes back afterwards."""

import streamlit as st

from core.correction.sample import FILE_NAME, NOISE_K, can_sample, sample_pilot
from core.project import Project, example

from ..shell import jobs, state
from ..shell.text import plain
from .logs import LOGS, RESULT, desk


def sample_offer() -> None:
    st.markdown("**No logs yet?** Try a simulated pilot, whose true savings are known.")
    st.button("Try sample data", on_click=_ask, args=(example("two_storey_house"),), width="stretch")
    possible = can_sample(state.project())
    st.button(
        "Simulate logs for my building",
        on_click=_ask,
        args=(state.project(),),
        disabled=not possible,
        help=None if possible else "This needs a controlled zone, a period and weather.",
        width="stretch",
    )
    own = desk()
    if own.to_sample is None:
        return
    with st.spinner("Simulating a pilot…"):
        sample = jobs.result(sample_pilot, own.to_sample, quick=jobs.is_quick(own.to_sample, 4))
    own.to_sample = None
    if sample:
        own.before_sample = state.project()
        state.replace(sample.project)
        own.sample, own.sample_opened_at, own.step = sample, state.visitor().replacements, RESULT
        st.rerun()


def sample_banner() -> None:
    sample = desk().sample
    if sample is None:
        return
    noise = state.units().temperature_difference.format(NOISE_K, 2)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(
            f":orange-badge[Synthetic sample] Simulated logs with {plain(noise)} of sensor noise. "
            "Your own project is set aside, unchanged.",
            width="stretch",
            wrap=True,
        )
        st.download_button(
            "Sample log", sample.content, FILE_NAME, "text/csv", on_click="ignore", icon=":material/download:"
        )
        st.button("Leave the sample", on_click=_leave)


def _ask(project: Project) -> None:
    desk().to_sample = project


def _leave() -> None:
    own = desk()
    if own.before_sample is not None:
        state.replace(own.before_sample)
    own.sample, own.before_sample, own.step = None, None, LOGS
