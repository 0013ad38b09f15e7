"""Prices, demand charges, emissions and other fuels."""

from functools import partial
from typing import Any

import streamlit as st

from core.messages.units import Unit
from core.project import Project
from core.project.edits.apply import value_at
from core.project.edits.systems import USUAL_GAS

from ..shell import state
from ..widgets import bound
from ..widgets.binding import Changes
from ..widgets.read_options import ANY_FILE
from ..widgets.schedules import schedule
from .data_files import Slot, data_file

_NO_PRICE = dict.fromkeys(("tariff.price_per_kwh", "tariff.price_series", "tariff.urdb_file"))
_USUAL_PRICE = 0.15


def _series_reading(quantity: str, project: Project) -> tuple[Any, ...]:
    from core.readers import read_rates

    return read_rates, getattr(project.tariff, f"{quantity}_series"), project.timezone, quantity


def _urdb_reading(project: Project) -> tuple[Any, ...]:
    from core.readers import read_urdb

    return read_urdb, project.tariff.urdb_tier, project.tariff.urdb_demand_tier


_PRICE_FILE = Slot(
    "Price series (CSV or Excel)",
    "Time stamps and prices per kWh or MWh, such as a day-ahead export from ENTSO-E.",
    "tariff.price_series.file",
    ("price_unit", *ANY_FILE, "change_of_value"),
    lambda _, name, options: _NO_PRICE | {"tariff.price_series": {"file": name, **options}},
    partial(_series_reading, "price"),
)
_URDB_FILE = Slot(
    "Utility rate (OpenEI URDB JSON)",
    "One rate from the Utility Rate Database, with its energy and demand charges.",
    "tariff.urdb_file",
    (),
    lambda _, name, __: _NO_PRICE | {"tariff.urdb_file": name, "tariff.currency": "USD"},
    _urdb_reading,
)
_EMISSIONS_FILE = Slot(
    "Or upload an emissions series (CSV or Excel)",
    "Time stamps and CO₂ per kWh or MWh of electricity.",
    "tariff.emissions_series.file",
    ("emissions_unit", *ANY_FILE, "change_of_value"),
    lambda _, name, options: {
        "tariff.emissions_kg_per_kwh": None,
        "tariff.emissions_series": {"file": name, **options},
    },
    partial(_series_reading, "emissions"),
)
SERIES_FILES = _PRICE_FILE, _EMISSIONS_FILE


def tariff_controls() -> None:
    tariff, units = state.project().tariff, state.units()
    if tariff.price_per_kwh is not None:
        price = units.per_electricity.priced_in(tariff.currency)
        schedule("Electricity price", "tariff.price_per_kwh", price, step=0.01)
    else:
        _file_in_use(tariff.urdb_file or value_at(state.project(), _PRICE_FILE.path))
    bound.text("Currency", "tariff.currency", width=160, help="A label only: nothing is converted.")
    with st.expander("Prices from a file", expanded=tariff.price_per_kwh is None):
        data_file(_PRICE_FILE)
        data_file(_URDB_FILE)
    with st.expander("Demand charge"):
        charge = Unit("/kW a month").priced_in(tariff.currency)
        meaning = "On each month's highest electric load. The paper's theorem does not cover it."
        schedule(
            "Demand charge",
            "tariff.demand_charge_per_kw_month",
            charge,
            absent="None",
            default=10,
            help=meaning,
        )
        meaning = "Lights, plugs and whatever else shares the meter's peak with heating and cooling."
        schedule("Other electric load", "tariff.other_load_kw", units.electric_power, help=meaning)
        meaning = "The peak is the highest mean load over this interval."
        path = "tariff.demand_window_minutes"
        bound.number("Billing interval", path, Unit("min"), step=5, integer=True, help=meaning)
    with st.expander("Emissions"):
        _emissions()
    with st.expander("Gas, district heat and other fuels"):
        _fuels()


def _file_in_use(name: str) -> None:
    st.text(f"Electricity prices come from {name}.")
    if state.project().tariff.urdb_file:
        energy, demand = st.columns(2, wrap=False)
        with energy:
            meaning = "Of a rate whose price changes with monthly use, the tier that HVAC falls in."
            bound.number("Energy tier", "tariff.urdb_tier", integer=True, help=meaning)
        with demand:
            meaning = (
                "Of a demand charge that changes with the peak, the tier that the building's peak is in."
            )
            path, same = "tariff.urdb_demand_tier", "As energy"
            bound.number("Demand tier", path, integer=True, optional=True, placeholder=same, help=meaning)
    earlier = state.latest(lambda project: project.tariff.price_per_kwh)
    typed: dict[str, Any] = {"tariff.price_per_kwh": _USUAL_PRICE}
    if earlier:
        typed = {f"tariff.{key}": earlier.to_dict()["tariff"][key] for key in ("price_per_kwh", "currency")}
    bound.button("Type prices instead", _NO_PRICE | typed)


def _emissions() -> None:
    tariff = state.project().tariff
    if tariff.emissions_series:
        st.text(f"Emission factors come from {tariff.emissions_series.file}.")
        bound.button("Type a factor instead", {"tariff.emissions_series": None})
    else:
        factor = state.units().emission_factor
        schedule(
            "Electricity", "tariff.emissions_kg_per_kwh", factor, step=0.05, absent="Not counted", default=0.4
        )
    data_file(_EMISSIONS_FILE)
    carbon_price()


def carbon_price() -> None:
    bound.number(
        "Carbon price",
        "tariff.carbon_price_per_tonne",
        Unit("/tonne CO₂").priced_in(state.project().tariff.currency),
        step=10,
        help="Per metric tonne. It counts when the controller minimises money and carbon together.",
    )


def _fuels() -> None:
    project, units = state.project(), state.units()
    in_use = {user.heating_fuel for user in project.zones} | {user.cooling_fuel for user in project.zones}
    in_use |= {project.equipment.heating_fuel, project.equipment.cooling_fuel}
    in_use |= {fuel for system in project.systems for fuel in (system.heating_fuel, system.backup_fuel)}
    for name in project.tariff.fuels:
        price = units.per_fuel.priced_in(project.tariff.currency)
        for label, key, unit, absent in (
            (f"{name}: price", "price_per_kwh", price, None),
            (f"{name}: emissions", "emissions_kg_per_kwh", units.fuel_emission_factor, "Not counted"),
        ):
            schedule(
                label,
                f"tariff.fuels.{name}.{key}",
                unit,
                step=0.01,
                absent=absent,
                default=USUAL_GAS[key],
                write=partial(_fuel_key_changed, name, key),
            )
        bound.button(
            f"Remove {name}",
            partial(_fuel_changed, name, None),
            key=f"remove-fuel-{name}",
            disabled=name in in_use,
            help="Equipment still uses it." if name in in_use else None,
        )
    st.text_input("Add a fuel", key="new-fuel", placeholder="Its name, such as gas", on_change=_add_fuel)
    st.caption("A new fuel starts with typical figures for natural gas. Choose it under Equipment.")


def _fuel_changed(name: str, keys: Changes | None) -> Changes:
    """The whole table is set, since a fuel's name may hold a dot."""
    fuels = state.project().tariff.model_dump()["fuels"]
    if keys is None:
        fuels.pop(name, None)
    else:
        fuels[name] = {**fuels.get(name, USUAL_GAS), **keys}
    return {"tariff.fuels": fuels}


def _fuel_key_changed(name: str, key: str, value: Any) -> Changes:
    return _fuel_changed(name, {key: value})


def _add_fuel() -> None:
    name = st.session_state["new-fuel"].strip()
    if name and state.change(_fuel_changed(name, {})):
        st.session_state["new-fuel"] = ""
