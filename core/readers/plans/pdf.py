"""One page of a PDF, and the scale printed on it."""

import re
from fractions import Fraction

import pypdfium2 as pdfium

from ...messages import Notice
from .picture import LONGEST_SIDE_PX, PlanPicture, believable, packed, refusal

MAX_PAGE_POINTS = 14_400
"""200 inches, the largest page that PDF viewers take."""
_METRES_PER_POINT = 0.0254 / 72
_MOST_PIXELS_PER_POINT = 4
_INCHES_TO_A_FOOT = re.compile(r"""(?<![\d/])([13]/(?:4|8|16|32)) ?["”″] ?= ?1 ?['’′](?!\d)""")
_RATIO = re.compile(r"(?<![\d:.])1 ?: ?(20|25|50|75|100|125|150|200|250|500)(?![\d:])")


def read_pdf(content: bytes, number: int) -> PlanPicture:
    try:
        with pdfium.PdfDocument(content) as document:
            return _rendered(document, number)
    except pdfium.PdfiumError as failure:
        if failure.err_code == pdfium.raw.FPDF_ERR_PASSWORD:
            raise refusal("locked", "the PDF needs a password. Print it to a new PDF without one.") from None
        raise refusal("damaged", "the PDF is damaged or cut short. Export it again.") from None


def _rendered(document: pdfium.PdfDocument, number: int) -> PlanPicture:
    if not 1 <= number <= len(document):
        raise refusal(
            "page", "it has no page {page}. Choose from 1 to {last}.", page=number, last=len(document)
        )
    page = document[number - 1]
    longest = max(page.get_size())
    if longest > MAX_PAGE_POINTS:
        raise refusal("too_large", "the page is over the limit of 5 m (200 in). Print it to a usual sheet.")
    image = page.render(scale=min(LONGEST_SIDE_PX / longest, _MOST_PIXELS_PER_POINT)).to_pil()
    png, preview = packed(image)
    scale = _printed_scale(page.get_textpage().get_text_bounded())
    width_m = page.get_width() * _METRES_PER_POINT * scale
    if not believable(width_m):
        return PlanPicture(png, preview, pages=len(document))
    sentence = "The page says 1:{scale:g}. That holds only at its original paper size, so check a length."
    return PlanPicture(png, preview, width_m, len(document), (Notice("plan_scale", sentence, scale=scale),))


def _printed_scale(text: str) -> float:
    """Zero unless the page names exactly one of those that floor plans use."""
    scales = {float(12 / Fraction(inches)) for inches in _INCHES_TO_A_FOOT.findall(text)}
    scales |= set(map(float, _RATIO.findall(text)))
    return scales.pop() if len(scales) == 1 else 0.0
