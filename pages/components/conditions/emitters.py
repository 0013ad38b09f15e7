"""How heat reaches a room: the kind of emitter, and the keys that change its defaults."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from core.hvac.emitters import EMITTERS
from core.messages import listed
from core.messages.units import PERCENT, Unit
from core.project.edits.zones import with_emitter
from core.project.fabric import EMITTER_KEYS

from ..shell import state
from ..shell.text import plain
from ..widgets import bound

_MINUTES = Unit("min", decimals=0)
_BAND = "Heating goes from full to none across this band, whose middle is the setpoint."
_RADIANT = "The part that warms the room's surfaces. The paper's air-only physics has none."
_LAG = "The time constant of its own metal and water. A screed's delay comes on top."
_CAPACITY = "What it gives at the bottom of the band. The larger, the closer the room stays to its setpoint."


def emitter_controls(chosen: int | None) -> None:
    """Of the chosen zone, or else of every heated one."""
    zones, units = state.project().zones, state.units()
    targets = [index for index, zone in enumerate(zones) if zone.heats and chosen in (None, index)]
    if not targets:
        return
    shown = min(targets, key=lambda index: zones[index].role != "controlled")
    zone, labels = zones[shown], {kind: emitter.label for kind, emitter in EMITTERS.items()}
    usual, alike = EMITTERS[zone.emitter], all(zones[index].emitter == zone.emitter for index in targets)
    bound.select(
        "Heat emitter",
        f"zones.{shown}.emitter.{len(targets)}",
        labels if alike else {None: "Differs by zone"} | labels,
        read=lambda project: _common([it.emitter for at, it in enumerate(project.zones) if at in targets]),
        write=lambda kind: with_emitter(targets, kind) if kind else {},
    )
    if not alike:
        st.caption(plain("; ".join(f"{label}: {names}" for label, names in _by_kind(targets).items()) + "."))
        return
    st.caption(usual.summary)

    def number(label: str, key: str, unit: Unit, placeholder: str, **more: Any) -> None:
        def write(value: float | None) -> dict[str, Any]:
            return {f"zones.{index}.{key}": value for index in targets}

        path = f"zones.{shown}.{key}"
        bound.number(label, path, unit, optional=True, placeholder=placeholder, write=write, **more)

    with st.expander("Thermostat band and emitter details"):
        for label, key, unit, default, step, meaning in (
            ("Thermostat band", "thermostat_band_k", units.temperature_difference, usual.band_k, 0.5, _BAND),
            ("Radiant output", "emitter_radiant_share", PERCENT, usual.radiant_share, 5, _RADIANT),
            ("Screed over the pipes", "screed_thickness_m", units.thickness, usual.screed_m, 1, None),
            ("Emitter's lag", "emitter_lag_minutes", _MINUTES, usual.lag_minutes, 5, _LAG),
        ):
            if zone.emitter in EMITTER_KEYS[key]:
                placeholder = f"Usual: {unit.format(default) if default else 'none'}"
                number(label, key, unit, placeholder, step=step, help=meaning)
        if chosen is not None and (usual.band_k or zone.thermostat_band_k):
            key, unit = "heating_capacity_kw", units.thermal_power
            number("Heating capacity", key, unit, "Sized to the zone", step=0.5, help=_CAPACITY)
        if any(getattr(zones[index], key) != getattr(zone, key) for key in EMITTER_KEYS for index in targets):
            st.caption(plain(f'The zones differ. This is "{zone.name}"; a change sets them all.'))


def _common(kinds: Sequence[str]) -> str | None:
    return kinds[0] if len(set(kinds)) == 1 else None


def _by_kind(targets: Sequence[int]) -> dict[str, str]:
    zones = [state.project().zones[index] for index in targets]
    names = {it.label: [zone.name for zone in zones if zone.emitter == kind] for kind, it in EMITTERS.items()}
    return {label: listed(some) for label, some in names.items() if some}
