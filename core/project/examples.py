"""The example projects that come with Crosszone."""

from functools import cache
from pathlib import Path

from .files import load_project
from .schema import Project

ASSETS = Path(__file__).resolve().parents[2] / "assets"
EXAMPLES = {
    "paper": "The paper's two zones",
    "interior_zone": "An interior zone",
    "two_storey_house": "A two-storey house",
    "five_zone_office": "A five-zone office",
    "vav_office": "A VAV office",
    "heated_flats": "Flats with heated floors",
}


@cache
def example(key: str) -> Project:
    """The example with this key of `EXAMPLES`."""
    return load_project(ASSETS / "examples" / f"{key}.toml")
