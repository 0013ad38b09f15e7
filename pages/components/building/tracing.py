"""The dialog that lays a floor plan under a storey."""

from functools import partial

import streamlit as st

from core.figures.floor_plan import storey_name
from core.project.edits.tracings import add_tracing

from ..shell import jobs, state
from ..shell.text import input_errors_shown, show_message
from . import dialogs


def ask(storey: int) -> None:
    dialogs.ask(f"Trace a plan: {storey_name(storey).lower()}", partial(_dialog, storey))


def _dialog(storey: int) -> None:
    from core.readers.plans import MAX_PLAN_BYTES, PLAN_SUFFIXES, read_plan

    upload = st.file_uploader(
        "A floor plan: PNG, JPEG, PDF or DXF", PLAN_SUFFIXES, max_upload_size=MAX_PLAN_BYTES // 10**6
    )
    if upload is None:
        st.caption("Next you set its scale from a length that you know, and draw the rooms over it.")
        return
    with input_errors_shown():
        content = upload.getvalue()
        plan = jobs.parsed(read_plan, content, upload.name, 1)
        if plan.pages > 1:
            page = st.number_input(f"Page, of {plan.pages}", 1, plan.pages, width=200)
            plan = jobs.parsed(read_plan, content, upload.name, page)
        st.image(plan.preview)
        for notice in plan.notices:
            show_message("info", notice)
        if st.button("Use this plan", type="primary"):
            changes, files = add_tracing(state.project(), storey, plan.png, plan.width_m)
            state.apply(changes, files, called=f"tracing {upload.name}")
            dialogs.close()
