"""Sample data in one click. It opens beside the visitor's own project and logs, and never in them."""

from collections.abc import Callable

import streamlit as st

from core.correction.sample import FAULTS, NOISE_K, Sample, can_sample, metered_sample, sample_pilot
from core.project import Project, example

from ..shell import jobs, state
from ..shell.text import plain
from .logs import RESULT, desk


def sample_offer() -> None:
    st.markdown("**No logs yet?** Try a simulated pilot, whose true savings are known.")
    st.button(
        "Try sample data", on_click=_ask, args=(sample_pilot, example("two_storey_house")), width="stretch"
    )
    metered_sample_button()
    possible = can_sample(state.project())
    st.button(
        "Simulate logs for my building",
        on_click=_ask,
        args=(sample_pilot, state.project()),
        disabled=not possible,
        help=None if possible else "This needs a controlled zone, a period and weather.",
        width="stretch",
    )


def metered_sample_button() -> None:
    st.button("Try a sample with meters", on_click=_ask, args=(metered_sample,), help=FAULTS, width="stretch")


def open_asked_sample() -> None:
    own = desk()
    if own.to_sample is None:
        return
    make, projects = own.to_sample
    with st.spinner("Simulating a pilot…"):
        sample = jobs.result(make, *projects, quick=all(jobs.is_quick(project, 4) for project in projects))
    own.to_sample = None
    if sample:
        state.open_sample(sample)
        desk().step = RESULT
        st.rerun()


def sample_banner() -> None:
    sample = desk().sample
    if sample is None:
        return
    noise = state.units().temperature_difference.format(NOISE_K, 2)
    with st.container(horizontal=True, vertical_alignment="center", key="sample-banner"):
        st.markdown(
            f":orange-badge[Synthetic sample] Simulated logs with {plain(noise)} of sensor noise. "
            f"{FAULTS * bool(sample.meters)} Your own project is set aside, unchanged.",
            width="stretch",
            wrap=True,
        )
        for label, (name, content) in zip(("Sample log", "Meters"), sample.files.items(), strict=False):
            st.download_button(
                label, content, name, "text/csv", on_click="ignore", icon=":material/download:"
            )
        st.button("Leave the sample", on_click=state.leave_sample)


def _ask(make: Callable[..., Sample], *projects: Project) -> None:
    desk().to_sample = make, projects
