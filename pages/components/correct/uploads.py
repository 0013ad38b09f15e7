"""Uploading logs, and showing how each was read."""

import hashlib
from collections.abc import Callable

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.messages import InputError
from core.messages.table import Table
from core.readers import Log
from core.report.log_tables import reading_table, series_table

from ..shell import state
from ..shell.text import plain, show_error, show_message, show_notices
from ..widgets import display
from ..widgets.read_options import Options, read_option
from .logs import LogFile, Role, attempt, desk

_FIELDS = (
    "timezone",
    "date_order",
    "unit",
    "year",
    "change_of_value",
    "separator",
    "decimal",
    "encoding",
    "sheet",
)
_SCALES = {"C": "°C", "F": "°F", "K": "Kelvin"}


def log_uploader(label: str, role: Role) -> None:
    own = desk()
    key = f"logs-{role}-{own.batches}"

    def delivered() -> None:
        own.refusals = []
        for upload in st.session_state.get(key) or []:
            try:
                own.add(upload.name, upload.getvalue(), role)
            except InputError as failure:
                own.refusals.append(str(failure))
            _release(upload.file_id)
        own.batches += 1

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=delivered)
    if own.refusals:
        show_error("\n".join(own.refusals[:3]))


def _release(file_id: str) -> None:
    """Streamlit would keep its own copy of every upload until the visitor leaves."""
    context = get_script_run_ctx()
    if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        remove(context.session_id, file_id)


def file_cards(role: Role) -> None:
    for file in desk().files(role):
        key = f"log-{hashlib.sha256(file.name.encode()).hexdigest()[:12]}"
        with st.container(border=True, key=key, gap="xsmall"):
            _card(file, f"{key}-{state.visitor().replacements}")


def _card(file: LogFile, key: str) -> None:
    saved = state.project().correction.files.get(file.name)
    options, units = saved.model_dump(exclude_defaults=True) if saved else {}, state.units()

    def restate(stated: Options) -> None:
        others = state.project().to_dict()["correction"]["files"]
        others.pop(file.name, None)
        state.change({"correction.files": others | ({file.name: dict(stated)} if stated else {})})

    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", wrap=False
    ):
        title = st.empty()
        if file in desk().uploads:
            st.button(
                "Remove", key=f"{key}-remove", type="tertiary", on_click=desk().remove, args=(file.name,)
            )
    found = attempt(file)
    log = found.log if found else None
    title.markdown(f"**{plain(file.name)}**" + (f"  \n{plain(_summary(log))}" if log else ""))
    if options:
        # They are saved by file name, so they may have been stated for an earlier file.
        st.caption("Read with the options that you stated for this file name.")
    if log:
        show_notices(log.notices)
    elif found and found.asks_for:
        show_message("info", found.problem)
        read_option(f"{key}-question", found.asks_for, options, restate, found.choices)
    elif found:
        show_error(found.problem)
    details = st.expander("How it is read, and options", key=f"{key}-details", on_change="rerun")
    if details.open:
        with details:
            if log:
                display.table(reading_table(log))
                # Without the first and last stamps, for which there is no room.
                table = series_table(log, units)
                display.table(
                    Table(table.headings[:-2], [row[:-2] for row in table.rows], table.align),
                    f"series-{key[4:16]}",
                )
            with st.grid(3, min_column_width=170):
                for field in _FIELDS:
                    if not (found and field == found.asks_for):
                        read_option(key, field, options, restate)
            _series_unit(key, log, options, restate)


def _summary(log: Log) -> str:
    if not log.temperatures:
        return "No air temperatures were found in it."
    first = min(series.first or "" for series in log.temperatures)[:16].replace("T", " ")
    last = max(series.last or "" for series in log.temperatures)[:16].replace("T", " ")
    count = len(log.temperatures)
    facts = [
        f"{topic}: {log.inferred[topic]}." for topic in ("Temperature unit", "Clock") if topic in log.inferred
    ]
    return " ".join([f"{count} temperature{'s' * (count > 1)}, {first} to {last}.", *facts])


def _series_unit(key: str, log: Log | None, options: Options, restate: Callable[[Options], None]) -> None:
    """For a series whose unit is wrong or missing, or that was not taken for a temperature."""
    stated = options.get("units", {})
    names = list(dict.fromkeys([*(series.name for series in (log.series if log else ())), *stated]))

    def changed(scale: str, widget: str) -> None:
        kept = {name: unit for name, unit in stated.items() if unit != scale}
        restate({**options, "units": kept | dict.fromkeys(st.session_state[widget], scale)})

    if names:
        with st.grid(3, min_column_width=170):
            for scale, symbol in _SCALES.items():
                chosen = [name for name, unit in stated.items() if unit == scale]
                widget = f"{key}-{scale}-{chosen!r}"
                st.multiselect(
                    f"Series to read as {symbol}",
                    names,
                    chosen,
                    key=widget,
                    placeholder="From the file",
                    on_change=changed,
                    args=(scale, widget),
                )
