"""Pilots in rooms that float: sun, deadbands, setbacks and small heaters.

Crosszone itself simulates each building, so these test what is inferred from the log, and not the physics.
"""

import json
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from core import simulate
from core.project import edited, project_text
from core.project.schedules import sample
from tests.buildings import restless_building

OFF_DAYS = [date(2023, 1, day) for day in (9, 10, 11, 17, 18)]
SETBACKS = 2.0, {"00:00": 2, "06:00": 1, "12:00": -1, "14:00": 2, "19:00": 1}, {"08:00": 0, "17:00": 3}


def write_floating_site(seed: int, folder: Path) -> None:
    """A ten-day pilot, logged with and without its setpoints. Loggers are 0.3 to 0.8 K off."""
    random, project = np.random.default_rng(seed), restless_building(seed, "surfaces")
    changes = {
        f"zones.{zone}.window_to_wall": random.uniform(0.05, 0.3) for zone in range(len(project.zones))
    }
    control = {"strategy": "setback", "setback_k": SETBACKS[seed % 3], "first_day": 4, "last_day": 8}
    weather = {"preset": "cold_snap" if seed % 2 else "mild_week"}
    project = edited(
        project,
        changes | {"period.days": 10, "period.step_minutes": 15, "weather": weather, "control": control},
    )
    simulation = simulate(project)
    rooms = simulation.experiment.temperature_c
    count = rooms.shape[1]
    log = (
        rooms
        + random.normal(0, 0.1, rooms.shape)
        + random.choice([-1, 1], count) * random.uniform(0.3, 0.8, count)
    )
    log["outdoor"] = simulation.outdoor_c.reindex(log.index).ffill() + random.normal(0, 0.1, len(log))
    log = log.round(1).tz_localize(None)

    clock, setpoints = log.index - pd.Timedelta(minutes=15), {}
    setback_k = sample(project.control.setback_k, clock) * ~clock.normalize().isin(pd.DatetimeIndex(OFF_DAYS))
    for zone in (zone for zone in project.zones if zone.role == "controlled"):
        for kind, sign in (("heating", -1), ("cooling", 1)):
            if (stated := getattr(zone, f"{kind}_setpoint_c")) is not None:
                setpoints[f"{zone.name} {kind} setpoint"] = sample(stated, clock) + sign * setback_k
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(project_text(project))
    log.to_csv(folder / "measured.csv")
    log.assign(**setpoints).to_csv(folder / "with_setpoints.csv")
    expected = {"true_savings": simulation.true_savings, "off_days": list(map(str, OFF_DAYS))}
    (folder / "expected.json").write_text(json.dumps(expected, indent=1))
