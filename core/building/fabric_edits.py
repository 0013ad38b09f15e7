"""Surfaces as the rows of a table, and constructions restated. Edits give changes for `edited`."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ..messages import InputError
from ..project.fabric import Construction, Envelope, Window
from ..project.schema import Project
from ..project.surfaces import SurfaceKind
from .constructions import film_resistance, u_value
from .surfaces import Surface, survey

Form = Literal["u_value", "layers", "adiabatic", "as_wall"]
_PLASTERBOARD = {
    "thickness_m": 0.0127,
    "conductivity_w_per_mk": 0.16,
    "density_kg_per_m3": 800,
    "specific_heat_j_per_kgk": 1090,
}
_DOUBLE_GLAZING_U = 2.0
_OVERRIDABLE = ("area_m2", "u_w_per_m2k", "construction")
_NO_AREA = "A surface without area has no conductance. Give it an area first."


def surface_rows(project: Project) -> list[dict[str, Any]]:
    """A row for all that one override acts on, then any override that matches no surface."""
    names = project.zone_names
    groups: dict[Any, list[Surface]] = defaultdict(list)
    for surface in sorted(survey(project).surfaces if names else (), key=lambda surface: surface.zone):
        groups[surface.kind, frozenset((surface.zone, surface.neighbour))].append(surface)
    rows = [_surface_row(group, names) for group in groups.values()]
    drawn = {_identity(row) for row in rows}
    return rows + [
        item
        | {"beyond": f"{item['neighbour']} (not touching)", "conductance_w_per_k": 0.0, "overridden": True}
        for item in (override.model_dump() for override in project.surfaces)
        if _identity(item) not in drawn
    ]


def _surface_row(group: list[Surface], names: list[str]) -> dict[str, Any]:
    first, area = group[0], sum(surface.area_m2 for surface in group)
    conductance = sum(surface.conductance_w_per_k for surface in group)
    beyond = (names[it.beyond] if isinstance(it.beyond, int) else it.beyond.title() for it in group)
    alike = all(surface.construction_name == first.construction_name for surface in group)
    return {
        "zone": names[first.zone],
        "kind": first.kind,
        "neighbour": None if first.neighbour is None else names[first.neighbour],
        "beyond": ", ".join(dict.fromkeys(beyond)),
        "construction": first.construction_name if alike else None,
        "area_m2": area,
        "u_w_per_m2k": conductance / area if len(group) > 1 and area else first.u_w_per_m2k,
        "conductance_w_per_k": conductance,
        "overridden": first.overridden,
    }


def override_surfaces(project: Project, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The overrides that turn `surface_rows` into `rows`. An emptied cell loses its override."""
    overrides = {_identity(item): item for item in (override.model_dump() for override in project.surfaces)}
    for before, row in zip(surface_rows(project), rows, strict=True):
        changed = {key: row[key] for key in _OVERRIDABLE if row[key] != before[key]}
        if "construction" in changed:
            changed["u_w_per_m2k"] = None
        if (conductance := row["conductance_w_per_k"]) != before["conductance_w_per_k"]:
            if not row["area_m2"]:
                raise InputError(_NO_AREA, id="no_area")
            changed["u_w_per_m2k"] = None if conductance is None else conductance / row["area_m2"]
        if row["overridden"] != before["overridden"]:
            changed = {key: row[key] if row["overridden"] else None for key in _OVERRIDABLE}
        place = {key: row[key] for key in ("zone", "kind", "neighbour")}
        overrides[_identity(row)] = overrides.get(_identity(row), place) | changed
    in_effect = [
        item for item in overrides.values() if any(item.get(key) is not None for key in _OVERRIDABLE)
    ]
    return {"surfaces": in_effect}


def construction_rows(project: Project) -> list[dict[str, Any]]:
    """The named constructions that are in use, the largest first. Each is rated as its largest surface."""
    building, uses = survey(project), defaultdict[str, list[Surface]](list)
    for surface in sorted((*building.surfaces, *building.masses), key=lambda surface: -surface.area_m2):
        if surface.construction_name:
            uses[surface.construction_name].append(surface)
    rows: list[dict[str, Any]] = [
        {
            "name": name,
            "kind": used[0].kind,
            "area_m2": sum(surface.area_m2 for surface in used),
            "u_w_per_m2k": u_value(project.constructions[name], used[0].kind, used[0].beyond == "ground"),
            "shgc": project.constructions[name].shgc,
        }
        for name, used in uses.items()
    ]
    return sorted(rows, key=lambda row: -row["area_m2"])


def restate_constructions(project: Project, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The changes that turn `construction_rows` into `rows`. Layers keep their mass."""
    named = {name: construction.model_dump() for name, construction in project.constructions.items()}
    for before, row in zip(construction_rows(project), rows, strict=True):
        keys, old, new = named[row["name"]], before["u_w_per_m2k"], row["u_w_per_m2k"]
        keys["shgc"] = row["shgc"]
        if new != old and not keys["layers"]:
            keys["u_w_per_m2k"] = new
        elif new != old:
            _add_resistance(keys["layers"], 1 / new - 1 / old if new else math.inf)
    return {"constructions": named}


def _add_resistance(layers: Sequence[dict[str, Any]], extra: float) -> None:
    """To the layer that insulates most."""

    def resistance(layer: dict[str, Any]) -> float:
        return layer["resistance_m2k_per_w"] or layer["thickness_m"] / layer["conductivity_w_per_mk"]

    layer = max(layers, key=resistance)
    if not 0 < (wanted := resistance(layer) + extra) < math.inf:
        raise InputError(
            "Its layers cannot give that U-value. Edit the layers instead.", id="layers_too_thick"
        )
    if layer["thickness_m"]:
        layer["conductivity_w_per_mk"] = float(f"{layer['thickness_m'] / wanted:.6g}")
    else:
        layer["resistance_m2k_per_w"] = float(f"{wanted:.6g}")


def form_of(envelope: Envelope, kind: SurfaceKind) -> Form:
    """How the envelope states one kind of surface."""
    stated = getattr(envelope, kind)
    if not isinstance(stated, Construction):
        return "adiabatic" if stated else "as_wall"
    return "layers" if stated.layers else "u_value"


def stated_u_value(envelope: Envelope, kind: SurfaceKind) -> float:
    """Zero where it is adiabatic."""
    stated = getattr(envelope, kind) or envelope.exterior_wall
    return u_value(stated, kind) if isinstance(stated, Construction) else 0.0


def restate(envelope: Envelope, kind: SurfaceKind, form: Form) -> dict[str, Any]:
    """The construction in another form with the same U-value, or a usual one if it had none."""
    if form in ("adiabatic", "as_wall"):
        return {f"envelope.{kind}": "adiabatic" if form == "adiabatic" else None}
    stated = getattr(envelope, kind)
    u = stated_u_value(envelope, kind) or (
        _DOUBLE_GLAZING_U if kind == "window" else stated_u_value(Envelope(), kind)
    )
    kept = {"shgc": stated.shgc} if isinstance(stated, Window) else {}
    if form == "u_value":
        return {f"envelope.{kind}": {"u_w_per_m2k": float(f"{u:.4g}"), **kept}}
    resistance = 1 / u - film_resistance(kind)
    board = _PLASTERBOARD["thickness_m"] / _PLASTERBOARD["conductivity_w_per_mk"]
    lining = [_PLASTERBOARD] if kind != "window" and resistance > board else []
    filling = {"resistance_m2k_per_w": min(max(round(resistance - board * len(lining), 4), 1e-4), 100)}
    return {f"envelope.{kind}": {"layers": [filling, *lining], **kept}}


def _identity(surface: Mapping[str, Any]) -> tuple[str, frozenset[str | None]]:
    return surface["kind"], frozenset((surface["zone"], surface["neighbour"]))
