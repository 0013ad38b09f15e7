"""The paper in one place: its figures and its table, drawn live."""

from urllib.parse import urlencode

import streamlit as st

from core.lesson.paper import CITATION, TITLE
from core.lesson.reproduction import exhibits

from ..shell import jobs, state
from ..shell.text import plain
from ..widgets import display
from ..widgets.charts import chart

_SEARCH = "https://scholar.google.com/scholar?" + urlencode({"q": f'"{TITLE}"'})


def show() -> None:
    display.answer("The paper's figures and table, computed here from the bundled example.")
    st.markdown(
        f"{plain(CITATION)}. [Find the paper]({_SEARCH}), or read "
        "[its method in the manual](manual/docs/method.md)."
    )
    for exhibit in jobs.result(exhibits, state.units(), quick=True) or ():
        with st.container(border=True):
            st.markdown(f"**{exhibit.label}.** {plain(exhibit.caption)}")
            name = exhibit.label.lower().replace(" ", "-")
            if exhibit.picture is None:
                display.table(exhibit.values, name, totalled=True)
                continue
            picture, values = display.pair(name, (2, 1))
            with picture:
                if isinstance(exhibit.picture, str):
                    display.picture(exhibit.picture, tallest_rem=20)
                else:
                    chart(exhibit.picture, name, alt=exhibit.caption)
            with values:
                display.table(exhibit.values)
