"""An empty log whose headings match a project's zones."""

import pandas as pd

from ...messages.units import Units
from ...project import Project
from .targets import OUTDOOR, Target


def log_template(project: Project, units: Units) -> pd.DataFrame:
    """A few example stamps and no readings. Columns that stay empty do no harm."""
    targets = [*(Target(zone.name) for zone in project.zones), OUTDOOR]
    for zone in project.zones:
        targets += [Target(zone.name, "heating setpoint")] * zone.heats
        targets += [Target(zone.name, "cooling setpoint")] * zone.cools
    stamps = pd.date_range("2025-01-13", periods=4, freq="15min").strftime("%Y-%m-%d %H:%M")
    headings = [units.temperature.title(target.name) for target in targets]
    return pd.DataFrame(index=stamps.rename("timestamp"), columns=headings, dtype=float)
