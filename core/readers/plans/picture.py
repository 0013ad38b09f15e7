"""What every plan becomes: one picture, small enough to keep in a project and in the browser."""

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...messages import InputError, Notice

if TYPE_CHECKING:
    from PIL.Image import Image

LONGEST_SIDE_PX = 5000
MAX_PICTURE_BYTES = 1_500_000
BUILDING_WIDTHS_M = (3.0, 2000.0)
"""A stated scale is believed only if it makes the sheet this wide."""


@dataclass(frozen=True)
class PlanPicture:
    png: bytes
    size_px: tuple[int, int]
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


def packed(image: "Image") -> tuple[bytes, tuple[int, int]]:
    """As a PNG of few colours, which keeps lines sharp. It shrinks until it is within the limits."""
    from PIL import Image

    longest = min(max(image.size), LONGEST_SIDE_PX)
    while True:
        image.thumbnail((longest, longest), Image.Resampling.LANCZOS)
        file = io.BytesIO()
        image.convert("RGB").quantize(32, Image.Quantize.FASTOCTREE).save(file, "PNG", icc_profile=None)
        if file.tell() <= MAX_PICTURE_BYTES:
            return file.getvalue(), image.size
        longest = int(0.95 * longest * (MAX_PICTURE_BYTES / file.tell()) ** 0.5)
