import base64
import json
import random
import zlib
from datetime import date

import pytest

from core.messages import InputError
from core.project import EXAMPLES, edited, example
from core.project.links import MAX_PACKED_CHARACTERS, open_link, share_link

ADDRESS = "http://localhost:8501/building"


def link_to(text):
    return "#project=1." + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode()


@pytest.mark.parametrize("key", EXAMPLES)
def test_link_carries_the_whole_project(key):
    project = edited(example(key), {"name": "Büro <b>&", "correction.off_days": [date(2023, 1, 2)]})
    assert open_link(share_link(project, ADDRESS)) == project


def test_link_names_data_files_but_neither_carries_nor_reads_them(tmp_path):
    file = tmp_path / "weather.csv"
    file.write_text("time,temperature")
    project = edited(example("paper"), {"weather": {"file": str(file)}}, {str(file): b"private"})
    opened = open_link(share_link(project, ADDRESS))
    assert (opened.file_names, opened.attachments) == ([str(file)], {})


def test_link_cut_anywhere_is_refused():
    link = share_link(example("paper"), "")
    for length in range(len(link)):
        with pytest.raises(InputError, match="damaged"):
            open_link(link[:length])


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("#project=2.abc", "newer Crosszone"),
        ("#project=1.é", "damaged"),
        ("#project=1." + "A" * MAX_PACKED_CHARACTERS, "longer than the limit"),
        (link_to(" " * 20_000_000), "unpacks to more"),
        (link_to("[" * 100_000), "damaged"),
        (link_to("[1]"), "damaged"),
        (link_to(json.dumps({"tariff": {"price_per_kwh": 1}, "nme": "x"})), "nme: unknown key"),
    ],
    ids=["newer", "not base64", "long", "inflates", "nested", "no table", "misspelt"],
)
def test_bad_link_gets_its_message(link, words):
    with pytest.raises(InputError, match=words):
        open_link(link)


def test_project_too_large_for_a_link_is_refused():
    draw = random.Random(0)
    columns = {f"zone {number}": draw.randbytes(60).hex() for number in range(1500)}
    with pytest.raises(InputError, match="too large for a link"):
        share_link(edited(example("paper"), {"correction.columns": columns}), ADDRESS)
