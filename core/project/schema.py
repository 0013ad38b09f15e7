"""The project: everything that the user states, as one frozen value."""

import hashlib
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr

from ..messages import InputError, Wording
from ..messages.notebook import as_html
from ..messages.table import Table as TextTable
from .base import Name, Table, TimezoneName, named_files
from .cities import CITIES, city_weather
from .fabric import Envelope, Equipment, Link, NamedConstruction, SurfaceOverride, Zone
from .fitted import Fitted
from .measurement import Correction
from .operation import Control, Gains, Period, Site, Tariff, Weather
from .surfaces import Door
from .systems import System
from .tracing import Tracing
from .trial import TrialChoices
from .uncertainty import Uncertainty

FORMAT = 1
MAX_ZONES = 500
MAX_CASES = 6


class Case(Table):
    """All that a simulation depends on. A project is one, and may keep others to compare with."""

    name: Name = "Untitled"
    timezone: TimezoneName = "UTC"
    site: Site | None = None
    period: Period | None = None
    weather: Weather | None = None
    envelope: Envelope = Field(default_factory=Envelope)
    equipment: Equipment = Field(default_factory=Equipment)
    gains: Gains = Field(default_factory=Gains)
    tariff: Tariff
    control: Control = Field(default_factory=Control)
    constructions: dict[Name, NamedConstruction] = Field(
        default_factory=dict, max_length=2000, exclude_if=lambda named: not named
    )
    zones: Annotated[tuple[Zone, ...], Field(max_length=MAX_ZONES)] = ()
    surfaces: Annotated[tuple[SurfaceOverride, ...], Field(max_length=5000)] = ()
    links: Annotated[tuple[Link, ...], Field(max_length=2000)] = ()
    doors: Annotated[tuple[Door, ...], Field(max_length=5000)] = ()
    systems: Annotated[tuple[System, ...], Field(max_length=MAX_ZONES)] = ()
    fitted: Fitted | None = None

    @property
    def timezone_stated(self) -> bool:
        return "timezone" in self.model_fields_set

    @property
    def ground_follows_weather(self) -> bool:
        """Under a bundled city it does so unless a temperature is stated."""
        unstated = "ground_temperature_c" not in self.envelope.model_fields_set
        return self.envelope.ground_from_weather or bool(unstated and self.weather and self.weather.city)

    def to_dict(self) -> dict[str, Any]:
        """The tables as plain data, without absent keys, nor defaults that are only guesses."""
        tables = self.model_dump(exclude_none=True, exclude={"cases"})
        if not self.timezone_stated:
            del tables["timezone"]
        if not self.envelope.elevation_stated:
            del tables["envelope"]["elevation_m"]
        if self.ground_follows_weather:
            tables["envelope"]["ground_from_weather"] = True
        return tables


class Project(Case):
    """A building, its tariff and its control. Make one with `load_project` or `make_project`."""

    format: int = FORMAT
    correction: Correction = Field(default_factory=Correction)
    uncertainty: Uncertainty = Field(default_factory=Uncertainty)
    tracings: Annotated[tuple[Tracing, ...], Field(max_length=50)] = ()
    trial: TrialChoices | None = None
    cases: Annotated[tuple[Case, ...], Field(max_length=MAX_CASES)] = ()
    instalments: dict[str, str] = Field(
        default_factory=dict, max_length=200, exclude_if=lambda links: not links
    )
    """By the name of a later export, the log that it continues: "" for none, and "?" until the user says."""

    _attachments: dict[str, bytes] = PrivateAttr(default_factory=dict)

    def _repr_html_(self) -> str:
        rows = [[zone.name, zone.role] for zone in self.zones]
        return as_html(self.name, TextTable(("Zone", "Role"), rows))

    @property
    def factors(self) -> Fitted:
        """What a fit to meters found. Without one, nothing changes."""
        return self.fitted or Fitted()

    @property
    def zone_names(self) -> list[str]:
        return [zone.name for zone in self.zones]

    @property
    def controlled_names(self) -> list[str]:
        return [zone.name for zone in self.zones if zone.role == "controlled"]

    @property
    def air_handlers(self) -> list[System]:
        return [system for system in self.systems if system.shared]

    def own_equipment(self, key: str) -> list[Any]:
        """Each zone's fuel or COP, or else its single-zone system's. None where `equipment` gives it."""
        units = {name: system for system in self.systems if not system.shared for name in system.zones}
        return [getattr(zone, key) or getattr(units.get(zone.name), key, None) for zone in self.zones]

    @property
    def file_names(self) -> list[str]:
        """The data files that the project names."""
        return list(dict.fromkeys(named_files(self).values()))

    @property
    def attachments(self) -> dict[str, bytes]:
        """The content of those of its data files that came with the project."""
        return dict(self._attachments)

    def attachment(self, name: str) -> bytes:
        """One data file's content. The engine reads data only through this, never by a path."""
        if name in CITIES:
            return city_weather(name)
        if name not in self._attachments:
            raise InputError(
                'The project names the data file "{name}", which did not come with it. {remedy}',
                name=name,
                remedy=Wording(
                    "Put the file at that path beside the project file, or upload it.", "Upload it again."
                ),
            )
        return self._attachments[name]

    def with_attachments(self, files: Mapping[str, bytes]) -> Self:
        """A copy that also holds those of `files` that it names."""
        copy = self.model_copy()
        known = {**self._attachments, **files}
        copy._attachments = {name: known[name] for name in self.file_names if name in known}
        return copy

    def to_dict(self) -> dict[str, Any]:
        cases = {"cases": [case.to_dict() for case in self.cases]} if self.cases else {}
        return {"format": self.format} | super().to_dict() | cases

    def fingerprint(self) -> str:
        """Equal for equal projects and data files; a key for caches."""
        digest = hashlib.sha256(repr(self.to_dict()).encode())
        for name, content in sorted(self._attachments.items()):
            digest.update(f"{name}:{len(content)}".encode() + content)
        return digest.hexdigest()
