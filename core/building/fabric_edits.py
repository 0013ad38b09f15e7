"""Surfaces as the rows of a table, and constructions restated. Edits give changes for `edited`."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ..messages import InputError
from ..project.fabric import Construction, Envelope, SurfaceKind, Window
from ..project.schema import Project
from .constructions import film_resistance, u_value
from .surfaces import survey

Form = Literal["u_value", "layers", "adiabatic", "as_wall"]
_PLASTERBOARD = {
    "thickness_m": 0.0127,
    "conductivity_w_per_mk": 0.16,
    "density_kg_per_m3": 800,
    "specific_heat_j_per_kgk": 1090,
}
DOUBLE_GLAZING_U = 2.0
_NO_AREA = "A surface without area has no conductance. Give it an area first."


def surface_rows(project: Project) -> list[dict[str, Any]]:
    """Every surface with its area, U-value and conductance, then any override that matches no surface."""
    names = project.zone_names
    rows: list[dict[str, Any]] = [
        {
            "zone": names[surface.zone],
            "kind": surface.kind,
            "neighbour": None if surface.neighbour is None else names[surface.neighbour],
            "beyond": names[surface.beyond] if isinstance(surface.beyond, int) else surface.beyond.title(),
            "area_m2": surface.area_m2,
            "u_w_per_m2k": surface.u_w_per_m2k,
            "conductance_w_per_k": surface.conductance_w_per_k,
            "overridden": surface.overridden,
        }
        for surface in sorted(survey(project).surfaces if names else (), key=lambda surface: surface.zone)
    ]
    drawn = {_identity(row) for row in rows}
    return rows + [
        item
        | {"beyond": f"{item['neighbour']} (not touching)", "conductance_w_per_k": 0.0, "overridden": True}
        for item in (override.model_dump() for override in project.surfaces)
        if _identity(item) not in drawn
    ]


def override_surfaces(project: Project, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The overrides that turn `surface_rows` into `rows`. An emptied cell loses its override."""
    overrides = {_identity(item): item for item in (override.model_dump() for override in project.surfaces)}
    for before, row in zip(surface_rows(project), rows, strict=True):
        changed = {key: row[key] for key in ("area_m2", "u_w_per_m2k") if row[key] != before[key]}
        if (conductance := row["conductance_w_per_k"]) != before["conductance_w_per_k"]:
            if not row["area_m2"]:
                raise InputError(_NO_AREA, id="no_area")
            changed["u_w_per_m2k"] = None if conductance is None else conductance / row["area_m2"]
        if row["overridden"] != before["overridden"]:
            changed = {key: row[key] if row["overridden"] else None for key in ("area_m2", "u_w_per_m2k")}
        place = {key: row[key] for key in ("zone", "kind", "neighbour")}
        overrides[_identity(row)] = overrides.get(_identity(row), place) | changed
    in_effect = [
        item for item in overrides.values() if (item.get("area_m2"), item.get("u_w_per_m2k")) != (None, None)
    ]
    return {"surfaces": in_effect}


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
        DOUBLE_GLAZING_U if kind == "window" else stated_u_value(Envelope(), kind)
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
