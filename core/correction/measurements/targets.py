"""What a project can use from a log, and the name under which each is looked for."""

from dataclasses import dataclass
from typing import Literal

from ...messages import InputError, Wording
from ...project.schema import Project

Quantity = Literal["temperature", "setpoint", "heating setpoint", "cooling setpoint"]
SETPOINTS: tuple[Quantity, ...] = ("setpoint", "heating setpoint", "cooling setpoint")
_BY_FLAG = "with --map (--baseline-map for a baseline log) or in correction.columns"
IN_MATCHES = Wording("in correction.columns", "when matching series to zones", _BY_FLAG)
IN_UNITS = Wording("under units in the file's options", "in the file's options", "with --series-unit")


class LogError(InputError):
    """The fault lies in the logs, not in the project."""


@dataclass(frozen=True)
class Target:
    zone: str | None
    """None for outdoors."""
    quantity: Quantity = "temperature"

    @property
    def name(self) -> str:
        """The heading that matches it, and its key in `correction.columns`."""
        if self.zone is None:
            return "outdoor"
        return self.zone if self.quantity == "temperature" else f"{self.zone} {self.quantity}"


OUTDOOR = Target(None)


def targets_of(project: Project) -> list[Target]:
    """Each zone's temperature, outdoors, then the setpoints of the zones that have a thermostat."""
    conditioned = [zone.name for zone in project.zones if zone.role != "unconditioned"]
    setpoints = [Target(zone, quantity) for zone in conditioned for quantity in SETPOINTS]
    return [*(Target(zone.name) for zone in project.zones), OUTDOOR, *setpoints]
