"""Tables of what joins two zones' air: doors and links."""

from collections.abc import Callable

import streamlit as st

from core.building.opening_edits import door_rows, next_door
from core.messages.units import PERCENT
from core.project import Project

from ..shell import state
from ..widgets import bound
from ..widgets.binding import Changes
from ..widgets.tables import Column, Row, cell_table, table_download

_NEW_LINK_W_PER_K = 100.0


def doors_and_links() -> None:
    units = state.units()
    _pair_table(
        "door",
        [
            Column("width_m", "Width", units.length),
            Column("height_m", "Height", units.length),
            Column("open_share", "Time open", PERCENT),
            Column("w_per_k", "Conductance", units.conductance, editable=False, derived=True),
        ],
        door_rows,
        next_door,
        "Or choose Doors, windows above the plan, and click a shared wall. A shut door counts as wall.",
    )
    _pair_table(
        "link",
        [Column("conductance_w_per_k", "Conductance", units.conductance, help="From air to air.")],
        lambda project: [link.model_dump() for link in project.links],
        lambda project: {"zones": project.zone_names[:2], "conductance_w_per_k": _NEW_LINK_W_PER_K},
        "Any other path for heat between two zones, such as a stairwell or a transfer fan.",
    )


def _pair_table(
    kind: str,
    own: list[Column],
    items: Callable[[Project], list[Row]],
    new: Callable[[Project], object],
    caption: str,
) -> None:
    path, names = f"{kind}s", {name: name for name in state.project().zone_names}
    sides = [Column("one", "Between", options=names), Column("other", "And", options=names)]
    columns = [*sides, *own, Column("name", "Note"), Column("delete", "Delete", tick=True)]

    def read(project: Project) -> list[Row]:
        return [
            row | {"one": row["zones"][0], "other": row["zones"][1], "delete": False}
            for row in items(project)
        ]

    def write(project: Project, rows: list[Row]) -> Changes:
        return {
            path: [
                {key: row[key] for key in type(item).model_fields if row[key] is not None}
                | {"zones": (row["one"] or item.zones[0], row["other"] or item.zones[1])}
                for item, row in zip(getattr(project, path), rows, strict=True)
                if not row["delete"]
            ]
        }

    def added() -> Changes:
        return {path: [*getattr(state.project(), path), new(state.project())]}

    if stated := getattr(state.project(), path):
        cell_table(path, columns, read, write)
    with st.container(horizontal=True, vertical_alignment="center"):
        bound.button(f"Add a {kind}", added, icon=":material/add:", disabled=len(names) < 2)
        if stated:
            table_download(path, columns, read)
        st.caption(caption)
