"""How every zone ran during the log. Arrays are by row of the log and zone."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...building.network import AS_STATED, Scaling
from ...conditions.hours import Hours
from ...conditions.steps import Conditions
from ...hvac.emitters import emitter_of
from ...thermal.balance import Balance
from ...thermal.convection import Convection
from ...thermal.dynamics import Dynamics, Modes, modes_of
from ...thermal.plant import Run
from ...thermal.regimes import UNLIMITED, Regime
from ...thermal.thermostats import baseline_thermostats, run_along
from .. import settings
from ..pilot_log import PilotLog
from ..sensors import COOLING, HEATING, moving_mean
from ..uncertainty import Z_AT_LEVEL
from ..weather import has_outdoor_log, unlogged_sun_kw
from .loads import by_row, load_signals
from .states import Side
from .zone import ZoneMixture, ZoneRun


@dataclass(frozen=True)
class Model:
    """The building over the logged hours, as far as it is known."""

    conditions: Conditions
    measured_kw: np.ndarray
    """By step and zone, the loads that a meter or a trend log gives; else NaN."""
    metered_capacity: np.ndarray | bool = False
    """By zone."""
    scaling: Scaling = AS_STATED

    def with_meters(self, conditions: Conditions, metered_kw: np.ndarray) -> "Model":
        """A valve opens fully after a setback, so its meter's peak is its capacity, where none is stated.

        The other zones' emitters are taken to be as much over or under their design load.
        """
        heating, peak_kw = conditions.heating, np.nan_to_num(metered_kw).max(axis=0)
        sized = (heating.band_k > 0) & np.isinf(self.capacity_kw[HEATING])
        if (found := sized & (peak_kw > 0)).any():
            ratios = np.maximum(peak_kw[found] / heating.capacity_kw[found], settings.LEAST_SIZING)
            factors = np.where(sized, ratios.mean(), 1.0)
            factors[found] = ratios
            heating = replace(heating, capacity_kw=factors * heating.capacity_kw)
        measured_kw = np.where(np.isnan(self.measured_kw), metered_kw, self.measured_kw)
        return Model(replace(conditions, heating=heating), measured_kw, found)

    @cached_property
    def modes(self) -> Modes:
        return modes_of(self.conditions.network(self.scaling))

    @cached_property
    def dynamics(self) -> Dynamics:
        return Dynamics(self.modes, self.conditions.timeline.step_hours)

    @cached_property
    def convection(self) -> Convection | None:
        return Convection.of(self.conditions, unlogged_sun_kw(self.conditions))

    @cached_property
    def capacity_kw(self) -> dict[int, np.ndarray]:
        """By side and zone. One that was only sized, to give a valve its band, is no limit to rely on."""
        stated = [zone.heating_capacity_kw is not None for zone in self.conditions.project.zones]
        heating = self.conditions.heating
        return {
            HEATING: np.where(
                stated | ~heating.installed | self.metered_capacity, heating.capacity_kw, np.inf
            ),
            COOLING: self.conditions.cooling.capacity_kw,
        }


@dataclass(frozen=True)
class Operation:
    temperature_c: np.ndarray
    """Less the sensor's offset and noise; modelled where there is no reading."""
    logged: np.ndarray
    regime: np.ndarray
    mode: np.ndarray
    """1 where the zone runs, or would run, its heating; −1 for its cooling; 0 without equipment."""
    mode_guessed: np.ndarray
    load_kw: np.ndarray
    """Positive heating, negative cooling."""
    sheddable_kw: np.ndarray
    """The load that a baseline could do without: `load_kw`, with the noise that the readings put in it."""
    runs: dict[int, ZoneRun]
    mixtures: dict[int, ZoneMixture]
    """Both for each logged zone with equipment."""

    @property
    def offset_k(self) -> np.ndarray:
        return _offsets_k(self.runs, self.logged.shape[1])

    def with_runs(self, runs: dict[int, ZoneRun], least_probability: float = 0.5) -> "Operation":
        """With these zones running wherever that is at least so probable."""
        regime, mode, guessed, load_kw, sheddable_kw = arrays = [
            one.copy() for one in (self.regime, self.mode, self.mode_guessed, self.load_kw, self.sheddable_kw)
        ]
        for zone, run in runs.items():
            rows = self.logged[:, zone]
            for array, column in zip(
                arrays, _likeliest(run, self.mixtures[zone], least_probability), strict=True
            ):
                array[rows, zone] = column[rows]
        return replace(
            self,
            regime=regime,
            mode=mode,
            mode_guessed=guessed,
            load_kw=load_kw,
            sheddable_kw=sheddable_kw,
            runs=self.runs | runs,
        )

    def without_off_days(self, model: Model, log: PilotLog, rows: np.ndarray) -> "Operation":
        """As the pilot zones would be judged if nobody had said that these rows were off."""
        unmarked = log.normal & ~rows
        pilot = [zone for zone in self.runs if log.zones[zone].controlled]
        return self.with_runs(
            {zone: self.mixtures[zone].run(_sides(model, log, zone, unmarked)) for zone in pilot}
        )


def estimate_operation(model: Model, log: PilotLog, offset_k: np.ndarray | float = 0.0) -> Operation:
    """`offset_k` is an earlier estimate of the sensors' offsets, which the heat balance needs."""
    conditions = model.conditions
    run = _run_along(model, log, log.smoothed - offset_k)
    modelled_kw = by_row(_through_emitters(model, run.load_kw))
    signals = load_signals(conditions, model.dynamics, log, modelled_kw, by_row(model.measured_kw))
    offset_sd_k = conditions.project.uncertainty.logger_offset_k / Z_AT_LEVEL
    mixtures = {
        zone: ZoneMixture(
            log.zones[zone],
            _sides(model, log, zone, log.normal),
            signal,
            log.measured.step_hours,
            offset_sd_k,
            log.excluded,
        )
        for zone, signal in signals.items()
    }
    runs = {zone: mixture.fit() for zone, mixture in mixtures.items()}
    logged = ~np.isnan(log.smoothed)
    modelled = Operation(
        temperature_c=np.where(logged, log.smoothed - _offsets_k(runs, len(log.zones)), run.temperature),
        logged=logged,
        regime=by_row(run.regime) * ~logged,
        mode=_modelled_mode(conditions, modelled_kw),
        mode_guessed=np.zeros_like(logged),
        load_kw=by_row(run.load_kw).round(6) * ~logged,
        sheddable_kw=by_row(run.load_kw).round(6) * ~logged,
        runs=runs,
        mixtures=mixtures,
    )
    operation = modelled.with_runs(runs)
    return operation if has_outdoor_log(log.measured) else _with_unlogged_held(conditions, operation)


def _run_along(model: Model, log: PilotLog, temperature_c: np.ndarray) -> Run:
    """The logged zones follow their readings, and the others their thermostats."""
    conditions = model.conditions
    services = {}
    for name, side in (("heating", HEATING), ("cooling", COOLING)):
        service = getattr(conditions, name)
        setpoints = [
            one[side][1:] if side in one else service.setpoint_c[:, zone]
            for zone, one in enumerate(log.normal_setpoints)
        ]
        services[name] = replace(service, setpoint_c=np.column_stack(setpoints))
    usual = baseline_thermostats(replace(conditions, **services))
    run = run_along(conditions, model.dynamics, usual, temperature_c)
    if model.convection is None or not has_outdoor_log(log.measured):
        return run
    (extra_kw,) = model.convection.of_runs(run)
    return run.plus(extra_kw * (run.regime != Regime.IDLE))


def _through_emitters(model: Model, on_air_kw: np.ndarray) -> np.ndarray:
    conditions, network = model.conditions, model.modes.network
    hours = Hours.of(conditions)
    if not network.has_emitter.any() or len(hours.edges) < 2:
        return on_air_kw
    hourly = hours.means(on_air_kw)
    heated = ~conditions.cooling.installed | (hourly.mean(axis=0) > 0)
    balance = Balance(network, np.ones(network.zone_count, dtype=bool), heated)
    loads = hours.to_steps(balance.through_emitters(hourly))
    return np.where(network.has_emitter & heated, loads, on_air_kw + loads - hours.to_steps(hourly))


def _sides(model: Model, log: PilotLog, index: int, off: np.ndarray) -> list[Side]:
    """In the rows that are `off`, a pilot zone is known to follow its normal setpoints."""
    zone, heating, sides = log.zones[index], model.conditions.heating, []
    for sign, normal_c in log.normal_setpoints[index].items():
        unmarked = np.isnan(zone.logged[sign]) & ~np.isnan(zone.unmarked)
        logged_c = np.where(unmarked, zone.unmarked, zone.logged[sign])
        logged = ~np.isnan(logged_c)
        setpoint_c = np.where(logged, logged_c, normal_c)
        # A change may be logged a step early or late.
        called_for = np.fmax(np.roll(sign * logged_c, 1), np.roll(sign * logged_c, -1)) - sign * logged_c
        half_band_k = heating.band_k[index] / 2 if sign == HEATING else 0.0
        sides.append(
            Side(
                sign=sign,
                margin_k=np.nan_to_num(sign * (zone.smoothed - setpoint_c) - half_band_k),
                change_k=setpoint_c - normal_c,
                known=logged | off | (not zone.controlled),
                logged=logged & ~unmarked & ~(called_for > settings.NOTABLE_K),
                bounds_idling=~unmarked,
                droop_k_per_kw=heating.droop_k_per_kw[index] if sign == HEATING else 0.0,
                capacity_kw=min(model.capacity_kw[sign][index], UNLIMITED),
            )
        )
    return sides


def _likeliest(run: ZoneRun, mixture: ZoneMixture, least_probability: float) -> tuple[np.ndarray, ...]:
    """One zone's regime, mode, whether that is a guess, its load and what it could shed."""
    states = run.states
    running = 1 - states.idle > least_probability
    margins_k = np.array([side.margin_k - side.sign * run.level_k for side in run.sides])
    # Between seasons, an idle zone belongs to the nearer setpoint.
    nearness = -margins_k / settings.FLOATING_RANGE_K**2
    side = np.where(running, states.running.argmax(axis=0), (run.side_shares + nearness).argmax(axis=0))

    def chosen(by_side: np.ndarray) -> np.ndarray:
        return by_side[side, np.arange(len(side))]

    mode = np.array([one.sign for one in run.sides])[side]
    droop, capacity_kw = np.array([(one.droop_k_per_kw, one.capacity_kw) for one in run.sides])[side].T
    known, load_kw = chosen(np.array([one.known for one in run.sides])), chosen(run.load_kw)
    short = chosen(margins_k) + droop * load_kw < 0
    full = chosen(states.at_capacity + states.unexplained * (known & short)) > chosen(states.running) / 2
    load_kw = mode * running * np.where(full & (capacity_kw < UNLIMITED), capacity_kw, load_kw)
    signal = mixture.signal
    load_kw = np.where(signal.measured & (mode * signal.kw >= 0), signal.kw, load_kw)
    # A valve does not chase the readings' noise.
    detail_kw = signal.detail_kw * ((load_kw != 0) & (droop == 0))
    emitter = emitter_of(mixture.log.zone)
    if emitter.in_floor and emitter.band_k and mixture.log.controlled:
        # The air says little of when a slab was heated. A logged setpoint says it, through the valve.
        heating = run.sides[0]
        valve_kw = np.clip(-margins_k[0], 0, emitter.band_k) / heating.droop_k_per_kw
        rows = round(settings.LAGS_HOURS[1] / mixture.step_hours) // 2 * 2 + 1
        timed = heating.known & ~mixture.log.lacks_setpoint & ~signal.measured & (mode == HEATING)
        # Each hour's heat is shared among the steps around it, as far as the valve was open in them.
        open_kw = valve_kw + settings.NEGLIGIBLE_SHARE * emitter.band_k / heating.droop_k_per_kw
        shared_kw = open_kw * moving_mean(load_kw.clip(0) / moving_mean(open_kw, rows), rows)
        detail_kw = np.where(timed, shared_kw - load_kw, detail_kw)
    guessed = running & (chosen(states.running) < (1 - settings.DOUBTFUL_PROBABILITY) * (1 - states.idle))
    return mode * running * (1 + full), mode, guessed, load_kw, load_kw + detail_kw


def _modelled_mode(conditions: Conditions, load_kw: np.ndarray) -> np.ndarray:
    heating, cooling = conditions.heating.installed, conditions.cooling.installed
    usual = np.where(load_kw.sum(axis=0) >= 0, 1, -1)
    either = np.where(np.abs(load_kw) > 1e-6, np.sign(load_kw), usual)
    return np.where(heating & cooling, either, heating * 1 - cooling).astype(int)


def _with_unlogged_held(conditions: Conditions, operation: Operation) -> Operation:
    """Without weather the model cannot say when an unlogged zone ran, so it is held, in the pilot's mode."""
    heating, cooling = conditions.heating, conditions.cooling
    pilot_mode = np.where(operation.mode[:, conditions.controlled].sum(axis=1, keepdims=True) >= 0, 1, -1)
    mode = np.where(heating.installed & cooling.installed, pilot_mode, operation.mode)
    held = ~operation.logged & (mode != 0)
    setpoint_c = np.where(mode > 0, by_row(heating.setpoint_c), by_row(cooling.setpoint_c))
    return replace(
        operation,
        temperature_c=np.where(held, setpoint_c, operation.temperature_c),
        regime=np.where(held, mode * Regime.HEATING, operation.regime),
        mode=np.where(held, mode, operation.mode),
        load_kw=np.where(held, 0.0, operation.load_kw),
        sheddable_kw=np.where(held, mode * settings.AMPLE_KW, operation.sheddable_kw),
    )


def _offsets_k(runs: dict[int, ZoneRun], zones: int) -> np.ndarray:
    return np.array([runs[zone].offset_k if zone in runs else 0.0 for zone in range(zones)])
