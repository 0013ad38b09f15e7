"""A year of invented weather, for projections."""

import numpy as np
import pandas as pd


def year_csv(days: int = 365) -> bytes:
    """Hourly from the start of 2023, with seasons, days and a front each week."""
    clock = pd.date_range("2023-01-01", periods=24 * days + 1, freq="h", name="time")
    day = np.arange(len(clock)) / 24
    outdoors = 10 - 13 * np.cos(2 * np.pi * (day - 20) / 365) - 3 * np.cos(2 * np.pi * day) + 4 * np.sin(day)
    table = pd.DataFrame({"outdoor (°C)": outdoors.round(1)}, clock.tz_localize("UTC"))
    return table.to_csv().encode()
