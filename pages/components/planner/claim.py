"""Checking a claim without logs. The choices live in the page's address, so a link or a refresh has them."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from core.figures import claim as figures
from core.figures.floor_plan import named_plan
from core.figures.style import PERCEIVED, TRUE
from core.messages.units import IP
from core.planning import typical_room as choices
from core.planning.claim import check_claim
from core.project import Project, edited, typical
from core.project.cases import without_cases

from ..shell import jobs, state
from ..shell.text import plain, show_notices
from ..simulation.pilot_controls import controlled_zones
from ..widgets import display
from ..widgets.charts import chart
from ..widgets.display import Card
from ..widgets.summary import is_ready

_KEPT: dict[str, Any] = {"bind": "query-params", "persist_state": "session"}
_AREAS_M2 = (10.0, 15.0, 25.0, 50.0, 100.0, 200.0, 500.0)
_OWN = "My project"


def show() -> None:
    results, controls = display.beside_controls()
    with controls:
        percent = st.number_input("Claimed savings (%)", 0.1, 100.0, 22.0, 1.0, "%g", key="percent", **_KEPT)
        subject = st.segmented_control(
            "Where",
            ("A room like this", _OWN),
            default="A room like this",
            required=True,
            key="where",
            **_KEPT,
        )
        if subject == _OWN:
            controlled_zones()
            project = without_cases(state.project())
        else:
            project = _room().project()
            if st.button(
                "Open as a project", type="primary", width="stretch", help="Yours stays on the shelf."
            ):
                state.open_project(edited(project, {"correction.claimed_percent": percent}))
                st.switch_page("simulation.py")
    with results:
        if is_ready(project, to_simulate=False):
            _answer(project, percent, None if subject == _OWN else "that room")


def _room() -> choices.TypicalRoom:
    usual = choices.TypicalRoom()

    def choose(label: str, field: str, options: Mapping[Any, str], place: Any = st) -> Any:
        first = list(options).index(getattr(usual, field))
        return place.selectbox(label, options, first, options.__getitem__, key=field, **_KEPT)

    left, right = st.columns(2, gap="xsmall", wrap=False)
    # The address holds the wording, so it is the same in both systems of units.
    sizes = {size: f"{size:g} m², {IP.area.to_display(size):.0f} ft²" for size in _AREAS_M2}
    return choices.TypicalRoom(
        area_m2=choose("Size", "area_m2", sizes, left),
        position=choose("Position", "position", choices.POSITIONS, right),
        floor=choose("Floor", "floor", choices.FLOORS, left),
        door=choose("Door", "door", choices.DOORS, right),
        season=choose("Season", "season", choices.SEASONS, left),
        age=choose("Built", "age", dict(enumerate(typical.AGES)), right),
        type=choose("Building", "type", typical.TYPES),
    )


def _answer(project: Project, percent: float, place: str | None) -> None:
    if not (
        claim := jobs.result(check_claim, project, percent, quick=len(project.zones) <= jobs.QUICK_ZONES)
    ):
        return
    cards = [
        Card("Claimed", f"{percent:g}%", "of the pilot's own bill", PERCEIVED),
        Card("For the building", figures.percent_text(claim.true_percent, claim), "of that same bill", TRUE),
        Card("Likely range", figures.claim_range(claim), f"{claim.interval.level:.0%} interval"),
    ]
    display.answer(figures.claim_in_words(claim, place), cards)
    show_notices(claim.warnings)
    bars, plan = display.pair("claim", (5, 6))
    with bars:
        chart(figures.claim_bars(claim), "claim", alt="The claim, and what the building keeps of it")
    with plan:
        display.picture(
            named_plan(project, {}, state.units(), (480, 200), outlined=claim.zones), tallest_rem=12
        )
    display.table(figures.questions_table(claim))
    st.caption(plain(figures.claim_basis(claim)))
