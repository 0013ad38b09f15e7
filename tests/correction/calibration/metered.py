"""A pilot simulated on a building that differs from its drawing, with the logs that a site would have."""

from datetime import date, datetime, timedelta
from functools import cache

import numpy as np
import pandas as pd

from core import simulate
from core.project import edited
from tests.buildings import box, project_of

START, DAYS, PILOT_DAYS = date(2023, 1, 9), 15, range(5, 12)
OFF_DAYS = [START + timedelta(days=day - 1) for day in range(1, DAYS + 1) if day not in PILOT_DAYS]
METER = "Pilot meter (kW)"
AS_BUILT = {"envelope.exterior_wall.u_w_per_m2k": 1.3, "equipment.heating_cop": 2.8}


def weather_file(days, mean_c, season_k=0.0):
    times = pd.date_range("2023-01-01", periods=24 * days, freq="h", name="timestamp")
    hours = np.arange(len(times))
    waves = 3 * np.sin(hours * np.pi / 12) + 5 * np.sin(hours / 17) + 3 * np.sin(hours / 7.3)
    outdoor = mean_c + waves - season_k * np.cos(hours * np.pi / 4380)
    return pd.DataFrame({"outdoor (°C)": outdoor.round(2)}, times).to_csv().encode()


def drawn(**changes):
    rooms = [
        {"name": name, "polygon_m": box(left, 0, left + width, 6), "heating_setpoint_c": 21, "role": role}
        for name, left, width, role in (("Pilot", 0, 5, "controlled"), ("Next", 5, 7, "default"))
    ]
    project = project_of(
        *({**room, "air_changes_per_hour": 0.5} for room in rooms),
        envelope={"physics": "surfaces", "mass": "light"},
        equipment={"heating_cop": 3},
        period={"start": datetime(2023, 1, 9), "days": DAYS},
        control={
            "strategy": "setback",
            "setback_k": {"07:00": 1, "19:00": 3},
            "first_day": PILOT_DAYS[0],
            "last_day": PILOT_DAYS[-1],
        },
        correction={"off_days": OFF_DAYS},
    )
    files = {"year.csv": weather_file(366, 9, 11)}
    return edited(project, {"weather": {"file": "year.csv"}} | changes, files)


@cache
def pilot(door_w_per_k=0, still_air=False):
    """The simulation of the building as built, and its log: noisy, offset, and with the pilot's meter.

    Its convection is fixed, as under fans, unless the air is still.
    """
    links = [{"zones": ["Pilot", "Next"], "conductance_w_per_k": door_w_per_k}]
    run = simulate(drawn(**AS_BUILT, links=links, fitted={} if still_air else None))
    log = run.temperature_log().iloc[:, :3]
    log += np.random.default_rng(1).normal((0, 0.5, -0.4), 0.03, log.shape)
    inputs = run.experiment.input_kw.shift(1, freq="15min")
    return run, log.assign(**{METER: inputs["Pilot"], "Next meter (kW)": inputs["Next"]}).iloc[1:].round(3)


def pilot_log(**kwargs):
    return pilot(**kwargs)[1].drop(columns="Next meter (kW)")
