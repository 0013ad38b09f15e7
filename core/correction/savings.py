"""From how the zones ran, and how they normally would have, to the difference that the pilot made."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..conditions.steps import Conditions
from ..messages import InputError, Wording
from ..thermal.thermostats import baseline_thermostats, forcing, warmed_up
from .baseline import HeldLevel, Method, baseline_temperatures, held_levels
from .operation import Model, Operation
from .pilot_log import PilotLog
from .replay import Outcome, Replay, replay_of, run_replay
from .sensors import COOLING, HEATING
from .settings import NEGLIGIBLE_SHARE
from .trends import Pricing, pricing
from .uncertainty import Z_AT_LEVEL
from .weather import has_outdoor_log


@dataclass(frozen=True)
class Estimate:
    model: Model
    log: PilotLog
    method: Method
    operation: Operation
    levels: dict[int, HeldLevel]
    replay: Replay
    outcome: Outcome
    unexplained_kw: np.ndarray | None = None
    """By step and zone, what the meters show the baseline to have needed beyond the model's loads."""

    @property
    def conditions(self) -> Conditions:
        return self.model.conditions

    @property
    def claimed(self) -> np.ndarray:
        return self.replay.claimed

    @cached_property
    def bill(self) -> Pricing:
        """Both runs, priced through the systems."""
        pilot_c, rough_kw = self.operation.temperature_c[1:], self.operation.load_kw[1:]
        bill = pricing(self.conditions, self.log.measured, self.outcome.comparison, pilot_c, rough_kw)
        return (
            bill
            if self.unexplained_kw is None
            else bill.with_extra(self.unexplained_kw, self.operation.mode[1:])
        )

    @cached_property
    def savings(self) -> np.ndarray:
        """Money by step and account: the zones, then any air handlers."""
        return self.bill.saved()

    @property
    def true_savings(self) -> float:
        return float(self.savings.sum())

    @cached_property
    def offset_known(self) -> np.ndarray:
        """By zone, whether the log has at least halved the uncertainty of its sensor's offset."""
        sds_k = np.full(len(self.log.zones), np.inf)
        for zone, run in self.operation.runs.items():
            sds_k[zone] = min(run.level_sd_k, self.levels[zone].sd_k if zone in self.levels else np.inf)
        return sds_k <= self.conditions.project.uncertainty.logger_offset_k / Z_AT_LEVEL / 2

    @cached_property
    def mode_in_doubt(self) -> np.ndarray:
        """Whether, for each zone, a notable part of its change in load falls where its mode is a guess."""
        comparison = self.outcome.comparison
        change = np.abs(comparison.baseline_kw - comparison.experiment_kw)
        return (change * self.operation.mode_guessed[1:]).sum(axis=0) > NEGLIGIBLE_SHARE * change.sum()

    @cached_property
    def lacks_setpoints(self) -> np.ndarray:
        """Whether each zone is in the pilot, and logged no setpoint for most of the time."""
        zones = self.log.zones
        return np.array(
            [one.controlled and one.lacks_setpoint[1:][self.claimed].mean() > 0.5 for one in zones]
        )

    def rerun(self, replay: Replay) -> "Estimate":
        return replace(self, replay=replay, outcome=run_replay(self.conditions, self.model.modes, replay))

    def varied(self, log: PilotLog, operation: Operation, learnt_on: np.ndarray | None = None) -> "Estimate":
        """Had the zones run so, and had only some rows been there to learn the baseline from."""
        levels = self.levels
        if learnt_on is not None:
            levels = held_levels(self.conditions, self.log, self.operation, learnt_on)
        replay = _replay(
            self.model, log, self.method, operation, levels, True if learnt_on is None else learnt_on
        )
        nominal_k = replay.nominal_k.copy()
        nominal_k[0] = self.replay.nominal_k[0]
        replay = replace(replay, convection_kw=self.replay.convection_kw, nominal_k=nominal_k)
        return replace(self, log=log, operation=operation, levels=levels).rerun(replay)


def estimate_savings(model: Model, log: PilotLog, operation: Operation, method: Method) -> Estimate:
    levels = held_levels(model.conditions, log, operation)
    replay = _replay(model, log, method, operation, levels)
    if not replay.segments:
        raise InputError(
            "The baseline log shares no times with the pilot's log. Check its dates, or choose the "
            "typical-day baseline{how}."
            if method == "log"
            else "The pilot zones have no readings in the reporting period. Check its dates.",
            id="nothing_to_claim",
            how=Wording(' (correction.baseline = "profile")', ""),
        )
    if method == "replay" and has_outdoor_log(log.measured):
        replay = _started_within_capacity(model, operation, replay)
    outcome = run_replay(model.conditions, model.modes, replay)
    found = Estimate(model, log, method, operation, levels, replay, outcome)
    if has_outdoor_log(log.measured) and model.convection:
        comparison, pilot_c, pilot_kw = outcome.comparison, operation.temperature_c[1:], operation.load_kw[1:]
        heating_kw = [
            (pilot_kw + comparison.baseline_kw - comparison.experiment_kw).clip(0),
            pilot_kw.clip(0),
        ]
        before, after = model.convection.by_step(
            pilot_c + comparison.drop[1:], pilot_c, heating_kw=heating_kw
        )
        return found.rerun(replace(replay, convection_kw=before - after))
    return found


def _replay(
    model: Model,
    log: PilotLog,
    method: Method,
    operation: Operation,
    levels: dict[int, HeldLevel],
    learnt_on: np.ndarray | bool = True,
) -> Replay:
    if method == "replay":
        return replay_of(model, log, operation, levels, None)
    known_x = baseline_temperatures(model.conditions, method, log, learnt_on)
    known_x = (
        known_x - log.measured.temperature_c.reindex(columns=model.conditions.project.zone_names).to_numpy()
    )
    return replay_of(model, log, operation, levels, known_x)


def _started_within_capacity(model: Model, operation: Operation, replay: Replay) -> Replay:
    """A log that starts off its setpoint is not mid-pilot if the baseline could not hold it either."""
    conditions = model.conditions
    limited = conditions.controlled & np.isfinite(model.capacity_kw[HEATING] + model.capacity_kw[COOLING])
    if not limited.any():
        return replay
    state = warmed_up(model.dynamics, baseline_thermostats(conditions), forcing(conditions, model.modes))
    reachable_k, nominal_k = model.dynamics.air @ state - operation.temperature_c[0], replay.nominal_k.copy()
    start_k = nominal_k[0]
    start_k[limited] = np.clip(reachable_k, np.minimum(start_k, 0), np.maximum(start_k, 0))[limited]
    return replace(replay, nominal_k=nominal_k)
