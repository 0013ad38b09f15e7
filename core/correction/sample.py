"""Synthetic logs of a simulated pilot, whose true savings are known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..conditions.weather.presets import LATITUDE_DEG, synthetic_sunshine
from ..messages import Progress, no_progress
from ..messages.spreadsheet import safe_csv
from ..project import Project, edited, example
from ..simulation.experiment import simulate

FILE_NAME = "synthetic-sample.csv"
METERS_FILE_NAME = "synthetic-meters.csv"
NOISE_K = 0.05
_SUFFIX = " (sample)"
_START, _DAYS, _PILOT_DAYS = "2022-12-12", 21, range(6, 18)
_AS_BUILT = {
    "envelope.exterior_wall.u_w_per_m2k": 0.6,
    "envelope.interior_floor.u_w_per_m2k": 1.8,
    "zones.0.air_changes_per_hour": 0.65,
    "zones.1.air_changes_per_hour": 0.65,
    "fitted": {},  # Which gives it natural convection, as a real house has.
}
_OFFSETS_K = {"Downstairs": -0.4, "Upstairs": 0.6}
FAULTS = (
    "The drawing understates the walls' and floor's U-values and the infiltration, and the loggers are "
    "offset."
)


@dataclass(frozen=True)
class Sample:
    project: Project
    """A copy that is free of the matches and baseline settings that were made for other logs."""
    content: bytes
    true_savings: float
    """Without demand charges, which temperatures cannot show."""
    meters: bytes = b""

    @property
    def files(self) -> dict[str, bytes]:
        return {FILE_NAME: self.content} | ({METERS_FILE_NAME: self.meters} if self.meters else {})


def can_sample(project: Project) -> bool:
    return bool(project.controlled_names) and project.period is not None and project.weather is not None


def sample_pilot(project: Project, progress: Progress = no_progress) -> Sample:
    """Simulate the project's pilot, and log it with seeded sensor noise."""
    name = project.name.removesuffix(_SUFFIX)[:100] + _SUFFIX
    physics = project.envelope.physics or "surfaces"
    project = edited(project, {"name": name, "envelope.physics": physics, "correction": None})
    simulation = simulate(project, progress)
    log = simulation.temperature_log()
    # Outdoors and the zones come first; setpoints are not measured, so they have no noise.
    sensors = log.columns[: 1 + len(project.zones)]
    log[sensors] += np.random.default_rng(0).normal(0, NOISE_K, (len(log), len(sensors)))
    return Sample(project, safe_csv(log.round(2)), simulation.savings_without_demand)


def metered_sample(progress: Progress = no_progress) -> Sample:
    """Three weeks in the example house, as a site has them: with meters, off days and `FAULTS`."""
    random, house = np.random.default_rng(0), example("two_storey_house")
    days = pd.date_range(_START, periods=_DAYS).date
    setback = {"06:00": 0, "09:00": 3, "17:00": 0, "22:00": 3}
    drawn = edited(
        house,
        {
            "name": "A metered house" + _SUFFIX,
            "site": {"latitude_deg": LATITUDE_DEG, "longitude_deg": -86.25},
            "control": {"strategy": "setback", "setback_k": setback},
            "correction.off_days": [day for number, day in enumerate(days, 1) if number not in _PILOT_DAYS],
        },
    )
    weather = _winter_weather(random)
    trial = {
        "period": {"start": days[0], "days": _DAYS},
        "weather": {"file": "weather.csv"},
        "control.first_day": _PILOT_DAYS[0],
        "control.last_day": _PILOT_DAYS[-1],
    }
    simulation = simulate(edited(drawn, _AS_BUILT | trial, {"weather.csv": safe_csv(weather)}), progress)

    log = simulation.temperature_log().iloc[:, : 1 + len(drawn.zones)]
    offsets = np.array([0, *(_OFFSETS_K.get(name, 0) for name in drawn.zone_names)])
    log += offsets + random.normal(0, NOISE_K, log.shape)
    hourly_kw = simulation.experiment.input_kw.resample("h", label="right").mean().tz_convert(drawn.timezone)
    sun = weather.iloc[:, 1].rolling(2).mean().to_numpy()[1:]
    other_loads_kw = random.gamma(8, 0.08, len(hourly_kw))
    meters = {
        "Upstairs heat pump (kWh)": hourly_kw["Upstairs"] * random.normal(1, 0.02, len(hourly_kw)),
        "building meter (kWh)": hourly_kw.sum(axis=1) + other_loads_kw,
        weather.columns[1]: sun,
    }
    metered = pd.DataFrame(meters).round(3).rename_axis("hour ending")
    return Sample(drawn, safe_csv(log.round(2)), simulation.savings_without_demand, safe_csv(metered))


def _winter_weather(random: np.random.Generator) -> pd.DataFrame:
    """Invented and hourly. No two days are alike, so that a fit can tell losses, sun and gains apart."""
    clock = pd.date_range(_START, periods=24 * _DAYS + 1, freq="h", name="time")
    day = np.arange(len(clock)) / 24
    fronts = np.interp(day, np.arange(0, _DAYS + 2, 2), random.uniform(-12, 6, _DAYS // 2 + 2))
    clearness = random.uniform(0.3, 1.5, _DAYS + 1)[day.astype(int)]
    columns = {
        "outdoor (°C)": fronts + 3 * np.cos(2 * np.pi * (day - 15 / 24)),
        "global horizontal irradiance (W/m2)": clearness
        * synthetic_sunshine("cold_snap", clock).global_horizontal,
    }
    return pd.DataFrame(columns, clock).round(2)
