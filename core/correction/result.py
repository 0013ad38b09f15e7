"""What `correct` returns."""

from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any

import pandas as pd

from ..messages import Notice
from ..project.defaults import unset_inputs
from ..project.measurement import CLAIMS, Correction
from ..project.schema import Project
from ..savings.accounting import Savings
from .baseline import Method
from .calibration import Fit
from .measurements import Measurements
from .off_days import as_ranges
from .on_off import OnOff
from .outlook import FieldTerms, Outlook
from .placebo import OffDayTest
from .uncertainty import Interval, Sensitivity


@dataclass(frozen=True)
class InputFile:
    name: str
    sha256: str
    role: str
    """"measured" or "baseline"."""


@dataclass(frozen=True)
class BeforeMeters:
    """An estimate at an earlier stage: before the calibration, or before the on/off test weighs in."""

    true_savings: float
    interval: Interval


@dataclass(frozen=True)
class MeterCheck:
    """The on/off test on the pilot's own meters, which cannot see what the neighbours paid."""

    perceived_savings: float
    interval: Interval
    perceived_savings_energy_kwh: float
    off_days: int
    cv_rmse: float

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True)
class CorrectedSavings(Savings):
    interval: Interval
    """For `true_savings`."""
    paper_formula_savings: float
    paper_formula_gap: tuple[Notice, ...]
    """Why the paper's formula may differ."""
    sensitivities: tuple[Sensitivity, ...]
    """Largest first."""
    claimed_savings: float | None
    """What the user metered or reported for the controlled zones."""
    borrowed_savings: float
    """The part of `true_savings` that is heat still owed to the building when the log ends."""
    zone_savings: dict[str, float]
    baseline_method: Method
    hours_claimed: float
    assumptions: tuple[str, ...]
    inputs: tuple[InputFile, ...]
    off_day_test: OffDayTest | None
    suggested_off_days: tuple[date, ...]
    """Where none are marked, the days that look like normal control."""
    savings_under_suggested_off_days: float | None
    """The true savings if those are the off days. None without any, or where that changes nothing."""
    logger_offsets_k: dict[str, float | None]
    """Reading minus thermostat in each logged zone that has one; None where the log does not show it."""
    fit: Fit | None
    """None where the logs have no meter."""
    before_meters: BeforeMeters | None
    on_off: OnOff
    """What the meters alone show."""
    model_estimate: BeforeMeters
    """The model's alone, which `true_savings` equals unless the on/off test has weighed in."""
    outlook: Outlook | None
    """None without a typical year."""
    terms: FieldTerms
    project: Project = field(repr=False)
    """As used: its physics is always stated, and it is fitted where the logs have meters."""
    measurements: Measurements = field(repr=False)
    baseline_temperature_c: pd.DataFrame = field(repr=False)
    """Of the logged zones; NaN where nothing is claimed."""
    savings: pd.DataFrame = field(repr=False)
    """In each zone over the step that starts at the row."""

    span: tuple[pd.Timestamp, pd.Timestamp] = field(repr=False)
    """The first and last instant that count, on the building's clock."""

    @property
    def blocking(self) -> tuple[Notice, ...]:
        return tuple(notice for notice in self.warnings if notice.level == "blocking")

    @property
    def usable(self) -> bool:
        """False where a warning says that the figures must not be used."""
        return not self.blocking

    @property
    def meter_check(self) -> MeterCheck | None:
        if (pilot := self.on_off.pilot) is None:
            return None
        return MeterCheck(pilot.savings, pilot.interval, pilot.energy_kwh, pilot.off_days, pilot.cv_rmse)

    @property
    def narrowest(self) -> Sensitivity | None:
        """The largest uncertainty that the user can do something about."""
        return next((item for item in self.sensitivities if item.remedy and item.swing), None)

    def with_claim(self, correction: Correction) -> "CorrectedSavings":
        """With the claim that this table makes, on which the savings do not depend."""
        claims = {key: getattr(correction, key) for key in CLAIMS}
        table, terms = self.project.correction.model_copy(update=claims), self.terms.with_claim(correction)
        return replace(
            self,
            project=self.project.model_copy(update={"correction": table}),
            terms=terms,
            claimed_savings=terms.claimed_savings,
            outlook=self.outlook and self.outlook.with_claim(terms.claimed_savings, self.perceived_savings),
        )

    def to_dict(self) -> dict[str, Any]:
        first, last = self.span
        return super().to_dict() | {
            "usable": self.usable,
            "model_estimate": asdict(self.model_estimate),
            "interval": asdict(self.interval),
            "distinguishable_from_zero": self.interval.excludes_zero,
            "paper_formula_savings": self.paper_formula_savings,
            "paper_formula_gap": [asdict(notice) for notice in self.paper_formula_gap],
            "sensitivities": [
                {key: getattr(item, key) for key in ("input", "range", "at_low", "at_high", "remedy")}
                for item in self.sensitivities
            ],
            "claimed_savings": self.claimed_savings,
            "borrowed_savings": self.borrowed_savings,
            "zone_savings": self.zone_savings,
            "off_day_test": self.off_day_test and asdict(self.off_day_test),
            "suggested_off_days": as_ranges(self.suggested_off_days),
            "savings_under_suggested_off_days": self.savings_under_suggested_off_days,
            "logger_offsets_k": self.logger_offsets_k,
            "fit": self.fit and self.fit.to_dict(),
            "before_meters": self.before_meters and asdict(self.before_meters),
            "on_off": self.on_off.to_dict(),
            "meter_check": self.meter_check and self.meter_check.to_dict(),
            **(self.outlook.to_dict() if self.outlook else {}),
            "terms": self.terms.to_dict(),
            "defaults": [one.to_dict() for one in unset_inputs(self.project)],
            "physics": self.project.envelope.physics,
            "baseline_method": self.baseline_method,
            "period": {
                "first": first.isoformat(),
                "last": last.isoformat(),
                "hours_claimed": self.hours_claimed,
            },
            "matches": dict(self.measurements.matches),
            "inputs": [asdict(item) for item in self.inputs],
        }
