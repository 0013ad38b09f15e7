"""A teacher's question that came in a link. Results are hidden until the student has answered it."""

from dataclasses import dataclass
from urllib.parse import urlencode, urljoin

import streamlit as st

from core.figures.floor_plan import floor_plan
from core.messages.units import SI
from core.project import Project
from core.project.links import share_link

from ..widgets import display
from . import state
from .text import plain

MOST_CHARACTERS = 600
"""Of a question or an answer. Both travel in the address, whose length servers limit."""
_PAGES_OF_INPUTS = ("Building", "Conditions")
_KEY = "question"


@dataclass
class _Question:
    text: str
    answer: str = ""


def link(project: Project, text: str) -> str:
    query = {"question": text} | ({} if state.units().name == SI.name else {"units": state.units().name})
    return share_link(project, f"{urljoin(st.context.url or '', 'simulation')}?{urlencode(query)}")


def hides_results() -> bool:
    question = state.visitor().scratch.get(_KEY)
    return question is not None and not question.answer


def show(page: str) -> bool:
    """Show any question. False if it stands in place of the page."""
    question = _in_step_with_address()
    if question is None:
        return True
    if not question.answer and page not in _PAGES_OF_INPUTS:
        _ask(question)
        return False
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        answered = f"  \n**Your answer.** {plain(question.answer)}" if question.answer else ""
        st.markdown(f"**Question.** {plain(question.text)}{answered}", width="stretch")
        if question.answer:
            record = f"{state.project().name}\n\nQuestion: {question.text}\n\nAnswer: {question.answer}\n"
            display.file_download("Save the answer", record, "answer.txt")
            st.button("Close", type="tertiary", on_click=state.visitor().scratch.pop, args=(_KEY, None))
        else:
            st.page_link("simulation.py", label="Answer it", icon=":material/arrow_forward:")
    return True


def _in_step_with_address() -> _Question | None:
    """The address is read once, on arrival. After that it is only written, so that a reload finds it."""
    visitor = state.visitor()
    if "question read" not in visitor.kept:
        visitor.kept["question read"] = True
        text, answer = (st.query_params.get(key, "").strip()[:MOST_CHARACTERS] for key in (_KEY, "answer"))
        if text:
            visitor.scratch[_KEY] = _Question(text, answer)
    question = visitor.scratch.get(_KEY)
    for key, value in ((_KEY, question and question.text), ("answer", question and question.answer)):
        if not value:
            st.query_params.pop(key, None)
        elif st.query_params.get(key) != value:
            st.query_params[key] = value
    return question


def _ask(question: _Question) -> None:
    words, scene = st.columns([3, 2], gap="large")
    with words:
        display.title("A question for you", "The results appear once you have answered.")
        st.container(key="question").markdown(plain(question.text))
        # No form, so that a draft outlives a look at the other pages.
        draft = st.text_area("Your answer", max_chars=MOST_CHARACTERS, **state.remembered("answer draft"))
        if st.button("Answer, and see the results", type="primary"):
            question.answer = (draft or "").strip()
            if question.answer:
                st.rerun()
            st.info("Type an answer first. A guess will do.")
        with st.container(horizontal=True):
            for page in _PAGES_OF_INPUTS:
                st.page_link(f"{page.lower()}.py", label=f"Look at {page}", icon=":material/arrow_forward:")
    if state.project().zones:
        with scene:
            display.picture(floor_plan(state.project(), {}, str, state.units(), None, size=(340, 360)), 30)
