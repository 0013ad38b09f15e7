"""What surrounds every page: navigation, the project menu, messages and the browser's copy of the work."""

import sys
from pathlib import Path

import streamlit as st

PAGES = Path(__file__).resolve().parent
if str(PAGES.parent) not in sys.path:
    sys.path.insert(0, str(PAGES.parent))

from pages.components.shell import output, question, state  # noqa: E402
from pages.components.shell.look import ICON, STYLES  # noqa: E402
from pages.components.shell.project_menu import open_uploaded_project, project_bar  # noqa: E402
from pages.components.shell.storage import keep_in_browser  # noqa: E402
from pages.components.shell.text import show_verbatim  # noqa: E402
from pages.components.shell.uploads import release_uploads  # noqa: E402
from pages.components.widgets.scripts import run_on_change  # noqa: E402

# On a phone the pages are listed in a sidebar, which would go on covering the one that was chosen.
CLOSE_PHONE_MENU = """
document.querySelector('[data-collapsed="false"] [data-testid="stSidebarCollapseButton"] button')?.click();
"""
NAVIGATION = (
    ("overview.py", "Overview", ""),
    ("building.py", "Building", "building"),
    ("conditions.py", "Conditions", "conditions"),
    ("simulation.py", "Simulation", "simulation"),
    ("error_surface.py", "Error surface", "error-surface"),
    ("planner.py", "Plan a pilot", "plan"),
    ("correct.py", "Correct savings", "correct"),
    ("lesson.py", "Lesson", "lesson"),
)


def show(visitor: state.Visitor) -> None:
    pages = [
        st.Page(PAGES / file, title=title, url_path=url_path or None, default=not url_path)
        for file, title, url_path in NAVIGATION
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · Crosszone", page_icon=ICON, layout="wide")
    st.logo(ICON)
    st.html(STYLES)

    if visitor.kept.get("page") != page.title:
        visitor.kept["page"], visitor.message = page.title, None

    if keep_in_browser():
        shown = (visitor.work, visitor.message)
        project_bar(page.title)
        run_on_change(CLOSE_PHONE_MENU, "page", page.title)
        # The slot is always there, so that a message does not make the browser rebuild the page under it.
        with st.container(key="message"):
            open_uploaded_project()
            if visitor.document.sample:
                from pages.components.correct.sample import sample_banner  # It loads the whole correction.

                sample_banner()
            if visitor.message:
                show_verbatim(*visitor.message)
        if question.show(page.title):
            page.run()
        # A change made while the page was being drawn has yet to reach what was drawn before it.
        if visitor.work is not shown[0] or visitor.message != shown[1]:
            st.rerun()
        release_uploads()


# Where sliders move plots, each redraw of the page counts.
with output.held_back(state.visitor().kept.get("page") == "Simulation"):
    show(state.visitor())
