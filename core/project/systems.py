"""The HVAC systems that serve the zones. docs/systems.md gives the source of each default."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from ..messages import InputError
from .base import Celsius, Name, Share, Table, between
from .fabric import Cop, CopValue
from .schedules import Schedule, schedule_between

SystemKind = Literal["single_zone", "vav_reheat"]


class System(Table):
    """A unit in each of `zones`, or one air handler that they share."""

    name: Name
    kind: SystemKind
    zones: Annotated[tuple[Name, ...], Field(max_length=500)] = ()
    fan_on: Annotated[Schedule, schedule_between(0, 1)] = 1.0
    """1: the fan runs throughout. 0: it runs, and ventilates, only to meet a load."""
    fan_w_per_l_per_s: Annotated[float, between(0, 10)] | None = None
    """At the design airflow. Absent: the usual figure for the kind."""
    economizer: StrictBool = False
    supply_temperature_c: Annotated[Schedule, schedule_between(4, 20)] | None = None
    """While cooling. Absent: 13 °C, which an air handler raises to 16 °C in cold weather."""
    minimum_flow_share: Share = 0.3
    """Of a VAV box's design airflow."""
    latent_load: StrictBool = True
    outdoor_dew_point_c: Annotated[Schedule, schedule_between(-60, 35)] | None = None
    heating_fuel: Name | None = None
    heating_cop: Cop | None = None
    """Of an air handler's central coil, or of units whose zones state none."""
    backup_fuel: Name | None = None
    backup_cop: CopValue | None = None
    compressor_off_below_c: Celsius | None = None

    @property
    def shared(self) -> bool:
        """Whether it is one air handler. How each kind behaves is in `hvac.systems`."""
        return self.kind == "vav_reheat"

    @property
    def has_backup(self) -> bool:
        return (self.backup_fuel, self.backup_cop, self.compressor_off_below_c) != (None, None, None)

    @model_validator(mode="after")
    def _backup_fits_kind(self) -> Self:
        if self.shared and self.has_backup:
            raise InputError(
                '"{name}" is an air handler, and backup heat is modelled only for single-zone heat pumps. '
                "Remove the backup, and give the central coil's fuel and COP.",
                id="backup_on_air_handler",
                name=self.name,
            )
        return self
