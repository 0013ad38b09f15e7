"""The controls beside the results: which zones are controlled and how, and a few of the building's inputs."""

import streamlit as st

from core.building.fabric_edits import form_of
from core.messages.glossary import defined
from core.project.edits import sliders as quick
from core.project.edits.apply import value_at, with_controlled
from core.project.surfaces import SurfaceKind

from ..building.envelope import physics
from ..conditions.tariff import carbon_price
from ..shell import state
from ..widgets import bound
from ..widgets.binding import Changes

_STRATEGIES = {"mpc": "MPC", "setback": "Setback schedule"}
_OBJECTIVES = {"controlled": "Own zones", "building": "Building-aware"}
_MEASURES = {
    "money": "Money",
    "energy": "Electricity and fuel",
    "heat": "Heating and cooling",
    "emissions": "Emissions",
    "money_and_carbon": "Money with a carbon price",
}


def controlled_zones() -> None:
    def write(names: list[str]) -> Changes:
        return {"zones": with_controlled(state.project(), names).zones}

    choices = [zone.name for zone in state.project().zones if zone.equipped]
    bound.several(
        "Controlled zones",
        "controlled-zones",
        choices,
        lambda now: now.controlled_names,
        write,
        placeholder="None",
    )


def strategy() -> None:
    meaning = f"**MPC.** {defined('MPC')}\n\n**Setback.** {defined('Setback')}"
    if bound.select("Experiment", "control.strategy", _STRATEGIES, buttons=True, help=meaning) == "mpc":
        meaning = defined("Comfort band")
        _schedule_slider("Comfort band", "control.max_deviation_k", meaning)
    else:
        _schedule_slider("Setback", "control.setback_k", "How far heating is turned down and cooling up.")


def u_values() -> None:
    """Constructions that are given by layers have no slider, which would discard them."""
    project, unit = state.project(), state.units().u_value
    kinds: dict[SurfaceKind, str] = {"interior_wall": "Shared wall", "exterior_wall": "Exterior wall"}
    if len({zone.storey for zone in project.zones}) > 1:
        kinds = {"interior_floor": "Shared floor", **kinds}
    for kind, name in kinds.items():
        if form_of(project.envelope, kind) == "u_value":
            highest = 3 if kind == "exterior_wall" else 5
            bound.slider(f"{name} U", f"envelope.{kind}.u_w_per_m2k", 0.1, highest, unit, step=0.1)


def price() -> None:
    tariff, ends = state.project().tariff, quick.price_range(state.project())
    unit = state.units().per_electricity.priced_in(tariff.currency)
    if isinstance(tariff.price_per_kwh, float):
        bound.number("Electricity price", "tariff.price_per_kwh", unit, step=0.01)
    elif ends and ends[0] < ends[1]:
        low, high, step = quick.peak_price_choices(ends[0])
        bound.slider(
            "Peak price",
            "peak-price",
            low,
            high,
            unit,
            step=step,
            read=lambda project: (quick.price_range(project) or ends)[1],
            write=lambda peak: quick.with_peak_price(state.project(), peak),
            help="The lowest price stays, and those in between keep their proportions.",
        )


def rare_settings() -> None:
    folded = st.expander("More settings", key="more-settings", on_change="rerun")
    if not folded.open:
        return
    with folded:
        physics()
        bound.select(
            "The pilot",
            "control.settled",
            {True: "Already running", False: "Starts with the period"},
            read=lambda project: bool(project.control.settled),
            help="One that is already running goes on afterwards too, so its walls start as they end. "
            "Otherwise both runs start alike, and MPC must give the walls their heat back by the end.",
        )
        if state.project().control.strategy != "mpc":
            first, last = st.columns(2, gap="xsmall", wrap=False)
            with first:
                bound.number("First day", "control.first_day", integer=True)
            with last:
                bound.number("Last day", "control.last_day", integer=True, optional=True, placeholder="End")
            return
        meaning = "Whose bill the controller tries to lower: the controlled zones', or the neighbours' too."
        bound.select("Controller", "control.objective", _OBJECTIVES, buttons=True, help=meaning)
        if bound.select("Minimise", "control.minimize", _MEASURES) == "money_and_carbon":
            carbon_price()
        bound.number(
            "Horizon (hours)",
            "control.horizon_hours",
            optional=True,
            placeholder="Whole period",
            help="How far ahead the controller looks, planning afresh at each step. Empty: a single plan.",
        )
        bound.number(
            "Forecast error",
            "control.forecast_error_k",
            state.units().temperature_difference,
            step=0.5,
            help="Typical error in the outdoor temperature that the controller expects.",
        )
        bound.number("Seed", "control.seed", integer=True, help="Another seed draws other forecast errors.")


def _schedule_slider(label: str, path: str, meaning: str) -> None:
    varies = isinstance(value_at(state.project(), path), dict)
    bound.slider(
        f"{label}, at most" if varies else label,
        path,
        0.25,
        5,
        state.units().temperature_difference,
        step=0.25,
        read=lambda project: quick.largest(value_at(project, path)),
        write=lambda kelvin: {path: quick.scaled_to(value_at(state.project(), path), kelvin)},
        help=meaning + " The rest of its schedule moves in proportion." * varies,
    )
