"""The typical years that come with Crosszone. assets/weather/README.md credits them."""

import lzma
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator

from .suggest import did_you_mean

FOLDER = Path(__file__).resolve().parents[2] / "assets" / "weather"


@dataclass(frozen=True)
class City:
    title: str
    timezone: str


CITIES = {
    "chicago": City("Chicago, Illinois", "America/Chicago"),
    "golden": City("Golden, Colorado", "America/Denver"),
    "greensboro": City("Greensboro, North Carolina", "America/New_York"),
    "san_francisco": City("San Francisco, California", "America/Los_Angeles"),
    "sand_point": City("Sand Point, Alaska", "America/Anchorage"),
    "tampa": City("Tampa, Florida", "America/New_York"),
    "washington": City("Washington Dulles, Virginia", "America/New_York"),
}


def city_key(name: str) -> str | None:
    """The key of `CITIES` for a name as a person would type it, such as "San Francisco"."""
    key = "_".join(name.lower().replace("-", " ").split())
    return key if key in CITIES else None


def _known_city(name: str) -> str:
    if (key := city_key(name)) is None:
        hint = did_you_mean(name, CITIES)
        raise ValueError(f'unknown city "{name:.60}".{hint} Give one of {", ".join(CITIES)}, or a file')
    return key


CityName = Annotated[str, AfterValidator(_known_city)]


@cache
def city_weather(key: str) -> bytes:
    """The EPW file of one of `CITIES`."""
    return lzma.decompress((FOLDER / f"{_known_city(key)}.epw.xz").read_bytes())
