"""A scan, photograph or screenshot of a plan."""

import io

from PIL import ExifTags, Image, ImageOps, JpegImagePlugin, PngImagePlugin

from .picture import LONGEST_SIDE_PX, PlanPicture, packed, refusal

MAX_PIXELS = 80_000_000
"""An A1 sheet at 300 dots per inch fits."""
_BAND_PX = 512
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError)


def read_image(content: bytes) -> PlanPicture:
    # Opened by its own class, so that the limit and its message are ours. Only the header is read here.
    kind = PngImagePlugin.PngImageFile if content.startswith(b"\x89") else JpegImagePlugin.JpegImageFile
    damaged = refusal("damaged", "the image is damaged or cut short. Save or scan it again.")
    try:
        image = kind(io.BytesIO(content))
    except _DAMAGE:
        raise damaged from None
    if image.width * image.height > MAX_PIXELS:
        sentence = (
            "it has {width:,} × {height:,} pixels, over the limit of {most:.0f} million. Shrink or crop it."
        )
        raise refusal("too_large", sentence, width=image.width, height=image.height, most=MAX_PIXELS / 1e6)
    try:
        image.draft(None, (LONGEST_SIDE_PX, LONGEST_SIDE_PX))
        small = _shrunk(image)
        small.getexif()[ExifTags.Base.Orientation] = image.getexif().get(ExifTags.Base.Orientation, 1)
        image.close()
        return PlanPicture(*packed(ImageOps.exif_transpose(small)))
    except _DAMAGE:
        raise damaged from None


def _shrunk(image: Image.Image) -> Image.Image:
    """Band by band, since a worker has no room for a second copy of a large scan."""
    scale = min(LONGEST_SIDE_PX / max(image.size), 1)
    width, height = (max(round(side * scale), 1) for side in image.size)
    narrow = Image.new("RGB", (width, image.height))
    for top in range(0, image.height, _BAND_PX):
        band = _on_white(image.crop((0, top, image.width, min(top + _BAND_PX, image.height))))
        narrow.paste(band.resize((width, band.height)), (0, top))
    return narrow.resize((width, height))


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Converting 16-bit grey would clip it to white.
        image = image.point(lambda level: level / 257).convert("L")
    if not image.has_transparency_data:
        return image.convert("L" if image.mode in ("1", "L") else "RGB")
    image, paper = image.convert("RGBA"), Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return paper
