"""What every plan becomes: one picture, small enough to keep in a project and in the browser."""

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...messages import InputError, Notice

if TYPE_CHECKING:
    from PIL.Image import Image

LONGEST_SIDE_PX = 5000
_PREVIEW_PX = (680, 320)
MAX_PICTURE_BYTES = 1_500_000
BUILDING_WIDTHS_M = (3.0, 2000.0)
"""A stated scale is believed only if it makes the sheet this wide."""


@dataclass(frozen=True)
class PlanPicture:
    png: bytes
    preview: bytes
    """A small PNG."""
    width_m: float | None = None
    """By the file's own unit or printed scale, which the user has yet to check."""
    pages: int = 1
    notices: tuple[Notice, ...] = ()


def refusal(id: str, sentence: str, **values: Any) -> InputError:
    return InputError(sentence, id=f"plan_{id}", **values)


def check_bytes(content: bytes, limit: int) -> None:
    if len(content) > limit:
        sentence = "it is larger than the limit of {megabytes:.0f} MB. Save one storey's plan alone."
        raise refusal("too_large", sentence, megabytes=limit / 1e6)


def believable(width_m: float) -> bool:
    return BUILDING_WIDTHS_M[0] <= width_m <= BUILDING_WIDTHS_M[1]


def packed(image: "Image") -> tuple[bytes, bytes]:
    """The picture, which shrinks until it is within the limits, and its preview."""
    longest = min(max(image.size), LONGEST_SIDE_PX)
    while len(png := _png(image, (longest, longest))) > MAX_PICTURE_BYTES:
        longest = int(0.95 * longest * (MAX_PICTURE_BYTES / len(png)) ** 0.5)
    return png, _png(image, _PREVIEW_PX)


def _png(image: "Image", within: tuple[int, int]) -> bytes:
    """In few colours, which keeps lines sharp and the file small. `image` itself shrinks."""
    from PIL.Image import Quantize, Resampling

    image.thumbnail(within, Resampling.LANCZOS)
    file = io.BytesIO()
    image.convert("RGB").quantize(32, Quantize.FASTOCTREE).save(file, "PNG", icc_profile=None)
    return file.getvalue()
