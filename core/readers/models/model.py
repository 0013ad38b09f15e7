"""A building model in SI and in no format of its own: what each reader makes, and a project is made from."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ...messages import InputError, Notice, listed
from ...project.checks import folded
from ...project.surfaces import Outside
from .polygons import Polygon
from .weeks import Weeks, constant

FaceKind = Literal["wall", "floor", "ceiling"]
MAX_SPACES = 2000
MAX_SURFACES = 50_000
NO_HEATING_C, NO_COOLING_C = -20.0, 50.0
"""Setpoints that are never reached, for the times when a service is off."""
SENSIBLE_SHARE = 0.6
"""Of a person's heat, where the model leaves that to the simulation. A judgement, for light work."""


@dataclass
class Space:
    name: str
    thermal_zone: tuple[str, str] | None = None
    """The id and the name of the one that it is part of."""
    area_m2: float | None = None
    volume_m3: float | None = None
    multiplier: int = 1
    heating_c: Weeks | None = None
    cooling_c: Weeks | None = None
    capacities_kw: dict[str, float] = field(default_factory=dict)
    """Of "heating" and "cooling", where they are limited."""
    conditioned: bool | None = None
    """None where the model does not say."""
    people: float = 0.0
    gains_w: Weeks = field(default_factory=lambda: constant(0))
    radiant_w: float | None = None
    """The mean of the gains' radiant part."""
    infiltration_m3_per_s: np.ndarray | float = 0.0
    """By month, or for all alike."""
    ventilation_m3_per_s: Weeks = field(default_factory=lambda: constant(0))
    masses: list[tuple[str | None, float]] = field(default_factory=list)
    """The construction and the exposed area of each thing inside."""


@dataclass
class Opening:
    kind: Literal["window", "skylight", "glass door", "door", "air"]
    polygon: Polygon
    construction: str | None = None
    count: float = 1.0

    @property
    def glazed(self) -> bool:
        return self.kind in ("window", "skylight", "glass door")

    @property
    def area_m2(self) -> float:
        return self.polygon.area_m2 * self.count


@dataclass
class Face:
    """It faces away from `space`, and its layers run towards it. A shared one stands once."""

    kind: FaceKind
    space: int
    beyond: int | Outside
    polygon: Polygon
    construction: str | None = None
    openings: list[Opening] = field(default_factory=list)
    shaded: bool = False
    needs_soil: bool = False
    """Its construction lies on the ground but holds none of the ground's resistance."""
    share: float = 1.0
    """Of the polygon, where the rest has become another face."""
    copies: int | None = None
    back: Polygon | None = None
    """The other space's side of it, where that is stated apart."""


@dataclass
class Account:
    """What the user is told. Like remarks become one, which lists the objects as `{names}`."""

    remarks: dict[tuple[str, str], tuple[str, dict[str, None], dict[str, Any]]] = field(default_factory=dict)

    def read(self, id: str, sentence: str, /, *names: str, **values: Any) -> None:
        self._add("read", id, sentence, names, values)

    def assumed(self, id: str, sentence: str, /, *names: str, **values: Any) -> None:
        self._add("assumed", id, sentence, names, values)

    def left_out(self, id: str, sentence: str, /, *names: str, **values: Any) -> None:
        self._add("left_out", id, sentence, names, values)

    def names(self, id: str) -> Collection[str]:
        """The objects of which this was assumed."""
        return self.remarks.get(("assumed", id), ("", {}, {}))[1]

    def notices(self, heading: str) -> tuple[Notice, ...]:
        return tuple(
            Notice(id, sentence, names=listed(map(plain_name, names)), **values)
            for (under, id), (sentence, names, values) in self.remarks.items()
            if under == heading
        )

    def _add(self, heading: str, id: str, sentence: str, names: tuple[str, ...], values: Any) -> None:
        self.remarks.setdefault((heading, id), (sentence, {}, values))[1].update(dict.fromkeys(names))


@dataclass
class Model:
    format: str
    name: str | None = None
    spaces: list[Space] = field(default_factory=list)
    faces: list[Face] = field(default_factory=list)
    joins: list[Face] = field(default_factory=list)
    """Parts of adiabatic faces that now meet the zone beyond."""
    constructions: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Each as its table in a project."""
    links: list[tuple[int, int, float]] = field(default_factory=list)
    """Air that two spaces exchange, in m³/s."""
    site: dict[str, float] | None = None
    timezone: str | None = None
    envelope: dict[str, float] = field(default_factory=dict)
    account: Account = field(default_factory=Account)

    def shells(self) -> list[list[Polygon]]:
        """The polygons round each space, facing out."""
        shells: list[list[Polygon]] = [[] for _ in self.spaces]
        for face in self.faces:
            shells[face.space].append(face.polygon)
            if isinstance(face.beyond, int):
                shells[face.beyond].append(face.back or face.polygon.reversed())
        return shells


class UniqueNames:
    """Numbers a name that is taken, whatever its case and spacing."""

    def __init__(self, for_blank: str, *reserved: str) -> None:
        self._for_blank, self._uses = for_blank, dict.fromkeys(reserved, 1)

    def take(self, wanted: str) -> str:
        name = stem = plain_name(wanted) or self._for_blank
        while folded(name) in self._uses:
            self._uses[folded(stem)] += 1
            name = f"{stem} ({self._uses[folded(stem)]})"
        self._uses[folded(name)] = 1
        return name


def plain_name(text: str) -> str:
    """Short, and on one line."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text[:100]).split())


def damaged(kind: str, name: str, fault: str, /, **values: Any) -> InputError:
    """Names the object. `fault` goes on from there, and `values` fill its slots."""
    texts = {slot: plain_name(value) if isinstance(value, str) else value for slot, value in values.items()}
    sentence = f'{{kind}} "{{name}}" {fault}. Correct it in the model, or export the model again.'
    return InputError(sentence, id="damaged_model", kind=plain_name(kind), name=plain_name(name), **texts)


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            "it has {count:,} {what}, above the limit of {limit:,}. Export the part round the pilot.",
            id="model_too_large",
            count=count,
            limit=limit,
            what=what,
        )
