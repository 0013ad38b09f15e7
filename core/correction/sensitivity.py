"""What each uncertain input does to the savings estimated from a log."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..building.network import Scaling
from ..conditions.equipment import zone_cops
from ..conditions.steps import Conditions
from ..hvac.emitters import emitter_of
from ..messages import InputError, Message, Quantity, Wording
from ..project.edits.apply import edited
from ..savings.accounting import signed_thermal_price
from ..thermal.dynamics import Modes, modes_of
from . import settings
from .operation import estimate_operation
from .placebo import OffDayTest
from .replay import Replay, load_change_in_regimes, run_replay
from .savings import Estimate, estimate_savings
from .uncertainty import EQUIPMENT_DOWNSIDE, Z_AT_LEVEL, Sensitivity
from .weather import cop_curves, has_outdoor_log

_AIR_TO_SURFACES = Message(
    "{ends}", ends=Wording('"air" to "surfaces" physics', "air only to air and surfaces")
)
_METER = "add the meter of the pilot's zones, so that the building is calibrated to it"


class Variations:
    """Each input in turn at both ends of its range, in a fixed order."""

    def __init__(self, found: Estimate) -> None:
        self.found, self.conditions = found, found.conditions
        self.project, self.ranges = self.conditions.project, self.conditions.project.uncertainty
        self.savings = found.true_savings
        self.plain = found.savings[:, : len(self.project.zones)] * ~found.bill.described
        """By step, the savings in the zones that are in no system."""
        self.price = signed_thermal_price(self.conditions, found.outcome.comparison.baseline_kw)
        # Where true savings are a small difference of large terms, the model's error follows those terms.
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
        in_floor = (
            np.array([emitter_of(zone).in_floor for zone in self.project.zones]) & self.conditions.controlled
        )
        if np.isnan(self.found.model.measured_kw[:, in_floor]).all(axis=0).any():
            # When a floor was heated is worked back from the air, so it hangs on the building's mass.
            low, high = (self._with_mass(settings.WEIGHT_CLASS**end) for end in (-1, 1))
            span = _factor_range(100 * (settings.WEIGHT_CLASS - 1))
            yield Sensitivity("Mass around a heated floor", span, low, high, _METER)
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

    def of_unstated_emitters(self) -> Iterator[Sensitivity]:
        """Radiators and heated floors save more than warm air does, and hold their rooms less closely."""
        found, zones = self.found, self.project.zones
        in_air = [
            zone
            for zone in found.levels
            if emitter_of(zones[zone]).ideal and found.operation.mode[:, zone].sum() > 0
        ]
        scatter_k = max((found.levels[zone].scatter_k for zone in in_air), default=0.0)
        if (share := scatter_k / settings.HOLD_SD_K[1]) > settings.NEGLIGIBLE_SHARE:
            span, remedy = f"up to {share:.0%} more", "choose each zone's emitter, if it is not warm air"
            yield Sensitivity(
                "Emitters not stated", span, self.savings, self.savings * (1 + share), remedy, True
            )

    def of_baseline(self, suggested: float | None) -> Iterator[Sensitivity]:
        """`suggested` are the savings under the days that look like normal control, where none are marked."""
        found = self.found
        if not found.replay.learnt.any():
            return
        error_k = np.zeros(len(self.project.zones))
        error_k[list(found.levels)] = [Z_AT_LEVEL * level.sd_k for level in found.levels.values()]
        # A higher baseline adds to the savings in heating, and takes from them in cooling.
        raised_k = error_k * found.replay.learnt * np.where(found.operation.mode.sum(axis=0) >= 0, 1, -1)
        low, high = (self._rerun(found.model.modes, found.replay.biased(end * raised_k)) for end in (-1, 1))
        if suggested is not None:
            # That figure must lie well inside the range, and not at its end.
            beyond = suggested + (suggested - self.savings) / 2
            low, high = min(low, beyond), max(high, beyond)
        unknown = not found.offset_known[list(found.levels)].all()
        remedy = "log more off days" if found.log.off.any() else "mark the days of normal control"
        name = "Logger against thermostat" if unknown else "Baseline setpoint"
        yield Sensitivity(name, _kelvin_range(-error_k.max(), error_k.max()), low, high, remedy)

    def of_sensors(self) -> Iterator[Sensitivity]:
        found, bias = self.found, self.ranges.sensor_bias_k
        replay, own = found.replay, self.conditions.controlled
        # An offset found at one temperature says less of another, so bias grows with the pilot's move.
        moved = (np.abs(found.outcome.comparison.drop) / settings.UNKNOWN_SETPOINT_SD_K).clip(
            settings.LEAST_BIAS_SHARE * replay.learnt, 1
        )
        biases = {
            "Sensor bias": own * np.where(replay.given, 1, moved) * bias,
            "Sensor bias, neighbours": (~own & replay.given) * bias,
        }
        for name, error_k in biases.items():
            if error_k.any():
                low, high = (self._nudged(found.model.modes, replay.biased(end * error_k)) for end in (-1, 1))
                span = _kelvin_range(-error_k.max(), error_k.max())
                yield Sensitivity(name, span, low, high, "calibrate the loggers, and state their accuracy")

    def of_missing_logs(self) -> Iterator[Sensitivity]:
        found, mode = self.found, self.found.operation.mode
        unlogged = ~found.operation.logged & (mode != 0) & ~self.conditions.controlled
        if unlogged[1:][found.claimed].any():
            held, never = (
                self._rerun(found.model.modes, found.replay.held(unlogged, on * mode)) for on in (1, 0)
            )
            ends = (self.savings + held) / 2, (self.savings + never) / 2
            span, remedy = "halfway to always held, or never", "log the zones beside the pilot"
            yield Sensitivity("Unlogged neighbours", span, *ends, remedy)
        if found.log.excluded.any():
            stored = float(np.abs(found.outcome.borrowed).sum())
            ends = self.savings - stored, self.savings + stored
            yield Sensitivity("Heat stored across the days left out", "as much again, or none", *ends)
        if cop_curves(self.project) and not has_outdoor_log(found.log.measured):
            typical = self.project.correction.outdoor_c
            span_k = settings.UNLOGGED_OUTDOOR_SD_K if typical is None else settings.TYPICAL_OUTDOOR_K
            ends = self._warmer_by(-span_k), self._warmer_by(span_k)
            yield Sensitivity(
                "Outdoor temperature", _kelvin_range(-span_k, span_k), *ends, "add an outdoor log"
            )

    def of_method(self, test: OffDayTest | None, misfit: float | None) -> Iterator[Sensitivity]:
        """`misfit` is the calibration's. Without one, the readings' own scatter shows how far life departs
        from the model."""
        found, savings, operation = self.found, self.savings, self.found.operation
        if test is not None and test.bias:
            low, high = sorted((savings, savings - Z_AT_LEVEL * test.bias))
            remedy = "check the baseline setpoints and the off days"
            yield Sensitivity("The placebo test", "what it finds beyond its scatter", low, high, remedy)
        doubtful = settings.DOUBTFUL_PROBABILITY
        if any((abs(run.states.idle - 0.5) < 0.5 - doubtful).any() for run in operation.runs.values()):
            variants = (operation.with_runs(operation.runs, least) for least in (doubtful, 1 - doubtful))
            low, high = (found.varied(found.log, one).true_savings for one in variants)
            span, remedy = "wherever it may have, or only where it surely did", "log the pilot's setpoints"
            yield Sensitivity(
                "When the equipment ran", span, low, high, remedy * bool(found.lacks_setpoints.any())
            )
        untested = found.method == "replay" and found.lacks_setpoints.any() and test is None
        inferred = bool(untested or found.mode_in_doubt.any())
        if misfit is None:
            x_k = found.outcome.comparison.mean_drop[found.claimed & ~found.log.off[1:]][
                :, self.conditions.controlled
            ]
            scatter_k = max((level.scatter_k for level in found.levels.values()), default=0.0)
            misfit = scatter_k / np.sqrt((x_k**2).sum() / max(x_k.size, 1) + scatter_k**2 + 1e-12)
        percent = float(np.hypot(self.ranges.method_percent * (1 + inferred), 100 * misfit))
        error, remedy = self.size * percent / 100, "log the pilot's setpoints" * inferred
        yield Sensitivity("Model error", f"±{percent:.0f}%", savings - error, savings + error, remedy)

    def under(self, conditions: Conditions) -> float:
        """The savings of a slightly different building, or with other COPs."""
        return self._nudged(modes_of(conditions.network()), conditions=conditions)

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

    def _with_mass(self, factor: float) -> float:
        found, model = self.found, replace(self.found.model, scaling=Scaling(mass=factor))
        operation = estimate_operation(model, found.log, found.operation.offset_k)
        return estimate_savings(model, found.log, operation, found.method).true_savings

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
