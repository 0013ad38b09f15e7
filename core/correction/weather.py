"""The weather during a log, as far as the estimate needs it."""

from itertools import compress

import numpy as np
import pandas as pd

from ..conditions.equipment import in_each_zone
from ..conditions.gains import sun_aperture_m2
from ..conditions.hours import Hours
from ..conditions.steps import Conditions
from ..conditions.timeline import Timeline
from ..conditions.weather.outdoors import Outdoors, Sunshine
from ..messages import Notice, Quantity, Wording
from ..project.schema import Project
from .measurements import Measurements
from .settings import UNLOGGED_SUN_W_PER_M2

_LEAST_COVERAGE = 0.5
_TYPICAL_OUTDOOR_C = 10.0


def has_outdoor_log(measurements: Measurements) -> bool:
    return measurements.outdoor_c is not None and measurements.outdoor_c.notna().mean() >= _LEAST_COVERAGE


def cop_curves(project: Project) -> list[tuple[tuple[float, float], ...]]:
    """The COPs in use that depend on the outdoor temperature."""
    cops = list(compress(in_each_zone(project, "heating_cop"), (zone.heats for zone in project.zones)))
    cops += compress(in_each_zone(project, "cooling_cop"), (zone.cools for zone in project.zones))
    return [cop for cop in cops if isinstance(cop, tuple) and len(cop) > 1]


def outdoors_during(project: Project, timeline: Timeline, measurements: Measurements) -> Outdoors:
    if has_outdoor_log(measurements):
        assert measurements.outdoor_c is not None
        outdoor_c = measurements.outdoor_c.interpolate(limit_direction="both").to_numpy()[:-1]
        return Outdoors(outdoor_c, sunshine_during(project, timeline, measurements))
    curves, typical = cop_curves(project), project.correction.outdoor_c
    message = (
        "There is no outdoor temperature for most of the log, so it is less sure when equipment was idle."
    )
    if typical is None and curves:
        typical = float(pd.Series([curve[end][0] for curve in curves for end in (0, -1)]).mean())
        message += (
            " The COP depends on it, and is taken at {typical}, the middle of its curve. Add an "
            "outdoor log, or state a typical outdoor temperature{key}."
        )
    elif curves:
        message += " The COP is taken at the stated {typical}."
    typical = _TYPICAL_OUTDOOR_C if typical is None else typical
    slots = {"typical": Quantity(typical, "temperature"), "key": Wording(" (correction.outdoor_c)", "")}
    return Outdoors(np.full(timeline.steps, typical), None, (Notice("outdoor_missing", message, **slots),))


def sunshine_during(project: Project, timeline: Timeline, measurements: Measurements) -> Sunshine | None:
    """From the irradiance that was logged. A gap takes the mean of that time of day."""
    logged = measurements.irradiance.iloc[1:]
    logged = logged.loc[:, logged.notna().mean() >= _LEAST_COVERAGE]
    if "ghi" not in logged:
        return None
    filled = logged.fillna(logged.groupby(logged.index.hour).transform("mean")).fillna(0).clip(lower=0)
    middles = timeline.times[:-1] + (timeline.times[1] - timeline.times[0]) / 2
    parts = (filled[key].to_numpy() if key in filled else None for key in ("dni", "dhi"))
    return Sunshine(middles, project.site, filled["ghi"].to_numpy(), *parts)


def daylight(clock: pd.DatetimeIndex) -> np.ndarray:
    """From 0 at night to 1 an hour after noon, as a column."""
    return np.cos((clock.hour + clock.minute / 60 - 13).to_numpy() * np.pi / 14).clip(0)[:, None]


def unlogged_sun_kw(conditions: Conditions) -> np.ndarray | None:
    """Without logged irradiance, roughly what a fair day's sun would give each zone, by hour."""
    aperture_m2 = sun_aperture_m2(conditions.project, conditions.building)
    if conditions.solar.through_windows.any() or conditions.solar.on_walls.any() or not aperture_m2.any():
        return None
    middles = Hours.of(conditions).clock(conditions.timeline) + pd.Timedelta(minutes=30)
    return (
        pd.DataFrame(daylight(middles)).ewm(span=5).mean().to_numpy()
        * aperture_m2
        * UNLOGGED_SUN_W_PER_M2
        / 1000
    )
