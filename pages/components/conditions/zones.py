"""How the zones are run: setpoints, gains, equipment and comfort."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core.messages.glossary import defined
from core.messages.units import PERCENT, UNITLESS
from core.project import Project
from core.project.edits.apply import value_at
from core.project.fabric import ELECTRICITY

from ..shell import state
from ..shell.text import plain
from ..widgets import bound
from ..widgets.binding import Changes
from ..widgets.schedules import schedule
from ..widgets.tables import Column, Row, list_table
from .emitters import emitter_controls

_USUAL_CURVES = {"heating": ((-15.0, 1.8), (8.3, 3.3)), "cooling": ((25.0, 4.5), (35.0, 3.2))}


def shown_zone() -> int:
    """The zone that the plots show: the chosen one, or else the first of the pilot."""
    zones, chosen = state.project().zones, _chosen()
    if chosen is not None:
        return chosen
    order = ("controlled", "default", "unconditioned")
    return min(range(len(zones)), key=lambda index: order.index(zones[index].role), default=0)


def zone_controls() -> None:
    zones, units = state.project().zones, state.units()
    if not zones:
        st.caption("Draw a zone under Building first.")
        return
    chosen, shown = _zone_choice("All conditioned zones"), shown_zone()
    conditioned = [index for index, zone in enumerate(zones) if zone.role != "unconditioned"]
    targets = (conditioned or [shown]) if chosen is None else [chosen]

    def for_targets(key: str) -> Callable[[Any], Changes]:
        return lambda value: {f"zones.{index}.{key}": value for index in targets}

    if zones[shown].role == "unconditioned":
        st.caption("This zone is unconditioned, so its setpoints are not used.")
    for label, key, unit, absent, default in (
        ("Heating setpoint", "heating_setpoint_c", units.temperature, "No heating", 20),
        ("Cooling setpoint", "cooling_setpoint_c", units.temperature, "No cooling", 25),
        ("Internal gains", "internal_gains_w_per_m2", units.heat_flux, None, 0),
        ("Ventilation", "ventilation_l_per_s", units.airflow, None, 0),
    ):
        schedule(
            label,
            f"zones.{shown}.{key}",
            unit,
            step=0.5,
            absent=absent,
            default=default,
            write=for_targets(key),
        )
        if any(getattr(zones[index], key) != getattr(zones[shown], key) for index in targets):
            st.caption(plain(f'The zones differ. This is "{zones[shown].name}"; a change sets them all.'))
    with st.expander("Starting temperature, airflow and gains"):
        key = "initial_temperature_c"
        bound.number(
            "Starting temperature",
            f"zones.{shown}.{key}",
            units.temperature,
            optional=True,
            placeholder="Automatic",
            write=for_targets(key),
        )
        if any(zones[shown].name in system.zones for system in state.project().systems):
            key, meaning = "supply_l_per_s", "The most that the zone's unit or VAV box supplies."
            path, write = f"zones.{shown}.{key}", for_targets(key)
            more: dict[str, Any] = {"placeholder": "Sized to the zone", "help": meaning}
            bound.number("Design airflow", path, units.airflow, step=10, optional=True, write=write, **more)
        meaning = "Of internal gains in every zone, the part that warms surfaces before it warms the air."
        bound.number("Radiant share", "gains.radiant_fraction", PERCENT, step=5, help=meaning)
        noise, seed = st.columns(2, wrap=False)
        with noise:
            meaning = "Standard deviation of random noise on every zone's gains, drawn anew each step."
            bound.number("Noise", "gains.noise_w_per_m2", units.heat_flux, help=meaning)
        with seed:
            bound.number("Random seed", "gains.seed", integer=True)


def equipment_controls() -> None:
    project, chosen = state.project(), _zone_choice("The whole building")
    emitter_controls(chosen)
    table = "equipment" if chosen is None else f"zones.{chosen}"
    inherited: dict[str | None, str] = {} if chosen is None else {None: "As the building"}
    fuels = inherited | {ELECTRICITY: "Electricity"} | {name: name for name in project.tariff.fuels}
    for kind in ("heating", "cooling"):
        cop_control(kind, f"{table}.{kind}_cop", inherited)
        if project.tariff.fuels:
            bound.select(f"{kind.title()} fuel", f"{table}.{kind}_fuel", fuels)
    own = [
        zone.name
        for zone in project.zones
        if zone.heating_cop or zone.cooling_cop or zone.heating_fuel or zone.cooling_fuel
    ]
    if own and chosen is None:
        st.caption(plain(f"Zones with equipment of their own: {', '.join(own)}."))
    if not project.tariff.fuels:
        st.caption("All equipment is electric. For a boiler or district heat, add its fuel under Tariff.")
    with st.expander("Beyond a curve's points"):
        meaning = "A curve goes on in a straight line, but not below this. Resistance heat has a COP of 1."
        bound.number("Lowest COP", "equipment.min_cop", step=0.1, help=meaning)


def comfort_controls() -> None:
    units = state.units()
    meaning = defined("Comfort band")
    schedule(
        "Comfort band, ±", "control.max_deviation_k", units.temperature_difference, step=0.5, help=meaning
    )
    schedule("Never below", "control.min_temperature_c", units.temperature, absent="No limit", default=18)
    schedule("Never above", "control.max_temperature_c", units.temperature, absent="No limit", default=27)


def _chosen() -> int | None:
    name, names = state.visitor().scratch.get("chosen zone"), state.project().zone_names
    return names.index(name) if name in names else None


def _zone_choice(whole: str) -> int | None:
    names, chosen = state.project().zone_names, _chosen()
    key = f"zone-choice-{whole}-{state.token()}"

    def choose() -> None:
        position = st.session_state[key]
        state.visitor().scratch["chosen zone"] = names[position - 1] if position else None

    wordings = [whole, *names]
    position = 0 if chosen is None else chosen + 1
    st.selectbox("Apply to", range(len(wordings)), position, wordings.__getitem__, key=key, on_change=choose)
    return chosen


def cop_control(kind: str, path: str, inherited: dict[str | None, str]) -> None:
    def form_in(project: Project) -> str | None:
        cop = value_at(project, path)
        return None if cop is None else "curve" if isinstance(cop, tuple) else "constant"

    def choose(form: str | None) -> Changes:
        # Trying a constant must not cost the user their curve.
        project = state.project()
        usual = {None: None, "constant": 3.0, "curve": _USUAL_CURVES[kind]}
        earlier: dict[str | None, Any] = state.kept(f"forms of {path}", usual.copy, per_project=True)
        earlier[form_in(project)] = value_at(project, path)
        return {path: earlier[form]}

    def points(project: Project) -> list[Row]:
        curve = value_at(project, path) if form_in(project) == "curve" else ()
        return [{"outdoor": outdoor, "cop": cop} for outdoor, cop in curve]

    def set_points(rows: list[Row]) -> Changes:
        return {path: [(row["outdoor"], row["cop"]) for row in rows if None not in row.values()]}

    label, forms = (
        f"{kind.title()} COP",
        inherited | {"constant": "Constant", "curve": "By outdoor temperature"},
    )
    choice, value = st.columns(2, wrap=False)
    with choice:
        meaning = defined("COP")
        form = bound.select(label, path, forms, read=form_in, write=choose, help=meaning)
    if form == "constant":
        with value:
            bound.number(f"{label} value", path, step=0.1, label_visibility="hidden")
    elif form == "curve":
        columns = [Column("outdoor", "Outdoors", state.units().temperature), Column("cop", "COP", UNITLESS)]
        list_table(path, columns, points, set_points)
