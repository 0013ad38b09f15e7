"""The optional step: meters and trend logs, how each was read, and what it covers."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from core.correction.measurements import Measurements
from core.correction.measurements.catalogue import entries_of
from core.correction.measurements.metering.collecting import match_metering
from core.correction.measurements.metering.meter_matching import MeterSeries, fuel_of
from core.correction.measurements.metering.trends import can_serve
from core.correction.measurements.targets import trend_targets
from core.figures.log_review import meter_figure
from core.messages import InputError
from core.project import Project
from core.project.fabric import ELECTRICITY
from core.project.meters import DELIVERED_HEAT, MeterMatch
from core.readers import Log
from core.report.log_tables import COVER_NAMES, meters_table, trends_table

from ..shell import state
from ..shell.text import show_error, show_notices
from ..widgets import bound, display
from ..widgets.binding import bind
from ..widgets.charts import chart
from ..widgets.summary import is_ready
from .logs import RESULT, attempt, desk, measured_in, step_button
from .matching import series_choice
from .sample import metered_sample_button
from .uploads import file_cards, has_meters, log_uploader

_USES = {"all": "All heating, cooling and fans", "heating": "Heating", "cooling": "Cooling", "fans": "Fans"}
_UNUSED = MeterMatch(covers="nothing")


def meters_step(logs: list[Log] | None) -> None:
    """`logs` is None while one of the files cannot be read."""
    own = desk()
    st.markdown(
        "**With a meter on the pilot's heating or cooling, the building is fitted to it,** and the result no "
        "longer rests on guessed U-values. The main meter, airflows and sunshine help too."
    )
    if not own.sample:
        log_uploader("Meters, trend logs or weather (CSV, Excel, Green Button or EPW)", "measured")
    elif not own.sample.meters:
        st.caption("This sample has no meter, and one of yours would not belong to its building.")
        metered_sample_button()
    read = {file: attempt(file) for file in own.files("measured")}
    file_cards(
        file
        for file, log in read.items()
        if not isinstance(log, Log) or has_meters(log) or not log.temperatures
    )
    if logs is None or not is_ready(state.project(), to_simulate=False):
        return
    if any(map(has_meters, logs)) and bound.switch("Use meters and trends", "correction.use_meters"):
        _matches(logs)
    with st.container(horizontal=True):
        step_button("Next: the result", RESULT)
        if state.project().correction.meters:
            bound.button("Forget saved meter matches", {"correction.meters": None})


def _matches(logs: list[Log]) -> None:
    try:
        meters, trends, _ = match_metering(state.project(), logs)
    except InputError as failure:
        show_error(failure)
        return
    results, side = display.beside_controls()
    with side:
        chosen = _meter_choice(meters) if meters else None
    with results:
        measured = measured_in(logs)
        if measured:
            _as_read(measured, chosen)
    if measured and measured.meters:
        display.table(meters_table(measured, state.units()), "meters")
    entries = entries_of(logs)
    panel = st.expander("Airflows, supply temperatures, sun and wind", key="trends", on_change="rerun")
    if not panel.open:
        return
    with panel:
        targets = trend_targets(state.project())
        subjects = dict.fromkeys(target.zone for target in targets)
        subject = st.selectbox(
            "Trends of",
            list(subjects)[1:],
            None,
            placeholder="Outdoors",
            width=400,
            **state.remembered("trends-of"),
        )
        with st.grid(5, min_column_width=170):
            for target in dict.fromkeys(one for one in targets if one.zone == subject):
                choices = {entry.reference: entry.reference for entry in entries if can_serve(entry, target)}
                series_choice(target.quantity.capitalize(), "columns", target, trends.get(target), choices)
        if measured and (table := trends_table(measured)).rows:
            display.table(table, "trends")


def _as_read(measured: Measurements, chosen: MeterSeries | None) -> None:
    show_notices(measured.meter_notices)
    for meter in measured.meters:
        if chosen and chosen.reference in meter.parts:
            figure = meter_figure(meter.kw, state.project().timezone)
            chart(figure, "meter", alt="The chosen meter's power over time")


def _meter_choice(meters: Sequence[MeterSeries]) -> MeterSeries:
    by_name = {meter.reference: meter for meter in meters}
    names = sorted(by_name)
    unsettled = next((name for name in names if by_name[name].match is None), meters[0].reference)
    shown = state.remembered("meter-shown")
    if st.session_state.get(shown["key"]) not in by_name:
        st.session_state[shown["key"]] = unsettled
    meter = by_name[st.selectbox("Meter", names, **shown)]
    project = state.project()

    def match_in(project: Project) -> MeterMatch:
        return project.correction.meters.get(meter.key) or meter.match or _UNUSED

    def changed(**keys: Any) -> dict[str, Any]:
        now = state.project()
        return {"correction.meters": now.correction.meters | {meter.key: match_in(now).model_dump() | keys}}

    def covering(choice: tuple[str, str | None]) -> dict[str, Any]:
        covers, system = choice
        zones = (project.controlled_names or project.zone_names[:1]) * (covers == "zones")
        return changed(covers=covers, system=system, zones=zones, use="all")

    name, match = f"meter {meter.key}", match_in(project)
    covers: dict[tuple[str, str | None], str] = {("zones", None): "The HVAC of some zones"}
    covers |= {("system", system.name): f"System: {system.name}" for system in project.systems}
    covers |= {(key, None): wording for key, wording in COVER_NAMES.items()}
    bound.select(
        "It covers",
        f"{name} covers",
        covers,
        read=lambda now: (match_in(now).covers, match_in(now).system),
        write=covering,
    )
    if match.covers == "nothing":
        return meter
    if match.covers == "zones":
        options = list(dict.fromkeys([*(zone.name for zone in project.zones if zone.equipped), *match.zones]))
        bound.several(
            "Zones",
            f"{name} zones",
            options,
            lambda now: match_in(now).zones,
            lambda zones: changed(zones=zones, covers="zones" if zones else "nothing"),
        )
    if match.covers != "building":
        bound.select(
            "End use",
            f"{name} use",
            _USES,
            read=lambda now: match_in(now).use,
            write=lambda use: changed(use=use),
        )
    fuels = {
        ELECTRICITY: "Electricity",
        **{fuel: fuel for fuel in project.tariff.fuels},
        DELIVERED_HEAT: "Heat delivered",
    }
    bound.select(
        "It measures",
        f"{name} fuel",
        fuels,
        read=lambda now: fuel_of(now, match_in(now), meter),
        write=lambda fuel: changed(fuel=fuel),
    )
    if meter.is_runtime:
        binding = bind(f"{name} rating", lambda now: match_in(now).rated_kw, lambda kw: changed(rated_kw=kw))
        st.number_input("Input while running (kW)", value=binding.source, format="%g", **binding.arguments())
        binding.drawn()
    return meter
