"""The settings beside a corrected result."""

import streamlit as st

from core.correction.uncertainty import BASIS
from core.messages.units import Unit, currency_symbol
from core.project.measurement import CLAIMS
from core.report import findings
from core.report.project_tables import RANGE_NAMES

from ..building.envelope import building_weight, elevation
from ..shell import state
from ..shell.text import plain, worded
from ..widgets import bound

NO_CLAIM = {f"correction.{key}": None for key in CLAIMS}


def _claim() -> None:
    project = state.project()
    labels = dict(zip(CLAIMS, (currency_symbol(project.tariff.currency), "%", "kWh"), strict=True))
    stated = next((key for key in CLAIMS if getattr(project.correction, key) is not None), None)
    kept = state.kept("claim", lambda: {"key": CLAIMS[0]}, per_project=True)
    key = kept["key"] = stated or kept["key"]
    widget = f"claim-in-{key}"

    def switched() -> None:
        kept["key"] = st.session_state[widget]
        state.change(NO_CLAIM)

    bound.number(
        "Claimed savings",
        f"correction.{key}",
        Unit(labels[key]),
        optional=True,
        placeholder="Optional",
        help="What you metered or reported for the controlled zones over the period: in money, as a "
        "percentage of their baseline, or in kWh.",
    )
    st.segmented_control(
        "The claim is in",
        CLAIMS,
        default=key,
        required=True,
        format_func=lambda one: plain(labels[one]),
        key=widget,
        on_change=switched,
        label_visibility="collapsed",
    )


def settings() -> None:
    project, units = state.project(), state.units()
    _claim()
    if project.tariff.emissions_series or isinstance(project.tariff.emissions_kg_per_kwh, dict):
        st.caption("Emission factors vary over time, as set under Conditions.")
    else:
        bound.number(
            "Emission factor",
            "tariff.emissions_kg_per_kwh",
            units.emission_factor,
            step=0.05,
            optional=True,
            placeholder="Optional",
            help="Of electricity. CO₂ is counted once any other fuel has one too, under Conditions.",
        )
    physics = bound.select(
        "Physics",
        "envelope.physics",
        findings.PHYSICS_NAMES,
        read=lambda project: project.envelope.physics or "surfaces",
        help="For a real building use air and surfaces, which adds the mass of walls and floors and the "
        "radiation between them. It also thins the air with the site's elevation.",
    )
    if physics == "surfaces":
        building_weight()
        elevation()


def ranges() -> None:
    panel = st.expander("Uncertainty ranges and their basis", key="ranges", on_change="rerun")
    if not panel.open:
        return
    units = state.units()
    with panel:
        st.caption(
            "Each is half the width of a 90% range. Narrow one only where you have measured the input."
        )
        for key, name in RANGE_NAMES.items():
            field, basis = st.columns([1, 2], vertical_alignment="bottom")
            with field:
                unit, step = (
                    (Unit("%"), 5) if key.endswith("percent") else (units.temperature_difference, 0.05)
                )
                bound.number(f"{name}, ±", f"uncertainty.{key}", unit, step=step)
            basis.caption(worded(BASIS[key]))
        bound.button("Restore the defaults", {"uncertainty": None})
