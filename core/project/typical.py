"""Starting values for a building without drawings. docs/building.md says more about the sources."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..messages.units import IP
from .fabric import Mass
from .schema import Project
from .surfaces import SurfaceKind
from .uncertainty import Uncertainty

COMSTOCK, OPENBEM, JUDGEMENT = "ComStock", "OpenBEM", "Judgement"
TYPES = {
    "steel": "US office or shop, steel frame",
    "mass": "US office or school, masonry",
    "wood": "US home or small building, wood frame",
    "brick": "British home, brick",
}
AGES = ("Before 1980", "1980 to 2004", "2005 to 2014", "Since 2015")
CLIMATES = ("Hot (zone 2A)", "Mixed (zone 4A)", "Cold (zone 6A)")


@dataclass(frozen=True)
class Choice:
    name: str
    u_w_per_m2k: float
    source: str
    mass: Mass | None = None
    shgc: float | None = None
    """OpenBEM gives none, so those are judgement."""


def _u(btu_per_h_ft2_f: float) -> float:
    return float(f"{IP.u_value.from_display(btu_per_h_ft2_f):.3g}")


CONSTRUCTIONS: dict[SurfaceKind, dict[str, Choice]] = {
    "exterior_wall": {
        "solid": Choice("Solid brick", 2.09, OPENBEM, "heavy"),
        "cavity": Choice("Cavity brick, empty", 1.44, OPENBEM, "heavy"),
        "block": Choice("Cavity with light block, empty", 0.96, OPENBEM, "medium"),
        "filled": Choice("Cavity, insulated", 0.3, OPENBEM, "medium"),
        "timber": Choice("Wood frame, 100 mm (4 in) insulation", 0.35, OPENBEM, "light"),
    },
    "window": {
        "metal 1": Choice("Single, metal frame", _u(1.178), COMSTOCK, shgc=0.74),
        "metal 2": Choice("Double, metal frame", _u(0.746), COMSTOCK, shgc=0.65),
        "metal low-e": Choice("Double low-e, metal frame", _u(0.559), COMSTOCK, shgc=0.39),
        "metal broken": Choice("Double low-e, thermal break", _u(0.499), COMSTOCK, shgc=0.38),
        "wood 1": Choice("Single, wood frame", _u(0.91), COMSTOCK, shgc=0.68),
        "wood 2": Choice("Double, wood or plastic frame", 2.8, JUDGEMENT, shgc=0.55),
        "wood low-e": Choice("Double low-e, wood frame", 2.0, OPENBEM, shgc=0.4),
        "wood argon": Choice("Double low-e with argon, wood frame", 1.7, OPENBEM, shgc=0.4),
        "triple": Choice("Triple low-e, wood frame", 1.3, OPENBEM, shgc=0.35),
    },
    "roof": {
        "bare": Choice("Loft, not insulated", 2.0, OPENBEM, "light"),
        "thin": Choice("Loft, 100 mm (4 in) insulation", 0.3, OPENBEM, "light"),
        "thick": Choice("Loft, 250 mm (10 in) insulation", 0.16, OPENBEM, "light"),
    },
    "ground_floor": {
        "timber": Choice("Suspended wood, not insulated", 0.83, OPENBEM, "light"),
        "slab": Choice("House slab, not insulated", 0.7, OPENBEM, "heavy"),
        "insulated": Choice("House slab, insulated", 0.25, OPENBEM, "heavy"),
        "large": Choice("Large slab", 0.3, JUDGEMENT, "heavy"),
    },
    "interior_wall": {
        "studs": Choice("Plasterboard on studs", 1.7, JUDGEMENT, "light"),
        "quiet": Choice("Plasterboard with sound insulation", 0.6, JUDGEMENT, "light"),
        "block": Choice("Plastered block or brick", 2.0, JUDGEMENT, "medium"),
    },
    "interior_floor": {
        "joists": Choice("Wood joists", 1.4, JUDGEMENT, "light"),
        "concrete": Choice("Concrete, carpeted", 1.8, JUDGEMENT, "heavy"),
        "ceiling": Choice("Concrete over a suspended ceiling", 1.0, JUDGEMENT, "heavy"),
    },
}

# ComStock's whole-assembly R-values in h·ft²·°F/Btu, films included: by age, then by climate.
# The ages stand for its pre-1980, 1980–2004, 90.1-2007 and 90.1-2013 codes.
_R_VALUES = {
    "Steel frame": ((4.3, 5.6, 6.9), (6.7, 11.2, 15.4), (8.1, 15.6, 15.6), (11.9, 15.6, 20.4)),
    "Masonry": ((4.3, 5.6, 6.9), (2.9, 8.3, 14.1), (6.6, 9.6, 12.5), (6.6, 9.6, 12.5)),
    "Wood frame": ((4.3, 5.6, 6.9), (6.7, 11.2, 15.4), (11.2, 11.2, 19.6), (11.2, 15.6, 19.6)),
    "Insulated deck": ((10, 12, 17), (15, 17, 22), (21, 21, 21), (26, 31, 31)),
    "Attic": ((10, 12, 17), (15, 17, 22), (37, 37, 37), (37, 48, 48)),
}
_WEIGHTS: dict[str, Mass] = {"Masonry": "heavy", "Insulated deck": "medium"}

# Which construction goes with which type and age is judgement. One word holds for every age.
_METAL = ("metal 1", "metal 2", "metal low-e", "metal broken")
_WOOD = ("wood 1", "wood 2", "wood low-e", "wood argon")
_SLABS = ("slab", "slab", "insulated", "insulated")
_MAKEUP: dict[str, tuple[str | tuple[str, ...], ...]] = {
    "steel": ("Steel frame", _METAL, "Insulated deck", "large", "studs", "ceiling"),
    "mass": ("Masonry", _METAL, "Insulated deck", "large", "block", "concrete"),
    "wood": ("Wood frame", _WOOD, "Attic", _SLABS, "studs", "joists"),
    "brick": (
        ("cavity", "block", "filled", "filled"),
        _WOOD,
        ("thin", "thin", "thick", "thick"),
        _SLABS,
        ("block", "studs", "studs", "studs"),
        "joists",
    ),
}
# All judgement, by age. An old building may have been improved since, or not.
AIR_CHANGES_PER_HOUR = (0.8, 0.5, 0.35, 0.25)
_EXTERIOR_U_PERCENT = (70.0, 50.0, 40.0, 40.0)
_OTHER_RANGES = {"interior_u_percent": 50.0, "infiltration_percent": 100.0, "mass_percent": 50.0}


def typical_constructions(type: str, age: int, climate: int) -> dict[SurfaceKind, Choice]:
    """`age` and `climate` are positions in `AGES` and `CLIMATES`."""
    chosen = {}
    for kind, by_age in zip(CONSTRUCTIONS, _MAKEUP[type], strict=True):
        key = by_age if isinstance(by_age, str) else by_age[age]
        chosen[kind] = CONSTRUCTIONS[kind].get(key) or Choice(
            f"{key}, as built", _u(1 / _R_VALUES[key][age][climate]), COMSTOCK, _WEIGHTS.get(key, "light")
        )
    return chosen


def typical_ranges(age: int) -> dict[str, float]:
    """Keys of `Uncertainty`. A guess is never surer than the default."""
    ranges = {"exterior_u_percent": _EXTERIOR_U_PERCENT[age], **_OTHER_RANGES}
    return {key: max(percent, getattr(Uncertainty(), key)) for key, percent in ranges.items()}


def adopt(
    project: Project,
    chosen: Mapping[SurfaceKind, Choice],
    age: int,
    infiltration: bool,
    everywhere: bool = False,
) -> dict[str, Any]:
    """The changes that state these constructions, how unsure they are, and perhaps the `infiltration`.

    Surfaces with a construction of their own keep it, unless the values are to hold `everywhere`.
    """
    changes: dict[str, Any] = {f"uncertainty.{key}": value for key, value in typical_ranges(age).items()}
    for kind, choice in chosen.items():
        own = {"shgc": choice.shgc} if kind == "window" else {"mass": choice.mass}
        changes[f"envelope.{kind}"] = {"u_w_per_m2k": choice.u_w_per_m2k, **own}
    for index in range(len(project.zones) * infiltration):
        changes[f"zones.{index}.air_changes_per_hour"] = AIR_CHANGES_PER_HOUR[age]
        changes[f"zones.{index}.air_changes_factor"] = None
    for index, zone in enumerate(project.zones if everywhere else ()):
        for number in range(len(zone.surfaces or ())):
            changes[f"zones.{index}.surfaces.{number}.construction"] = None
    # A fit's factors multiply the values that it was given.
    return changes | {"fitted": None}
