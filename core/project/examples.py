"""The example projects that come with Crosszone."""

from functools import cache
from pathlib import Path

from ..messages import InputError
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
def example(name: str) -> Project:
    """A project that comes with Crosszone.

    Parameters
    ----------
    name : str
        "paper", the two zones of Khabbazi and Kircher, or another key of `EXAMPLES`.
    """
    if name not in EXAMPLES:
        sentence = 'There is no example "{name}". The examples are {names}.'
        raise InputError(sentence, id="no_example", name=name, names=", ".join(EXAMPLES))
    return load_project(ASSETS / "examples" / f"{name}.toml")
