"""Overview: the paper's example, solved, to play with. It works on a copy, never on the visitor's project."""

from dataclasses import replace

import streamlit as st

from core.figures.heat_flow import heat_flow, upright_heat_flow
from core.figures.verdict import money, ratio_text, verdict
from core.lesson import paper
from core.messages.glossary import defined
from pages.components.shell import state
from pages.components.shell.text import plain
from pages.components.widgets import display, sandbox
from pages.components.widgets.summary import CHECK_A_CLAIM, CHOOSE_ZONES, savings_cards, simulated

JOBS = (
    ("building.py", "Explore a building", "draw", "Draw it, and see who pays."),
    ("planner.py", "Plan a pilot", "checklist", "Find the best zones and sensors."),
    ("planner.py", CHECK_A_CLAIM, "percent", "A vendor's percent, with no logs."),
    ("correct.py", "Correct savings", "fact_check", "Turn logs into true savings."),
    ("lesson.py", "Learn or teach it", "school", "Six short steps. Guess first."),
)
SLIDERS = ("overview-shared", "overview-exterior", "overview-drift")

units, published, as_published = state.units(), paper.Published(), paper.Variation()
display.title(
    "Control one room, and the room next door pays",
    "A pilot tries smarter HVAC control in a few zones and reports their savings. "
    "Below is a published example, solved on a synthetic reconstruction of its weather.",
)
results, controls = display.beside_controls()

with controls:
    st.markdown("**Try it**")
    tried = paper.Variation(
        shared_u=sandbox.trial_slider(
            "Shared wall U-value",
            SLIDERS[0],
            paper.SHARED_U_CHOICES,
            as_published.shared_u,
            units.u_value.format,
            help=defined("U-value"),
        ),
        exterior_u=sandbox.trial_slider(
            "Exterior wall U-value",
            SLIDERS[1],
            paper.EXTERIOR_U_CHOICES,
            as_published.exterior_u,
            units.u_value.format,
        ),
        drift_k=sandbox.trial_slider(
            "How far the room may drift",
            SLIDERS[2],
            paper.DRIFT_CHOICES,
            as_published.drift_k,
            lambda kelvin: units.temperature_difference.format(kelvin, 2),
            help="From its setpoint. Mornings and evenings allow half as much.",
        ),
    )
    st.button(
        "Back to the paper's values",
        icon=":material/undo:",
        disabled=tried == as_published,
        on_click=sandbox.reset,
        args=SLIDERS,
    )
    st.caption("These sliders move a copy of the example. Your own project stays as it is.")
    st.caption(
        plain(
            f"Two heated zones over five cold days, from {paper.CITATION}. The weather is rebuilt from those "
            "days' lows and highs, so the results differ a little."
        )
        + " [Manual](manual/README.md#manual)"
    )

with results:
    if result := simulated(tried.project()):
        theirs = (
            money(published.perceived_savings, "USD"),
            money(published.true_savings, "USD"),
            ratio_text(published.relative_error),
        )
        source = "Published" if tried == as_published else "The paper's case"
        cards = [
            replace(card, detail=f"{source}: {value}")
            for card, value in zip(savings_cards(result, units), theirs, strict=True)
        ]
        display.answer(verdict(result, "The pilot room"), cards)
        display.picture(heat_flow(result, units), tallest_rem=22, narrow=upright_heat_flow(result, units))

for column, (page, title, icon, purpose) in zip(
    st.columns(len(JOBS), border=True, gap="xsmall"), JOBS, strict=True
):
    query = (
        {"view": CHECK_A_CLAIM if title == CHECK_A_CLAIM else CHOOSE_ZONES} if page == "planner.py" else None
    )
    with column.container(gap=None):
        st.page_link(page, label=f"**{title}**", icon=f":material/{icon}:", query_params=query)
        st.caption(purpose)
