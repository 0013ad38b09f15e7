"""Ordinary things that go wrong in a trial, found in one table: each zone's level on each day."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ..messages import Notice, Quantity, Remedy, listed
from . import settings
from .calibration import Fit
from .off_days import EXCLUDED_DAYS, OFF_DAYS, as_ranges
from .savings import Estimate

_METRES_PER_FOOT = 0.3048


def mishaps(found: Estimate, fit: Fit | None) -> list[Notice]:
    """The first that explains the logs, since one mishap can pass for the later ones too."""
    margins_k = _daily_margins_k(found)
    candidates = (
        _shutdown(found, margins_k),
        _pilot_elsewhere(found, margins_k),
        _misdated(found, margins_k),
        _plan_in_feet(found, fit),
        _unusual_use(found, fit),
    )
    return next(([notice] for notices in candidates for notice in notices), [])


def _daily_margins_k(found: Estimate) -> pd.DataFrame:
    """By day and logged zone with equipment, how far the day's lower readings lie inside the setpoints."""
    log, rows = found.log, ~found.log.excluded
    rows[0] = False
    margins_k = {
        zone: np.fmin.reduce(
            [side * (log.smoothed[:, zone] - stated_c) for side, stated_c in log.zones[zone].stated.items()]
        )
        for zone in found.operation.runs
    }
    return pd.DataFrame(margins_k)[rows].groupby(log.clock[rows].date).quantile(settings.SELDOM_SHARE)


def _shutdown(found: Estimate, margins_k: pd.DataFrame) -> Iterator[Notice]:
    others_k = margins_k[[zone for zone in margins_k if not found.conditions.controlled[zone]]]
    signals_kw = pd.DataFrame(
        {zone: found.operation.runs[zone].signal_kw for zone in others_k}, found.log.clock
    )
    daily_kw = signals_kw.groupby(found.log.clock.date).mean().reindex(others_k.index).abs()
    # A zone that falls short while it works its hardest lacks capacity, and was not set back.
    eased = daily_kw < settings.CLEARLY_BETTER * daily_kw.max()
    # The zone in the middle, against its own best day.
    short_k = ((others_k.max().clip(upper=0) - others_k) * eased).median(axis=1)
    spell = (~(short_k > settings.SHUTDOWN_K / 2)).cumsum()[short_k > settings.SHUTDOWN_K / 2]
    days = spell.index[short_k[spell.index].groupby(spell).transform("max") > settings.SHUTDOWN_K]
    if len(days):
        yield _leave_out(
            found,
            list(days),
            "On {days} the zones outside the pilot were set back too, by up to {size}, as in a holiday. That "
            "would pass for the pilot's savings.",
            size=Quantity(float(short_k.max()), "temperature_difference", ".0f"),
        )


def _unusual_use(found: Estimate, fit: Fit | None) -> Iterator[Notice]:
    own = set(found.conditions.project.controlled_names)
    meters = [
        meter.series for meter in (fit.meters if fit and fit.trusted else ()) if set(meter.zones) <= own
    ]
    if not meters:
        return
    kw = pd.concat(meters).groupby(level=0).sum().tz_convert(found.conditions.project.timezone)
    by_day = (kw["metered_kw"] - kw["unclipped_kw"]).groupby(kw.index.date)
    errors_kw = by_day.mean()[by_day.size() >= by_day.size().max() - 1]
    errors_kw = (errors_kw - errors_kw.median()).abs()
    usual_kw = errors_kw.median() / ndtri(0.75)
    least_kw = max(settings.UNUSUAL_SDS * usual_kw, settings.UNUSUAL_SHARE * kw["metered_kw"].mean())
    days = errors_kw.index[errors_kw > least_kw]
    if len(days):
        notice = _leave_out(
            found,
            list(days),
            "On {days} the pilot's meter is far from what the weather and the temperatures explain, as with "
            "an open window.",
        )
        yield notice if len(days) > 1 else notice.at_level("caution")


def _leave_out(found: Estimate, days: list[date], cause: str, **values: object) -> Notice:
    excluded = sorted({*found.conditions.project.correction.excluded_days, *days})
    notice = Notice(
        "unusual_days",
        cause + " If those days were unusual, add them to {key}.",
        days=", ".join(as_ranges(days)).replace("..", " to "),
        key=EXCLUDED_DAYS,
        **values,
    )
    return notice.offering(Remedy("Leave these days out", {"correction.excluded_days": excluded}))


def _following(found: Estimate, margins_k: pd.DataFrame, later_by_days: int = 0) -> pd.Series:
    """By zone, the correlation of its daily level with the off days. NaN without days of both kinds."""
    off_days = {day + timedelta(later_by_days) for day in found.conditions.project.correction.off_days}
    off = pd.Series(margins_k.index.isin(off_days) * 1.0, margins_k.index)
    if min(off.sum(), (1 - off).sum()) < settings.LEAST_METER_DAYS:
        return pd.Series(np.nan, margins_k.columns)
    # A zone that hardly moves follows nothing.
    spread_k = np.maximum(margins_k.std(), settings.NOTABLE_K)
    return margins_k.apply(off.cov) / spread_k / off.std()


def _pilot_elsewhere(found: Estimate, margins_k: pd.DataFrame) -> Iterator[Notice]:
    project, following = found.conditions.project, _following(found, margins_k)
    own = found.conditions.controlled[following.index]
    if own.all() or not own.any() or not following[~own].max() > settings.CLEAR_CORRELATION:
        return
    pilot, other = following[own].abs().idxmin(), following[~own].idxmax()
    if following[own].abs().max() < settings.CLEAR_CORRELATION / 2:
        names, matches = (project.zone_names[pilot], project.zone_names[other]), found.log.measured.matches
        swapped = {names[0]: matches[names[1]], names[1]: matches[names[0]]}
        roles = {f"zones.{pilot}.role": "default", f"zones.{other}.role": "controlled"}
        yield Notice(
            "pilot_elsewhere",
            "{other} is set back on the pilot's days, and the pilot zone {pilot} is not. Either the pilot "
            "ran there, or their loggers are swapped. Correct the roles, or the match of the series.",
            pilot=listed(names[:1]),
            other=listed(names[1:]),
        ).offering(
            Remedy("Swap these loggers", {"correction.columns": project.correction.columns | swapped}),
            Remedy(f"The pilot ran in {names[1]}", roles),
        )


def _misdated(found: Estimate, margins_k: pd.DataFrame) -> Iterator[Notice]:
    own_k = margins_k[[zone for zone in margins_k if found.conditions.controlled[zone]]]
    following = pd.Series({days: _following(found, own_k, days).mean() for days in range(-2, 3)})
    if following.isna().any() or not following.max() > settings.CLEAR_CORRELATION:
        return
    days = int(following.idxmax())
    if 1 - following[days] ** 2 < (1 - following[0] ** 2) / 2:
        shifted = [day + timedelta(days) for day in found.conditions.project.correction.off_days]
        yield Notice(
            "off_days_doubtful",
            "The pilot zones look to be under normal control {shift} than {key} say. Check the dates.",
            shift=f"{'a day' if abs(days) == 1 else 'two days'} {'later' if days > 0 else 'earlier'}",
            key=OFF_DAYS,
        ).offering(Remedy("Shift these days", {"correction.off_days": shifted}))


def _plan_in_feet(found: Estimate, fit: Fit | None) -> Iterator[Notice]:
    """Feet make walls 3.3 times too long and floors 11 times too large. One low meter proves nothing."""
    ratios = np.array(list(fit.meter_ratios.values()) if fit else [])
    if (
        len(ratios) < 2
        or not _METRES_PER_FOOT**3 < ratios.min() < 1 / settings.WRONG_SCALE
        or ratios.max() > 1
    ):
        return
    zones = found.conditions.project.zones
    changes = {
        f"zones.{index}.polygon_m": (np.array(zone.polygon_m) * _METRES_PER_FOOT).round(3).tolist()
        for index, zone in enumerate(zones)
        if zone.polygon_m
    }
    notice = Notice(
        "plan_scale_doubtful",
        "Every meter reads less than the plan needs, down to {share:.0%} of it. The plan's {area} may have "
        "been drawn in feet and taken as metres. Check its scale.",
        share=ratios.min(),
        area=Quantity(float(found.conditions.building.floor_m2.sum()), "area", ",.0f"),
    )
    yield (
        notice.offering(Remedy("Rescale the plan from feet", changes))
        if len(changes) == len(zones)
        else notice
    )
