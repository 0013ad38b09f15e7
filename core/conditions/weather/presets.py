"""Synthetic weather. Each preset starts on the period's first day and repeats."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...messages import Message, Notice, Quantity, Voice
from ...project.operation import Preset, Site
from .outdoors import Outdoors, Sunshine

LATITUDE_DEG = 40.4
_SOLAR_NOON_HOUR = 12.75


@dataclass(frozen=True)
class SyntheticWeather:
    title: str
    description: str | Message
    sun_date: str
    """The sun follows this day's path, whatever the period."""
    clearness: float
    """Irradiance as a share of that under a clear sky."""
    turning_points: tuple[tuple[tuple[float, float], ...], ...]
    """For each day, (hour, °C) at its extremes."""


@dataclass(frozen=True)
class _Degrees:
    """A temperature without its unit, which the other end of its range states."""

    si: float

    def render(self, voice: Voice) -> float:
        return voice.units.temperature.to_display(self.si)


def _between(sentence: str, low: float, high: float) -> Message:
    return Message(sentence, low=_Degrees(low), high=Quantity(high, "temperature"))


def _ordinary_days(*lows_and_highs: tuple[float, float]) -> tuple[tuple[tuple[float, float], ...], ...]:
    return tuple(((6, low), (15, high)) for low, high in lows_and_highs)


PRESETS: dict[Preset, SyntheticWeather] = {
    "cold_snap": SyntheticWeather(
        "Cold snap (synthetic reconstruction)",
        "a reconstruction from the daily lows and highs of 22–26 December 2022 in West Lafayette, Indiana; "
        "the hours between them and the sunshine are assumed",
        "2022-12-24",
        0.6,
        (
            # The front arrives after noon, so day 1 ends at its low and day 2 starts at its high.
            ((0, 0.0), (12, 2.7)),
            ((0, -18.3), (6, -23.0), (15, -18.3)),
            ((6, -18.6), (15, -9.5)),
            ((6, -15.8), (15, -8.5)),
            ((0, -9.1), (15, -4.8), (23.99, -7.0)),
        ),
    ),
    "heat_wave": SyntheticWeather(
        "Heat wave (synthetic)",
        _between("five invented clear July days with highs of {low:.3g} to {high}", 33, 38),
        "2023-07-19",
        0.95,
        _ordinary_days((22, 33), (24, 36), (26, 38), (26, 37), (24, 34)),
    ),
    "mild_week": SyntheticWeather(
        "Mild week (synthetic)",
        _between("seven invented April days between {low:.3g} and {high}", 5, 21),
        "2023-04-20",
        0.7,
        _ordinary_days((6, 15), (5, 16), (8, 19), (10, 21), (9, 17), (7, 14), (6, 16)),
    ),
}


def synthetic_weather(key: Preset, clock: pd.DatetimeIndex) -> Outdoors:
    preset = PRESETS[key]
    hours = ((clock - clock[0].normalize()) / pd.Timedelta(hours=1)).to_numpy()
    notice = Notice("synthetic_weather", "The weather is synthetic: {what}.", what=preset.description)
    return Outdoors(_temperature(preset, hours), synthetic_sunshine(key, clock), (notice,))


def synthetic_sunshine(key: Preset, clock: pd.DatetimeIndex) -> Sunshine:
    """The preset's sun at 40° north, from Haurwitz's clear-sky model."""
    preset = PRESETS[key]
    noon = pd.Timestamp(f"{preset.sun_date} 12:00", tz="UTC")
    since_noon = clock - clock.normalize() - pd.Timedelta(hours=_SOLAR_NOON_HOUR)
    hour_angle = 2 * np.pi * (since_noon / pd.Timedelta(days=1)).to_numpy()
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + noon.day_of_year) / 365)
    latitude = np.radians(LATITUDE_DEG)
    height = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(
        hour_angle
    )
    clear_sky = 1098 * height.clip(0) * np.exp(-0.059 / height.clip(1e-3))
    site = Site(latitude_deg=LATITUDE_DEG, longitude_deg=0)
    return Sunshine(noon + since_noon, site, preset.clearness * clear_sky)


def _temperature(preset: SyntheticWeather, hours: np.ndarray) -> np.ndarray:
    """Half a cosine wave from each turning point to the next."""
    points = [
        (24 * day + hour, value) for day, turns in enumerate(preset.turning_points) for hour, value in turns
    ]
    cycle = 24 * len(preset.turning_points)
    if len(hours) and hours[-1] >= cycle and points[-1][0] > cycle - 1:
        points.pop()  # Leave the evening to join the next round without a jump.
    when, values = np.array(
        [(points[-1][0] - cycle, points[-1][1]), *points, (points[0][0] + cycle, points[0][1])]
    ).T
    position = np.interp(hours % cycle, when, np.arange(len(when)))
    eased = np.floor(position) + (1 - np.cos(np.pi * (position % 1))) / 2
    return np.interp(eased, np.arange(len(when)), values)
