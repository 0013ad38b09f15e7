"""The systems as their trend logs show them, in place of what was stated or assumed."""

from dataclasses import replace

from ...conditions.steps import Conditions
from ...hvac.systems.moisture import dampness_k, dew_point_of
from ...hvac.systems.trend_logs import known_or
from ...messages import Notice, Setting, listed
from ..measurements import Measurements
from .series import systems_with_logs

_ASTRAY = (
    "The fans of {zones} were often off when they should run throughout, so their ventilation and power in "
    "the baseline are in doubt. If they run only to meet a load, set {key} to 0."
)
_FAN_ON = Setting("systems.fan_on", "“Fan on”")


def as_trended(conditions: Conditions, measured: Measurements) -> Conditions:
    """Without trend logs, the conditions as they are."""
    if not conditions.systems.described:
        return conditions
    described, astray = [], []
    for system, logged in systems_with_logs(conditions, measured):
        if (logged.flow > 0).any():
            astray += [conditions.project.zone_names[zone] for zone in system.off_schedule(logged)]
            system = system.as_trended(logged, conditions.outdoor_c[:, None])
        if measured.outdoor_humidity is not None:
            dew_point_c = dew_point_of(conditions.outdoor_c, measured.outdoor_humidity.to_numpy()[1:])
            system = replace(system, dampness_k=known_or(dampness_k(dew_point_c)[:, None], system.dampness_k))
        described.append(system)
    notices = [Notice("fan_schedule_differs", _ASTRAY, zones=listed(astray), key=_FAN_ON)] * bool(astray)
    systems = replace(conditions.systems, described=tuple(described))
    return replace(conditions, systems=systems, notices=(*conditions.notices, *notices))
