"""The trial calendar, folded away until it is asked for."""

from datetime import date

import streamlit as st

from core.figures import trial as figures
from core.figures.log_review import days_text
from core.figures.style import BASELINE, EXPERIMENT, TRUE
from core.messages.units import PERCENT
from core.planning.trial.design import Trial, plan_trial
from core.planning.trial.files import calendar_csv, calendar_ics
from core.project import Project, edited
from core.project.edits.apply import value_at
from core.project.trial import TrialChoices

from ..shell import jobs, state
from ..shell.text import plain, show_notices, worded
from ..widgets import bound, display
from ..widgets.binding import bind
from ..widgets.display import Card
from ..widgets.summary import is_ready


def show(piloted: Project) -> None:
    """`piloted` is the project with the zones under consideration as its controlled ones."""
    if not is_ready(piloted) or piloted.period is None:
        return
    first, second, third = st.columns(3)
    stated = piloted.period.start.date()
    with first:
        day = bind(
            "trial-start",
            lambda now: value_at(now, "trial.start") or stated,
            lambda day: {"trial.start": day},
        )
        st.date_input("First day", day.source, date(1900, 1, 1), date(2199, 12, 31), **day.arguments())
        day.drawn()
    with second:
        bound.number("Weeks", "trial.weeks", integer=True, optional=True, placeholder="As needed")
    with third:
        bound.number(
            "Seed",
            "trial.seed",
            integer=True,
            optional=True,
            placeholder="0",
            help="Another seed draws another order.",
        )
    asked = piloted.trial or TrialChoices()
    # Carrying the off days over must not start the job afresh.
    bare = edited(piloted, {"correction": None, "trial": None})
    if trial := jobs.result(plan_trial, bare, asked.start or stated, asked.weeks, asked.seed):
        _answer(trial)
        _calendar(trial, piloted)
        st.markdown("**What to fit**")
        display.table(figures.instrument_table(trial), "instruments")
        st.caption(worded(figures.basis_in_words()))


def _answer(trial: Trial) -> None:
    cards = [
        Card(
            "Length", f"{trial.calendar.weeks} weeks", f"{len(trial.calendar.off_days)} days off", EXPERIMENT
        ),
        Card(
            "Blocks of at least",
            f"{trial.block_days} days",
            f"the building settles in {trial.settling_hours:.0f} h",
            BASELINE,
        ),
        Card(
            "Chance to tell from zero",
            figures.chance_text(trial),
            f"{PERCENT.format(trial.interval.level)} interval",
            TRUE,
        ),
    ]
    display.answer(figures.trial_in_words(trial), cards)
    show_notices([notice for notice in trial.warnings if notice.id != "synthetic_weather"])


def _calendar(trial: Trial, piloted: Project) -> None:
    picture, actions = display.pair("calendar", (3, 2))
    with picture:
        display.picture(figures.calendar_picture(trial.calendar))
    with actions:
        off_days = trial.calendar.off_days
        carried = {
            "zones": piloted.zones,
            "correction.off_days": off_days,
            "trial.start": trial.calendar.start,
        }
        kept = state.project().correction.off_days == off_days and state.project().zones == piloted.zones
        bound.button(
            "Use this calendar", carried, "using the calendar", type="primary", disabled=kept, width="stretch"
        )
        if kept:
            st.caption("Its off days are in your project, and Correct savings will use them.")
        elif marked := state.project().correction.off_days:
            st.caption(f"That makes these zones the pilot, and replaces your off days: {days_text(marked)}.")
        else:
            st.caption("That makes these zones the pilot, and marks the off days for Correct savings.")
        for label, name, mime, content in (
            ("Calendar (ICS)", "trial.ics", "text/calendar", calendar_ics(trial, piloted.name)),
            ("Days (CSV)", "trial.csv", "text/csv", calendar_csv(trial)),
        ):
            st.download_button(
                label, content, name, mime, on_click="ignore", type="tertiary", icon=":material/download:"
            )
    st.markdown(plain(figures.meter_alone_in_words(trial)))
