"""gbXML's surfaces and openings as faces."""

from typing import Literal
from xml.etree.ElementTree import Element

from ....project.surfaces import Outside
from ..layers import OPEN_AIR
from ..model import Face, FaceKind, Model, Opening
from ..polygons import FARTHEST_M, Point, Polygon
from .boundaries import Places, without_repeats
from .constructions import Constructions
from .document import Document, fault, name_of, number

_OUTER: dict[str, tuple[FaceKind, Outside]] = {
    "exteriorwall": ("wall", "outdoors"),
    "undergroundwall": ("wall", "ground"),
    "roof": ("ceiling", "outdoors"),
    "undergroundceiling": ("ceiling", "ground"),
    "raisedfloor": ("floor", "outdoors"),
    "exposedfloor": ("floor", "outdoors"),
    "slabongrade": ("floor", "ground"),
    "undergroundslab": ("floor", "ground"),
}
_NOT_BOUNDARIES = ("shade", "freestandingcolumn", "embeddedcolumn")
_INNER = ("interiorwall", "interiorfloor", "ceiling", "air")
_OPENINGS: tuple[Literal["window", "skylight", "air"], ...] = ("window", "skylight", "air")
_OPEN_AIR = "Open air"
_SILL_M = 0.4


def read_faces(document: Document, numbers: dict[str, int], model: Model) -> None:
    """`numbers` gives each space's place in the model, by its id."""
    constructions = Constructions(document, model)
    names, unlabelled = {}, set()
    for surface in document.root.iterfind("Campus/Surface"):
        stated = surface.get("surfaceType", "").lower()
        ids = [side.get("spaceIdRef", "") for side in surface.iterfind("AdjacentSpaceId")]
        if stated in _NOT_BOUNDARIES or not ids:
            model.account.left_out(
                "shading",
                "Shades, columns and other surfaces that bound no space: {names}.",
                name_of(surface),
            )
            continue
        if missing := [one for one in ids if one not in numbers]:
            raise fault(
                surface, 'names the Space "{missing}", which the file does not hold', missing=missing[0]
            )
        sides, polygon = [numbers[one] for one in ids], _polygon(document, surface, None)
        face = Face(
            "wall", sides[0], sides[1] if len(sides) > 1 else "nothing", polygon, constructions.of(surface)
        )
        if stated in _OUTER and len(set(sides)) == 1:
            face.kind, face.beyond = _OUTER[stated]
            face.polygon = polygon if face.kind == "wall" else polygon.facing(up=face.kind == "ceiling")
            face.needs_soil = face.beyond == "ground"
            face.shaded = surface.get("exposedToSun", "").lower() in ("false", "0")
        elif polygon.faces_up or polygon.faces_down:
            face.kind = "ceiling" if polygon.faces_up else "floor"
        is_adiabatic = surface.get("adiabatic", "").lower() in ("true", "1")
        if is_adiabatic and len(set(sides)) == 1 and face.beyond != face.space:
            face.beyond, face.needs_soil = "nothing", False
        elif face.beyond == "nothing" and stated not in _INNER:
            unlabelled.add(id(face))
        if stated == "air":
            face.construction, model.constructions[_OPEN_AIR] = _OPEN_AIR, OPEN_AIR
        for element in surface.iterfind("Opening"):
            opening = Opening("door", _polygon(document, element, face.polygon), constructions.of(element))
            if "shgc" in model.constructions.get(opening.construction or "", {}):
                opening.kind = "glass door"
            stated = element.get("openingType", "").lower()
            opening.kind = next((kind for kind in _OPENINGS if stated.endswith(kind)), opening.kind)
            above_floor = opening.polygon.bottom_m > face.polygon.bottom_m + _SILL_M or face.kind != "wall"
            if opening.kind == "door" and "door" not in stated and not opening.construction and above_floor:
                opening.kind = "window"
            face.openings.append(opening)
        model.faces.append(face)
        names[id(face)] = name_of(surface)
    without_repeats(model, names)
    if in_doubt := [face for face in model.faces if id(face) in unlabelled or face.beyond == face.space]:
        places = Places(model)
        for face in in_doubt:
            (places.settle_own_sides if face.beyond == face.space else places.settle_unlabelled)(face)
    _set_floors_upright(model)


def _polygon(document: Document, element: Element, parent: Polygon | None) -> Polygon:
    planar, rectangle = element.find("PlanarGeometry"), element.find("RectangularGeometry")
    if planar is not None and len(points := planar.findall("PolyLoop/CartesianPoint")) > 2:
        metres = document.scale(element, planar.get("unit", "")) if planar.get("unit") else document.metres
        return Polygon(_point(element, point, metres) for point in points)
    if rectangle is not None and rectangle.find("Width") is not None:
        metres = (
            document.scale(element, rectangle.get("unit", "")) if rectangle.get("unit") else document.metres
        )
        azimuth, tilt, width, height = (
            number(element, rectangle.findtext(tag) or "0", tag)
            for tag in ("Azimuth", "Tilt", "Width", "Height")
        )
        corner = rectangle.find("CartesianPoint")
        start = (0.0, 0.0, 0.0) if corner is None else _point(element, corner, metres, least=2)
        if parent is None:
            return Polygon.rectangle(start, azimuth, tilt, width * metres, height * metres)
        return parent.inset(*start[:2], width * metres, height * metres)
    raise fault(element, "has neither three corners nor a width and height")


def _point(owner: Element, point: Element, metres: float, least: int = 3) -> Point:
    values = [number(owner, value.text or "", "coordinates") * metres for value in point]
    if len(values) < least or max(map(abs, values)) > FARTHEST_M:
        raise fault(owner, "has a corner without a usable x, y and z")
    x, y, z = [*values, 0.0][:3]
    return x, y, z


def _set_floors_upright(model: Model) -> None:
    """A surface should face away from its first space, but exports often ignore that for floors."""
    spans: dict[int, tuple[float, float]] = {}
    for face in model.faces:
        for side in (face.space, face.beyond):
            if isinstance(side, int):
                bottom, top = spans.get(side, (FARTHEST_M, -FARTHEST_M))
                spans[side] = min(bottom, face.polygon.bottom_m), max(top, face.polygon.top_m)
    for face in model.faces:
        if face.kind != "wall" and face.beyond not in ("outdoors", "ground"):
            level = face.polygon.middle[2]
            # 1 where it is the floor of that space, -1 where it is the ceiling, and 0 part of the way up.
            own, other = (
                (level < spans[side][0] + 0.3) - (level > spans[side][1] - 0.3)
                if isinstance(side, int)
                else 0
                for side in (face.space, face.beyond)
            )
            if own != other:
                face.kind = "floor" if own > other else "ceiling"
                face.polygon = face.polygon.facing(up=own < other)
