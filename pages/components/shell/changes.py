"""What changed between two states of the work, in a few words for Undo and the shelf."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from core.messages import Setting, listed
from core.project.fabric import Zone

from .history import Work

_MOST_NAMED = 2
_WORDS = {
    "u_w_per_m2k": "U-value",
    "polygon_m": "shape",
    "price_per_kwh": "price",
    "demand_charge_per_kw_month": "demand charge",
    "max_deviation_k": "comfort band",
    "window_to_wall": "windows",
    "air_changes_per_hour": "infiltration",
    "heating_cop": "heating COP",
    "cooling_cop": "cooling COP",
    "urdb_file": "utility rate",
    "timezone": "time zone",
    "tracings": "traced plan",
    "surfaces": "surface overrides",
    "fitted": "calibration",
    "columns": "matches",
    "baseline_columns": "baseline matches",
    "files": "reader options",
    "instalments": "joined logs",
    "trial": "calendar",
}
_SAID_WITHOUT = {"envelope", "correction", "control", "tariff", "equipment"}
_SAID_WHOLE = {"fitted", "weather", "trial"}


def describe(before: Work, after: Work) -> str:
    """A phrase that can follow "Undo", such as 'the change of roof U-value' or 'adding "Zone 3"'."""
    old, new = before.project, after.project
    files = [[log.name for log in work.logs] for work in (before, after)]
    if phrase := _added_or_removed(*files) or _added_or_removed(old.zone_names, new.zone_names):
        return phrase
    for kind in ("door", "link", "system"):
        if more := len(getattr(new, f"{kind}s")) - len(getattr(old, f"{kind}s")):
            return f"{'adding' if more > 0 else 'removing'} a {kind}"
    parts = list(dict.fromkeys(_differences(old, new))) or ["a data file"]
    if len(parts) > _MOST_NAMED:
        parts[_MOST_NAMED:] = [f"{len(parts) - _MOST_NAMED} more"]
    return "the change of " + " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _added_or_removed(old: Sequence[str], new: Sequence[str]) -> str | None:
    added = listed((name for name in new if name not in old), _MOST_NAMED)
    removed = listed((name for name in old if name not in new), _MOST_NAMED)
    if added and removed:
        return f"renaming {removed} to {added}"
    return f"adding {added}" if added else f"removing {removed}" if removed else None


def _differences(old: BaseModel, new: BaseModel, prefix: str = "") -> Iterator[str]:
    for key in type(new).model_fields:
        was, now = getattr(old, key), getattr(new, key)
        if was == now:
            continue
        words = prefix + _WORDS.get(key, Setting.of(key).label)
        if key == "zones" and not prefix:
            yield from _zone_differences(was, now)
        elif isinstance(now, BaseModel) and type(was) is type(now) and key not in _SAID_WHOLE:
            yield from _differences(was, now, prefix if key in _SAID_WITHOUT else f"{words} ")
        else:
            yield words


def _zone_differences(old: Sequence[Any], new: Sequence[Zone]) -> Iterator[str]:
    zones: dict[str, list[str]] = {}
    for was, now in zip(old, new, strict=True):
        for words in _differences(was, now) if was != now else ():
            zones.setdefault(words, []).append(now.name)
    return (f"{words} in {listed(names, _MOST_NAMED)}" for words, names in zones.items())


def side_effect(before: Work, after: Work) -> str | None:
    """What a change did that the user may not have meant."""
    old, new = before.project, after.project
    gone = set(old.zone_names) - set(new.zone_names) if len(new.zones) < len(old.zones) else set()
    shared = (
        [(zone.name, it.neighbour) for zone in old.zones for it in zone.surfaces or () if it.neighbour]
        if gone
        else []
    )
    bared = dict.fromkeys(name for pair in shared if gone & set(pair) for name in pair if name not in gone)
    if not bared:
        return None
    return (
        f"{listed(bared)} shared walls or floors with {listed(sorted(gone))}. No heat crosses those now. "
        "To keep a zone's place without its equipment, undo this and make it Unconditioned."
    )
