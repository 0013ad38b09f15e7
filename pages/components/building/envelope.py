"""What the building is made of, and which physics models it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core.building.fabric_edits import (
    construction_rows,
    form_of,
    restate,
    restate_constructions,
    stated_u_value,
)
from core.building.surfaces import Building
from core.messages.units import UNITLESS
from core.project import Project
from core.project.edits.apply import value_at
from core.project.surfaces import SurfaceKind
from core.report.findings import PHYSICS_NAMES

from ..shell import state
from ..shell.text import plain
from ..widgets import bound
from ..widgets.binding import Changes, displayed
from ..widgets.tables import Column, Row, cell_table, list_table

SURFACE_NAMES: dict[SurfaceKind, str] = {
    "exterior_wall": "Exterior wall",
    "window": "Window",
    "roof": "Roof",
    "ground_floor": "Ground floor",
    "interior_wall": "Interior wall",
    "interior_floor": "Interior floor",
}
_FORMS = {"u_value": "U-value", "layers": "Layers", "adiabatic": "Adiabatic"}
_WEIGHTS: dict[str | None, str] = {"light": "Light", "medium": "Medium", "heavy": "Heavy"}
_PHYSICS = dict([(None, "Automatic"), *PHYSICS_NAMES.items()])
_PHYSICS_HELP = (
    "**Air only** gives each zone one temperature, as the paper does. **Air and surfaces** adds the mass of "
    "walls and floors and the radiation between them; use it for a real building. **Automatic** simulates "
    "and plans with the first, and corrects savings from logs with the second."
)


def envelope_panel(building: Building | None) -> None:
    """Of an imported building, only what the model does not state itself."""
    units, kinds = state.units(), _kinds_in_use(building)
    left, right = st.columns([3, 2], wrap=False)
    with left:
        physics()
    with right:
        if building is None or any(zone.drawn for zone in state.project().zones):
            bound.number("Storey height", "envelope.storey_height_m", units.length, step=0.1)
    with st.container(gap="xsmall"):
        if named := state.project().constructions:
            st.caption("The model's own constructions are under Layers, mass and site, below the plan.")
        if kinds:
            st.caption(
                f"{'The rest' if named else 'Constructions'}, with their U-values in {units.u_value.label}",
                help="U-values are air to air, surface films included. No heat crosses an adiabatic surface.",
            )
        for kind in kinds:
            _construction_row(kind)
    left, right = st.columns([3, 2], wrap=False)
    envelope = state.project().envelope
    with left:
        if envelope.physics == "air":
            _air_capacitance()
        else:
            building_weight()
    with right:
        if "window" in kinds and form_of(envelope, "window") in ("u_value", "layers"):
            meaning = "Solar heat gain coefficient: the share of the sun's heat that the window lets in."
            bound.number("Window SHGC", "envelope.window.shgc", step=0.05, help=meaning)
    if state.project().fitted:
        st.caption("A fit to meters scales the values on this page in every result.")
        bound.button("Drop the fit", {"fitted": None}, type="tertiary", icon=":material/close:")


def _kinds_in_use(building: Building | None) -> list[SurfaceKind]:
    if building is None or any(zone.drawn for zone in state.project().zones):
        return list(SURFACE_NAMES)
    unnamed = {it.kind for it in (*building.surfaces, *building.masses) if it.construction_name is None}
    return [kind for kind in SURFACE_NAMES if kind in unnamed]


def construction_details(building: Building | None) -> None:
    """Layers, and the settings that few buildings need."""
    project = state.project()
    envelope = project.envelope
    if project.constructions and project.zones:
        _named_constructions()
    forms = {kind: form_of(envelope, kind) for kind in _kinds_in_use(building)}
    for kind in (kind for kind, form in forms.items() if form == "layers"):
        order = "lowest first" if kind.endswith("floor") else "outside first"
        st.markdown(
            f"**{SURFACE_NAMES[kind]}**, {order}. Give each layer four properties, or an R-value alone."
        )
        _layers_table(f"envelope.{kind}.layers")
    if "layers" not in forms.values() and not project.constructions:
        st.caption("Set a construction to Layers, beside the plan, to list its materials here.")
    with st.grid(4, min_column_width=180):
        with st.container():
            bound.number(
                "Ground temperature",
                "envelope.ground_temperature_c",
                state.units().temperature,
                write=lambda stated: {
                    "envelope.ground_temperature_c": stated,
                    "envelope.ground_from_weather": None,
                },
            )
            if project.envelope.ground_from_weather:
                st.caption("Until you change this, a year's weather file gives its mean instead.")
        with st.container():
            elevation()
        with st.container():
            meaning = "Where north lies, clockwise from the top of the plan."
            bound.number("North (°)", "envelope.north_deg", step=15, help=meaning)
        with st.container():
            if envelope.physics == "air":
                building_weight()
            else:
                _air_capacitance()
        for kind, form in forms.items():
            if form == "u_value" and kind != "window":
                with st.container():
                    options = {None: "As the building", **_WEIGHTS}
                    bound.select(f"{SURFACE_NAMES[kind]} weight", f"envelope.{kind}.mass", options)


def physics() -> None:
    bound.select("Physics", "envelope.physics", _PHYSICS, help=_PHYSICS_HELP)


def building_weight() -> None:
    meaning = (
        "How much heat a construction stores when only its U-value is given: plasterboard and timber, "
        "blockwork, or concrete. Air-only physics does not use it."
    )
    bound.select("Building weight", "envelope.mass", _WEIGHTS, help=meaning)


def elevation() -> None:
    meaning = (
        "Of the site, above sea level. Thinner air carries less heat, in draughts and in the rooms. "
        "Air-only physics does not use it."
    )
    bound.number("Elevation", "envelope.elevation_m", state.units().length, step=100, help=meaning)


def _air_capacitance() -> None:
    meaning = "A zone's heat capacity as a multiple of that of its air, to stand for its contents."
    bound.number("Heat capacity (× air)", "envelope.air_capacitance_multiplier", help=meaning)


def _construction_row(kind: SurfaceKind) -> None:
    name, unit, path = SURFACE_NAMES[kind], state.units().u_value, f"envelope.{kind}"

    def choose(form: Any) -> Changes:
        # Trying another form must not cost the user their layers.
        envelope = state.project().envelope
        earlier: dict[str, Any] = state.kept(f"forms of {kind}", dict, per_project=True)
        earlier[form_of(envelope, kind)] = getattr(envelope, kind)
        if form in earlier and (form, form_of(envelope, kind)) != ("u_value", "layers"):
            return {path: earlier[form]}
        return restate(envelope, kind, form)

    label, choice, value = st.columns([4, 5, 5], gap="xsmall", wrap=False)
    label.text(name)
    with choice:
        form = bound.select(
            f"{name} given by",
            path,
            _FORMS | ({"as_wall": "As the wall"} if kind == "window" else {}),
            read=lambda project: form_of(project.envelope, kind),
            write=choose,
            label_visibility="collapsed",
        )
    with value:
        if form == "u_value":
            step = 0.1 if unit.scale == 1 else 0.01
            bound.number(
                f"{name} U-value", f"{path}.u_w_per_m2k", unit, step=step, label_visibility="collapsed"
            )
        else:
            u = displayed(stated_u_value(state.project().envelope, kind), unit)
            st.text_input(plain(f"{name} U-value"), f"{u:.3g}", disabled=True, label_visibility="collapsed")


def _named_constructions() -> None:
    units, named = state.units(), state.project().constructions
    meaning = "Air to air. Typing over that of layers changes the one that insulates most."
    columns = [
        Column("name", "Construction", editable=False),
        Column("kind", "Mostly", options=SURFACE_NAMES, editable=False),
        Column("area_m2", "Area", units.area, editable=False, derived=True),
        Column("u_w_per_m2k", "U-value", units.u_value, derived=True, help=meaning),
        Column("shgc", "SHGC", UNITLESS, derived=True),
    ]
    cell_table("constructions", columns, construction_rows, restate_constructions)
    layered = [name for name, construction in named.items() if construction.layers]
    if layered and (
        name := st.selectbox("Show the layers of", layered, None, width=400, **state.remembered("layers"))
    ):

        def with_layers(layers: list[Row]) -> Changes:
            # The name may hold a dot, so it cannot be part of a path to set.
            now = state.project().constructions
            return {"constructions": now | {name: now[name].model_dump() | {"layers": layers}}}

        st.caption("From outside, or from below. Give each layer four properties, or an R-value alone.")
        _layers_table(f"constructions.{name}.layers", with_layers)


def _layers_table(path: str, change: Callable[[list[Row]], Changes] | None = None) -> None:
    units = state.units()
    properties = [
        Column("thickness_m", "Thickness", units.thickness),
        Column("conductivity_w_per_mk", "Conductivity", units.conductivity),
        Column("density_kg_per_m3", "Density", units.density),
        Column("specific_heat_j_per_kgk", "Specific heat", units.specific_heat),
    ]

    def read(project: Project) -> list[Row]:
        return [layer.model_dump() for layer in value_at(project, path) or ()]

    def write(rows: list[Row]) -> Changes:
        layers = [row for row in rows if any(value is not None for value in row.values())]
        return change(layers) if change else {path: layers}

    list_table(path, [*properties, Column("resistance_m2k_per_w", "or R-value", units.r_value)], read, write)
