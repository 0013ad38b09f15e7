"""Files that cannot be read end in a message, and damaged ones never in anything worse."""

import gzip
import io
import json
import random

import numpy as np
import openpyxl
import pytest

from core.messages import InputError
from core.readers import limits, read_log, read_rates, read_weather
from tests.readers.samples import read, table, wide
from tests.readers.test_exports import EXPORTS, workbook


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"time,Office\n", "no rows with a date"),
        (b"a,b\n1,2\n3,4\n", "no rows with a date"),
        (b"time,Office\n2024-01-01 10:00,\n2024-01-01 11:00,\n", "no readings"),
        (b'{"items": []}', "JSON"),
        (b"%PDF-1.7 and so on", "not a text file"),
        (bytes(range(256)), "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (gzip.compress(wide().encode())[:-20], "damaged"),
        (wide().replace(",21.3,", ',"21.3,', 1), r"line 3: a quotation mark"),
        (wide(number=lambda value: str(value).replace(".", ",")), r"line 2: .*decimal mark"),
        (wide() + wide(headings=("timestamp", "A", "B", "C")), "line 62: a second table"),
        (wide().replace("2024-02-10", "2024-02-31"), r"line 8: .*cannot be read"),
    ],
    ids=range(14),
)
def test_the_message_names_the_file_and_the_cause(data, cause):
    with pytest.raises(InputError, match=cause) as error:
        read(data, name="site.csv")
    assert str(error.value).startswith("site.csv")


@pytest.mark.parametrize("encoding", ["utf-9", "ascii", "hex", ""])
def test_a_wrong_encoding_is_named(encoding):
    with pytest.raises(InputError, match="encoding"):
        read(wide(headings=("time", "a", "Büro", "c")), encoding=encoding)


@pytest.mark.parametrize(
    ("limit", "data", "cause"),
    [
        ("MAX_FILE_BYTES", wide(), "is more than the limit"),
        ("MAX_UNPACKED_BYTES", gzip.compress(wide().encode()), "unpacks to more"),
        ("MAX_UNPACKED_BYTES", workbook({"Data": [["a"]]}), "unpacks to more"),
        ("MAX_ROWS", wide(), "3 rows"),
        ("MAX_COLUMNS", wide(), "3 columns"),
        ("MAX_CELLS", wide(), "3 cells"),
    ],
    ids=range(6),
)
def test_limits(monkeypatch, limit, data, cause):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=cause):
        read(data)


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["BXA1000000"] = 1
    book.save(buffer := io.BytesIO())
    with pytest.raises(InputError, match="cells"):
        read(buffer.getvalue())


SCRAPS = [
    *',;\t\n"-:./ 09TZ{°\0',
    "1e999",
    "24:00",
    "0000",
    "9999",
    "PM",
    "+14:00",
    "Feb",
    "²",
    "٣",
    "\r",
    "EST",
]


def damaged(text, rng):
    for _ in range(rng.choice([1, 1, 3, 20])):
        start = rng.randrange(min(len(text), rng.choice([150, 400, 10**6])) + 1)
        move = rng.random()
        if move < 0.5:
            text = text[:start] + rng.choice(SCRAPS) + text[start + rng.randrange(3) :]
        elif move < 0.8:
            text = text[:start] + text[start + rng.randrange(60) :]
        elif move < 0.95:
            text = text.replace(text[start : start + rng.randrange(1, 4)] or ",", rng.choice(SCRAPS))
        else:
            text = text[:start]
    return text.encode(rng.choice(["utf-8", "utf-8", "cp1252", "utf-16"]), errors="replace")


def outcome(seed):
    rng = random.Random(seed)
    header, row, *_ = rng.choice(list(EXPORTS.values()))
    data = damaged(table(header, row), rng)
    reader = rng.choice([read_log] * 6 + [read_weather, read_rates])
    try:
        result = reader(data, "fuzz.csv", None, "America/Chicago")
    except InputError as error:
        assert str(error).startswith("fuzz.csv")
        return "error"
    if reader is read_log:
        json.dumps(result.to_dict(), allow_nan=False)
        for series in result.series:
            assert series.values.index.is_monotonic_increasing and series.values.index.is_unique
            assert np.isfinite(series.values).all()
    return "result"


@pytest.mark.filterwarnings("error")
def test_damaged_files_end_in_a_result_or_a_clear_error():
    assert {outcome(seed) for seed in range(300)} == {"result", "error"}
