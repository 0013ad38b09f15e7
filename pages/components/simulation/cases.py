"""Keeping cases, and seeing them side by side."""

from dataclasses import replace

import streamlit as st

from core.figures.cases import cases_in_words, cases_table
from core.figures.savings_bars import side_by_side
from core.messages import InputError
from core.planning.error_surface import Position, position_of
from core.project import Project
from core.project.cases import is_present, keep_case, restore_case
from core.project.schema import Case
from core.simulation.cases import cases_to_compare
from core.simulation.results import Simulation

from ..shell import jobs, state
from ..shell.text import input_errors_shown, plain
from ..widgets import bound, display
from ..widgets.charts import chart
from ..widgets.display import Card
from ..widgets.summary import simulated


def keep_button() -> None:
    """A name is optional, so that keeping a case takes one click."""
    names = [case.name for case in state.project().cases]
    usual = next(name for letter in "ABCDEFG" if (name := f"Case {letter}") not in names)

    def keep() -> None:
        name = st.session_state["case-name"].strip() or usual
        try:
            state.apply(keep_case(state.project(), name), called=f'keeping the case "{name}"')
        except InputError as failure:
            state.visitor().message = ("error", state.refusal(failure))
        else:
            st.session_state["case-name"] = ""

    with st.form("keep-case", border=False), st.container(horizontal=True, gap="xsmall", wrap=False):
        st.text_input("Name of the case", key="case-name", placeholder=usual, label_visibility="collapsed")
        st.form_submit_button("Keep this case", on_click=keep, help="To compare it with later changes.")
    if names:
        st.caption(plain(f"Kept: {', '.join(names)}"))


def with_earlier_values(cards: list[Card]) -> list[Card]:
    """Each tile with the value that it had before the last change that moved any of them."""
    shown: list[list[str]] = state.kept("tiles", list, per_project=True)
    values = [card.value for card in cards]
    if shown[-1:] != [values]:
        shown[:] = [*shown[-1:], values]
    return [
        replace(card, was="" if was == card.value else was) for card, was in zip(cards, shown[0], strict=True)
    ]


def compare(_: Simulation) -> None:
    project = state.project()
    if not project.cases:
        st.markdown(
            "Choose **Keep this case**, change anything on any page, and come back here to see both side "
            "by side. You can keep six."
        )
        return
    # The rows come first, so that a case that cannot be simulated can still be removed.
    comparison = st.container()
    for number, case in enumerate(project.cases):
        _case_row(project, case, number)
    with comparison, input_errors_shown():
        _side_by_side(cases_to_compare(project))


def _side_by_side(cases: dict[str, Project]) -> None:
    units, results = state.units(), {}
    for name, case in cases.items():
        note = st.empty()
        if not jobs.is_quick(case):
            note.caption(plain(f"{name}:"))
        if result := simulated(case):
            results[name] = result
            note.empty()
        else:
            note.caption(plain(f"{name} cannot be shown:"))
    if not results:
        return
    if len(cases) == 1:
        st.markdown("Now change something, and it will appear beside this case.")
    else:
        st.markdown(plain(cases_in_words(results)))
    currency = state.project().tariff.currency
    if alike := {name: result for name, result in results.items() if result.currency == currency}:
        chart(side_by_side(alike, 190), "cases", alt="Perceived and true savings of each case")
    display.table(cases_table(results, cases, units), "cases")

    def summary() -> str:
        from core.report.summary import comparison_summary

        return comparison_summary(results, cases, units)

    display.file_download("Summary of the cases (HTML)", summary, "cases.html")


def _case_row(project: Project, case: Case, number: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{plain(case.name)}**", width="stretch")
        bound.button(
            "Go back to it",
            lambda: restore_case(case),
            f'going back to "{case.name}"',
            key=f"restore-case-{number}",
            disabled=is_present(project, case),
        )
        bound.button(
            "Remove",
            lambda: {"cases": [other for other in state.project().cases if other != case]},
            f'removing the case "{case.name}"',
            key=f"remove-case-{number}",
        )


def case_positions(project: Project) -> dict[str, Position]:
    """Where each kept case lies on the error surface."""
    positions = {}
    with input_errors_shown():
        for name, case in cases_to_compare(project).items() if project.cases else ():
            if name in (kept.name for kept in project.cases) and case.controlled_names:
                positions[name] = jobs.result(position_of, case, quick=len(case.zones) <= jobs.QUICK_ZONES)
    return {name: position for name, position in positions.items() if position}
