"""Model predictive control: plan the controlled zones' temperatures, and let their equipment follow."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace

import numpy as np

from ..conditions.steps import Conditions
from ..thermal.dynamics import Dynamics
from ..thermal.plant import Plant, Run, joined
from ..thermal.regimes import Thermostats
from ..thermal.thermostats import baseline_thermostats, departing_from
from .forecast import Forecast
from .problem import Plan, pose
from .solvers import solver_for

_RESTING_KW = 1e-6
_AS_PLANNED_K = 1e-6
_MOST_UNCHECKED_STEPS = 64


def run_mpc(conditions: Conditions, dynamics: Dynamics, baseline: Run, watch: Callable[[float], None]) -> Run:
    """The experiment's departure from the baseline."""
    controller = _Controller(conditions, dynamics, baseline)
    plant = Plant(dynamics, np.zeros_like(baseline.final_state), ramping=~conditions.controlled)
    if conditions.project.control.horizon_hours is None:
        plan = controller.solve(controller.forecast.made_at(controller.problem))
        return plant.run(controller.thermostats(0, plan))

    # Where the plant does just as planned, it can catch up on many steps at once. The result is the same.
    runs: list[Run] = []
    step, stride, steps = 0, 1, conditions.timeline.steps
    start, memory = controller.problem.start, controller.problem.start_memory
    while step < steps:
        watch(step / steps)
        moves = controller.first_moves(step, min(stride, steps - step), start, memory)
        thermostats, before = controller.thermostats(step, moves), copy(plant)
        run = plant.run(thermostats)
        miss_k = np.abs(run.temperature[1:, controller.problem.free] - moves.temperature)
        strayed = miss_k.max(axis=1) > _AS_PLANNED_K
        if strayed[:-1].any():
            plant = before
            run = plant.run(thermostats[: strayed.argmax() + 1])
        for reached in run.temperature[1:, controller.problem.free]:
            start, memory = reached, controller.problem.response.remember(memory, reached - start)
        runs.append(run)
        step += len(run.load_kw)
        stride = 1 if strayed.any() or controller.problem.peaks else min(2 * stride, _MOST_UNCHECKED_STEPS)
    return joined(runs)


class _Controller:
    def __init__(self, conditions: Conditions, dynamics: Dynamics, baseline: Run) -> None:
        control = conditions.project.control
        self.problem = pose(conditions, dynamics, baseline)
        self.forecast = Forecast(conditions, dynamics, self.problem)
        self.settings = departing_from(baseline, baseline_thermostats(conditions))
        horizon_steps = (control.horizon_hours or math.inf) / dynamics.step_hours
        self.horizon = math.ceil(min(horizon_steps, self.problem.steps) - 1e-9)
        self.solve = solver_for(control, self.problem, self.horizon)

    def first_moves(self, first: int, count: int, start: np.ndarray, memory: np.ndarray) -> Plan:
        """The first step of each of `count` successive plans, if each is carried out as planned."""
        moves = Plan(np.empty((count, len(start))), np.empty((count, len(self.problem.planned))))
        for move in range(count):
            window = self.problem.window(first + move, self.horizon, start, memory)
            plan = self.solve(self.forecast.made_at(window))
            moves.temperature[move], moves.load_kw[move] = plan.temperature[0], plan.load_kw[0]
            memory = self.problem.response.remember(memory, plan.temperature[0] - start)
            start = plan.temperature[0]
            if self.problem.peaks:
                self._note_peaks(first + move, plan.load_kw[0])
        return moves

    def thermostats(self, first: int, plan: Plan) -> Thermostats:
        """Running equipment follows the plan's temperature; resting equipment only guards the band."""
        steps, own = slice(first, first + len(plan.load_kw)), slice(self.problem.controlled_count)
        temperature, load = plan.temperature[:, own], plan.load_kw[:, own]
        lowest, highest = self.problem.lowest[steps, own], self.problem.highest[steps, own]
        low = np.where(load > _RESTING_KW, np.maximum(temperature, lowest), np.minimum(temperature, lowest))
        high = np.where(
            load < -_RESTING_KW, np.minimum(temperature, highest), np.maximum(temperature, highest)
        )
        settings, zones = self.settings[steps], self.problem.free[own]
        settings.heating_setpoint_c[:, zones], settings.cooling_setpoint_c[:, zones] = low, high
        return settings

    def _note_peaks(self, step: int, load_kw: np.ndarray) -> None:
        """Below a peak that is already set, shaving saves nothing.

        It is the peak as the controller reckons it. The meter's, which includes loads that it does not
        count, would look like room to spare and ratchet upwards.
        """
        problem = self.problem
        per_kw = np.where(load_kw > 0, problem.heating.electricity[step], -problem.cooling.electricity[step])
        drawn = load_kw @ per_kw + problem.other_electricity[step]
        peaks = [
            replace(peak, so_far_kw=max(peak.so_far_kw, drawn)) if step in peak.steps else peak
            for peak in problem.peaks
        ]
        self.problem = replace(problem, peaks=tuple(peaks))
