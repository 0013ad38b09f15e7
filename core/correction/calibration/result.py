"""A calibration's result."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...messages import Notice
from ...project.schema import Project
from ..uncertainty import Sensitivity
from .posterior import Posterior

GUIDELINE_14 = {"hourly": (0.10, 0.30), "monthly": (0.05, 0.15)}
"""The largest NMBE and CV(RMSE) that ASHRAE Guideline 14 allows a calibrated model."""


_MORE_DAYS = "log more days, with the pilot both on and off"


def meets_guideline(nmbe: float, cv_rmse: float, daily_cv_rmse: float) -> bool:
    """Either its limits for hours, or by the day its stricter ones for months."""
    pairs = zip((cv_rmse, daily_cv_rmse), GUIDELINE_14.values(), strict=True)
    return any(
        abs(nmbe) <= most_bias and scatter <= most_scatter for scatter, (most_bias, most_scatter) in pairs
    )


@dataclass(frozen=True)
class Factor:
    """A factor on what was entered, with its 90% range. One that the data cannot identify stays near 1."""

    key: str
    label: str
    value: float
    low: float
    high: float
    identified: bool


@dataclass(frozen=True)
class Door:
    zones: tuple[str, str]
    conductance_w_per_k: float
    low: float
    high: float


@dataclass(frozen=True)
class MeterFit:
    """How well the fit predicts one meter on days that it did not see. Errors are shares of the mean."""

    name: str
    zones: tuple[str, ...]
    interval_hours: int
    nmbe: float
    cv_rmse: float
    nmbe_limit: float
    cv_rmse_limit: float
    daily_cv_rmse: float
    """Of whole days' use, in which the loggers' noise cancels."""
    stated_cv_rmse: float | None
    """Of the building as stated; None for a meter with other loads on it."""
    series: pd.DataFrame = field(repr=False, compare=False)
    """Mean `metered_kw`, `predicted_kw` and `stated_kw` over the interval that starts at each row.
    `unclipped_kw` is the prediction before it is kept from going below zero."""

    @property
    def passes(self) -> bool:
        return meets_guideline(self.nmbe, self.cv_rmse, self.daily_cv_rmse)

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "series"} | {"passes": self.passes}


@dataclass(frozen=True)
class Fit:
    project: Project = field(repr=False)
    """With its `fitted` table; as stated if no meter could be used, or the fit is poor."""
    trusted: bool
    """False if the fit is poor or implausible. It must then not narrow any interval."""
    converged: bool = True
    """Whether the optimiser reached a minimum. True where there was nothing to calibrate to."""
    misfit: float = 0.0
    """The CV(RMSE) of the pilot's metered days, each predicted without it."""
    factors: tuple[Factor, ...] = ()
    doors: tuple[Door, ...] = ()
    """Those that were not stated and that the data clearly show."""
    meters: tuple[MeterFit, ...] = ()
    left_out: tuple[str, ...] = ()
    meter_ratios: dict[str, float] = field(default_factory=dict, repr=False)
    """What each meter reads, over what the building as entered needs."""
    notices: tuple[Notice, ...] = ()
    knows_efficiency: bool = False
    """Whether a meter of the pilot zones' own input has checked what their equipment draws."""
    by_airflows_alone: bool = False
    outdoor_offset_k: float = 0.0
    """The outdoor logger's reading minus the temperature that the building answers to."""
    load_kw: np.ndarray | None = field(default=None, repr=False, compare=False)
    """The pilot's loads by step and zone: from a zone's own meter, and NaN without one."""
    posterior: Posterior | None = field(default=None, repr=False, compare=False)

    def set_aside(self, stated: Project) -> "Fit":
        """What it found stays on show, and changes no factor. The meters still say when the equipment ran."""
        return replace(self, project=stated, trusted=False, outdoor_offset_k=0.0, posterior=None)

    @property
    def used(self) -> bool:
        return self.posterior is not None

    def sensitivities(self, savings_of: Callable[[Project], float]) -> list[Sensitivity]:
        """The remaining uncertainty of the building and its COP, as savings at each end of its range."""
        if self.posterior is None:
            return []
        savings = savings_of(self.project)
        return [
            Sensitivity(
                name, "its 90% range", savings - float(spread), savings + float(spread), _MORE_DAYS, True
            )
            for name, spread in self.posterior.half_widths(savings_of).items()
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "used": self.used,
            "trusted": self.trusted,
            "converged": self.converged,
            "factors": [asdict(factor) for factor in self.factors],
            "doors": [asdict(door) for door in self.doors],
            "meters": [meter.to_dict() for meter in self.meters],
            "left_out": list(self.left_out),
            "outdoor_offset_k": self.outdoor_offset_k,
        }
