"""The named sets of cases, and the variants in which each is run."""

import shutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path

from .cases import CASES, LIVED_IN, SITES
from .floating_rooms import write_floating_site
from .occupied.site import write_occupied_site
from .random_cases import write_case
from .random_sites import write_site
from .variants import Correct, Simulate, Variant

_LOGGERS, _PLACEBO = ("measured.csv",), ("placebo.csv",)
_EMITTERS, _SYSTEMS = "project_emitters.toml", "project_systems.toml"

_OCCUPIED = {
    "meters": Correct(project_file=_EMITTERS),
    "no meters": Correct(_LOGGERS, _EMITTERS),
    "emitters not stated": Correct(),
    "off days not marked": Correct(project_file=_EMITTERS, off_days=False),
    "placebo": Correct(_PLACEBO, _EMITTERS),
}
_EMPTY = {"meters": Correct(year=True), "no meters": Correct(_LOGGERS)}
_SITES = _EMPTY | {
    "no meters or off days": Correct(_LOGGERS, off_days=False),
    "placebo": Correct(_PLACEBO),
    "placebo without off days": Correct(_PLACEBO, off_days=False),
}
_KNOWN: dict[str, Variant] = {
    "exact log": Correct(_LOGGERS),
    "noisy log": Correct(("measured_noisy.csv",)),
    "simulate": Simulate(),
}
_HVAC: dict[str, Variant] = {
    "trends and meters": Correct(project_file=_SYSTEMS),
    "no meters": Correct(_LOGGERS, _SYSTEMS),
    "no meters or systems": Correct(_LOGGERS),
    **{
        f"airflows {factor - 1:+.0%}, supply {kelvin:+} K": Correct(
            project_file=_SYSTEMS, trend_bias=(factor, kelvin)
        )
        for factor, kelvin in product((1.1, 0.9), (0.5, -0.5))
    },
    "simulate": Simulate(_SYSTEMS),
}
_FLOATING = {
    "logged setpoints": Correct(("with_setpoints.csv",), off_days=False),
    "off days": Correct(_LOGGERS),
    "neither": Correct(_LOGGERS, off_days=False),
}


@dataclass(frozen=True)
class CaseSet:
    """With neither a `folder` nor `seeds`, it is a folder of its name among the third-party data."""

    title: str
    variants: Mapping[str, Variant]
    folder: Path | None = None
    seeds: range = range(0)
    write: Callable[[int, Path], None] | None = None

    def generate(self, seed: int, folder: Path) -> None:
        """The seed's case appears in the folder whole or not at all."""
        assert self.write
        if not (folder / str(seed)).is_dir():
            unfinished = folder.with_name(f"{folder.name}-unfinished-{seed}")
            self.write(seed, unfinished)
            folder.mkdir(exist_ok=True)
            shutil.move(unfinished, folder / str(seed))


SETS = {
    "occupied": CaseSet("Occupied, unseen", _OCCUPIED, seeds=range(2000, 2030), write=write_occupied_site),
    "lived-in": CaseSet("Occupied, in view", _OCCUPIED, LIVED_IN),
    "real": CaseSet("Measured", {"meters": Correct()}),
    "twin-house": CaseSet(
        "Twin House", {"meters": Correct(), "no meters": Correct(("pilot.csv",), period=False)}
    ),
    "empty": CaseSet(
        "Empty, unseen", _EMPTY, seeds=range(800, 830), write=partial(write_site, with_year=True)
    ),
    "sites": CaseSet("Empty, in view", _SITES, SITES),
    "hvac": CaseSet("DOE buildings", _HVAC),
    "known-unseen": CaseSet("Known exactly, unseen", _KNOWN, seeds=range(100, 130), write=write_case),
    "known": CaseSet("Known exactly, in view", _KNOWN, CASES),
    "floating": CaseSet("Floating rooms", _FLOATING, seeds=range(100, 130), write=write_floating_site),
}
