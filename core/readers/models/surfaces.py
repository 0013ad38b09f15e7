"""A model's faces as the surfaces and doors of a project. Like surfaces become one."""

from collections import defaultdict
from typing import Any

from ...messages import Quantity
from ...project.surfaces import SurfaceKind
from .layers import (
    FILMS_M2K_PER_W,
    OPEN_AIR,
    Table,
    massless,
    resistance_layer,
    resistance_of,
    slab_layer,
    soil_behind_wall,
    soil_under_floor,
)
from .model import Face, Model, Opening, UniqueNames

DOOR_U = 2.8
"""Of a door that the model does not describe: about that of solid wood."""
_FURNITURE = [slab_layer(0.15, 0.12, 540, 1210)]
_OUTER: dict[str, SurfaceKind] = {"wall": "exterior_wall", "ceiling": "roof", "floor": "ground_floor"}
_LEAST_M2 = 0.005


class Surfaces:
    """By zone: `of` gives its surfaces and `furniture_m2` its contents. `constructions` are those in use."""

    def __init__(self, model: Model, zone_names: list[str]) -> None:
        self._model, self._zone_names = model, zone_names
        self._areas: list[dict[tuple[Any, ...], float]] = [defaultdict(float) for _ in model.spaces]
        self._doors: dict[tuple[int, int, float, float], list[Opening]] = defaultdict(list)
        self._variants: dict[tuple[str, str], str] = {}
        self._names = UniqueNames("Construction")
        self.constructions: dict[str, Table] = {}
        self.furniture_m2 = [0.0] * len(model.spaces)
        buried = [face for face in model.faces if face.needs_soil and face.kind == "floor"]
        self._slab = _slab_of(model, buried)
        self._lowest_m = min(face.polygon.bottom_m for face in model.faces)
        for face in model.faces + model.joins:
            self._add_face(face)
        for number, space in enumerate(model.spaces):
            for name, area in space.masses:
                if name and model.constructions[name].get("layers") == _FURNITURE:
                    self.furniture_m2[number] += area
                else:
                    self._add(number, area, kind="interior_wall", construction=self._used(name))

    def of(self, zone: int) -> list[Table]:
        rows = [dict(keys) | {"area_m2": round(area, 2)} for keys, area in self._areas[zone].items()]
        return sorted((row for row in rows if row["area_m2"] >= _LEAST_M2), key=lambda row: row["kind"])

    def doors(self) -> list[Table]:
        """Those of one height between two zones are one door, as wide as all."""
        return [
            {
                "zones": [self._zone_names[one], self._zone_names[other]],
                "width_m": round(min(max(sum(it.area_m2 for it in openings) / height, 0.05), 1000), 2),
                "height_m": height,
                "open_share": open_share,
                "at_m": [round(value, 2) for value in openings[0].polygon.middle[:2]],
            }
            for (one, other, height, open_share), openings in self._doors.items()
        ]

    def _add(self, zone: int, area_m2: float, **keys: Any) -> None:
        stated = tuple((key, value) for key, value in keys.items() if value is not None)
        self._areas[zone][stated] += max(area_m2, 0.0)
        if area_m2 > _LEAST_M2 and not keys["construction"]:
            self._model.account.assumed(
                "usual_constructions",
                "The project's usual constructions stand in where the model describes none: in {names}.",
                self._zone_names[zone],
            )

    def _add_face(self, face: Face) -> None:
        area = face.polygon.area_m2 * face.share
        if face.beyond == face.space:
            self._add_mass(face, 2 * (area - sum(it.area_m2 for it in face.openings)))
        elif isinstance(face.beyond, int):
            self._add_shared(face, face.beyond, area)
        elif face.beyond != "nothing":
            self._add_outer(face, area)
        elif face.kind != "wall" and (
            face.polygon.top_m < self._lowest_m + 0.05 or self._model.spaces[face.space].multiplier > 1
        ):
            self._add_mass(face, area)
        elif area > 0.1 and not self._is_air(face.construction):
            sentence = "No heat crosses the surfaces that the model leaves adiabatic: in {names}."
            self._model.account.assumed("adiabatic", sentence, self._zone_names[face.space])
            self._add(
                face.space,
                area,
                kind=_OUTER[face.kind],
                beyond="nothing",
                construction=self._used(face.construction),
            )

    def _add_mass(self, face: Face, area_m2: float) -> None:
        if not self._is_air(face.construction):
            kind = "interior_wall" if face.kind == "wall" else "interior_floor"
            self._add(face.space, area_m2, kind=kind, construction=self._used(face.construction))

    def _add_outer(self, face: Face, area_m2: float) -> None:
        kind, tilt = _OUTER[face.kind], round(face.polygon.tilt_deg)
        way: Table = {}
        if face.beyond == "outdoors":
            way["azimuth_deg"] = round(face.polygon.azimuth_deg) % 360 if tilt % 180 else None
            way |= {"tilt_deg": tilt, "shaded": face.shaded or None}

        def add(kind: SurfaceKind, area_m2: float, construction: str | None) -> None:
            usual = {"roof": (0, "outdoors"), "ground_floor": (180, "ground")}.get(kind, (90, "outdoors"))
            keys = way | {"tilt_deg": None} if tilt == usual[0] else way
            beyond = None if face.beyond == usual[1] or kind == "window" else face.beyond
            self._add(face.space, area_m2, kind=kind, beyond=beyond, construction=construction, **keys)

        for opening in face.openings:
            if opening.kind == "air":
                sentence = "Holes in the outer walls or roof of {names} count as closed."
                self._model.account.assumed("holes_closed", sentence, self._zone_names[face.space])
                continue
            area_m2 -= opening.area_m2
            if opening.glazed:
                add("window", opening.area_m2, self._used(opening.construction))
            else:
                add(kind, opening.area_m2, self._thin(opening.construction))
        name = None if self._is_air(face.construction) else face.construction
        add(kind, area_m2, self._on_soil(face) if face.needs_soil and name else self._used(name))

    def _add_shared(self, face: Face, other: int, area_m2: float) -> None:
        """A floor belongs to the upper zone, and a wall to the earlier."""
        turned = face.kind == "ceiling" or (face.kind == "wall" and other < face.space)
        zone, neighbour = (other, face.space) if turned else (face.space, other)
        kind = "interior_wall" if face.kind == "wall" else "interior_floor"
        keys = {"kind": kind, "neighbour": self._zone_names[neighbour]}
        whole = [Opening("air", face.polygon, count=face.share)] if self._is_air(face.construction) else []
        for opening in whole or face.openings:
            is_open = opening.kind == "air" or self._is_air(opening.construction)
            if face.kind == "wall" and (is_open or opening.kind.endswith("door")):
                height = min(max(round(opening.polygon.top_m - opening.polygon.bottom_m, 1), 0.1), 50)
                self._doors[zone, neighbour, height, float(is_open)].append(opening)
                sentence = (
                    "Doors between zones are shut, and openings are open. Set the share of time for each."
                )
                self._model.account.assumed("doors_shut", sentence)
            if is_open or opening.glazed:
                area_m2 -= opening.area_m2
                construction = (
                    self._variant("Open air", "", OPEN_AIR) if is_open else self._thin(opening.construction)
                )
                self._add(zone, opening.area_m2, **keys, construction=construction, copies=face.copies)
        if not whole:
            self._add(
                zone, area_m2, **keys, construction=self._used(face.construction, turned), copies=face.copies
            )

    def _is_air(self, name: str | None) -> bool:
        return self._model.constructions.get(name or "") is OPEN_AIR

    def _used(self, name: str | None, turned: bool = False) -> str | None:
        if name is None:
            return None
        table = self._model.constructions[name]
        if turned and (layers := table.get("layers", [])) != layers[::-1]:
            return self._variant(name, "reversed", {"layers": layers[::-1]})
        return self._variant(name, "", table)

    def _thin(self, name: str | None) -> str | None:
        """A door or an inner pane, which stores no heat unless it states layers."""
        table = self._model.constructions.get(name or "", {})
        if "layers" in table:
            return self._used(name)
        return self._variant(
            name or "Door", "unlined" * bool(name), massless(table.get("u_w_per_m2k", DOOR_U))
        )

    def _on_soil(self, face: Face) -> str:
        assert face.construction
        depth = round(face.polygon.top_m - face.polygon.bottom_m)
        table = self._model.constructions[face.construction]
        own = (
            resistance_of(table["layers"])
            if "layers" in table
            else max(1 / max(table["u_w_per_m2k"], 1e-3) - FILMS_M2K_PER_W, 0)
        )
        soil = soil_under_floor(*self._slab, own) if face.kind == "floor" else soil_behind_wall(depth)
        sentence = "Soil adds its resistance to the buried constructions {names}: {soil} to the first."
        self._model.account.assumed(
            "soil", sentence, face.construction, soil=Quantity(soil, "r_value", ".2g")
        )
        if "layers" in table:
            table = {"layers": [resistance_layer(soil), *table["layers"]]}
        else:
            table = table | {"u_w_per_m2k": round(1 / (1 / max(table["u_w_per_m2k"], 1e-3) + soil), 4)}
        return self._variant(
            face.construction, "on soil" if face.kind == "floor" else f"in {depth} m of soil", table
        )

    def _variant(self, name: str, how: str, table: Table) -> str:
        if (name, how) not in self._variants:
            self._variants[name, how] = unique = self._names.take(f"{name[:80]}, {how}" if how else name)
            self.constructions[unique] = table
        return self._variants[name, how]


def _slab_of(model: Model, floors: list[Face]) -> tuple[float, float]:
    """The area of those floors, and the length of the outer walls that stand on them."""
    spaces = {face.space: face.polygon.bottom_m for face in floors}
    perimeter = sum(
        face.polygon.area_m2 / max(face.polygon.top_m - face.polygon.bottom_m, 0.1)
        for face in model.faces
        if face.kind == "wall"
        and face.beyond in ("outdoors", "ground")
        and face.polygon.bottom_m < spaces.get(face.space, -1e9) + 0.1
    )
    return sum(face.polygon.area_m2 for face in floors), perimeter
