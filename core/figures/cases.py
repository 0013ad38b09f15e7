"""Cases side by side: their results, and the inputs in which they differ."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from ..conditions.weather.presets import PRESETS
from ..messages import Setting, listed
from ..messages.table import Table
from ..messages.units import Unit, Units
from ..project.cities import CITIES
from ..project.schedules import DAYS, MONTHS, values_of
from ..project.schema import Case, Project
from ..simulation.results import Simulation
from .style import ROLE_NAMES, shortened
from .verdict import NOTHING, error_text, money, money_range

_MOST_INPUTS = 30
_UNITS = {
    "_w_per_m2k": "u_value",
    "_m2k_per_w": "r_value",
    "_w_per_mk": "conductivity",
    "_kg_per_m3": "density",
    "_j_per_kgk": "specific_heat",
    "_w_per_m2": "heat_flux",
    "_w_per_k": "conductance",
    "_w_per_l_per_s": "fan_power",
    "_l_per_s": "airflow",
    "_kg_per_kwh": "emission_factor",
    "_capacity_kw": "thermal_power",
    "_kw": "electric_power",
    "_m2": "area",
    "_m3": "volume",
    "_m": "length",
    "_c": "temperature",
    "_k": "temperature_difference",
}
_WORDS = {
    "u_w_per_m2k": "U-value",
    "max_deviation_k": "comfort band",
    "fitted": "calibration",
    "shgc": "SHGC",
}
_CHOICES: dict[str, Mapping[Any, str]] = {
    "role": ROLE_NAMES,
    "strategy": {"mpc": "MPC", "setback": "Setback"},
    "objective": {"controlled": "Own zones", "building": "Building-aware"},
    "city": {key: city.title for key, city in CITIES.items()},
    "preset": {key: key.replace("_", " ").capitalize() for key in PRESETS},
}
_WHEN = re.compile(rf"\d\d?:\d\d|(week(day|end)|{'|'.join(DAYS + MONTHS)})\b")
_UNSAID = {"envelope", "control", "equipment", "tariff"}
Key = tuple[str | None, tuple[str, ...]]
"""An input's zone, if it has one, and its path."""


def cases_in_words(results: Mapping[str, Simulation]) -> str:
    if len({result.currency for result in results.values()}) > 1:
        return "These cases are in different currencies, so compare their errors."
    by_savings = sorted(results.items(), key=lambda pair: pair[1].true_savings)
    (_, least), (name, most) = by_savings[0], by_savings[-1]
    low, high = (money(result.true_savings, most.currency) for result in (least, most))
    if most.true_savings - least.true_savings < NOTHING or low == high:
        perceived = sorted(result.perceived_savings for result in results.values())
        if perceived[-1] - perceived[0] < 100 * NOTHING:
            return f"The true savings are {high} in every case."
        ends = money_range(perceived[0], perceived[-1], most.currency)
        return f"The pilot appears to save {ends}, but the true savings are {high} in every case."
    return f"True savings run from {low} to {high}. They are highest in {listed([name])}."


def cases_table(results: Mapping[str, Simulation], cases: Mapping[str, Project], units: Units) -> Table:
    """A column for each of `results`, whose inputs are in `cases`."""
    rows = [
        ["Perceived savings", *(money(it.perceived_savings, it.currency) for it in results.values())],
        ["True savings", *(money(it.true_savings, it.currency) for it in results.values())],
        ["Error", *map(error_text, results.values())],
    ]
    inputs = differences([cases[name] for name in results], units)
    if len(inputs) > _MOST_INPUTS:
        inputs[_MOST_INPUTS:] = [[f"{len(inputs) - _MOST_INPUTS} more inputs", *["…"] * len(results)]]
    return Table(("Case", *results), rows + inputs, "l" + "r" * len(results))


def differences(projects: list[Project], units: Units) -> list[list[str]]:
    """A row for each input that differs: its name, then its value in each project."""
    values = [dict(_inputs(project)) for project in projects]
    everywhere = set.intersection(*({*project.zone_names} for project in projects))
    rows: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for zone, path in dict.fromkeys(key for one in values for key in one):
        found = [one.get((zone, path)) for one in values]
        # A zone that some case lacks is told by its role alone.
        lacking = zone is not None and zone not in everywhere
        if all(value == found[0] for value in found) or (lacking and path != ("role",)):
            continue
        unit = _unit(path[-1], units)
        cells = [_text(value, path[-1], unit) for value in found]
        if len(set(cells)) < len([one for at, one in enumerate(found) if one not in found[:at]]):
            # Schedules and outlines that read alike are told apart by a letter.
            kinds = [one for at, one in enumerate(found) if one not in found[:at]]
            cells = [
                f"{cell} ({'ABCDEFG'[kinds.index(one)]})" for cell, one in zip(cells, found, strict=True)
            ]
        rows[(unit.title(_name(path)), *cells)] += [zone] if zone else []
    return [
        [f"{name} in {listed(zones, 3)}" if zones else name, *cells] for (name, *cells), zones in rows.items()
    ]


def _inputs(project: Project) -> Iterator[tuple[Key, Any]]:
    tables = project.to_dict()
    for key in Case.model_fields:
        if key not in ("name", "zones"):
            yield from (((None, path), value) for path, value in _leaves(tables.get(key), (key,)))
    for zone in tables["zones"]:
        yield from (((zone["name"], path), value) for path, value in _leaves(zone, ()) if path != ("name",))


def _leaves(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    if isinstance(value, dict) and not _is_schedule(value):
        for key, inner in value.items():
            yield from _leaves(inner, (*path, key))
    elif isinstance(value, tuple) and value and isinstance(value[0], dict):
        for number, row in enumerate(value, 1):
            yield from _leaves(row, (*path[:-1], f"{path[-1].removesuffix('s')} {number}"))
    elif value is not None and value != ():
        yield path, value


def _is_schedule(value: Any) -> bool:
    """Whether all that it holds, at any depth, is numbers under clock times, days or months."""
    if not isinstance(value, dict):
        return isinstance(value, float)
    return bool(value) and all(_WHEN.match(key) and _is_schedule(inner) for key, inner in value.items())


def _name(path: tuple[str, ...]) -> str:
    words = " ".join(_WORDS.get(key, Setting.of(key).label) for key in path[path[0] in _UNSAID :])
    return (
        (words[0].upper() + words[1:]).replace(" cop", " COP").replace("kwh", "kWh").replace(" kw ", " kW ")
    )


def _unit(key: str, units: Units) -> Unit:
    return next((getattr(units, kind) for suffix, kind in _UNITS.items() if key.endswith(suffix)), Unit())


def _text(value: Any, key: str, unit: Unit) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        return f"{float(f'{unit.to_display(value):.4g}'):g}"
    if isinstance(value, dict):
        ends = dict.fromkeys(end(values_of(value)) for end in (min, max))
        return " to ".join(_text(end, key, unit) for end in ends)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if isinstance(value, tuple):
        return shortened(", ".join(value), 30) if isinstance(value[0], str) else f"{len(value)} points"
    return _CHOICES.get(key, {}).get(value) or shortened(str(value), 30)
