"""HVAC systems: which zones each one serves, and how it runs."""

from functools import partial

import streamlit as st

from core.hvac.systems import SYSTEMS
from core.messages.units import PERCENT, UNITLESS
from core.project.edits.apply import value_at
from core.project.edits.systems import STARTING_POINTS, served_by, serving, with_system, without_system
from core.project.fabric import ELECTRICITY
from core.project.systems import System

from ..building.zone_picker import pick_zones
from ..shell import state
from ..shell.text import plain, show_message
from ..widgets import bound
from ..widgets.schedules import schedule
from .zones import cop_control


def system_controls() -> None:
    project = state.project()
    if not project.zones:
        st.caption("Draw a zone under Building first.")
        return
    st.selectbox(
        "Add a system",
        STARTING_POINTS,
        None,
        key="new-system",
        on_change=_add,
        placeholder="Add a system",
        label_visibility="collapsed",
    )
    if not project.systems:
        st.caption(
            "Without a system, a zone's bill is its load over a COP. A system adds fans, moisture, backup "
            "heat and reheat, which can move the bill more than the zones' heat does."
        )
        return
    index = _shown()
    system = project.systems[index]
    st.caption(plain(f"{system.name}. {SYSTEMS[system.kind].summary} Click the zones that it serves."))
    _zones(index, system)
    _settings(f"systems.{index}", system)
    bound.button(f"Remove {system.name}", lambda: without_system(state.project(), index))


def _add() -> None:
    choice, st.session_state["new-system"] = st.session_state["new-system"], None
    if choice and state.change(with_system(state.project(), choice)):
        state.visitor().scratch["shown system"] = len(state.project().systems) - 1


def _shown() -> int:
    names, scratch = [system.name for system in state.project().systems], state.visitor().scratch
    index = min(scratch.get("shown system", 0), len(names) - 1)
    key = f"system-choice-{index}-{names}"

    def choose() -> None:
        scratch["shown system"] = st.session_state[key]

    if len(names) > 1:
        st.selectbox("System", range(len(names)), index, names.__getitem__, key=key, on_change=choose)
    return index


def _zones(index: int, system: System) -> None:
    project = state.project()
    changes = lambda names: serving(state.project(), index, names)  # noqa: E731
    pick_zones(
        f"served-{index}", system.zones, lambda names: state.change(changes(names)), served_by(project)
    )
    path = f"systems.{index}.zones"
    bound.several("Zones served", path, project.zone_names, lambda now: value_at(now, path) or (), changes)
    if not system.zones:
        show_message(
            "warning", "It serves no zones yet, so it changes nothing. Click the zones that it serves."
        )
    if system.zones and not any(
        zone.ventilation_l_per_s for zone in project.zones if zone.name in system.zones
    ):
        st.caption("It brings in no outdoor air. Give its zones ventilation under Zones.")


def _settings(path: str, system: System) -> None:
    project, units, kind = state.project(), state.units(), SYSTEMS[system.kind]
    fuels = {ELECTRICITY: "Electricity"} | {name: name for name in project.tariff.fuels}
    meaning = "1: the fan runs throughout. 0: it runs, and ventilates, only to meet a load."
    schedule("Fan on", f"{path}.fan_on", UNITLESS, help=meaning)
    bound.switch("Economizer", f"{path}.economizer", help="Cools with outdoor air in mild and cold weather.")
    if "minimum_flow_share" in kind.own_keys:
        meaning = "Of each box's design airflow. A zone that needs less cooling than this brings must reheat."
        bound.number("Minimum flow", f"{path}.minimum_flow_share", PERCENT, step=5, help=meaning)
    with st.expander(kind.heating_label):
        inherited: dict[str | None, str] = {None: "As the building"}
        cop_control("heating", f"{path}.heating_cop", inherited)
        bound.select("Heating fuel", f"{path}.heating_fuel", inherited | fuels)
        if "backup_fuel" in kind.own_keys:
            _backup(path, fuels)
    with st.expander("Name, fan power, supply air and moisture"):
        bound.text("Name", f"{path}.name", help="Trend logs of an air handler are matched by this name.")
        usual = f"Usual: {units.fan_power.format(kind.usual_fan_w_per_l_per_s)}"
        key = f"{path}.fan_w_per_l_per_s"
        bound.number("Fan power", key, units.fan_power, step=0.1, optional=True, placeholder=usual)
        temperature = partial(schedule, unit=units.temperature)
        temperature("Cooling supply air", f"{path}.supply_temperature_c", absent="Usual", default=13)
        meaning = "Counts the water that the coil condenses. A constant cooling COP is then read as a rating."
        bound.switch("Latent load", f"{path}.latent_load", help=meaning)
        if system.latent_load:
            temperature(
                "Outdoor dew point", f"{path}.outdoor_dew_point_c", absent="From the weather", default=15
            )


def _backup(path: str, fuels: dict[str, str]) -> None:
    keys = [f"{path}.{key}" for key in ("backup_fuel", "backup_cop", "compressor_off_below_c")]
    fuel = bound.select(
        "A heat pump's backup",
        keys[0],
        {None: "None"} | fuels,
        read=lambda project: _backup_fuel(value_at(project, path)),
        write=lambda fuel: {keys[0]: fuel} if fuel else dict.fromkeys(keys),
        help="It meets what the compressor cannot.",
    )
    if fuel:
        bound.number("Backup efficiency", keys[1], step=0.05, optional=True, placeholder="1")
        unit = state.units().temperature
        bound.number("Compressor off below", keys[2], unit, optional=True, placeholder="Never")


def _backup_fuel(system: System | None) -> str | None:
    return system.backup_fuel or ELECTRICITY if system and system.has_backup else None
