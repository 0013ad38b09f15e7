import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from core.messages import InputError
from core.readers.plans import read_plan
from core.readers.plans.picture import MAX_PICTURE_BYTES
from tests.plans.samples import drawing, dxf, pdf, picture, saved
from tests.shared_data import needs, shared

SHEET_M = 10 * 1.06
"""The sample drawing with its margins."""


def ink(content, page=1):
    return np.array(Image.open(io.BytesIO(read_plan(content, "plan", page).png)).convert("L")) < 128


def transparent():
    image = Image.new("RGBA", picture().size)
    image.putalpha(picture().convert("L").point(lambda level: 255 - level))
    return saved(image)


def on_its_side():
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(picture().transpose(Image.Transpose.ROTATE_90), "JPEG", exif=exif)


@pytest.mark.parametrize(
    "content",
    [
        saved(picture()),
        saved(picture().convert("1")),
        saved(picture().convert("P")),
        saved(picture().convert("CMYK"), "JPEG"),
        saved(Image.fromarray(np.array(picture().convert("L")).astype(np.uint16) * 200 + 5000)),
        transparent(),
        on_its_side(),
    ],
    ids=["colour", "1-bit", "palette", "CMYK", "16-bit", "transparent", "turned by the camera"],
)
def test_every_kind_of_image_shows_the_same_walls(content):
    assert np.array_equal(ink(content), np.array(picture().convert("L")) < 128)


def test_a_noisy_scan_shrinks_to_the_limit_and_keeps_its_shape():
    noise = np.random.default_rng(0).integers(0, 256, (1500, 3000), dtype=np.uint8)
    plan = read_plan(saved(Image.fromarray(noise), compress_level=0), "scan.png")
    assert len(plan.png) <= MAX_PICTURE_BYTES
    width, height = Image.open(io.BytesIO(plan.png)).size
    assert width / height == pytest.approx(2, rel=2e-3)


@pytest.mark.parametrize(
    ("words", "scale"),
    [("Scale 1:100", 100), ('1 1/8" = 1\'-0"', 96), ("1:50 and 1:200", None), ("at 11:20", None)],
)
def test_a_pdf_offers_its_one_printed_scale(words, scale):
    assert read_plan(pdf(words), "plan.pdf").width_m == (scale and pytest.approx(0.254 * scale))


def test_a_rotated_page_stands_as_it_is_shown():
    content = pdf("1:100", rotate=90)
    black = ink(content)
    assert black.shape == (2880, 1440) and black[:1400, :700].all()
    assert read_plan(content, "plan.pdf").width_m == pytest.approx(12.7)


def test_a_dxf_is_drawn_to_scale_with_north_up():
    black = ink(dxf(drawing()))
    per_metre = black.shape[1] / SHEET_M
    row = np.flatnonzero(black[round(1.3 * per_metre)]) / per_metre - 0.3
    assert sorted(set(row.round(1))) == [0, 5, 5.4, 10]
    # The names stand on the rooms' south walls.
    names = black[:, round(0.35 * per_metre) : round(1.2 * per_metre)].mean(axis=1)
    assert np.flatnonzero((names > 0) & (names < 1)).min() > 5.5 * per_metre


@pytest.mark.parametrize(
    "content",
    [
        dxf(drawing(6, 1)),
        dxf(drawing(1, 1 / 0.0254)),
        dxf(drawing(), binary=True),
        dxf(drawing()).replace(b"\n", b"\r\n"),
        dxf(drawing()).replace(b"\n", b" \r"),
        dxf(drawing()).decode().encode("utf-8-sig"),
        dxf(drawing()).decode().encode("utf-16"),
    ],
    ids=["metres", "inches", "binary", "Windows", "spaces and CR", "mark", "UTF-16"],
)
def test_a_dxf_has_its_size_however_it_is_saved(content):
    assert read_plan(content, "plan.dxf").width_m == pytest.approx(SHEET_M)


def test_an_absurd_unit_is_not_used():
    plan = read_plan(dxf(drawing(4, 1 / 0.0254)), "plan.dxf")
    assert plan.width_m is None and "not used" in plan.notices[0].message


def test_strays_and_hidden_layers_leave_the_sheet_alone_and_blocks_widen_it():
    document = drawing()
    space = document.modelspace()
    space.add_circle((2000, 2000), 500)
    space.add_line((9e7, 9e7), (9e7, 9.1e7))
    document.layers.add("Site").off()
    space.add_line((0, 0), (-5000, 0), {"layer": "SITE"})
    document.blocks.new("wing").add_line((0, 0), (5000, 0))
    space.add_blockref("wing", (10000, 0), {"xscale": 2})
    assert read_plan(dxf(document), "plan.dxf").width_m == pytest.approx(2 * SHEET_M)


def test_files_that_a_dxf_names_are_left_out(tmp_path):
    (tmp_path / "black.png").write_bytes(saved(Image.new("L", (10, 10))))
    other = drawing(per_metre=700)
    other.saveas(tmp_path / "other.dxf")
    document = drawing()
    image = document.add_image_def(str(tmp_path / "black.png"), (10, 10))
    document.modelspace().add_image(image, (0, 0), (5000, 5000))
    document.add_xref_def(str(tmp_path / "other.dxf"), "other")
    document.modelspace().add_blockref("other", (0, 0))
    plan = read_plan(dxf(document), "plan.dxf")
    assert plan.png == read_plan(dxf(drawing()), "plan.dxf").png
    assert plan.notices[0].id == "plan_references"


def claiming_pixels(width, height):
    content = saved(picture())
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def nested_blocks(last):
    document = drawing()
    for level in range(12):
        block = document.blocks.new(f"b{level}")
        for _ in range(10):
            block.add_blockref(f"b{level + 1}" if level < 11 else last, (0, 0))
    document.blocks.new("line").add_line((0, 0), (1, 1))
    document.modelspace().add_blockref("b0", (0, 0))
    return dxf(document)


def blank():
    document = drawing()
    document.modelspace().delete_all_entities()
    return dxf(document)


@pytest.mark.parametrize(
    ("content", "id"),
    [
        (b"", "plan_format"),
        (b"<svg/>", "plan_format"),
        (b"AC1032\0\0", "plan_dwg"),
        (saved(picture())[:200], "plan_damaged"),
        (b"\xff\xd8\xff", "plan_damaged"),
        (claiming_pixels(50_000, 50_000), "plan_too_large"),
        (pdf()[:30], "plan_damaged"),
        (pdf(size=(200_000, 500)), "plan_too_large"),
        (b"0\nSECTION\n2\nENTITIES\nnot a code\n", "plan_damaged"),
        (nested_blocks("line"), "plan_too_large"),
        (nested_blocks("b0"), "plan_damaged"),
        (blank(), "plan_empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(content, id):
    with pytest.raises(InputError, match=r"^my \{plan\}: ") as failure:
        read_plan(content, "my {plan}")
    assert failure.value.id == id


def test_a_page_that_is_not_there():
    with pytest.raises(InputError, match="from 1 to 1"):
        read_plan(pdf(), "plan.pdf", 2)


@needs("models")
def test_a_real_sheet_has_its_scale_bar_at_the_printed_scale():
    plan = read_plan((shared("models") / "va_hospital_plan.pdf").read_bytes(), "plan.pdf")
    assert plan.pages == 2
    assert 144 * plan.width_m / (42 * 72) == pytest.approx(16 * 0.3048)
