"""Matches that are typed as TARGET=SERIES."""

from collections.abc import Sequence
from typing import Any

from ...messages import InputError
from ...project.meters import MeterMatch
from ...project.schema import Project
from ...project.suggest import did_you_mean
from ...readers import Log
from ...readers.source import quoted
from .catalogue import entries_of, referred_to
from .metering.collecting import match_metering
from .metering.headings import Headings
from .metering.meter_matching import IN_METERS
from .targets import targets_of, trend_targets

_NO_METER = "no meter"


def read_pairs(project: Project, pairs: Sequence[str]) -> tuple[dict[str, str], dict[str, MeterMatch]]:
    """Entries for `correction.columns` and for `correction.meters`."""
    names = [target.name for target in (*targets_of(project), *trend_targets(project))]
    targets, headings = {name.casefold(): name for name in reversed(names)}, Headings(project)
    columns, meters = {}, {}
    for pair in pairs:
        # Either side may hold "=", so the target's name decides where to split.
        splits = [(pair[:at].strip(), pair[at + 1 :]) for at in reversed(range(len(pair))) if pair[at] == "="]
        for name, series in splits:
            meter = MeterMatch(covers="nothing") if name.casefold() == _NO_METER else headings.meter(name)
            if name.casefold() in targets:
                columns[targets[name.casefold()]] = series
                break
            if meter and series:
                meters[series] = meter
                break
        else:
            raise InputError(
                '"{pair}": write TARGET=SERIES. A target is a zone of the project, "outdoor", a setpoint '
                'such as "ZONE heating setpoint", a trend such as "ZONE supply airflow", or a meter such as '
                '"ZONE meter", "building gas meter" or, to leave one out, "no meter".{hint}',
                id="unknown_target",
                pair=pair,
                hint=did_you_mean(pair.partition("=")[0], names),
            )
    return columns, meters


def with_rating(project: Project, logs: Sequence[Log], series: str, kw: float) -> dict[str, Any]:
    """`correction.meters`, with the rated power of a series that logs running time."""
    named = referred_to(series, entries_of(logs), set())
    for meter in match_metering(project, logs)[0]:
        if meter.is_runtime and meter.match and any(one.series is meter.entries[0].series for one in named):
            return project.correction.meters | {meter.key: meter.match.model_dump() | {"rated_kw": kw}}
    message = (
        "{series} is no series of running time that is matched as a meter. Check its name, and say what it "
        "covers {where}."
    )
    raise InputError(message, id="not_a_runtime", series=quoted(series), where=IN_METERS)
