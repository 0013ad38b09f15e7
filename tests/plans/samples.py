"""One small plan in each format: three rooms with thick walls, 10 m by 6 m inside."""

import io

import ezdxf
from PIL import Image, ImageDraw

ROOMS = {"Lounge": (0, 0, 5, 6), "Study": (5.4, 0, 10, 2.8), "Bedroom": (5.4, 3.2, 10, 6)}
"""West, south, east and north inside faces, in metres."""
PIXELS_PER_M, MARGIN_M = 50, 1


def picture() -> Image.Image:
    image = Image.new("RGB", (12 * PIXELS_PER_M, 8 * PIXELS_PER_M), "white")
    for (west, south, east, north), colour in [((-0.4, -0.4, 10.4, 6.4), "black")] + [
        (room, "white") for room in ROOMS.values()
    ]:
        box = [(MARGIN_M + metres) * PIXELS_PER_M for metres in (west, 6 - north, east, 6 - south)]
        ImageDraw.Draw(image).rectangle([box[0], box[1], box[2] - 1, box[3] - 1], colour)
    return image


def saved(image: Image.Image, kind: str = "PNG", **options) -> bytes:
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def pdf(words: str = "", size: tuple[int, int] = (720, 360), rotate: int = 0) -> bytes:
    """One page, black in its bottom left quarter."""
    ink = f"0 0 {size[0] / 2} {size[1] / 2} re f BT /F 9 Tf 400 300 Td ({words}) Tj ET"
    page = f"/MediaBox [0 0 {size[0]} {size[1]}] /Rotate {rotate} /Contents 4 0 R"
    font = "<< /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R {page} /Resources << /Font << /F {font} >> >> >>",
        f"<< /Length {len(ink)} >>\nstream\n{ink}\nendstream",
    ]
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n".encode()


def drawing(units: int = 4, per_metre: float = 1000):
    document = ezdxf.new(units=units)
    for name, room in ROOMS.items():
        west, south, east, north = (per_metre * metres for metres in room)
        corners = [(west, south), (east, south), (east, north), (west, north)]
        document.modelspace().add_lwpolyline(corners, close=True)
        document.modelspace().add_text(name, height=0.2 * per_metre).set_placement(corners[0])
    return document


def dxf(document, binary: bool = False) -> bytes:
    file = io.BytesIO() if binary else io.StringIO()
    document.write(file, fmt="bin" if binary else "asc")
    return file.getvalue() if binary else file.getvalue().encode()
