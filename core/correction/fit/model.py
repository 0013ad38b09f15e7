"""What each gauge would read on a building with given factors, and how that changes with each of them."""

from dataclasses import dataclass, replace

import numpy as np

from ...project.fitted import Fitted
from ...thermal.balance import Drivers
from .gauges import Gauge
from .record import Record
from .unknowns import Unknown, table_of

_NUDGE = 0.02
_STIFF_HOURS = 24.0
"""Over a shorter time, furniture could stiffen a zone at no cost to the fit."""
_GAINS = ("sun", "sun_on_walls", "gains")
_LOSSES = ("exterior_u", "infiltration")


@dataclass(frozen=True)
class Linear:
    """The model near one point."""

    point: np.ndarray
    predicted_kw: list[np.ndarray]
    """By gauge, then hour."""
    slopes: list[np.ndarray]
    """By gauge, then hour and unknown."""
    stiffening: list[np.ndarray]
    """By gauge, then unknown: the relative change in the reading that one kelvin in its zones makes."""


def linearised(record: Record, gauges: list[Gauge], unknowns: list[Unknown], point: np.ndarray) -> Linear:
    names = record.conditions.project.zone_names
    table = table_of(unknowns, point, record.conditions.project)
    offsets, outdoor_offset, scales = np.zeros(len(names)), 0.0, {}
    for unknown, steps in zip(unknowns, point, strict=True):
        if unknown.key == "offset":
            offsets[unknown.zones] = unknown.value(steps)
        elif unknown.key == "outdoor_offset":
            outdoor_offset = unknown.value(steps)
        elif unknown.key == "meter":
            scales[unknown.meter] = unknown.value(steps)

    def drivers_of(fitted: Fitted) -> Drivers:
        read = record.drivers(fitted)
        return replace(read, air_c=read.air_c - offsets, outdoor_c=read.outdoor_c - outdoor_offset)

    balance, drivers = record.balance(table), drivers_of(table)
    loads, stiffness = record.loads_kw(balance, drivers), balance.stiffness_kw_per_k(_STIFF_HOURS)
    responses, stiffening = {}, {}
    for key in {*_LOSSES, *(one.key for one in unknowns if one.is_factor and "cop" not in one.key)}:
        nudged = table.model_copy(update={key: getattr(table, key) * np.exp(_NUDGE)})
        changed = (balance, drivers_of(nudged)) if key in _GAINS else (record.balance(nudged), drivers)
        responses[key] = (record.loads_kw(*changed) - loads) / _NUDGE
        stiffening[key] = np.log(changed[0].stiffness_kw_per_k(_STIFF_HOURS) / stiffness) / _NUDGE
    # The slopes are those of fixed convection, which is near enough; the loads themselves are not.
    natural = record.loads_kw(balance, record.with_convection(table, drivers)) - loads
    loads = loads + natural
    if "convection" in responses:
        responses["convection"] += natural
    for slopes_by_key in (responses, stiffening):
        slopes_by_key["losses"] = sum(slopes_by_key[key] for key in _LOSSES)
    indoors, outdoors = balance.steady_kw_per_k()
    floor_m2 = record.conditions.building.floor_m2

    def slope(unknown: Unknown, gauge: Gauge, weights: np.ndarray) -> np.ndarray | float:
        # With every temperature given, a change in one zone moves hardly any load but its own.
        match unknown.key, unknown.zones:
            case "meter", _:
                return (weights * loads).sum(axis=1) * (gauge.instrument == unknown.meter)
            case ((("heating_cop" | "cooling_cop") as key), _):
                in_mode = weights > 0 if key == "heating_cop" else weights < 0
                return -(weights * loads * in_mode).sum(axis=1) * gauge.reads_input
            case "outdoor_offset", _:
                return -weights @ outdoors
            case "offset", (zone,):
                return -weights @ indoors[:, zone]
            case "extra_gains_w_per_m2", (zone,):
                return -weights[:, zone] * floor_m2[zone] / 1000
            case "door", (first, second):
                difference = drivers.air_c[:, first] - drivers.air_c[:, second]
                return (weights[:, first] - weights[:, second]) * difference / 1000
            case key, (zone,):
                return weights[:, zone] * responses[key][:, zone]
        return (weights * responses[unknown.key]).sum(axis=1)

    def stiffens(unknown: Unknown, gauge: Gauge) -> float:
        """The change in the logarithm of the reading that a kelvin makes."""
        shares = np.abs(gauge.weights).sum(axis=0) * stiffness
        shares /= shares.sum()
        match unknown.key, unknown.zones:
            case "meter", _:
                return gauge.instrument == unknown.meter
            case ((("heating_cop" | "cooling_cop") as key), _):
                signs = np.sign(gauge.weights[gauge.weights != 0])
                return -np.mean(signs == (1 if key == "heating_cop" else -1)) * gauge.reads_input
            case "door", pair:
                return (shares / stiffness)[list(pair)].sum() / 1000
            case key, zones if key in stiffening:
                return (shares * stiffening[key])[list(zones) or slice(None)].sum()
        return 0.0

    predicted, slopes = [], []
    for gauge in gauges:
        weights = gauge.weights * scales.get(gauge.instrument, 1.0)
        if gauge.reads_input:
            weights = weights / np.where(weights > 0, table.heating_cop, table.cooling_cop)
        predicted.append((weights * loads).sum(axis=1) + gauge.fixed_kw)
        slopes.append(np.column_stack([slope(one, gauge, weights) * one.spread for one in unknowns]))
    stiffer = [np.array([stiffens(one, gauge) * one.spread for one in unknowns]) for gauge in gauges]
    return Linear(point, predicted, slopes, stiffer)
