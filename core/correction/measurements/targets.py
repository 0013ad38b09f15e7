"""What a project can use from a log, and the name under which each is looked for."""

from dataclasses import dataclass

from ...messages import InputError, Wording
from ...project.schema import Project

SETPOINTS = "setpoint", "heating setpoint", "cooling setpoint"
TRENDS = "supply airflow", "supply air temperature", "reheat delivered", "outdoor airflow", "humidity"
SKY = {
    "ghi": "global horizontal irradiance",
    "dhi": "diffuse horizontal irradiance",
    "dni": "direct normal irradiance",
}
_BY_FLAG = "with --map (--baseline-map for a baseline log) or in correction.columns"
IN_MATCHES = Wording("in correction.columns", "when matching series to zones", _BY_FLAG)
IN_UNITS = Wording("under units in the file's options", "in the file's options", "with --series-unit")


class LogError(InputError):
    """The fault lies in the logs, not in the project."""


@dataclass(frozen=True)
class Target:
    zone: str | None
    """None for outdoors. A trend may be of a system."""
    quantity: str = "temperature"

    @property
    def name(self) -> str:
        """The heading that matches it, and its key in `correction.columns`."""
        if self.zone is None:
            return "outdoor" if self.quantity == "temperature" else self.quantity
        return self.zone if self.quantity == "temperature" else f"{self.zone} {self.quantity}"


OUTDOOR = Target(None)
OUTDOOR_HUMIDITY = Target(None, "outdoor humidity")
WIND = Target(None, "wind speed")


def targets_of(project: Project) -> list[Target]:
    """Each zone's temperature, outdoors, then the setpoints of the zones that have a thermostat."""
    conditioned = [zone.name for zone in project.zones if zone.role != "unconditioned"]
    setpoints = [Target(zone, quantity) for zone in conditioned for quantity in SETPOINTS]
    return [*(Target(zone.name) for zone in project.zones), OUTDOOR, *setpoints]


def trend_targets(project: Project) -> list[Target]:
    """The sky, then the trends of each zone and system."""
    subjects = [*project.zone_names, *(system.name for system in project.systems)]
    sky = [*(Target(None, name) for name in SKY.values()), OUTDOOR_HUMIDITY, WIND]
    return [*sky, *(Target(subject, quantity) for subject in subjects for quantity in TRENDS)]
