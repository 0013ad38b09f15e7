"""Matching the logs' series to the zones."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import streamlit as st

from core.correction.measurements import (
    OUTDOOR,
    Match,
    Target,
    for_baseline_logs,
    match_series,
    series_references,
)
from core.correction.measurements.catalogue import Entry, entries_of
from core.correction.unused import unused_files, unused_series
from core.figures.style import ROLE_NAMES
from core.messages import InputError, Message, Notice, listed
from core.project import Project
from core.project.fabric import Zone
from core.readers import Kind, Log

from ..shell import state
from ..shell.text import plain, show_message, show_notices
from ..widgets import bound
from .logs import REVIEW, go_to

MatchesKey = Literal["columns", "baseline_columns"]
"""Where in the project's `correction` table the matches are saved."""
_ZONES_AT_ONCE = 12
_UNUSED_NAMED = 12


def match_step(logs: list[Log]) -> None:
    suggested = series_choices(logs, "columns")
    warn_of_unused_files(logs)
    if unused := unused_series(state.project(), logs):
        names = listed((entry.reference for entry in unused), _UNUSED_NAMED)
        st.caption(plain(f"Not used: {names}. Meters and trends are matched under Meters."))

    def confirm() -> None:
        if state.change({"correction.columns": state.project().correction.columns | suggested}):
            go_to(REVIEW)

    with st.container(horizontal=True):
        st.button("Confirm the matches", type="primary", on_click=confirm)
        if state.project().correction.columns:
            bound.button("Forget saved matches", {"correction.columns": None})


def warn_of_unused_files(logs: list[Log]) -> None:
    with st.container():
        idle = unused_files(logs, unused_series(state.project(), logs))
        if 0 < len(idle) < sum(bool(log.series) for log in logs):  # Not before anything is matched.
            sentence = (
                "Nothing in {files} is used. If that continues an earlier export, say so under Logs. "
                "Otherwise match its series, or remove it."
            )
            show_message("warning", Message(sentence, files=listed(idle)))


def series_choices(logs: list[Log], key: MatchesKey) -> dict[str, str]:
    """A choice of series for each zone and setpoint. Returns the matches that are only suggested."""
    project = state.project() if key == "columns" else for_baseline_logs(state.project())
    try:
        matches, notices = match_series(project, logs)
    except InputError as failure:
        matches, notices = {}, [Notice("mapping_refused", failure)]
    zones = sorted(project.zones, key=lambda zone: zone.role != "controlled")
    logged = sum(Target(zone.name) in matches for zone in zones)
    st.markdown(
        f"**Zones with a temperature: {logged} of {len(zones)}.** Every controlled zone needs one."
        + " Neighbours, outdoors and logged setpoints are optional, and make the result surer."
        * (key == "columns")
    )
    with st.container():
        show_notices(notice for notice in notices if notice.id != "loose_match")
    choices, unitless = _choices(logs), _unitless(logs)
    rows = [(zone, _targets(zone, matches, project.correction.columns)) for zone in _page_of(zones, key)]
    width = max([3, *(len(targets) for _, targets in rows)])
    for zone, targets in rows:
        with st.grid(width, min_column_width=170):
            for target in targets:
                role = f" ({ROLE_NAMES[zone.role].lower()})" * (zone.role != "default")
                label = target.name + {"temperature": role, "setpoint": ", either mode"}.get(
                    target.quantity, ""
                )
                series_choice(label, key, target, matches.get(target), choices, unitless)
    with st.grid(width, min_column_width=170):
        series_choice("Outdoors", key, OUTDOOR, matches.get(OUTDOOR), choices, unitless)
    return {target.name: match.reference for target, match in matches.items() if match.how == "suggestion"}


def _choices(logs: list[Log]) -> dict[str, str]:
    """Wordings by reference. The series' name leads, or a long file name would hide it."""
    return {
        reference: reference
        if reference == series.name
        else f"{series.name} · {reference.removesuffix(f': {series.name}')}"
        for reference, series in series_references(logs).items()
        if series.kind.is_temperature
    }


def _unitless(logs: list[Log]) -> dict[str, tuple[Entry, str]]:
    """By wording: each series that says nothing of what it is, such as "AI-7", in each scale it may be in."""
    return {
        f"{entry.reference}, read as °{scale}": (entry, scale)
        for entry in entries_of(logs)
        if entry.series.kind is Kind.OTHER and not entry.series.unit
        for scale in "CF"
    }


def _page_of(zones: Sequence[Zone], key: MatchesKey) -> Sequence[Zone]:
    if len(zones) <= _ZONES_AT_ONCE:
        return zones
    pages = [zones[start : start + _ZONES_AT_ONCE] for start in range(0, len(zones), _ZONES_AT_ONCE)]
    titles = [f"{page[0].name} … {page[-1].name}" for page in pages]
    return pages[
        titles.index(st.selectbox("Zones shown", titles, width=400, **state.remembered(f"zones-of-{key}")))
    ]


def _targets(zone: Zone, matches: Mapping[Target, Match], saved: Mapping[str, str]) -> list[Target]:
    unmarked = Target(zone.name, "setpoint") in matches and zone.heats != zone.cools
    fitting = {
        Target(zone.name): True,
        Target(zone.name, "heating setpoint"): zone.heats and not unmarked,
        Target(zone.name, "cooling setpoint"): zone.cools and not unmarked,
        Target(zone.name, "setpoint"): zone.heats and zone.cools,
    }
    return [target for target, fits in fitting.items() if fits or target in matches or target.name in saved]


def series_choice(
    label: str,
    key: MatchesKey,
    target: Target,
    match: Match | None,
    choices: Mapping[str, str],
    unitless: Mapping[str, tuple[Entry, str]] | None = None,
) -> None:
    def saved_in(project: Project) -> dict[str, str]:
        return getattr(project.correction, key)

    matched = match.reference if match else ""
    was_saved = saved_in(state.project()).get(target.name)

    def read(project: Project) -> str:
        saved = saved_in(project).get(target.name)
        return matched if saved is None or saved == was_saved else saved

    def write(chosen: str) -> dict[str, Any]:
        changes: dict[str, Any] = {}
        if unitless and chosen in unitless:
            entry, scale = unitless[chosen]
            files = state.project().to_dict()["correction"]["files"]
            first = entry.log.name
            for name in (
                first,
                *(later for later, one in state.project().instalments.items() if one == first),
            ):
                files.setdefault(name, {}).setdefault("units", {})[entry.series.name] = scale
            changes["correction.files"], chosen = files, entry.reference
        return changes | {f"correction.{key}": saved_in(state.project()) | {target.name: chosen}}

    with st.container():
        bound.select(
            label + " · suggested" * bool(match and match.how == "suggestion"),
            f"correction.{key}.{target.name}",
            {"": "Not logged", **choices, **{wording: wording for wording in unitless or ()}},
            read=read,
            write=write,
            help=plain("From " + ", ".join(entry.log.name for entry in match.entries)) if match else None,
        )
