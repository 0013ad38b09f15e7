"""Building models in, a project out: gbXML, IDF and epJSON."""

import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from ...messages import InputError, Notice, Wording
from ...project.defaults import new_building
from ...project.schema import MAX_ZONES, Project
from ...project.validation import make_project
from ..source import Source
from ..text.encoding import find_encoding
from .joins import join_adiabatic
from .model import Model
from .spaces import regroup, settle_thermostats, thermal_zones
from .tables import project_tables

__all__ = ["MAX_MODEL_BYTES", "SUFFIXES", "Imported", "ModelSummary", "import_model"]

SUFFIXES = (".xml", ".gbxml", ".idf", ".epjson", ".json")
MAX_MODEL_BYTES = 50_000_000
_PLACEHOLDERS = ("tariff", "period", "weather", "control")
_OTHER_FORMATS = {"ISO-10303": "an IFC file", "OS:": "an OpenStudio model", "PK\x03\x04": "a zip"}


@dataclass(frozen=True)
class ModelSummary:
    """The file as it is, before multipliers, merging or repair."""

    spaces: int
    thermal_zones: int
    """How many zones merging would leave."""
    floor_area_m2: float
    exterior_wall_area_m2: float
    """With their windows and doors."""
    window_area_m2: float
    """In those walls."""
    interzone_area_m2: float
    """Each shared surface once."""


@dataclass(frozen=True)
class Imported:
    project: Project
    """With a new building's tariff, period, weather and control, and no zone controlled."""
    tables: dict[str, Any]
    """Only what the model gave, to lay over another project."""
    model: ModelSummary
    read: tuple[Notice, ...]
    assumed: tuple[Notice, ...]
    left_out: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        account = {key: [*map(asdict, getattr(self, key))] for key in ("read", "assumed", "left_out")}
        return {"model": asdict(self.model), "zones": self.project.zone_names, **account}


def import_model(content: bytes, name: str, merge: bool = False, join_floors: bool = True) -> Imported:
    """It touches no file on disk.

    `merge` makes one zone of each thermal zone's spaces. `join_floors` lets heat through the adiabatic floors
    and walls that lie between zones.
    """
    try:
        model = _read(content, name)
        settle_thermostats(model)
        summary = _summary(model)
        _choose_zones(model, merge)
        if join_floors:
            join_adiabatic(model)
        tables = project_tables(model, name)
        start = new_building(None).to_dict()
        project = make_project({key: start[key] for key in _PLACEHOLDERS} | tables)
    except InputError as failure:
        raise InputError("{name}: {cause}", id=failure.id, name=name, cause=failure) from None
    return Imported(project, tables, summary, *map(model.account.notices, ("read", "assumed", "left_out")))


def _read(content: bytes, name: str) -> Model:
    if len(content) > MAX_MODEL_BYTES:
        raise InputError(
            "it is larger than the limit of {limit} MB. Export the part round the pilot, without shades.",
            id="model_too_large",
            limit=MAX_MODEL_BYTES // 10**6,
        )
    text = _text(content, name).lstrip("\ufeff \t\r\n")
    for start, what in _OTHER_FORMATS.items():
        if text.startswith(start):
            raise InputError("it is {what}. Give a gbXML, IDF or epJSON file.", id="not_a_model", what=what)
    # Imported late, so that each format pays only for its own parser.
    if text.startswith("<"):
        from .gbxml import read_gbxml

        return read_gbxml(text)
    from .energyplus import read_energyplus

    return read_energyplus(text, is_json=text.startswith("{"))


def _text(content: bytes, name: str) -> str:
    """The bytes are believed before an XML declaration, which an editor may have left as it was."""
    try:
        encoding = find_encoding(content, Source(name))
    except InputError:
        encoding = "latin-1"
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']((?!utf)[\w-]+)", content[:200], re.IGNORECASE)
    if declared and not encoding.startswith("utf"):
        with suppress(LookupError, ValueError):
            return content.decode(declared[1].decode())
    return content.decode(encoding, errors="replace")


def _summary(model: Model) -> ModelSummary:
    walls = [face for face in model.faces if face.kind == "wall" and face.beyond == "outdoors"]
    shared = [face for face in model.faces if isinstance(face.beyond, int) and face.beyond != face.space]
    areas = (
        sum(space.area_m2 or 0 for space in model.spaces),
        sum(face.polygon.area_m2 for face in walls),
        sum(opening.area_m2 for face in walls for opening in face.openings if opening.kind == "window"),
        sum(face.polygon.area_m2 for face in shared),
    )
    return ModelSummary(
        len(model.spaces), len(thermal_zones(model)), *(round(float(area), 3) for area in areas)
    )


def _choose_zones(model: Model, merge: bool) -> None:
    model.faces = [face for face in model.faces if face.polygon.area_m2 > 1e-6]
    bounded = {
        side for face in model.faces if face.beyond != face.space for side in (face.space, face.beyond)
    }
    model.faces = [face for face in model.faces if face.space in bounded]
    model.links = [link for link in model.links if bounded.issuperset(link[:2])]
    for number, space in enumerate(model.spaces):
        if number not in bounded:
            model.account.left_out("no_surfaces", "The spaces {names}, which have no surfaces.", space.name)
    merged = [kept for group in thermal_zones(model) if (kept := [it for it in group if it in bounded])]
    groups = merged if merge else [[number] for number in range(len(model.spaces)) if number in bounded]
    if not groups:
        raise InputError("none of its surfaces has an area. Export the model again.", id="no_surfaces")
    if len(groups) > MAX_ZONES:
        merging = Wording("Merge them (merge=True)", "Merge them", "Merge them with --merge-spaces")
        raise InputError(
            "it has {count:,} zones, above the limit of {limit:,}. {remedy}.",
            id="too_many_spaces" if len(merged) <= MAX_ZONES else "model_too_large",
            count=len(groups),
            limit=MAX_ZONES,
            remedy=merging if len(merged) <= MAX_ZONES else "Export the part round the pilot",
        )
    if merge and len(groups) < len(model.spaces):
        sentence = "The spaces of each thermal zone are one zone, with the thermostat of the largest."
        model.account.assumed("spaces_merged", sentence)
    regroup(model, groups)
