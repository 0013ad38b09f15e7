"""Lesson: six steps, each a guess and then its answer, then the paper and homework. It uses the examples."""

from typing import Any, Literal

import streamlit as st

from core.figures.projector import enlarged
from core.lesson.parts import Question, Step
from core.lesson.steps import STEPS
from pages.components.lesson import homework, paper
from pages.components.shell import jobs, state
from pages.components.shell.text import plain
from pages.components.widgets import display, sandbox
from pages.components.widgets.charts import chart
from pages.components.widgets.scripts import scroll_to_top

NUMBERS = [str(number) for number in range(1, len(STEPS) + 1)]
FURTHER = {"paper": ("The paper", paper.show), "homework": ("Homework", homework.show)}
revealed: dict[str, str | None] = state.kept("lesson guesses", dict)
"""The guess, if any, of each step whose answer is showing."""
place: dict[str, str] = state.kept("lesson place", lambda: {"step": NUMBERS[0]})


def go_to(number: str) -> None:
    st.query_params["step"] = number
    st.query_params.pop("exercise", None)


def ask_again(number: str) -> None:
    revealed.pop(number, None)
    sandbox.reset(f"lesson-{number}")


def navigation(number: str) -> None:
    labels = {other: f"{other} *· {plain(step.title)}*" for other, step in zip(NUMBERS, STEPS, strict=True)}
    labels |= {other: title for other, (title, _) in FURTHER.items()}
    with st.container(horizontal=True, gap="xsmall", key="lesson-steps"):
        for other, label in labels.items():
            kind: Literal["primary", "secondary"] = "primary" if other == number else "secondary"
            st.button(label, type=kind, on_click=go_to, args=(other,), width="stretch")


def ask(number: str, question: Question) -> None:
    words, scene = st.columns([3, 2], gap="large", vertical_alignment="center")
    with words:
        st.container(key="setting").markdown(plain(question.setting))
        display.answer(question.text)
        for guess in question.guesses:
            st.button(plain(guess), on_click=revealed.update, args=({number: guess},), width=440)
        st.button("Show the answer", type="tertiary", on_click=revealed.update, args=({number: None},))
    with scene:
        display.picture(question.picture, tallest_rem=38)


def feedback(number: str, step: Step, question: Question, value: Any) -> None:
    """The answer at the slider's value, and how the guess fared at the value that was asked about."""
    units, control, guess = state.units(), step.control, revealed[number]
    fared = ", as you guessed." if guess == question.right else "."
    if guess not in (None, question.right):
        fared += plain(f"\nYou guessed: {guess}.")
    words = f"**{plain(question.right)}**{fared}"
    if value == control.start:
        (st.success if guess == question.right else st.info)(words)
        return
    if step.asks_of_any_value and (outcome := jobs.result(step.experiment, value, quick=True)):
        now = step.ask(outcome, units)
        found = f"**{plain(now.right)}.**" if now.close else "between the choices."
        st.info(f"{plain(control.wording(value, units))}: {found}")
    st.caption(f"As first asked, with {plain(control.wording(control.start, units))}: {words}")


def answer(number: str, step: Step, question: Question) -> None:
    units, control = state.units(), step.control
    heading = st.container()
    results, controls = display.beside_controls()
    with controls:
        st.markdown(plain(question.text))
        verdict = st.container()
        value = sandbox.trial_slider(
            control.label,
            f"lesson-{number}",
            control.choices,
            control.start,
            lambda value: control.wording(value, units),
        )
        with verdict:
            feedback(number, step, question, value)
        if number != NUMBERS[-1]:
            following = NUMBERS[NUMBERS.index(number) + 1]
            st.button("Next step", type="primary", on_click=go_to, args=(following,), width="stretch")
        elif st.button("Now draw your own", type="primary", width="stretch"):
            st.switch_page("building.py")
        st.button("Ask again", type="tertiary", icon=":material/undo:", on_click=ask_again, args=(number,))
    with results:
        if (outcome := jobs.result(step.experiment, value, quick=True)) is None:
            return
        reveal = step.reveal(outcome, units)
        with heading:
            display.answer(reveal.sentence)
        if isinstance(reveal.picture, str):
            display.picture(reveal.picture, tallest_rem=27, narrow=reveal.narrow_picture)
            with controls:
                display.file_download("Picture (SVG)", reveal.picture, f"lesson-{number}.svg")
        else:
            chart(enlarged(reveal.picture), f"lesson-{number}", alt=step.title)
        with st.container(
            horizontal=True,
            horizontal_alignment="center",
            vertical_alignment="center",
            gap="medium",
            key="equations",
        ):
            for equation in reveal.equations:
                st.latex(equation, width="content")
        st.markdown(reveal.symbols, text_alignment="center")


def show_step(number: str) -> None:
    step = STEPS[NUMBERS.index(number)]
    if f"lesson-{number}" in st.query_params:  # A link from someone who had the answer showing.
        revealed.setdefault(number, None)
    with st.container(key="lesson", gap="xsmall"):
        if outcome := jobs.result(step.experiment, step.control.start, quick=True):
            question = step.ask(outcome, state.units())
            if number in revealed:
                answer(number, step, question)
            else:
                ask(number, question)


if st.query_params.get("step") not in (*NUMBERS, *FURTHER):
    go_to(place["step"])
number = place["step"] = st.query_params["step"]
navigation(number)
if number in FURTHER:
    FURTHER[number][1]()
else:
    show_step(number)
scroll_to_top(f"lesson {number}, {number in revealed}")
