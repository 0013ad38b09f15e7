"""A DXF's model space as lines and text. Images, underlays, fonts and other drawings are never opened."""

import io
import logging
import math
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

import numpy as np
from ezdxf import path, recover, units
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from PIL import Image, ImageDraw, ImageFont

from ...messages import InputError, Notice, Quantity
from .picture import PlanPicture, believable, check_bytes, packed, refusal

MAX_DXF_BYTES = 30_000_000
MAX_ENTITIES = 200_000
"""With every block counted as often as it is inserted."""
_SIDE_PX = 4000
_CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "3DFACE"}
_TEXTS = {"TEXT", "MTEXT", "ATTRIB"}
_DRAWN = {"INSERT", "DIMENSION", "MLINE", "HATCH", *_CURVES, *_TEXTS}
_OTHER_FILES = {"IMAGE", "PDFUNDERLAY", "DWFUNDERLAY", "DGNUNDERLAY"}
_METRES_PER_UNIT = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 14: 0.1, 21: 1200 / 3937}
# Pillow's anchors, by MTEXT's attachment point and by TEXT's horizontal alignment.
_ATTACHMENTS = dict(enumerate(("la", "ma", "ra", "lm", "mm", "rm", "ld", "md", "rd"), 1))
_ALIGNMENTS = {1: "md", 2: "rd", 4: "mm"}


@dataclass
class _Ink:
    lines: list[np.ndarray] = field(default_factory=list)
    texts: list[tuple[str, np.ndarray, float, float, str]] = field(default_factory=list)
    """Each with its place, height, angle and anchor."""
    names_other_files: bool = False


def read_dxf(content: bytes) -> PlanPicture:
    check_bytes(content, MAX_DXF_BYTES)
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    try:
        drawing = _loaded(content)
        _check_count(drawing)
        ink = _traced(drawing)
    except InputError:
        raise
    except Exception as failure:  # ezdxf raises every kind of error on damaged tags.
        if isinstance(failure, MemoryError):
            raise
        raise refusal(
            "damaged", "the DXF is damaged or cut short. Export it again, or print it to PDF."
        ) from None
    notices = []
    if ink.names_other_files:
        sentence = "The drawing refers to other files, which are left out. Bind them, or print it to PDF."
        notices.append(Notice("plan_references", sentence))
    low, high = _extent(ink)
    width_m = float(high[0] - low[0]) * _METRES_PER_UNIT.get(drawing.units, 0.0)
    if width_m:
        verdict = "Units are often wrong, so check a length" if believable(width_m) else "That is not used"
        sentence = "By its stated unit ({unit}) the drawing is {width} wide. {verdict}."
        stated = {"unit": units.unit_name(drawing.units).lower(), "width": Quantity(width_m, "length")}
        notices.append(Notice("plan_scale", sentence, verdict=verdict, **stated))
    png, preview = packed(_drawn(ink, low, high))
    return PlanPicture(png, preview, width_m if believable(width_m) else None, notices=tuple(notices))


def _loaded(content: bytes) -> Drawing:
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        content = content.decode("utf-16").encode()
    lines = content.removeprefix(b"\xef\xbb\xbf").splitlines()
    return recover.read(io.BytesIO(b"\n".join(line.rstrip() for line in lines)))[0]


def _check_count(drawing: Drawing) -> None:
    """Before any block is expanded, since a few nested ones can stand for billions of lines."""

    @cache
    def in_block(name: str) -> int:
        return count(drawing.blocks.get(name) or ())

    def count(entities: Iterable[Any]) -> int:
        inserts = [entity for entity in entities if entity.dxftype() == "INSERT"]
        pictures = [entity.dxf.get("geometry", "") for entity in entities if "DIMENSION" in entity.dxftype()]
        expanded = sum(entity.mcount * (1 + in_block(entity.dxf.name)) for entity in inserts)
        return sum(1 for _ in entities) + expanded + sum(map(in_block, pictures))

    try:
        total = count(drawing.modelspace())
    except RecursionError:
        raise refusal("damaged", "a block of the DXF contains itself. Audit and export it again.") from None
    if total > MAX_ENTITIES:
        sentence = (
            "it has more than the limit of {most:,} entities. Export the walls alone, or print it to PDF."
        )
        raise refusal("too_large", sentence, most=MAX_ENTITIES)


def _traced(drawing: Drawing) -> _Ink:
    hidden = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
    # What stands on layer 0 of a block shows as the block does.
    hidden.discard("0")
    ink = _Ink()

    def visible(entities: Iterable[Any]) -> Iterator[Any]:
        for entity in entities:
            kind = entity.dxftype()
            ink.names_other_files |= kind in _OTHER_FILES
            if kind not in _DRAWN or entity.dxf.layer.lower() in hidden or entity.dxf.invisible:
                continue
            if kind == "INSERT":
                ink.names_other_files |= entity.is_xref()
                for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    yield from visible([*copy.attribs, *copy.virtual_entities()])
            elif kind in ("DIMENSION", "MLINE"):
                yield from visible(entity.virtual_entities())
            else:
                yield entity

    for entity in visible(drawing.modelspace()):
        if entity.dxftype() in _TEXTS:
            ink.texts.append(_text(entity))
        else:
            ink.lines += [line for line in _lines(entity) if np.isfinite(line).all()]
    return ink


def _lines(entity: Any) -> Iterator[np.ndarray]:
    if entity.dxftype() == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
        return
    for curve in path.make_path(entity).sub_paths():
        if len(curve):
            yield np.array([point.xyz[:2] for point in curve.flattening(math.inf, segments=8)])


def _text(entity: Any) -> tuple[str, np.ndarray, float, float, str]:
    words = entity.plain_text()[:200]
    if entity.dxftype() == "MTEXT":
        place, height, angle = entity.dxf.insert, entity.dxf.char_height, entity.get_rotation()
        anchor = _ATTACHMENTS.get(entity.dxf.attachment_point, "la")
        if height > 0 and (letters := entity.dxf.get("width", 0) / height / 0.7) > 10:
            words = "\n".join(textwrap.fill(line, int(min(letters, 200))) for line in words.splitlines())
    else:
        place, height, angle = entity.get_placement()[1], entity.dxf.height, entity.dxf.rotation
        place, anchor = entity.ocs().to_wcs(place), _ALIGNMENTS.get(entity.dxf.halign, "ld")
    return words, np.array(place.xyz[:2]), height, angle, anchor


def _extent(ink: _Ink) -> tuple[np.ndarray, np.ndarray]:
    """Of the lines, without strays so far away that the plan would be a speck."""
    points = np.concatenate([*ink.lines, np.empty((0, 2))])
    if not len(points) or not np.ptp(points, axis=0).any():
        sentence = "its model space has no lines. Bind any external references, or print the sheet to PDF."
        raise refusal("empty", sentence)
    low, high = np.quantile(points, [0.05, 0.95], axis=0, method="nearest")
    reach = 5 * (high - low).max() or math.inf
    near = points[((points >= low - reach) & (points <= high + reach)).all(axis=1)]
    margin = 0.03 * np.ptp(near, axis=0).max()
    return near.min(axis=0) - margin, near.max(axis=0) + margin


def _drawn(ink: _Ink, low: np.ndarray, high: np.ndarray) -> Image.Image:
    width_px = round(_SIDE_PX * (high[0] - low[0]) / (high - low).max())
    scale = width_px / (high[0] - low[0])
    image = Image.new("L", (width_px, round((high[1] - low[1]) * scale)), "white")
    pen = ImageDraw.Draw(image)

    def pixels(points: np.ndarray) -> np.ndarray:
        return (points - (low[0], high[1])) * (scale, -scale)

    def on_sheet(points: np.ndarray) -> bool:
        return bool((np.abs(points) < 10 * _SIDE_PX).all())

    for line in filter(on_sheet, map(pixels, ink.lines)):
        pen.line(line.ravel().tolist(), fill="black", width=3)
    for words, place, height, angle, anchor in ink.texts:
        if 4 <= height * scale <= 150 and words.strip() and on_sheet(pixels(place)):
            _write(image, words, pixels(place), round(1.3 * height * scale), angle, anchor)
    return image


_font = lru_cache(ImageFont.load_default)


def _write(image: Image.Image, words: str, place: np.ndarray, size: int, angle: float, anchor: str) -> None:
    style: dict[str, Any] = {"font": _font(size), "anchor": anchor}
    box = ImageDraw.Draw(image).textbbox((0, 0), words, **style)
    if not angle % 360:
        ImageDraw.Draw(image).text(tuple(place), words, "black", **style)
    elif (radius := math.ceil(max(map(abs, box)))) < _SIDE_PX / 8:
        mask = Image.new("L", (2 * radius, 2 * radius))
        ImageDraw.Draw(mask).text((radius, radius), words, "white", **style)
        corner = (round(place[0]) - radius, round(place[1]) - radius)
        image.paste("black", corner, mask.rotate(angle, Image.Resampling.BILINEAR))
