"""Two square rooms side by side, whose savings are easy to work out by hand."""

import numpy as np
import pandas as pd

from tests.buildings import box, changed, project_of

PAIR = (
    {"name": "Pilot", "role": "controlled", "polygon_m": box(0, 0, 5, 5), "heating_setpoint_c": 21},
    {"name": "Next", "polygon_m": box(5, 0, 10, 5), "heating_setpoint_c": 21},
)
OUTSIDE_KW_PER_K, ACROSS_KW_PER_K, KWH_PER_K = 0.045, 0.030, 75 * 10 * 1.293 * 2.792e-4


def pair(**changes):
    return changed(project_of(*PAIR, envelope={"physics": "air"}), **changes)


def steady_log(days=4, start="2023-01-09", pilot=19.0, neighbour=21.0):
    times = pd.date_range(start, periods=96 * days + 1, freq="15min", name="time")
    return pd.DataFrame(
        {"outdoor": np.sin(np.arange(len(times)) / 15), "Pilot": pilot, "Next": neighbour}, times
    )
