"""gbXML, as Revit, OpenStudio and others export it."""

from ....messages import InputError
from ..model import Model, Space
from ..polygons import enclosed_m3
from .document import Document, fault, name_of
from .geometry import read_faces
from .loads import Loads


def read_gbxml(text: str) -> Model:
    document = Document(text)
    root = document.root
    placed = [(space, whole) for whole in root.iterfind("Campus/Building") for space in whole.iter("Space")]
    if not placed:
        raise InputError(
            "it has no spaces. Place rooms or spaces in the model, and export it again.", id="no_spaces"
        )
    model = Model(f"gbXML {root.get('version', '')}".strip(), placed[0][1].findtext("Name"))
    numbers: dict[str, int] = {}
    for number, (element, _) in enumerate(placed):
        if numbers.setdefault(element.get("id", ""), number) != number:
            raise fault(element, "has the id of another space")
        zone = document.find("Zone", element.get("zoneIdRef"))
        area, volume = (document.value(element, size, f"{size.lower()}Unit") for size in ("Area", "Volume"))
        if min(area or 0, volume or 0) < 0:
            raise fault(element, "has a negative area or volume")
        model.spaces.append(
            Space(
                name_of(element), None if zone is None else (zone.get("id", ""), name_of(zone)), area, volume
            )
        )
    read_faces(document, numbers, model)
    if not model.faces:
        raise InputError("it has no surfaces round its spaces. Export it again with them.", id="no_surfaces")

    walls_m2 = [0.0] * len(placed)
    for face in model.faces:
        walls_m2[face.space] += face.polygon.area_m2 * (face.kind == "wall" and face.beyond == "outdoors")
    for space, shell in zip(model.spaces, model.shells(), strict=True):
        floor = sum(face.area_m2 for face in shell if face.faces_down)
        heights = [corner[2] for face in shell for corner in face.corners] or [0.0]
        space.area_m2 = floor if space.area_m2 is None else space.area_m2
        prism = (space.area_m2 or floor) * (max(heights) - min(heights))
        space.volume_m3 = space.volume_m3 or enclosed_m3(shell) or prism
    loads = Loads(document, model.account, placed, model.spaces)
    for owners, space, wall_m2 in zip(placed, model.spaces, walls_m2, strict=True):
        loads.read(*owners, space, wall_m2)
    _read_site(document, model)
    model.account.assumed(
        "contents", "Furniture stores nine times the heat of the air: gbXML does not state it."
    )
    systems = [
        one
        for tag in ("AirLoop", "HydronicLoop", "ZoneHVACEquipment", "AirSystem")
        for one in root.iterfind(tag)
    ]
    if systems:
        sentence = "The HVAC equipment {names}, with any heat recovery. State them in the project."
        model.account.left_out("hvac", sentence, *map(name_of, systems))
    return model


def _read_site(document: Document, model: Model) -> None:
    if (location := document.root.find("Campus/Location")) is None:
        return
    latitude, longitude = (document.value(location, angle) for angle in ("Latitude", "Longitude"))
    if latitude and longitude is not None:
        model.site = {"latitude_deg": latitude, "longitude_deg": longitude}
    # Elevation is passed over: Revit writes it in several units, whatever the file's.
    model.envelope["north_deg"] = round(-(document.value(location, "CADModelAzimuth") or 0.0) % 360, 2)
