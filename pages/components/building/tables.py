"""The building by keyboard: its zones and their surfaces."""

import streamlit as st

from core.building.fabric_edits import override_surfaces, surface_rows
from core.building.opening_edits import facade_rows, restate_facades
from core.figures.style import ROLE_NAMES
from core.messages import InputError
from core.messages.glossary import defined
from core.messages.units import PERCENT, UNITLESS
from core.project import Project
from core.project.edits.zones import add_zones, change_zones, corners_text, next_zone, parse_corners

from ..shell import state
from ..widgets import agreement, bound
from ..widgets.binding import Changes
from ..widgets.tables import Column, Row, cell_table, table_download
from .envelope import SURFACE_NAMES

_NO_LIMIT = "The most heat that the equipment can move. Empty: no limit."
_BEYOND = {"outdoors": "Outdoors", "ground": "The ground", "nothing": "A neighbour"}
_NEIGHBOUR = "A neighbour is a part of the building that is not drawn. No heat crosses to it."
_OF_DRAWN_ZONES = {"corners", "window_to_wall", "height_m", "beside", "above", "below", "roof_tilt_deg"}


def _zone_columns(more: bool) -> list[Column]:
    units = state.units()
    corners_help = "x, y pairs in order round the zone, with y up the plan. Two pairs make a rectangle."
    usual = [
        Column("role", "Role", options=ROLE_NAMES),
        Column("storey", "Storey", UNITLESS, step=1, help="0 is the ground storey."),
        Column("corners", units.length.title("Corners"), help=corners_help, width=215),
        Column("floor", "Floor", units.area, editable=False, derived=True),
        Column("window_to_wall", "Windows", PERCENT, help="Share of the exterior wall that is glazed."),
        Column("air_changes_per_hour", "Infiltration (ACH)", UNITLESS, help="Outdoor air changes per hour."),
        Column("heating_capacity_kw", "Max heating", units.thermal_power, help=_NO_LIMIT),
        Column("cooling_capacity_kw", "Max cooling", units.thermal_power, help=_NO_LIMIT),
        Column("delete", "Delete", tick=True, help="Undo brings the zone back."),
    ]
    rare = [
        Column("height_m", "Height", units.length, help="Empty: the storey height."),
        Column("beside", "Beyond its walls", options=_BEYOND, help=f"Empty: outdoors. {_NEIGHBOUR}"),
        Column("above", "Above", options=_BEYOND, help="Where no zone is drawn. Empty: outdoors."),
        Column("below", "Below", options=_BEYOND, help="Where no zone is drawn. Empty: by its storey."),
        Column("roof_tilt_deg", "Roof slope (°)", UNITLESS),
        Column("multiplier", "Copies", UNITLESS, step=1, help="How many alike zones this one stands for."),
        Column(
            "furniture_m2", "Furniture", units.area, help="Exposed area of the contents, as 15 cm of wood."
        ),
    ]
    drawn = any(zone.drawn for zone in state.project().zones)
    shown = (column for column in (rare if more else usual) if drawn or column.key not in _OF_DRAWN_ZONES)
    return [Column("name", "Name"), *shown]


def zones_table() -> None:
    length, table = state.units().length, st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Add a zone", icon=":material/add:", on_click=_add_zone)
        more = bool(state.project().zones) and st.toggle(
            "Heights and more", **state.remembered("more-columns")
        )
        footer = st.container(horizontal=True, vertical_alignment="center")
    columns = _zone_columns(more)

    def read(project: Project) -> list[Row]:
        return [
            {column.key: getattr(zone, column.key, None) for column in columns}
            | {"floor": zone.area_m2, "delete": False}
            | (
                {"corners": corners_text(zone.polygon_m, length)}
                if zone.drawn
                else dict.fromkeys(_OF_DRAWN_ZONES)
            )
            for zone in project.zones
        ]

    def write(project: Project, rows: list[Row]) -> Changes:
        updates: dict[str, Row | None] = {}
        for zone, before, row in zip(project.zones, read(project), rows, strict=True):
            update = {key: value for key, value in row.items() if value != before[key]}
            if not zone.drawn and _OF_DRAWN_ZONES & set(update):
                sentence = '"{zone}" has its shape from a model. Change it in the Surfaces tab.'
                raise InputError(sentence, id="not_drawn", zone=zone.name)
            if "corners" in update:
                update["polygon_m"] = parse_corners(update.pop("corners") or "", length, project)
            update |= {
                key: round(update[key]) for key in ("storey", "multiplier") if update.get(key) is not None
            }
            updates[zone.name] = None if row["delete"] else update
        return change_zones(project, updates)

    if state.project().zones:
        with table:
            cell_table("zones", columns, read, write)
        with footer:
            table_download("zones", columns, read)
    footer.caption("A new zone is run like its nearest neighbour. Setpoints and gains are under Conditions.")


def surfaces_table() -> None:
    project, units = state.project(), state.units()
    if not project.zones:
        st.caption("Draw a zone, and its walls, windows, roof and floor appear here.")
        return
    named = {name: name for name in project.constructions}
    mixed = "Empty: several, or the one beside the plan."
    columns = [
        Column("zone", "Zone", editable=False),
        Column("kind", "Surface", options=SURFACE_NAMES, editable=False),
        Column("beyond", "Other side", editable=False),
        *([Column("construction", "Construction", options=named, help=mixed)] if named else []),
        Column("area_m2", "Area", units.area, derived=True),
        Column("u_w_per_m2k", "U-value", units.u_value, derived=True),
        Column(
            "conductance_w_per_k", "Conductance", units.conductance, derived=True, help=defined("Conductance")
        ),
        Column("overridden", "Overridden", tick=True, help="Untick to go back to the plan and the envelope."),
    ]
    cell_table("surfaces", columns, surface_rows, override_surfaces)
    with st.container(horizontal=True, vertical_alignment="center"):
        bound.button("Reset all overrides", {"surfaces": None}, disabled=not project.surfaces)
        table_download("surfaces", columns, surface_rows)
        st.caption("Type over a number to override it for that surface; empty the cell to reset it.")
    agreement.conductance_note(project)


def facades_table() -> None:
    columns = [
        Column("zone", "Zone", editable=False),
        Column("faces", "Faces", editable=False),
        Column("area_m2", "Area", state.units().area, editable=False, derived=True),
        Column("beyond", "Beyond", options=_BEYOND, help=_NEIGHBOUR),
        Column("window_to_wall", "Windows", PERCENT, help="Empty the cell to go back to the zone's share."),
    ]
    cell_table("facades", columns, facade_rows, restate_facades)
    table_download("facades", columns, facade_rows)


def _add_zone() -> None:
    project = state.project()
    state.change(add_zones(project, [next_zone(project)]))
