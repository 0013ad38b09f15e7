"""Factors on a building that come from a question, and not from its meters."""

from collections.abc import Mapping

from .fitted import Fitted
from .schema import Project


class WhatIf(Fitted):
    """They reach layers, overrides and imported surfaces as a calibration's do. They are never saved."""


def is_calibrated(project: Project) -> bool:
    return project.fitted is not None and not isinstance(project.fitted, WhatIf)


def with_factors(project: Project, factors: Mapping[str, float]) -> Project:
    """A copy for one calculation, with these keys of `Fitted` multiplied."""
    before = project.fitted or WhatIf()
    after = before.model_copy(update={key: getattr(before, key) * factor for key, factor in factors.items()})
    return project.model_copy(update={"fitted": after})
