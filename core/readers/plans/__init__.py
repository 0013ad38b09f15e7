"""A floor plan's file as a picture to trace. It takes bytes, and follows no reference to another file."""

from ...messages import InputError
from .picture import PlanPicture, check_bytes, refusal

__all__ = ["MAX_PLAN_BYTES", "PLAN_SUFFIXES", "PlanPicture", "read_plan"]

PLAN_SUFFIXES = ("png", "jpg", "jpeg", "pdf", "dxf")
MAX_PLAN_BYTES = 100_000_000


def read_plan(content: bytes, name: str, page: int = 1) -> PlanPicture:
    """Of a PNG, a JPEG, a DXF's model space or a PDF's `page`. The content decides which, not the name."""
    try:
        check_bytes(content, MAX_PLAN_BYTES)
        return _rendered(content, page)
    except InputError as failure:
        raise InputError("{name}: {cause}", id=failure.id, name=name, cause=failure) from None


def _rendered(content: bytes, page: int) -> PlanPicture:
    # Each library is slow to import, and only one is needed.
    if content.startswith((b"\x89PNG", b"\xff\xd8")):
        from .image import read_image

        return read_image(content)
    if b"%PDF-" in content[:1024]:
        from .pdf import read_pdf

        return read_pdf(content, page)
    if content.startswith(b"AC10"):
        raise refusal("dwg", "this is a DWG file. Save it as DXF, or print it to PDF.")
    if b"SECTION" in content[:65536].replace(b"\0", b"").upper():
        from .dxf import read_dxf

        return read_dxf(content)
    raise refusal("format", "this is not a PNG, JPEG, PDF or DXF file. Save the plan as one of those.")
