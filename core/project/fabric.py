"""Tables that describe the building: constructions, zones, equipment, overrides and links."""

from itertools import pairwise
from typing import Annotated, Literal, Self

import shapely
from pydantic import AfterValidator, Discriminator, Field, Tag, field_validator, model_validator

from ..messages import InputError, Quantity, Setting, Wording
from .base import Celsius, Name, Share, Table, between
from .schedules import Schedule, Temperatures, change_times, sample, schedule_between
from .surfaces import (
    Angle,
    Area,
    Coordinate,
    Copies,
    Facade,
    Outside,
    StatedSurface,
    SurfaceKind,
    written_unless,
)

Mass = Literal["light", "medium", "heavy"]
Role = Literal["controlled", "default", "unconditioned"]
EmitterKind = Literal["air", "radiator", "floor"]
UValue = Annotated[float, between(0, 1000)]
Height = Annotated[float, between(0.05, 500)]
MAX_CORNERS = 200
Outline = Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=3, max_length=MAX_CORNERS)]
Polygon = Annotated[tuple[tuple[Coordinate, Coordinate, Coordinate], ...], Field(min_length=3)]
Capacity = Annotated[float, between(0, 1e5)]
ELECTRICITY = "electricity"
IMPORTED_KEYS = (
    "floor_area_m2",
    "volume_m3",
    "base_m",
    "surfaces",
    "more_polygons_m",
    "faces_m",
    "windows_m",
)
EMITTER_KEYS: dict[str, tuple[EmitterKind, ...]] = {
    "emitter_radiant_share": ("radiator",),
    "emitter_lag_minutes": ("radiator", "floor"),
    "thermostat_band_k": ("air", "radiator", "floor"),
    "screed_thickness_m": ("floor",),
}
"""The keys that change an emitter's defaults, and the kinds that take each."""
DRAWN_KEYS = ("facades", "beside", "above", "below", "roof_tilt_deg", "roof_azimuth_deg")


class Layer(Table):
    """A slab of material, or a resistance that stores no heat."""

    resistance_m2k_per_w: Annotated[float, between(1e-4, 100)] | None = None
    thickness_m: Annotated[float, between(1e-4, 2)] | None = None
    conductivity_w_per_mk: Annotated[float, between(1e-3, 500)] | None = None
    density_kg_per_m3: Annotated[float, between(1, 2e4)] | None = None
    specific_heat_j_per_kgk: Annotated[float, between(50, 1e4)] | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        given = [name for name, value in self if value is not None]
        if given != ["resistance_m2k_per_w"] and (len(given) != 4 or "resistance_m2k_per_w" in given):
            keys = (
                "resistance_m2k_per_w alone, or all of thickness_m, "
                "conductivity_w_per_mk, density_kg_per_m3 and specific_heat_j_per_kgk"
            )
            words = "an R-value alone, or all of thickness, conductivity, density and specific heat"
            raise InputError("give a layer either {either}", either=Wording(keys, words))
        return self


class Construction(Table):
    """An air-to-air U-value with a weight class, or layers."""

    u_w_per_m2k: UValue | None = None
    mass: Mass | None = None
    layers: Annotated[tuple[Layer, ...], Field(min_length=1, max_length=20)] | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.u_w_per_m2k is None) == (self.layers is None):
            raise InputError("give either {u} or layers", u=Setting("u_w_per_m2k", "a U-value"))
        return self


class Window(Construction):
    shgc: Share = 0.4


class NamedConstruction(Construction):
    """One that surfaces name. Layers run from the far side, or from below, to the zone's side."""

    shgc: Share | None = None
    solar_absorptance: Share | None = None


_WORD_OR_TABLE = Discriminator(lambda raw: "<word>" if isinstance(raw, str) else "<table>")
Adiabatic = Annotated[Literal["adiabatic"], Tag("<word>")]
Opaque = Annotated[Adiabatic | Annotated[Construction, Tag("<table>")], _WORD_OR_TABLE]
Glazing = Annotated[Adiabatic | Annotated[Window, Tag("<table>")], _WORD_OR_TABLE]


class Envelope(Table):
    """`physics` may be absent: `simulate` and `plan` then use "air", and `correct` uses "surfaces"."""

    physics: Literal["air", "surfaces"] | None = None
    mass: Mass = "medium"
    storey_height_m: Annotated[float, between(0.5, 50)] = 3.0
    air_capacitance_multiplier: Annotated[float, between(0.1, 1000)] = 10.0
    ground_temperature_c: Celsius = 10.0
    ground_from_weather: Annotated[bool, Field(strict=True)] = written_unless(False)
    """Whether the mean of a year's weather file, where there is one, stands in for that temperature."""
    elevation_m: Annotated[float, between(-500, 6000)] = 0.0
    north_deg: Angle = written_unless(0.0)
    """Where north lies, clockwise from the plan's y axis."""
    exterior_wall: Opaque = Field(default_factory=lambda: Construction(u_w_per_m2k=0.5))
    interior_wall: Opaque = Field(default_factory=lambda: Construction(u_w_per_m2k=1.7))
    interior_floor: Opaque = Field(default_factory=lambda: Construction(u_w_per_m2k=1.2))
    roof: Opaque = Field(default_factory=lambda: Construction(u_w_per_m2k=0.3))
    ground_floor: Opaque = Field(default_factory=lambda: Construction(u_w_per_m2k=0.4))
    window: Glazing | None = None

    @property
    def elevation_stated(self) -> bool:
        return "elevation_m" in self.model_fields_set


def _rising(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    ordered = tuple(sorted(points))
    if any(left[0] == right[0] for left, right in pairwise(ordered)):
        raise ValueError("two COP points share an outdoor temperature. Remove one of them")
    return ordered


CopValue = Annotated[float, between(0.05, 50)]
CopPoints = Annotated[
    tuple[tuple[Celsius, CopValue], ...], Field(min_length=1, max_length=50), AfterValidator(_rising)
]
Cop = Annotated[
    Annotated[CopValue, Tag("<number>")] | Annotated[CopPoints, Tag("<points>")],
    Discriminator(lambda raw: "<points>" if isinstance(raw, list | tuple) else "<number>"),
]


class Equipment(Table):
    heating_cop: Cop = 3.0
    cooling_cop: Cop = 3.0
    min_cop: CopValue = 1.0
    heating_fuel: Name = ELECTRICITY
    cooling_fuel: Name = ELECTRICITY


class Zone(Table):
    """A zone is drawn, or else states its `surfaces`; then its storey and outlines are only for display."""

    name: Name
    role: Role = "default"
    storey: Annotated[int, between(-10, 200)] = 0
    polygon_m: Outline
    height_m: Height | None = None
    multiplier: Copies = written_unless(1)
    """How many alike zones it stands for. Its other keys are those of one."""
    heating_setpoint_c: Temperatures | None = None
    cooling_setpoint_c: Temperatures | None = None
    heating_capacity_kw: Capacity | None = None
    cooling_capacity_kw: Capacity | None = None
    heating_cop: Cop | None = None
    cooling_cop: Cop | None = None
    heating_fuel: Name | None = None
    cooling_fuel: Name | None = None
    emitter: EmitterKind = written_unless("air")
    emitter_radiant_share: Share | None = None
    emitter_lag_minutes: Annotated[float, between(0, 600)] | None = None
    thermostat_band_k: Annotated[float, between(0.1, 10)] | None = None
    screed_thickness_m: Annotated[float, between(0.005, 0.3)] | None = None
    """Each of these four is that of the kind of `emitter`, where it is absent."""
    internal_gains_w_per_m2: Annotated[Schedule, schedule_between(0, 5000)] = 0.0
    air_changes_per_hour: Annotated[float, between(0, 100)] = 0.0
    air_changes_factor: Annotated[Schedule, schedule_between(0, 100)] = written_unless(1.0)
    window_to_wall: Share = 0.0
    initial_temperature_c: Celsius | None = None
    ventilation_l_per_s: Annotated[Schedule, schedule_between(0, 1e6)] = written_unless(0.0)
    supply_l_per_s: Annotated[float, between(0.1, 1e6)] | None = None
    furniture_m2: Area = written_unless(0.0)

    facades: Annotated[tuple[Facade, ...], Field(max_length=MAX_CORNERS)] = written_unless(())
    beside: Outside | None = None
    above: Outside | None = None
    below: Outside | None = None
    roof_tilt_deg: Annotated[float, between(0, 80)] | None = None
    roof_azimuth_deg: Angle | None = None

    floor_area_m2: Annotated[float, between(0.01, 1e6)] | None = None
    volume_m3: Annotated[float, between(0.01, 1e8)] | None = None
    base_m: Coordinate | None = None
    surfaces: Annotated[tuple[StatedSurface, ...], Field(max_length=5000)] | None = None
    more_polygons_m: Annotated[tuple[Outline, ...], Field(max_length=500)] = written_unless(())
    faces_m: tuple[Polygon, ...] = written_unless(())
    windows_m: tuple[Polygon, ...] = written_unless(())

    @property
    def drawn(self) -> bool:
        return self.surfaces is None

    @property
    def area_m2(self) -> float:
        """The floor of one copy."""
        return self.floor_area_m2 or float(shapely.Polygon(self.polygon_m).area)

    @property
    def heats(self) -> bool:
        return self.role != "unconditioned" and self.heating_setpoint_c is not None

    @property
    def cools(self) -> bool:
        return self.role != "unconditioned" and self.cooling_setpoint_c is not None

    @property
    def equipped(self) -> bool:
        return self.heats or self.cools

    @field_validator("polygon_m")
    @classmethod
    def _simple_outline(cls, corners: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
        outline = shapely.Polygon(corners)
        if outline.convex_hull.area >= 0.01 and not outline.is_valid:
            raise ValueError(
                "the outline crosses or touches itself. List the corners in order round the zone"
            )
        if not 0.01 <= outline.area <= 1e6:
            raise InputError(
                "the outline encloses {area}. {remedy} {least} to 1 km²",
                area=Quantity(outline.area, "area"),
                remedy=Wording("Give corners in metres round", "A zone takes from"),
                least=Quantity(0.01, "area"),
            )
        return corners

    @model_validator(mode="after")
    def _drawn_or_stated(self) -> Self:
        for key in IMPORTED_KEYS if self.drawn else DRAWN_KEYS:
            if getattr(self, key) not in (None, ()):
                others = "state their surfaces" if self.drawn else "are drawn"
                raise InputError("{key} is for zones that {do}. Remove it", key=Setting.of(key), do=others)
        return self

    @model_validator(mode="after")
    def _keys_fit_emitter(self) -> Self:
        for key, kinds in EMITTER_KEYS.items():
            if getattr(self, key) is not None and self.emitter not in kinds:
                sentence = "{key} is for the emitter {kinds}. Remove it, or change the emitter"
                raise InputError(sentence, key=Setting.of(key), kinds=" or ".join(f'"{it}"' for it in kinds))
        return self

    @model_validator(mode="after")
    def _thermostat_makes_sense(self) -> Self:
        heating, cooling = self.heating_setpoint_c, self.cooling_setpoint_c
        if self.role == "controlled" and heating is None and cooling is None:
            raise ValueError("a controlled zone needs equipment. Give it a heating or a cooling setpoint")
        if time := first_time_above(heating, cooling):
            raise InputError(
                "{heating} is above {cooling} at {time}. Lower the first or raise the second",
                heating=Setting.of("heating_setpoint_c"),
                cooling=Setting.of("cooling_setpoint_c"),
                time=time,
            )
        return self


def first_time_above(lower: Schedule | None, upper: Schedule | None) -> str | None:
    """The first clock time, if any, at which two limits are the wrong way round."""
    if lower is None or upper is None:
        return None
    times = change_times(lower, upper)
    return next((f"{time:%H:%M}" for time in times[sample(lower, times) > sample(upper, times)]), None)


class SurfaceOverride(Table):
    """Replaces the area, construction or U-value of a zone's surfaces of one kind, or to one `neighbour`."""

    zone: Name
    kind: SurfaceKind
    neighbour: Name | None = None
    area_m2: Area | None = None
    construction: Name | None = None
    u_w_per_m2k: UValue | None = None

    @property
    def identity(self) -> tuple[SurfaceKind, frozenset[str | None]]:
        return self.kind, frozenset((self.zone, self.neighbour))

    @model_validator(mode="after")
    def _neighbour_fits_kind(self) -> Self:
        if self.kind.startswith("interior") != (self.neighbour is not None):
            raise ValueError("give a neighbour for an interior_wall or interior_floor, and for no other kind")
        return self


class Link(Table):
    """A direct air-to-air conductance, such as an open door."""

    zones: tuple[Name, Name]
    conductance_w_per_k: Annotated[float, between(0, 1e6)]
    name: Name | None = None
