"""The dialog that fills in the constructions from a building's type and age."""

import streamlit as st

from core.project.typical import (
    AGES,
    AIR_CHANGES_PER_HOUR,
    CLIMATES,
    CONSTRUCTIONS,
    TYPES,
    adopt,
    typical_constructions,
    typical_ranges,
)

from ..shell import state
from . import dialogs
from .envelope import SURFACE_NAMES

_SOURCES = (
    "ComStock is NREL's model of US commercial buildings, and OpenBEM a list of British constructions. "
    "Which construction goes with which age, the infiltration and the ranges are judgement."
)


def ask() -> None:
    dialogs.ask("Typical values", _dialog)


def _dialog() -> None:
    project, unit = state.project(), state.units().u_value
    left, middle, right = st.columns([5, 3, 3])
    type = left.selectbox("Building", TYPES, format_func=TYPES.__getitem__)
    age = AGES.index(middle.selectbox("Built", AGES))
    climate = CLIMATES.index(right.selectbox("Climate", CLIMATES, 1, disabled=type == "brick"))
    chosen = typical_constructions(type, age, climate)
    with st.container(gap="xsmall"):
        for kind, usual in chosen.items():
            label, choice, value = st.columns([3, 7, 6], vertical_alignment="center", wrap=False)
            label.text(SURFACE_NAMES[kind])
            options = {one.name: one for one in (usual, *CONSTRUCTIONS[kind].values())}
            chosen[kind] = options[
                choice.selectbox(SURFACE_NAMES[kind], options, label_visibility="collapsed")
            ]
            value.text(f"{unit.format(chosen[kind].u_w_per_m2k)} ({chosen[kind].source})")
    infiltration = bool(project.zones) and st.checkbox(
        f"Set every zone's infiltration to {AIR_CHANGES_PER_HOUR[age]:g} air changes per hour",
        all(zone.drawn for zone in project.zones),
    )
    ranges = {key: f"{percent:.0f}%" for key, percent in typical_ranges(age).items()}
    st.caption(
        "These are guesses, so the uncertainty ranges become {exterior_u_percent} on outer U-values, "
        "{interior_u_percent} on inner ones, {infiltration_percent} on infiltration and {mass_percent} on "
        "mass. {sources}".format(sources=_SOURCES, **ranges)
    )
    own = sum(bool(surface.construction) for zone in project.zones for surface in zone.surfaces or ())
    everywhere = bool(own) and st.checkbox(
        f"Replace the model's own constructions, on {own:,} surfaces", True
    )
    if own and not everywhere:
        st.caption("Those surfaces then stay as they are, and only the others take these values.")
    if project.fitted:
        st.caption("The fit to meters is dropped, since it scales the present values.")
    if st.button("Use these values", type="primary"):
        state.apply(adopt(project, chosen, age, infiltration, everywhere), called="the typical values")
        dialogs.close("Typical values are in. Undo takes them out again.")
