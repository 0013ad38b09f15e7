"""What each uncertain input does to the savings estimated from a log."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..building.network import Scaling
from ..conditions.equipment import zone_cops
from ..conditions.steps import Conditions
from ..messages import InputError, Message, Quantity, Wording
from ..project.edits.apply import edited
from ..savings.accounting import saved, signed_thermal_price
from ..thermal.dynamics import Modes, modes_of
from .estimate import Estimate
from .replay.difference import Replay, load_change_in_regimes, run_replay
from .replay.loads import AMPLE_KW
from .replay.outdoor import cop_curves, has_outdoor_log
from .replay.status import UNLOGGED
from .uncertainty import Sensitivity

_PILOT_ACTIVE_K = 0.1
_OUTDOOR_GUESS_K = 10.0
_OUTDOOR_STATED_K = 3.0
_AIR_TO_SURFACES = Message(
    "{ends}", ends=Wording('"air" to "surfaces" physics', "air only to air and surfaces")
)


@dataclass(frozen=True)
class _Trial:
    input: str
    span: str | Message
    savings_at: Callable[[int], float]
    """At the low end (−1) or the high end (1)."""


def sensitivities(estimate: Estimate, watch: Callable[[float], None]) -> list[Sensitivity]:
    """Each input in turn at both ends of its range, in a fixed order."""
    trials = _Trials(estimate)
    chosen = [*trials.of_fabric(), *trials.of_measurement(), *trials.of_prices_and_method()]
    found = []
    for done, trial in enumerate(chosen):
        watch(done / len(chosen))
        found.append(Sensitivity(trial.input, trial.span, trial.savings_at(-1), trial.savings_at(1)))
    return found


class _Trials:
    def __init__(self, estimate: Estimate) -> None:
        self.estimate, self.conditions = estimate, estimate.conditions
        self.project, self.ranges = self.conditions.project, self.conditions.project.uncertainty
        self.by_zone = self._by_zone(self.conditions)
        self.savings = float(self.by_zone.sum())
        self.price = signed_thermal_price(self.conditions, estimate.outcome.comparison.baseline_kw)

    def of_fabric(self) -> list[_Trial]:
        has_walls = self.project.envelope.physics == "surfaces"
        leaks = any(zone.air_changes_per_hour for zone in self.project.zones)
        factors = {
            "exterior_u": ("Exterior U-values", self.ranges.exterior_u_percent),
            "interior_u": ("Interior U-values", self.ranges.interior_u_percent),
            "infiltration": ("Infiltration", self.ranges.infiltration_percent * leaks),
            "convection": ("Convection", self.ranges.convection_percent * has_walls),
            "mass": ("Thermal mass", self.ranges.mass_percent),
        }

        def scaled(key: str, percent: float) -> Callable[[int], float]:
            def savings_at(end: int) -> float:
                network = self.conditions.network(Scaling(**{key: (1 + percent / 100) ** end}))
                return self._nudged(modes_of(network), self.estimate.replay)

            return savings_at

        trials = [
            _Trial(name, _factor_range(size), scaled(key, size))
            for key, (name, size) in factors.items()
            if size
        ]
        if not has_walls:
            trials.append(_Trial("Walls' storage and radiation", _AIR_TO_SURFACES, self._with_walls))
        return trials

    def of_measurement(self) -> list[_Trial]:
        estimate, replay, bias = self.estimate, self.estimate.replay, self.ranges.sensor_bias_k
        own, moved = self.conditions.controlled, np.abs(estimate.outcome.comparison.drop) > _PILOT_ACTIVE_K
        # A logged setpoint calibrates the sensor, so that its bias can matter only while the pilot acts.
        uncalibrated = estimate.lacks_setpoints | replay.given
        doubt_k = np.hypot(bias, estimate.status.tolerance_k)
        biases = {
            "Sensor bias": (own & (moved | uncalibrated)) * doubt_k,
            "Sensor bias, neighbours": (~own & replay.given) * bias,
        }

        def biased(error_k: np.ndarray) -> Callable[[int], float]:
            return lambda end: self._nudged(estimate.modes, replay.biased(end * error_k))

        trials = [
            _Trial(name, kelvin_either_way(error_k.max()), biased(error_k))
            for name, error_k in biases.items()
            if bias and error_k.any()
        ]
        mode = estimate.operation.mode
        unlogged = (estimate.status.regime == UNLOGGED) & (mode != 0) & ~self.conditions.controlled
        if unlogged[1:][estimate.claimed].any():

            def halfway(end: int) -> float:
                return (
                    self.savings
                    + self._rerun(estimate.modes, replay.with_zones(unlogged, AMPLE_KW * mode * (end < 0)))
                ) / 2

            trials.append(_Trial("Unlogged neighbours", "halfway to always held, or never", halfway))
        if cop_curves(self.project) and not has_outdoor_log(estimate.measurements):
            span = _OUTDOOR_GUESS_K if self.project.correction.outdoor_c is None else _OUTDOOR_STATED_K
            trials.append(
                _Trial(
                    "Outdoor temperature", kelvin_either_way(span), lambda end: self._warmer_by(end * span)
                )
            )
        return trials

    def of_prices_and_method(self) -> list[_Trial]:
        # Different machines' COPs err independently, which matters where one's savings are another's loss.
        machines: dict[bytes, float] = defaultdict(float)
        for zone, savings in enumerate(self.by_zone):
            services = [
                kind for kind in (self.conditions.heating, self.conditions.cooling) if kind.installed[zone]
            ]
            machines[b"".join(kind.cop[:, zone].tobytes() for kind in services)] += savings
        at_stake = float(np.copysign(np.linalg.norm(list(machines.values())), self.savings))
        inferred = self.estimate.method == "replay" and self.estimate.lacks_setpoints.any()
        inferred = inferred or self.estimate.mode_in_doubt.any()
        cop, method = self.ranges.cop_percent, self.ranges.method_percent * (2 if inferred else 1)
        # Where true savings are a small difference of large terms, the method's error follows those terms.
        size = max(abs(self.savings), abs(self.by_zone[self.conditions.controlled].sum()) / 2)
        owed = self.estimate.outcome.borrowed
        stored = _Trial(
            "Heat stored at the end", "counted or not", lambda end: self.savings - owed * (end < 0)
        )
        return [
            *([stored] if abs(owed) > 0.005 * size else []),
            _Trial(
                "COP", _factor_range(cop), lambda end: self.savings + at_stake * ((1 + cop / 100) ** -end - 1)
            ),
            _Trial(
                "The method itself",
                f"±{method:g}%",
                lambda end: float(self.savings + end * size * method / 100),
            ),
        ]

    def _by_zone(self, conditions: Conditions) -> np.ndarray:
        comparison = self.estimate.outcome.comparison
        return saved(conditions, comparison.baseline_kw, comparison.experiment_kw).sum(axis=0)

    def _rerun(self, modes: Modes, replay: Replay) -> float:
        comparison = run_replay(self.conditions, modes, replay).comparison
        return float(saved(self.conditions, comparison.baseline_kw, comparison.experiment_kw).sum())

    def _nudged(self, modes: Modes, replay: Replay) -> float:
        """As `_rerun`, and much quicker, for changes too small to matter to when equipment runs."""
        outcome = self.estimate.outcome
        stated_kw = outcome.comparison.baseline_kw - outcome.comparison.experiment_kw
        extra_kw = load_change_in_regimes(self.conditions, modes, replay, outcome.regime) - stated_kw
        return self.savings + float((self.price * extra_kw).sum() * self.conditions.timeline.step_hours)

    def _with_walls(self, end: int) -> float:
        walled = replace(self.conditions, project=edited(self.project, {"envelope.physics": "surfaces"}))
        try:
            return self._rerun(modes_of(walled.network()), self.estimate.replay) if end > 0 else self.savings
        except InputError:
            return self.savings  # Too many nodes; the warning on "air" physics still stands.

    def _warmer_by(self, change_k: float) -> float:
        conditions, outdoor = self.conditions, self.conditions.outdoor_c + change_k
        heating = replace(conditions.heating, cop=zone_cops(self.project, "heating", outdoor))
        cooling = replace(conditions.cooling, cop=zone_cops(self.project, "cooling", outdoor))
        return float(self._by_zone(replace(conditions, heating=heating, cooling=cooling)).sum())


def kelvin_either_way(size_k: float) -> Message:
    return Message("±{size}", size=Quantity(size_k, "temperature_difference", ".2g"))


def _factor_range(percent: float) -> str:
    return f"×{1 / (1 + percent / 100):.2f} to ×{1 + percent / 100:.2f}"
