"""The building by keyboard: its zones, surfaces and links."""

import streamlit as st

from core.building.fabric_edits import override_surfaces, surface_rows
from core.building.geometry import measure
from core.figures.style import ROLE_NAMES
from core.messages.units import PERCENT, UNITLESS
from core.project import Project
from core.project.edits.zones import add_zones, change_zones, corners_text, next_zone, parse_corners

from ..shell import state
from ..widgets import bound
from ..widgets.binding import Changes
from ..widgets.tables import Column, Row, cell_table, table_download
from .envelope import SURFACE_NAMES

_NEW_LINK_W_PER_K = 100.0
_NO_LIMIT = "The most heat that the equipment can move. Empty: no limit."


def zones_table() -> None:
    units = state.units()
    corners_help = "x, y pairs in order round the zone, with y to the north. Two pairs make a rectangle."
    columns = [
        Column("name", "Name"),
        Column("role", "Role", options=ROLE_NAMES),
        Column("storey", "Storey", UNITLESS, step=1, help="0 is the ground storey."),
        Column("corners", units.length.title("Corners"), help=corners_help, width=215),
        Column("floor", "Floor", units.area, editable=False, derived=True),
        Column("window_to_wall", "Windows", PERCENT, help="Share of the exterior wall that is glazed."),
        Column("air_changes_per_hour", "Infiltration (ACH)", UNITLESS, help="Outdoor air changes per hour."),
        Column("heating_capacity_kw", "Max heating", units.thermal_power, help=_NO_LIMIT),
        Column("cooling_capacity_kw", "Max cooling", units.thermal_power, help=_NO_LIMIT),
        Column("delete", "Delete", tick=True, help="Undo, above the plan, brings the zone back."),
    ]

    def read(project: Project) -> list[Row]:
        floors: list[float] = measure(project.zones).floor_m2.tolist() if project.zones else []
        return [
            zone.model_dump(include={column.key for column in columns})
            | {"corners": corners_text(zone.polygon_m, units.length), "floor": floor, "delete": False}
            for zone, floor in zip(project.zones, floors, strict=True)
        ]

    def write(project: Project, rows: list[Row]) -> Changes:
        updates: dict[str, Row | None] = {}
        for before, row in zip(read(project), rows, strict=True):
            update = {key: value for key, value in row.items() if value != before[key]}
            if "corners" in update:
                update["polygon_m"] = parse_corners(update.pop("corners") or "", units.length, project)
            if update.get("storey") is not None:
                update["storey"] = round(update["storey"])
            updates[before["name"]] = None if row["delete"] else update
        return change_zones(project, updates)

    if state.project().zones:
        cell_table("zones", columns, read, write)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Add a zone", icon=":material/add:", on_click=_add_zone)
        if state.project().zones:
            table_download("zones", columns, read)
        st.caption("A new zone is run like its nearest neighbour. Setpoints and gains are under Conditions.")


def surfaces_table() -> None:
    project, units = state.project(), state.units()
    if not project.zones:
        st.caption("Draw a zone, and its walls, windows, roof and floor appear here.")
        return
    columns = [
        Column("zone", "Zone", editable=False),
        Column("kind", "Surface", options=SURFACE_NAMES, editable=False),
        Column("beyond", "Other side", editable=False),
        Column("area_m2", "Area", units.area, derived=True),
        Column("u_w_per_m2k", "U-value", units.u_value, derived=True),
        Column("conductance_w_per_k", "Conductance", units.conductance, derived=True, help="Area × U-value."),
        Column("overridden", "Overridden", tick=True, help="Untick to go back to the plan and the envelope."),
    ]
    cell_table("surfaces", columns, surface_rows, override_surfaces)
    with st.container(horizontal=True, vertical_alignment="center"):
        bound.button("Reset all overrides", {"surfaces": None}, disabled=not project.surfaces)
        table_download("surfaces", columns, surface_rows)
        st.caption("Type over a number to override it for that surface; empty the cell to reset it.")


def links_table() -> None:
    project = state.project()
    names = {name: name for name in project.zone_names}
    columns = [
        Column("one", "Between", options=names),
        Column("other", "And", options=names),
        Column("conductance_w_per_k", "Conductance", state.units().conductance, help="From air to air."),
        Column("name", "Note"),
        Column("delete", "Delete", tick=True),
    ]

    def read(project: Project) -> list[Row]:
        return [
            link.model_dump() | {"one": link.zones[0], "other": link.zones[1], "delete": False}
            for link in project.links
        ]

    def write(_: Project, rows: list[Row]) -> Changes:
        links = [
            {
                "zones": (row["one"] or row["zones"][0], row["other"] or row["zones"][1]),
                "conductance_w_per_k": row["conductance_w_per_k"] or 0.0,
                "name": row["name"],
            }
            for row in rows
            if not row["delete"]
        ]
        return {"links": links}

    if project.links:
        cell_table("links", columns, read, write)
    with st.container(horizontal=True, vertical_alignment="center"):
        new = {"zones": project.zone_names[:2], "conductance_w_per_k": _NEW_LINK_W_PER_K}
        bound.button(
            "Add a link",
            lambda: {"links": [*state.project().links, new]},
            icon=":material/add:",
            disabled=len(names) < 2,
        )
        if project.links:
            table_download("links", columns, read)
        st.caption("A path for heat between two zones that the plan does not show, such as an open door.")


def _add_zone() -> None:
    project = state.project()
    state.change(add_zones(project, [next_zone(project)]))
