"""What each uncertain input does to the savings estimated from a log."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..building.network import Scaling
from ..conditions.equipment import zone_cops
from ..conditions.steps import Conditions
from ..messages import InputError, Message, Quantity, Wording
from ..project.edits.apply import edited
from ..savings.accounting import signed_thermal_price
from ..thermal.dynamics import Modes, modes_of
from .estimate import Estimate, estimate
from .off_day_test import OffDayTest
from .replay.difference import Replay, load_change_in_regimes, run_replay
from .replay.loads import AMPLE_KW
from .replay.outdoor import cop_curves, has_outdoor_log
from .replay.status import UNKNOWN, UNLOGGED
from .uncertainty import EQUIPMENT_DOWNSIDE, Sensitivity

_FULL_BIAS_K = 2.0
_BIAS_AT_REST = 0.25
_SUN_FACTOR = 1.5
_OUTDOOR_GUESS_K = 10.0
_OUTDOOR_STATED_K = 3.0
_PAST_SUSPECTED = 1.5
"""A baseline that the log suggests must lie well inside the range, not at its end."""
_AIR_TO_SURFACES = Message(
    "{ends}", ends=Wording('"air" to "surfaces" physics', "air only to air and surfaces")
)
_METER = "add the meter of the pilot's zones, so that the building is fitted to it"


class Trials:
    """Each input in turn at both ends of its range, in a fixed order."""

    def __init__(self, found: Estimate) -> None:
        self.found, self.conditions = found, found.conditions
        self.project, self.ranges = self.conditions.project, self.conditions.project.uncertainty
        self.savings = float(found.savings.sum())
        self.plain = found.savings[:, : len(self.project.zones)] * ~found.bill.described
        """By step, the savings in the zones that are in no system."""
        self.price = signed_thermal_price(self.conditions, found.outcome.comparison.baseline_kw)
        # Where true savings are a small difference of large terms, the method's error follows those terms.
        self.size = max(abs(self.savings), abs(found.savings[:, found.bill.ledger.on_pilots_meter].sum()) / 2)

    def of_fabric(self) -> Iterator[Sensitivity]:
        has_walls = self.project.envelope.physics == "surfaces"
        leaks = any(zone.air_changes_per_hour for zone in self.project.zones)
        factors = {
            "Exterior U-values": (["exterior_u"], self.ranges.exterior_u_percent),
            "Interior U-values": (["interior_u", "floor_u"], self.ranges.interior_u_percent),
            "Infiltration": (["infiltration"], self.ranges.infiltration_percent * leaks),
            "Convection": (["convection"], self.ranges.convection_percent * has_walls),
            "Thermal mass": (["mass"], self.ranges.mass_percent),
        }
        for name, (keys, percent) in factors.items():
            if percent:
                scalings = (Scaling(**dict.fromkeys(keys, (1 + percent / 100) ** end)) for end in (-1, 1))
                low, high = (self._nudged(modes_of(self.conditions.network(one))) for one in scalings)
                yield Sensitivity(name, _factor_range(percent), low, high, _METER, scales=True)
        if not has_walls:
            walled, remedy = self._with_walls(), "choose air-and-surfaces physics"
            yield Sensitivity("Walls' storage and radiation", _AIR_TO_SURFACES, self.savings, walled, remedy)

    def of_cop(self) -> Iterator[Sensitivity]:
        # Different machines' COPs err independently, which matters where one's savings are another's loss.
        machines: dict[tuple[int, bytes], float] = defaultdict(float)
        for sign, service in ((1, self.conditions.heating), (-1, self.conditions.cooling)):
            for zone, savings in enumerate((self.plain * (sign * self.price > 0)).sum(axis=0)):
                machines[sign, service.cop[:, zone].tobytes()] += savings
        at_stake = float(np.copysign(np.linalg.norm(list(machines.values())), self.savings))
        percent = self.ranges.cop_percent
        low, high = (self.savings + at_stake * ((1 + percent / 100) ** -end - 1) for end in (-1, 1))
        if not self.found.bill.described.all():
            yield Sensitivity("COP", _factor_range(percent), low, high, _METER, scales=True)

    def of_undescribed_equipment(self) -> Iterator[Sensitivity]:
        """Fans, ventilation and latent load move with a zone's load, and add to its price."""
        percents = self.ranges.heating_equipment_percent, self.ranges.cooling_equipment_percent
        extra = float((self.plain * np.where(self.price > 0, *percents)).sum() / 100)
        if extra:
            span = f"up to {percents[0]:g}% more in heating, {percents[1]:g}% in cooling"
            remedy = "describe the HVAC systems, or add their meters"
            yield Sensitivity(
                "Equipment not described",
                span,
                self.savings - EQUIPMENT_DOWNSIDE * extra,
                self.savings + extra,
                remedy,
                True,
            )

    def of_loggers(self) -> Iterator[Sensitivity]:
        found, bias = self.found, self.ranges.sensor_bias_k
        replay, evidence, own = found.replay, found.evidence, self.conditions.controlled
        if found.method == "replay":
            untied = own & ~evidence.tied
            suspected = _PAST_SUSPECTED * np.array([tie.suspected_shift_k for tie in evidence.ties])
            reach = untied * self.ranges.logger_offset_k
            lowest, highest = np.minimum(-reach, suspected), np.maximum(reach, suspected)
            # A higher baseline adds to the savings in heating, and takes from them in cooling.
            heats = found.operation.mode.sum(axis=0) >= 0
            ends = np.where(heats, lowest, highest), np.where(heats, highest, lowest)
            if np.any(ends):
                low, high = (self._with_baseline_moved(end) for end in ends)
                name = "Logger against thermostat" if untied.any() else "Baseline setpoint"
                span = _kelvin_range(lowest.min(), highest.max())
                yield Sensitivity(name, span, low, high, "mark the days of normal control")

        # A tie at one temperature says less of another, so bias grows as the pilot moves the zone from it.
        share = (np.abs(found.outcome.comparison.drop) / _FULL_BIAS_K).clip(_BIAS_AT_REST, 1)
        unchecked = replay.given | (found.lacks_setpoints & ~evidence.off.any())
        # The test on off days measures what scatter does, so it is not counted twice.
        scatter_k = found.status.tolerance_k / 2 * (not evidence.off.any())
        biases = {
            "Sensor bias": own * np.where(unchecked, 1, share) * np.hypot(bias, scatter_k),
            "Sensor bias, neighbours": (~own & replay.given) * bias,
        }
        for name, error_k in biases.items():
            if bias and error_k.any():
                low, high = (self._nudged(found.model.modes, replay.biased(end * error_k)) for end in (-1, 1))
                span = _kelvin_range(-error_k.max(), error_k.max())
                yield Sensitivity(name, span, low, high, "calibrate the loggers, and state their accuracy")

    def of_missing_logs(self) -> Iterator[Sensitivity]:
        found, mode = self.found, self.found.operation.mode
        unlogged = (found.status.regime == UNLOGGED) & (mode != 0) & ~self.conditions.controlled
        if unlogged[1:][found.claimed].any():
            held, never = (
                self._rerun(found.model.modes, found.replay.with_zones(unlogged, load_kw * mode))
                for load_kw in (AMPLE_KW, 0)
            )
            ends = (self.savings + held) / 2, (self.savings + never) / 2
            span, remedy = "halfway to always held, or never", "log the zones beside the pilot"
            yield Sensitivity("Unlogged neighbours", span, *ends, remedy)
        if cop_curves(self.project) and not has_outdoor_log(found.evidence.measured):
            span_k = _OUTDOOR_GUESS_K if self.project.correction.outdoor_c is None else _OUTDOOR_STATED_K
            ends = self._warmer_by(-span_k), self._warmer_by(span_k)
            yield Sensitivity(
                "Outdoor temperature", _kelvin_range(-span_k, span_k), *ends, "add an outdoor log"
            )

    def of_method(self, test: OffDayTest | None) -> Iterator[Sensitivity]:
        found, savings = self.found, self.savings
        if test is not None:
            low = savings - max(test.scaled_savings, 0) - test.scatter
            high = savings - min(test.scaled_savings, 0) + test.scatter
            remedy = "check the baseline setpoints and the off days"
            yield Sensitivity("The test on off days", "what it finds, and its scatter", low, high, remedy)
        guessed = (found.status.regime == UNKNOWN)[1:] & np.isnan(found.model.load_kw)
        if (
            guessed[found.claimed].any()
            and found.method == "replay"
            and has_outdoor_log(found.evidence.measured)
        ):
            models = (replace(found.model, sun_factor=_SUN_FACTOR**end) for end in (-1, 1))
            low, high = (float(estimate(model, found.evidence, "replay").savings.sum()) for model in models)
            span, remedy = "with less sun, or more, to explain a warm room", "log the pilot's setpoints"
            yield Sensitivity("When the equipment ran", span, low, high, remedy)
        untested = found.method == "replay" and found.lacks_setpoints.any() and test is None
        inferred = untested or found.mode_in_doubt.any()
        percent = self.ranges.method_percent * (2 if inferred else 1)
        error, remedy = float(self.size * percent / 100), "log the pilot's setpoints" * bool(inferred)
        yield Sensitivity("The method itself", f"±{percent:g}%", savings - error, savings + error, remedy)

    def under(self, conditions: Conditions) -> float:
        """The savings of a slightly different building, or with other COPs."""
        return self._nudged(modes_of(conditions.network()), conditions=conditions)

    def _with_baseline_moved(self, by_k: np.ndarray) -> float:
        if not by_k.any():
            return self.savings
        found = self.found
        return float(estimate(found.model, found.evidence.with_baseline_moved(by_k), "replay").savings.sum())

    def _rerun(self, modes: Modes, replay: Replay) -> float:
        """For a change that moves when equipment runs."""
        new = run_replay(self.conditions, modes, replay).comparison
        return self._priced(new.baseline_kw - new.experiment_kw)

    def _nudged(
        self, modes: Modes, replay: Replay | None = None, conditions: Conditions | None = None
    ) -> float:
        """As `_rerun`, and much quicker, for changes too small to matter to when equipment runs."""
        regime = self.found.outcome.regime
        change_kw = load_change_in_regimes(self.conditions, modes, replay or self.found.replay, regime)
        return self._priced(change_kw, conditions)

    def _priced(self, change_kw: np.ndarray, conditions: Conditions | None = None) -> float:
        bill, comparison = self.found.bill, self.found.outcome.comparison
        if conditions is not None:
            bill = replace(bill, ledger=replace(bill.ledger, conditions=conditions))
        return bill.savings_with(change_kw - (comparison.baseline_kw - comparison.experiment_kw))

    def _with_walls(self) -> float:
        walled = replace(self.conditions, project=edited(self.project, {"envelope.physics": "surfaces"}))
        try:
            return self._rerun(modes_of(walled.network()), self.found.replay)
        except InputError:
            return self.savings  # Too many nodes; the warning on "air" physics still stands.

    def _warmer_by(self, change_k: float) -> float:
        conditions, outdoor = self.conditions, self.conditions.outdoor_c + change_k
        heating = replace(conditions.heating, cop=zone_cops(self.project, "heating", outdoor))
        cooling = replace(conditions.cooling, cop=zone_cops(self.project, "cooling", outdoor))
        return self.under(replace(conditions, heating=heating, cooling=cooling))


def _kelvin_range(low_k: float, high_k: float) -> Message:
    low, high = (Quantity(end, "temperature_difference", ".2g") for end in (low_k, high_k))
    return Message("±{high}" if low_k == -high_k else "{low} to {high}", low=low, high=high)


def _factor_range(percent: float) -> str:
    return f"×{1 / (1 + percent / 100):.2f} to ×{1 + percent / 100:.2f}"
