"""The share link: the project, and the page as the sender sees it."""

from urllib.parse import urlencode

import streamlit as st

from core.messages.units import SI
from core.project import ASSETS
from core.project.links import share_link

from ..widgets import sandbox
from . import state
from .history import Work
from .text import input_errors_shown, plain

_ON_EXAMPLES = ("Overview", "Lesson")
_component = st.components.v2.component(
    "share",
    html='<button aria-live="polite"></button><input aria-label="Share link" readonly hidden />',
    css=(ASSETS / "share" / "share.css").read_text(encoding="utf-8"),
    js=(ASSETS / "share" / "share.js").read_text(encoding="utf-8"),
)


def share_button(page: str) -> None:
    project, address = state.project(), st.context.url or ""
    query = st.query_params.to_dict()
    query |= sandbox.shared(f"lesson-{query.get('step')}" if page == "Lesson" else page.lower())
    with_project = page not in _ON_EXAMPLES or not state.is_untouched(Work(project))
    if page == "Overview" and with_project and not sandbox.moved("overview"):
        # Overview shows the paper's numbers, whatever the project.
        page, address, query = "Simulation", f"{address.rstrip('/')}/simulation", {}
    if state.units() != SI:
        query["units"] = state.units().name
    if query:
        address += f"?{urlencode(query)}"

    words = f"It opens {page} as you have it."
    if with_project:
        words += " It holds the whole project, and no server keeps a copy."
    if left_out := [*project.file_names, *(["the logs"] if state.visitor().work.logs else [])]:
        words += f" It leaves out {', '.join(left_out)}."
    with st.container(gap="xsmall", key="share-link"), input_errors_shown():
        copy_link("share", share_link(project, address) if with_project else address)
        st.caption(plain(words))


def copy_link(key: str, link: str) -> None:
    _component(key=key, data={"link": link})
