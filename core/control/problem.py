"""The data of the controller's optimisation. `statement.py` says what is done with it."""

from dataclasses import dataclass, replace

import numpy as np

from ..thermal.plant import Run
from .response import Response


@dataclass(frozen=True)
class Supply:
    """Heating, or cooling, by step and planned zone, in kW."""

    least: np.ndarray
    most: np.ndarray
    cost: np.ndarray
    """Per kW over the step."""
    electricity: np.ndarray
    """Per kW, as far as the controller counts it towards the building's peak."""

    def __getitem__(self, steps: slice) -> "Supply":
        return Supply(self.least[steps], self.most[steps], self.cost[steps], self.electricity[steps])


@dataclass(frozen=True)
class Peaks:
    """The demand charges. Arrays are by charge, or by step and charge."""

    cost_per_kw: np.ndarray
    so_far_kw: np.ndarray
    counts: np.ndarray
    """Whether the step's load can set the peak."""
    steps_left: np.ndarray
    """How many steps count from each boundary on."""

    def __len__(self) -> int:
        return len(self.cost_per_kw)

    def within(self, steps: slice, so_far_kw: np.ndarray) -> "Peaks":
        """Shaving pays only if it is kept up to the end, so a window bears its share of what is left."""
        left = self.steps_left[steps.start : steps.stop + 1]
        share = (left[0] - left[-1]) / np.maximum(left[0], 1)
        return Peaks(self.cost_per_kw * share, so_far_kw, self.counts[steps], left)


@dataclass(frozen=True)
class Problem:
    """Temperatures are departures from the baseline, for the free zones; the controlled ones come first.

    The last `emitter_count` of `free` and of `planned` are controlled zones again, and stand for the heat
    given to their emitters. See `Response`.
    """

    response: Response
    free: np.ndarray
    planned: np.ndarray
    """The zones whose load is bounded or priced; the free ones come first."""
    controlled_count: int
    emitter_count: int
    start: np.ndarray
    start_memory: np.ndarray
    lowest: np.ndarray
    highest: np.ndarray
    baseline_load: np.ndarray
    heating: Supply
    cooling: Supply
    comfort_cost: float
    """Per K outside the band at one step boundary."""
    borrowing_cost: np.ndarray
    """Per kWh owed to the walls at the end of each step; zero before the period's end."""
    peaks: Peaks
    other_electricity: np.ndarray
    periodic: bool
    """If so, the plan starts in the state that it ends in, whatever `start` says."""
    first_step: int = 0

    @property
    def steps(self) -> int:
        return len(self.lowest)

    def reached(self, run: Run, first_step: int) -> np.ndarray:
        """What a departure from the baseline made of a plan's `temperature`, by step."""
        reached = run.temperature[1:, self.free]
        if count := self.emitter_count:
            zones, usual = self.free[-count:], self.baseline_load[first_step : first_step + len(reached)]
            load_kw = run.load_kw[:, zones] + usual[:, -count:] + usual[:, self._air_rows]
            reached[:, -count:] = load_kw.clip(0) - usual[:, -count:]
        return reached

    def controlled_load_kw(self, plan: "Plan") -> np.ndarray:
        """By step and controlled zone, on its air and through its emitter together."""
        load_kw = plan.load_kw[:, : self.controlled_count].copy()
        load_kw[:, self._air_rows] += plan.load_kw[:, len(self.planned) - self.emitter_count :]
        return load_kw

    @property
    def _air_rows(self) -> np.ndarray:
        """Of the zones with an emitter."""
        emitting = self.free[len(self.free) - self.emitter_count :]
        return np.searchsorted(self.free[: self.controlled_count], emitting)

    def window(
        self, first: int, count: int, start: np.ndarray, memory: np.ndarray, peaks_kw: np.ndarray
    ) -> "Problem":
        """The same problem over fewer steps, from another state."""
        steps = slice(first, first + count)
        return replace(
            self,
            periodic=False,
            first_step=first,
            start=start,
            start_memory=memory,
            lowest=self.lowest[steps],
            highest=self.highest[steps],
            baseline_load=self.baseline_load[steps],
            heating=self.heating[steps],
            cooling=self.cooling[steps],
            borrowing_cost=self.borrowing_cost[steps],
            peaks=self.peaks.within(steps, peaks_kw) if self.peaks else self.peaks,
            other_electricity=self.other_electricity[steps],
        )


@dataclass(frozen=True)
class Plan:
    """By step: each free zone's temperature at its end, and each planned zone's load."""

    temperature: np.ndarray
    load_kw: np.ndarray
