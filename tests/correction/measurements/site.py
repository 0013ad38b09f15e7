"""A row of rooms, and logs of them."""

import numpy as np
import pandas as pd

from core.correction.measurements import gather, read_logs
from core.project import make_project

TIMES = pd.date_range("2024-01-15", periods=288, freq="15min")
WAVE = np.round(20 + np.sin(np.arange(288) / 9), 2)


def site(*names, timezone="UTC", **correction):
    """The first zone is controlled. All are heated to 21 °C."""
    zones = [
        {
            "name": name,
            "role": "default" if n else "controlled",
            "polygon_m": [[4 * n, 0], [4 * n + 4, 0], [4 * n + 4, 4], [4 * n, 4]],
            "heating_setpoint_c": 21,
        }
        for n, name in enumerate(names or ("Office", "Hall"))
    ]
    tariff = {"currency": "USD", "price_per_kwh": 0.1}
    return make_project({"timezone": timezone, "tariff": tariff, "correction": correction, "zones": zones})


def csv(columns, times=TIMES, above=""):
    return (above + pd.DataFrame(columns, index=times).to_csv(index_label="time")).encode()


def measure(files, project=None):
    project = project or site()
    return gather(project, read_logs(project, files if isinstance(files, dict) else {"log.csv": files}))
