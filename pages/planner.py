"""Plan a pilot: which zones to take, which to watch, and whether the savings will show."""

import streamlit as st

from core.figures import planning
from core.figures.floor_plan import error_plan
from core.figures.style import EXPERIMENT, PERCEIVED
from core.figures.verdict import ratio_text
from core.messages import listed
from core.planning.planner import Pilot, PilotPlan, PilotSet, describe_pilot, plan
from core.project import Project, with_controlled
from pages.components.shell import jobs, state
from pages.components.shell.text import plain, worded
from pages.components.widgets import agreement, display
from pages.components.widgets.charts import chart
from pages.components.widgets.display import Card
from pages.components.widgets.summary import CHECK_A_CLAIM, CHOOSE_ZONES, is_ready


def choose(project: Project, ranked: PilotPlan) -> tuple[list[str], PilotSet | None]:
    """The zones under consideration, and the planner's set if they are that. A pilot in use comes first."""
    names, present = [zone.name for zone in ranked.zones], project.controlled_names
    keys = state.remembered(f"pilot-zones-{hash((*present, None, *sorted(names)))}")
    start = [name for name in present if name in names] or list(ranked.best_sets[0].zones)
    zones = st.session_state.setdefault(keys["key"], start)

    def take_best(size: int) -> None:
        st.session_state[keys["key"]] = list(ranked.best_sets[size - 1].zones)

    size = min(max(len(zones), 1), len(ranked.best_sets))
    if len(ranked.best_sets) > 1:
        st.session_state["pilot-size"] = size
        st.slider(
            "Zones in the pilot",
            1,
            len(ranked.best_sets),
            key="pilot-size",
            on_change=lambda: take_best(st.session_state["pilot-size"]),
        )
    best = ranked.best_sets[size - 1]
    st.caption(
        "Exact: every set of this size was tried."
        if best.exact
        else "Searched: there are too many sets of this size to try them all, so a better one may exist."
    )
    zones = st.multiselect("Pilot zones", names, help="Change it to try your own.", **keys)
    if set(zones) != set(best.zones):
        st.button(
            plain(f"Take the best set: {listed(best.zones)}"),
            on_click=take_best,
            args=(size,),
            type="tertiary",
        )
    adopt = st.button(
        "Simulate this pilot",
        type="primary",
        icon=":material/arrow_forward:",
        disabled=not zones,
        width="stretch",
    )
    if adopt and state.change({"zones": with_controlled(project, zones).zones}):
        st.switch_page("simulation.py")
    st.caption("That makes these your project's controlled zones. Until then, nothing changes.")
    return zones, best if set(zones) == set(best.zones) else None


def headline(pilot: Pilot, best: PilotSet | None) -> None:
    conductance, needed = state.units().conductance, sum(item.needs_sensor for item in pilot.neighbours)
    across, outside = pilot.to_other_zones_w_per_k, pilot.to_outside_w_per_k
    cards = [
        Card(
            "Error under steady prices",
            ratio_text(pilot.relative_error),
            "overestimate ÷ true savings",
            PERCEIVED,
        ),
        Card(
            "Conductance to other zones",
            conductance.format(across, 0),
            f"{conductance.format(outside, 0)} to the outside",
        ),
        Card(
            "Neighbours to log",
            f"{needed} of {len(pilot.neighbours)}",
            "as well as the pilot and outdoors",
            EXPERIMENT,
        ),
    ]
    display.answer(planning.pilot_in_words(pilot, best), cards)


def sensors(pilot: Pilot) -> None:
    st.subheader("Which neighbours need a sensor?", anchor=False)
    if not pilot.neighbours:
        st.markdown("None: no other zone exchanges heat with this pilot.")
        return
    display.table(planning.sensor_table(pilot), "sensors")


def trial_calendar(project: Project, pilot: Pilot) -> None:
    label = "Trial calendar: on and off days, the weeks needed, and what to fit"
    st.session_state.setdefault("trial-calendar", project.trial is not None)
    folded = st.expander(label, icon=":material/calendar_month:", key="trial-calendar", on_change="rerun")
    if folded.open:
        from pages.components.planner import trial  # It loads the whole correction.

        with folded:
            trial.show(with_controlled(project, pilot.zones))


def show(project: Project) -> None:
    quick, units = len(project.zones) <= jobs.QUICK_ZONES, state.units()
    results, controls = display.beside_controls()
    with results:
        ranked = jobs.result(plan, project, quick=quick)
    if ranked is None:
        return
    with controls:
        zones, best = choose(project, ranked)
        present = sorted(project.controlled_names)
        if present and (now := jobs.result(describe_pilot, project, present, quick=quick)):
            error = ratio_text(now.relative_error).lower()
            st.caption(plain(f"Controlled now: {listed(now.zones)}. Error: {error}."))
        for notice in ranked.warnings:
            st.caption(f":material/info: {worded(notice)}")
    with results:
        pilot = jobs.result(describe_pilot, project, sorted(zones), quick=quick) if zones else None
        if pilot:
            headline(pilot, best)
            agreement.conductance_note(with_controlled(project, zones))
        else:
            display.answer("Choose at least one zone for the pilot.")
        picture, curve = display.pair("pictures", (6, 5))
        with picture:
            st.markdown("**Error of piloting each zone alone**")
            drawing = error_plan(
                project, {zone.name: zone.relative_error for zone in ranked.zones}, units, zones
            )
            display.picture(drawing)
            display.file_download("Floor plan (SVG)", drawing, "zone-errors.svg")
        with curve:
            st.markdown("**Error as the pilot grows**")
            chart(
                planning.error_against_size(ranked, pilot),
                "pilot-size",
                lambda: planning.best_sets_data(ranked),
                "Least error by pilot size",
            )
        # Filled last, since it may have to wait for a worker.
        outlook = st.container()
        if pilot:
            sensors(pilot)
        with st.expander("Every zone, ranked"):
            display.table(planning.ranking_table(ranked, units), "zone-ranking")
        if pilot:
            with outlook:
                trial_calendar(project, pilot)


def chosen_view() -> str:
    """The address decides, so that a link opens the view that it names. Without one it stays as it was."""
    views, kept = (CHOOSE_ZONES, CHECK_A_CLAIM), state.visitor().kept
    if st.query_params.get("view") in views:
        kept["planner view"] = st.query_params["view"]
    view = st.session_state["planner-view"] = kept.get("planner view", CHOOSE_ZONES)
    if view == CHECK_A_CLAIM and "view" not in st.query_params:
        st.query_params["view"] = view
    st.segmented_control(
        "View",
        views,
        required=True,
        key="planner-view",
        on_change=lambda: st.query_params.update(view=st.session_state["planner-view"]),
        label_visibility="collapsed",
    )
    return view


if chosen_view() == CHECK_A_CLAIM:
    from pages.components.planner import claim  # It loads part of the correction.

    claim.show()
elif is_ready(state.project(), to_simulate=False):
    show(state.project())
