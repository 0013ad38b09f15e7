"""Six exercises, each with its worked answer behind a try, and a link that sets a teacher's own question."""

import streamlit as st

from core.lesson.exercises import EXERCISES, Exercise
from core.messages.units import SI

from ..shell import jobs, question, state
from ..shell.sharing import copy_link
from ..shell.text import input_errors_shown, plain
from ..widgets import display
from ..widgets.charts import csv_download

_NUMBERS = [str(number) for number in range(1, len(EXERCISES) + 1)]
_OWN = "own"
_TITLES = {
    **{number: f"{number}. {title}" for number, title in zip(_NUMBERS, EXERCISES, strict=True)},
    _OWN: "Set your own question",
}


def show() -> None:
    place: dict[str, str] = state.kept("exercise place", lambda: {"exercise": _NUMBERS[0]})
    if st.query_params.get("exercise") in _TITLES:
        place["exercise"] = st.query_params["exercise"]
    st.query_params["exercise"] = st.session_state["exercise"] = chosen = place["exercise"]
    contents, page = st.columns([1, 3], gap="medium")
    contents.radio(
        "Exercises",
        list(_TITLES),
        format_func=lambda key: plain(_TITLES[key]),
        key="exercise",
        on_change=lambda: st.query_params.update(exercise=st.session_state["exercise"]),
    )
    with page:
        if chosen == _OWN:
            _own_question()
        elif exercise := jobs.result(list(EXERCISES.values())[_NUMBERS.index(chosen)], quick=True):
            _exercise(chosen, exercise)


def _exercise(number: str, exercise: Exercise) -> None:
    tries: dict[str, float | None] = state.kept("exercise tries", dict)
    st.markdown(exercise.setting)
    st.markdown(f"**{exercise.question}**")
    with (
        st.form(f"exercise-{number}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        label = plain(f"Your answer ({exercise.unit})")
        value = st.number_input(label, value=tries.get(number), format="%g", key=f"try-{number}", width=220)
        if st.form_submit_button("Check", type="primary"):
            tries[number] = value
    if state.units().name != SI.name:
        st.caption("The exercises are in SI units.")
    if number not in tries:
        return
    if (tried := tries[number]) is None:
        st.info("Type a number first. The worked answer opens after one try.")
        return
    if exercise.accepts(tried):
        st.success(plain(f"{tried:g} is right."), icon=":material/check_circle:")
    else:
        st.warning(plain(f"{tried:g} is not it. Try again, or open the worked answer."))
    with st.expander("Worked answer", expanded=exercise.accepts(tried)):
        st.markdown("\n".join(f"1. {line}" for line in exercise.working))
        st.caption(plain(f"Open this building to check it. {exercise.check}"))
        with st.container(horizontal=True):
            if st.button("Open this building", icon=":material/folder_open:"):
                state.open_project(exercise.project)
                st.switch_page("simulation.py")
            if exercise.log is not None:
                csv_download(exercise.log, "exercise-log", "The log (CSV)")


def _own_question() -> None:
    project = state.project()
    draft: dict[str, str] = state.kept("question draft", dict)
    display.answer(f'Ask a question about "{project.name}".')
    st.markdown(
        "The link opens your present project with your question. Students can read Building and Conditions, "
        "but see no result until they have answered. They need no account."
    )
    with st.form("own-question", border=False):
        text = st.text_area(
            "Your question", draft.get("text", ""), max_chars=question.MOST_CHARACTERS, key="question-text"
        )
        if st.form_submit_button("Make the link", type="primary"):
            draft["text"] = text.strip()
            if not draft["text"]:
                st.info("Type a question first.")
    if not draft.get("text"):
        return
    if project.file_names:
        names = ", ".join(project.file_names)
        st.warning(plain(f"A link carries no data files. Give students {names} too."))
    with st.container(width=320), input_errors_shown():
        copy_link("question-link", question.link(project, draft["text"]))
    st.caption(
        "Answers stay in each student's browser: ask for them by your usual means. This is an aid to "
        "learning and not an exam, since the link holds the whole project."
    )
