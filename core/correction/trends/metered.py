"""The systems' efficiencies as their meters show them, given the loads that the trend logs show."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...conditions.steps import Conditions
from ...conditions.systems import Draw, Inputs
from ...messages import Notice, listed
from ..measurements import Measurements, Meter
from .efficiency import TERMS, Efficiency

_AIRFLOW_SENSOR_SPREAD = 0.06
_LEAST_BLOCKS = 24
_PLAUSIBLE_RATIO, _PLAUSIBLE_SPREADS = 1.5, 3.0
"""A meter may differ from the model by that factor, or by this many of the prior's deviations."""
_LEAST_CORRELATION = 0.7
_LEAST_NOISE = 0.03
"""Of a meter's usual reading. However well the model follows, it is no more exact than this."""
_FAULTS = {
    "system_meter_scale": "The size of {names} is far from what the logged airflows and temperatures need. "
    "Such a meter is not used. Check its unit and what it serves, the airflows' unit and the stated COP.",
    "system_meter_shape": "The rise and fall of {names} does not follow the logged airflows and "
    "temperatures. Such a meter is not used. Check its clock and what it serves.",
}


@dataclass(frozen=True)
class Metered:
    efficiency: Efficiency
    meters: tuple[str, ...] = ()
    """Those that were used."""
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class _Readings:
    """One meter in blocks of time: measured = modelled + effects · the coefficients at `positions`."""

    measured: np.ndarray
    modelled: np.ndarray
    effects: np.ndarray
    positions: np.ndarray
    usual_kw: float
    """The mean input of what it serves, in every fuel."""


def fitted_to_meters(
    conditions: Conditions, measured: Measurements, rated: Efficiency, pilot: Inputs, known: np.ndarray
) -> Metered:
    """`known` marks, by step and zone, the loads behind `pilot` that were logged."""
    trended = known.mean(axis=0) > 0.5
    by_account = np.append(
        trended, [trended[it.zones].mean() > 0.8 for it in conditions.systems.air_handlers]
    ).astype(bool)
    effects = list(rated.effects(conditions, pilot))
    used: dict[str, _Readings] = {}
    faulty: dict[str, list[str]] = {}
    seen = np.zeros(len(rated.mean), dtype=bool)
    # The finest first: a meter that only adds up others says nothing new.
    for meter in sorted(measured.meters, key=lambda meter: (len(meter.zones), meter.use == "all")):
        zones = np.isin(conditions.project.zone_names, meter.zones)
        if meter.suspect or meter.covers == "building" or not (zones & trended).any():
            continue
        readings = _readings(conditions, meter, pilot, effects, np.all(known[:, zones & trended], axis=1))
        if len(readings.measured) < _LEAST_BLOCKS or seen[readings.positions].all():
            continue
        # What barely runs, such as a furnace in summer, is lost in the sensors' error.
        if max(readings.measured.mean(), readings.modelled.mean()) <= _LEAST_NOISE * readings.usual_kw:
            continue
        if fault := _fault(readings, rated):
            faulty.setdefault(fault, []).append(meter.name)
        else:
            used[meter.name], seen[readings.positions] = readings, True
    notices = tuple(Notice(fault, _FAULTS[fault], names=listed(names)) for fault, names in faulty.items())
    if not used:
        return Metered(rated, (), notices)
    informed = np.concatenate([np.tile(by_account[draw.accounts], TERMS) for draw, _, _ in effects])
    return Metered(_updated(rated, list(used.values()), informed), tuple(used), notices)


def _readings(
    conditions: Conditions,
    meter: Meter,
    pilot: Inputs,
    effects: list[tuple[Draw, slice, np.ndarray]],
    usable: np.ndarray,
) -> _Readings:
    accounts = conditions.systems.accounts_of(meter.zones)
    if meter.covers == "zones" and len(meter.zones) == 1:
        accounts[len(conditions.project.zones) :] = False
    uses = ("heating", "reheat") if meter.use == "heating" else (meter.use,)

    def serves(draw: Draw) -> np.ndarray:
        return accounts[draw.accounts] & (meter.use == "all" or draw.use in uses)

    def sees(draw: Draw) -> np.ndarray:
        return serves(draw) & (draw.fuel == meter.fuel)

    def total_kw(chosen: Callable[[Draw], np.ndarray]) -> np.ndarray:
        return np.sum([draw.kw[:, chosen(draw)].sum(axis=1) for draw in pilot.draws], axis=0)

    size = max(round(max(meter.interval_hours, 1.0) / conditions.timeline.step_hours), 1)

    def in_blocks(values: np.ndarray) -> np.ndarray:
        count = len(values) // size
        return values[: count * size].reshape(count, size, -1).mean(axis=1)

    metered = in_blocks(np.where(usable, meter.kw.to_numpy(float)[1:], np.nan))[:, 0]
    whole = ~np.isnan(metered)
    modelled, usual_kw = in_blocks(total_kw(sees)), float(total_kw(serves).mean())
    columns, positions = [np.empty((len(metered), 0))], [np.empty(0, dtype=int)]
    for draw, at, kw in effects:
        if (inside := sees(draw) & draw.kw.any(axis=0)).any():
            columns.append(in_blocks(kw[:, :, inside]))
            positions.append(np.arange(at.start, at.stop).reshape(TERMS, -1)[:, inside].ravel())
    return _Readings(
        metered[whole], modelled[whole, 0], np.hstack(columns)[whole], np.concatenate(positions), usual_kw
    )


def _fault(readings: _Readings, rated: Efficiency) -> str | None:
    measured, modelled, at = readings.measured, readings.modelled, readings.positions
    total = max(modelled.sum(), 1e-9)
    shares = readings.effects.sum(axis=0) / total
    spread = np.sqrt(shares @ rated.covariance[np.ix_(at, at)] @ shares + _AIRFLOW_SENSOR_SPREAD**2)
    most = max(_PLAUSIBLE_RATIO, np.exp(_PLAUSIBLE_SPREADS * spread))
    if not 1 / most < measured.sum() / total < most:
        return "system_meter_scale"
    # Not centred, so that a fan which never varies is no fault.
    alike = measured @ modelled > _LEAST_CORRELATION * np.linalg.norm(measured) * np.linalg.norm(modelled)
    return None if alike else "system_meter_shape"


def _updated(rated: Efficiency, meters: list[_Readings], informed: np.ndarray) -> Efficiency:
    """Bayesian linear regression. The airflow sensors' scale is one more unknown, which savings do not take.

    Coefficients of accounts whose loads were only modelled absorb that model's error, and are then dropped.
    """
    count = len(rated.mean)
    prior = np.zeros((count + 1, count + 1))
    prior[:count, :count] = rated.covariance * np.outer(informed, informed) + np.diag(~informed)
    prior[count, count] = _AIRFLOW_SENSOR_SPREAD**2
    mean = np.zeros(count + 1)
    for _ in range(3):
        information, pull = np.zeros(prior.shape), np.zeros(count + 1)
        for meter in meters:
            at, effects = np.append(meter.positions, count), np.column_stack([meter.effects, meter.modelled])
            # Standby power and pumps add a constant, which says nothing of the margin.
            effects, excess = effects - effects.mean(axis=0), meter.measured - meter.modelled
            excess = excess - excess.mean()
            weight = _weight(excess - effects @ mean[at], meter.usual_kw)
            information[np.ix_(at, at)] += weight * effects.T @ effects
            pull[at] += weight * effects.T @ excess
        covariance = np.linalg.solve(np.eye(count + 1) + prior @ information, prior)
        mean = covariance @ pull
    both = np.outer(informed, informed)
    kept = np.where(both, covariance[:count, :count], rated.covariance * np.outer(~informed, ~informed))
    return replace(rated, mean=mean[:count] * informed, covariance=kept)


def _weight(residuals: np.ndarray, usual_kw: float) -> float:
    """One over the variance of a reading, widened because each residual resembles the one before."""
    variance = residuals.var() + (_LEAST_NOISE * usual_kw) ** 2
    persistence = np.clip(residuals[1:] @ residuals[:-1] / max(residuals @ residuals, 1e-12), 0.5, 0.95)
    return float((1 - persistence) / (1 + persistence) / variance)
