"""Model predictive control: plan the controlled zones' temperatures, and let their equipment follow."""

import math
from collections.abc import Callable
from copy import copy

import numpy as np

from ..conditions.steps import Conditions
from ..thermal.dynamics import Dynamics
from ..thermal.periodic import run_periodic
from ..thermal.plant import Plant, Run
from ..thermal.regimes import Thermostats
from ..thermal.thermostats import baseline_thermostats, departing_from
from .forecast import Forecast
from .posing import pose
from .problem import Plan
from .solvers import solver_for

_RESTING_KW = 1e-6
_AS_PLANNED_K = 1e-6
_MOST_UNCHECKED_STEPS = 64


def mpc_thermostats(
    conditions: Conditions, dynamics: Dynamics, baseline: Run, watch: Callable[[float], None]
) -> Thermostats:
    """The setpoints that the controller plays, as departures from the baseline."""
    control, ramping = conditions.project.control, ~conditions.controlled
    controller = _Controller(conditions, dynamics, baseline)
    problem, plant = controller.problem, Plant(dynamics, np.zeros_like(baseline.final_state), ramping)
    if control.horizon_hours is None:
        return controller.thermostats(0, controller.solve(controller.forecast.made_at(problem)))
    if not control.settled:
        _recede(controller, plant, problem.start, problem.start_memory, watch)
        return controller.settings

    # A receding horizon cannot choose its own start. A first lap finds the state that it settles to.
    _recede(controller, plant, problem.start, problem.start_memory, lambda done: watch(done / 2))
    lap = run_periodic(dynamics, controller.settings, ramping)
    reached = problem.reached(lap, 0)
    memory = problem.response.settled_memory(np.vstack([reached[-1], reached]))
    plant = Plant(dynamics, lap.final_state, ramping)
    _recede(controller, plant, reached[-1], memory, lambda done: watch((1 + done) / 2))
    return controller.settings


def _recede(
    controller: "_Controller",
    plant: Plant,
    start: np.ndarray,
    memory: np.ndarray,
    watch: Callable[[float], None],
) -> None:
    """Plan afresh at each step. Where the plant does just as planned, it catches up on many steps at once."""
    problem, step, stride = controller.problem, 0, 1
    while step < problem.steps:
        watch(step / problem.steps)
        moves = controller.first_moves(step, min(stride, problem.steps - step), start, memory)
        thermostats, before = controller.thermostats(step, moves), copy(plant)
        run = plant.run(thermostats)
        strayed = np.abs(problem.reached(run, step) - moves.temperature).max(axis=1) > _AS_PLANNED_K
        if strayed[:-1].any():
            plant = before
            run = plant.run(thermostats[: strayed.argmax() + 1])
        for reached in problem.reached(run, step):
            start, memory = reached, problem.response.remember(memory, reached - start)
        step += len(run.load_kw)
        stride = 1 if strayed.any() else min(2 * stride, _MOST_UNCHECKED_STEPS)


class _Controller:
    def __init__(self, conditions: Conditions, dynamics: Dynamics, baseline: Run) -> None:
        control = conditions.project.control
        self.problem = pose(conditions, dynamics, baseline)
        self.forecast = Forecast(conditions, dynamics, self.problem)
        self.settings = departing_from(baseline, baseline_thermostats(conditions))
        """Every zone's thermostat. Each plan that is carried out is written into it."""
        horizon_steps = (control.horizon_hours or math.inf) / dynamics.step_hours
        self.horizon = math.ceil(min(horizon_steps, self.problem.steps) - 1e-9)
        self.solve = solver_for(control, self.problem, self.horizon)
        self.peaks_kw = np.zeros((self.problem.steps + 1, len(self.problem.peaks)))
        """The height that each peak has reached before each step."""

    def first_moves(self, first: int, count: int, start: np.ndarray, memory: np.ndarray) -> Plan:
        """The first step of each of `count` successive plans, if each is carried out as planned."""
        moves = Plan(np.empty((count, len(start))), np.empty((count, len(self.problem.planned))))
        for move, step in enumerate(range(first, first + count)):
            window = self.problem.window(step, self.horizon, start, memory, self.peaks_kw[step])
            plan = self.solve(self.forecast.made_at(window))
            moves.temperature[move], moves.load_kw[move] = plan.temperature[0], plan.load_kw[0]
            memory = self.problem.response.remember(memory, plan.temperature[0] - start)
            start = plan.temperature[0]
            if self.problem.peaks:
                self._note_peaks(step, plan.load_kw[0])
        return moves

    def thermostats(self, first: int, plan: Plan) -> Thermostats:
        """Running equipment follows the plan's temperature; resting equipment only guards the band.

        A proportional valve is set as far above that temperature as opens it to the planned heat.
        """
        steps, own = slice(first, first + len(plan.load_kw)), slice(self.problem.controlled_count)
        temperature, load = plan.temperature[:, own], self.problem.controlled_load_kw(plan)
        lowest, highest = self.problem.lowest[steps, own], self.problem.highest[steps, own]
        low = np.where(load > _RESTING_KW, np.maximum(temperature, lowest), np.minimum(temperature, lowest))
        high = np.where(
            load < -_RESTING_KW, np.minimum(temperature, highest), np.maximum(temperature, highest)
        )
        settings, zones = self.settings[steps], self.problem.free[own]
        low += settings.droop_k_per_kw[:, zones] * load.clip(0)
        settings.heating_setpoint_c[:, zones] = low
        settings.cooling_setpoint_c[:, zones] = np.maximum(low, high)
        return settings

    def _note_peaks(self, step: int, load_kw: np.ndarray) -> None:
        """Below a peak that is already set, shaving saves nothing.

        It is the peak as the controller reckons it. The meter's, which includes loads that it does not
        count, would look like room to spare and ratchet upwards.
        """
        problem = self.problem
        per_kw = np.where(load_kw > 0, problem.heating.electricity[step], -problem.cooling.electricity[step])
        drawn = load_kw @ per_kw + problem.other_electricity[step]
        self.peaks_kw[step + 1] = np.maximum(self.peaks_kw[step], drawn * problem.peaks.counts[step])
