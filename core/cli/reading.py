"""Reading the logs that a command names, with the overrides of its flags."""

from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..messages import InputError
from ..project import Project, edited
from ..project.cities import CITIES, city_key
from ..project.read_options import ReadOptions, option_setting
from ..readers import MAX_FILE_BYTES
from ..readers.limits import check_size
from ..readers.source import Source

_PLAIN_FLAGS = (
    "timezone",
    "date_order",
    "year",
    "unit",
    "encoding",
    "separator",
    "decimal",
    "sheet",
    "stamps",
    "gas_kwh_per_m3",
)
_YES_OR_NO_FLAGS = ("change_of_value", "cumulative")


def overridden(
    saved: ReadOptions | None, options: Namespace, name: str, names: Collection[str]
) -> ReadOptions:
    """The saved options of one among the named files, with the flags in place of those that they state."""
    stated: dict[str, Any] = saved.model_dump() if saved else {"units": {}}
    stated |= {key: getattr(options, key) for key in _PLAIN_FLAGS if getattr(options, key) is not None}
    stated |= {key: getattr(options, key) == "yes" for key in _YES_OR_NO_FLAGS if getattr(options, key)}
    for pair in options.series_unit:
        series, _, unit = pair.rpartition("=")
        if not series:
            raise InputError(
                '--series-unit "{pair}": write the series, then =C, =kWh or another unit.', pair=pair
            )
        if series.startswith(f"{name}: ") or not any(series.startswith(f"{other}: ") for other in names):
            stated["units"][series.removeprefix(f"{name}: ")] = unit
    try:
        return ReadOptions(**stated)
    except ValidationError as failure:
        error = failure.errors()[0]
        flag = option_setting(str(error["loc"][0])).flag
        cause = error.get("ctx", {}).get("error", error["msg"])
        raise InputError("{flag}: {cause}.", flag=flag, cause=cause) from None


def log_names(paths: Sequence[Path]) -> dict[Path, str]:
    """Each file's own name, or its path where files in different folders share a name."""
    uses = Counter(path.name for path in set(paths))
    names = {path: path.name if uses[path.name] == 1 else path.as_posix() for path in paths}
    # A name that is not valid text could not be written into a report.
    return {path: name.encode(errors="replace").decode() for path, name in names.items()}


def content_of(path: Path, name: str) -> bytes:
    try:
        with path.open("rb") as file:
            check_size(Source(name), path.stat().st_size)
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as failure:
        message = "{path}: cannot be read ({why}). Check the path."
        raise InputError(message, id="unreadable_file", path=path, why=failure.strerror) from None


def with_typical_year(project: Project, path: Path | None) -> Project:
    if path is None:
        return project
    if not path.is_file() and (city := city_key(str(path))):
        return edited(project, {"correction.typical_year": {"file": city}})
    if not path.exists() and not path.suffix:
        sentence = '--typical-year "{path}": there is no such file or city. The cities are {cities}.'
        raise InputError(sentence, id="unreadable_file", path=path, cities=", ".join(CITIES))
    # The project may hold another file of that name.
    name = f"typical-{path.name}" if path.name in (*project.attachments, *CITIES) else path.name
    return edited(project, {"correction.typical_year": {"file": name}}, {name: content_of(path, name)})
