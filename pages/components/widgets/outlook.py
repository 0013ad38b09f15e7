"""A year and a rollout, for a logged pilot and a simulated one alike."""

from __future__ import annotations

from typing import TYPE_CHECKING

import streamlit as st

from core.figures.outlook import months_figure
from core.figures.style import PERCEIVED, TRUE
from core.figures.verdict import money, money_range
from core.project.edits.apply import value_at
from core.report import year_findings

from ..conditions.data_files import Slot, data_file
from ..conditions.places import CITY_TITLES, pvgis_form
from ..shell import state
from ..shell.project_reading import read_typical_year
from ..shell.text import plain
from . import bound, display
from .charts import chart
from .display import Card
from .read_options import ANY_FILE

if TYPE_CHECKING:
    from core.correction.outlook import Outlook


def typical_year_choice(own: str | None = None) -> None:
    """The bundled cities, or else the `own` weather that stands in. The building keeps its clock."""
    name = value_at(state.project(), "correction.typical_year.file")
    options: dict[str | None, str] = {None: f"The project's weather: {own}" if own else "Choose a city"}
    options |= CITY_TITLES | ({name: f"File: {name}"} if name and name not in CITY_TITLES else {})
    bound.select(
        "Typical year",
        "correction.typical_year.file",
        options,
        write=lambda chosen: {"correction.typical_year": chosen and {"file": chosen}},
        label_visibility="collapsed",
    )


def typical_year_uploader(cities: bool = True) -> None:
    if cities:
        typical_year_choice()
    data_file(
        Slot(
            "A typical year's weather (EPW, CSV or Excel)",
            "Such as the TMY file of the nearest weather station. It is saved with the project.",
            "correction.typical_year.file",
            ("unit", *ANY_FILE),
            lambda project, name, options: {"correction.typical_year": {"file": name, **options}},
            lambda project: (read_typical_year, project),
        )
    )
    pvgis_form("year", lambda name, _: {"correction.typical_year": {"file": name}})
    if (year := state.project().correction.typical_year) and year.file not in CITY_TITLES:
        bound.button(f"Remove {year.file}", {"correction.typical_year": None}, type="tertiary")


def show_outlook(outlook: Outlook, currency: str) -> None:
    units, scopes = state.units(), year_findings.scopes(outlook)
    cards = [
        Card(
            name,
            money(one.true_savings, currency),
            money_range(one.interval.low, one.interval.high, currency),
            TRUE,
        )
        for name, one in scopes.items()
    ]
    scaled = money(outlook.rollout.scaled_claim, currency)
    cards.append(Card("Claim × floor area", scaled, "what scaling promises", PERCEIVED))
    display.answer(year_findings.outlook_text(outlook, currency), cards)
    st.markdown(plain(year_findings.reach_text(outlook)))
    chart(months_figure(scopes, currency), "months", alt="True savings in each month of a typical year")
    display.table(year_findings.outlook_table(outlook, currency, units), "year")
    for number, (name, projection) in enumerate(scopes.items()):
        with st.expander(plain(f"{name}, by month")):
            display.table(year_findings.months_table(projection, currency, units), f"months-{number + 1}")
