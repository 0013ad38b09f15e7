"""Uploading logs, and showing how each was read."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable

import streamlit as st

from core.correction.instalments import APART, UNDECIDED
from core.messages import Message
from core.messages.table import Table
from core.project.files import LogFile, LogRole
from core.project.read_options import SERIES_UNITS
from core.readers import AmbiguousInput, Kind, Log
from core.report.log_tables import reading_table, series_table

from ..shell import state
from ..shell.text import plain, show_error, show_message, show_notices
from ..shell.uploads import taken
from ..widgets import bound, display
from ..widgets.read_options import Options, read_option
from .arrivals import continuable, linking, remove
from .logs import attempt, desk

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
_METER_FIELDS = "stamps", "cumulative", "gas_kwh_per_m3"
_SCALES = {"C": "°C", "F": "°F", "K": "Kelvin"}
_COUNTED = {
    Kind.AIR_TEMPERATURE: "temperature",
    Kind.POWER: "meter",
    Kind.RUNTIME: "running time",
    Kind.AIRFLOW: "airflow",
    Kind.IRRADIANCE: "irradiance",
    Kind.WIND: "wind speed",
}


def log_uploader(label: str, role: LogRole) -> None:
    own = desk()
    key = f"logs-{role}-{state.token()}-{own.batches}"

    def delivered() -> None:
        if files := taken(key):
            own.arrived += [LogFile(name, content, role) for name, content in files]
            own.batches += 1

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=delivered)
    if own.refusals:
        show_error("\n".join(own.refusals[:3]))


def file_cards(files: Iterable[LogFile]) -> None:
    for file in files:
        key = f"log-{hashlib.sha256(file.name.encode()).hexdigest()[:12]}"
        with st.container(border=True, key=key, gap="xsmall"):
            _card(file, f"{key}-{state.token()}")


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
        if not (sample := desk().sample) or file.name not in sample.files:
            st.button("Remove", key=f"{key}-remove", type="tertiary", on_click=remove, args=(file.name,))
    found = attempt(file)
    log = found if isinstance(found, Log) else None
    asks_for = found.field if isinstance(found, AmbiguousInput) else None
    title.markdown(f"**{plain(file.name)}**" + (f"  \n{plain(_summary(log))}" if log else ""))
    _continues(file, key)
    if options:
        # They are saved by file name, so they may have been stated for an earlier file.
        st.caption("Read with the options that you stated for this file or an earlier one.")
    if log:
        show_notices(log.notices)
    elif isinstance(found, AmbiguousInput):
        show_message("info", found.cause)
        read_option(f"{key}-question", found.field, options, restate, found.choices)
    else:
        show_error(found)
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
                for field in (*_FIELDS, *(_METER_FIELDS if log is None or has_meters(log) else ())):
                    if field != asks_for:
                        read_option(key, field, options, restate)
            _series_unit(key, log, options, restate)


def _continues(file: LogFile, key: str) -> None:
    """Says which earlier export this one continues, or asks."""
    project, uploads = state.project(), desk().uploads
    stated = project.instalments.get(file.name, UNDECIDED)
    if not (candidates := continuable().get(file.name)):
        if any(one.name == stated for one in uploads):
            sentence = "Not joined to {first}: their series differ, or disagree where they overlap."
            show_message("warning", Message(sentence, first=stated))
        return
    choices: dict[str, str] = {name: f"Continues {name}" for name in candidates}
    choices[APART] = "Another logger: keep it apart"
    if stated == UNDECIDED:
        show_message("info", "This looks like a later export of a logger above. Is it?")
        choices[UNDECIDED] = "Choose…"
    bound.select(
        "Earlier export",
        f"instalment-{key}",
        choices,
        read=lambda now: now.instalments.get(file.name, UNDECIDED),
        write=lambda first: linking(state.project(), file.name, first),
        width=420,
    )


def has_meters(log: Log) -> bool:
    return any(series.kind in _COUNTED and not series.kind.is_temperature for series in log.series)


def _summary(log: Log) -> str:
    useful = [series for series in log.series if series.kind in _COUNTED and series.count]
    if not useful:
        return "No air temperatures or meters were found in it."
    first = min(series.first or "" for series in useful)[:16].replace("T", " ")
    last = max(series.last or "" for series in useful)[:16].replace("T", " ")
    counts = Counter(_COUNTED[series.kind] for series in useful)
    held = ", ".join(f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts.items())
    facts = [
        f"{topic}: {log.inferred[topic]}." for topic in ("Temperature unit", "Clock") if topic in log.inferred
    ]
    return " ".join([f"{held}, {first} to {last}.", *facts])


def _series_unit(key: str, log: Log | None, options: Options, restate: Callable[[Options], None]) -> None:
    """For series whose unit is wrong or missing, or that were taken for another quantity."""
    stated = options.get("units", {})
    names = list(dict.fromkeys([*(series.name for series in (log.series if log else ())), *stated]))

    def changed(unit: str, widget: str) -> None:
        kept = {name: other for name, other in stated.items() if other != unit}
        restate({**options, "units": kept | dict.fromkeys(st.session_state[widget], unit)})

    with st.grid(3, min_column_width=170):
        more = st.selectbox(
            "State a series' unit",
            SERIES_UNITS,
            None,
            lambda unit: _SCALES.get(unit, unit),
            key=f"{key}-unit-of",
            placeholder="From the file",
        )
        for unit in dict.fromkeys(filter(None, [more, *stated.values()])):
            chosen = [name for name, other in stated.items() if other == unit]
            widget = f"{key}-{unit}-{chosen!r}"
            label = plain(f"Series to read as {_SCALES.get(unit, unit)}")
            st.multiselect(
                label,
                names,
                chosen,
                key=widget,
                on_change=changed,
                args=(unit, widget),
                accept_new_options=log is None,
            )
