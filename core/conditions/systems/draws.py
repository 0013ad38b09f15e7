"""The one function from zone loads to each fuel's input, for simulation, correction and the fit alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...project.fabric import ELECTRICITY
from ..equipment import cop_at, in_each_zone
from .coils import duty_of
from .layout import AirSystem
from .moisture import LATENT_SHARE_OF_GAINS

if TYPE_CHECKING:
    from ..steps import Conditions

USES = ("heating", "reheat", "cooling", "fans")
_USE_OF_PART = {"backup": "heating", "drying": "cooling"}

_COMPRESSOR_RISE_K = 15.4
"""A heat pump's rated output over its airflow: 400 cfm to the ton."""
_COMPRESSOR_SHARE = {-25.0: 0.2, 8.3: 1.0, 20.0: 1.3}
_AFTER_DEFROST = {-12.0: 0.95, -3.0: 0.8, 1.7: 0.8, 5.0: 1.0}
_COOLING_INPUT = {20.0: 0.775, 35.0: 1.0, 50.0: 1.3}
"""Shares of the rated output, of the heating COP and of the rated input, by outdoor temperature."""


@dataclass(frozen=True)
class Draw:
    """What one kind of part draws of one fuel, by step and account."""

    part: str
    """One of `USES`, "backup" or "drying"."""
    fuel: str
    accounts: np.ndarray
    kw: np.ndarray

    @property
    def use(self) -> str:
        return _USE_OF_PART.get(self.part, self.part)


@dataclass(frozen=True)
class Inputs:
    draws: tuple[Draw, ...]
    shape: tuple[int, int]
    """Steps, and the accounts of `Systems.accounts`."""

    def kw(self, fuel: str | None = None, use: str | None = None) -> np.ndarray:
        """By step and account: of every fuel and use, or only the one given."""
        total = np.zeros(self.shape)
        for draw in self.draws:
            if fuel in (None, draw.fuel) and use in (None, draw.use):
                total[:, draw.accounts] += draw.kw
        return total

    @property
    def fuels(self) -> list[str]:
        return list(dict.fromkeys(draw.fuel for draw in self.draws))


def inputs(conditions: Conditions, load_kw: np.ndarray, zone_c: np.ndarray) -> Inputs:
    """Fuel for these loads and mean temperatures, by step and zone. Outside a system it is load ÷ COP."""
    systems = conditions.systems
    plain = np.flatnonzero(~systems.served)
    draws = [
        *_by_zone(conditions, "heating", plain, load_kw[:, plain].clip(0)),
        *_by_zone(conditions, "cooling", plain, (-load_kw[:, plain]).clip(0)),
    ]
    for system in systems.described:
        draws += _of_system(conditions, system, load_kw[:, system.zones], zone_c[:, system.zones])
    return Inputs(tuple(draws), (len(load_kw), len(systems.accounts)))


def _of_system(
    conditions: Conditions, system: AirSystem, load_kw: np.ndarray, zone_c: np.ndarray
) -> Iterator[Draw]:
    table, zones, outdoor_c = system.table, system.zones, conditions.outdoor_c[:, None]
    moisture_kw = LATENT_SHARE_OF_GAINS * conditions.internal_gains_kw[:, zones].clip(0)
    duty = duty_of(system, load_kw, zone_c, outdoor_c, moisture_kw)
    equipment, off_rating = conditions.project.equipment, _off_rating(conditions, system)
    if duty.reheat is not None:
        own = np.array([conditions.systems.accounts.index(table.name)])
        central = cop_at(table.heating_cop or equipment.heating_cop, conditions.outdoor_c, equipment.min_cop)
        central = central[:, None] * conditions.project.factors.heating_cop
        # The coil's COP is its zones', each in proportion to the cooling that it asks for.
        asked = (-load_kw).clip(0) + system.fan_on * system.minimum + 1e-12
        per_kw = np.average(off_rating / conditions.cooling.cop[:, zones], axis=1, weights=asked)[:, None]
        yield from _by_zone(conditions, "reheat", zones, duty.reheat)
        yield Draw("heating", table.heating_fuel or equipment.heating_fuel, own, duty.heating / central)
        yield Draw("cooling", conditions.cooling.fuel[zones[0]], own, duty.cooling * per_kw)
        yield Draw("drying", conditions.cooling.fuel[zones[0]], own, duty.drying * per_kw)
        yield Draw("fans", ELECTRICITY, own, duty.fan)
        return
    heating = duty.heating
    if table.has_backup:
        pumped = np.minimum(heating, _compressor_kw(system, outdoor_c))
        yield Draw(
            "backup", table.backup_fuel or ELECTRICITY, zones, (heating - pumped) / (table.backup_cop or 1)
        )
        heating = pumped / _along(_AFTER_DEFROST, outdoor_c)
    yield from _by_zone(conditions, "heating", zones, heating)
    yield from _by_zone(conditions, "cooling", zones, duty.cooling * off_rating)
    yield from _by_zone(conditions, "drying", zones, duty.drying * off_rating)
    yield Draw("fans", ELECTRICITY, zones, duty.fan)


def _off_rating(conditions: Conditions, system: AirSystem) -> np.ndarray:
    """A constant COP that has to cover moisture too is a rating, at 35 °C outdoors. Milder air helps it."""
    stated = in_each_zone(conditions.project, "cooling_cop")
    rated = [system.table.latent_load and not isinstance(stated[zone], tuple) for zone in system.zones]
    return np.where(rated, _along(_COOLING_INPUT, conditions.outdoor_c[:, None]), 1.0)


def _compressor_kw(system: AirSystem, outdoor_c: np.ndarray) -> np.ndarray:
    most = system.design * _COMPRESSOR_RISE_K * _along(_COMPRESSOR_SHARE, outdoor_c)
    most = most * _along(_AFTER_DEFROST, outdoor_c)
    lockout_c = system.table.compressor_off_below_c
    return most if lockout_c is None else most * (outdoor_c >= lockout_c)


def _along(curve: dict[float, float], outdoor_c: np.ndarray) -> np.ndarray:
    return np.interp(outdoor_c, list(curve), list(curve.values()))


def _by_zone(conditions: Conditions, part: str, zones: np.ndarray, heat_kw: np.ndarray) -> Sequence[Draw]:
    """Heat that each zone's own equipment moves, at its COP and on its fuel."""
    service = conditions.heating if part in ("heating", "reheat") else conditions.cooling
    fuels, kw = np.array(service.fuel)[zones], heat_kw / service.cop[:, zones]
    return [Draw(part, str(fuel), zones[fuels == fuel], kw[:, fuels == fuel]) for fuel in np.unique(fuels)]
