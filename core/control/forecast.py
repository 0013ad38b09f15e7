"""Seeded error in the forecast of outdoor temperature, and what it does to the controller's problem."""

from dataclasses import replace

import numpy as np

from ..conditions.equipment import zone_cops
from ..conditions.steps import Conditions
from ..thermal.dynamics import Dynamics
from .problem import Problem

ERROR_MEMORY_HOURS = 12.0


class Forecast:
    """The error is zero for the step at hand, and grows with lead time to `control.forecast_error_k`."""

    def __init__(self, conditions: Conditions, dynamics: Dynamics, problem: Problem) -> None:
        project = conditions.project
        self.error_k = project.control.forecast_error_k
        if not self.error_k:
            return
        self.persistence = np.exp(-dynamics.step_hours / ERROR_MEMORY_HOURS)
        self.anomaly = np.random.default_rng(project.control.seed).normal(0, self.error_k, problem.steps)
        for step in range(1, problem.steps):
            fresh = np.sqrt(1 - self.persistence**2) * self.anomaly[step]
            self.anomaly[step] = self.persistence * self.anomaly[step - 1] + fresh
        network = dynamics.modes.network
        # Only the controlled zones: the others' loads set no limit that the controller must respect.
        self.load_per_k = (network.to_outdoors @ network.settled * conditions.controlled)[problem.planned]
        self.load_per_k[len(problem.planned) - problem.emitter_count :] = 0
        warmer, priced = conditions.outdoor_c + 1, project.control.minimize != "heat"
        self.heating_slope, self.cooling_slope = (
            np.log(ratio)[:, problem.planned] * priced
            for ratio in (
                conditions.heating.cop / zone_cops(project, "heating", warmer),
                conditions.cooling.cop / zone_cops(project, "cooling", warmer),
            )
        )

    def made_at(self, window: Problem) -> Problem:
        """The problem as the controller sees it at the start of the window."""
        if not self.error_k:
            return window
        step = window.first_step
        ahead = slice(step, step + window.steps)
        known = self.anomaly[step] * self.persistence ** np.arange(window.steps)
        error = (self.anomaly[ahead] - known)[:, None]
        # One factor for both keeps their sum's sign, on which the problem's boundedness rests.
        slope = np.where(window.baseline_load >= 0, self.heating_slope[ahead], self.cooling_slope[ahead])
        heating, cooling = (
            replace(supply, cost=supply.cost * np.exp(slope * error))
            for supply in (window.heating, window.cooling)
        )
        load = window.baseline_load - self.load_per_k * error
        return replace(window, baseline_load=load, heating=heating, cooling=cooling)
