"""A correction with every zone's trend logs, against one from its temperatures alone."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial

import numpy as np
import pandas as pd

from core import Project, correct, simulate
from core.conditions.steps import conditions_for
from core.project import edited

from .scaling import block
from .timing import Row, medians, seconds, slower


def pilot(zones_in_a_system: int) -> tuple[Project, pd.DataFrame, pd.DataFrame]:
    """Four weeks of sixty zones with single-zone units: the project, its temperatures and its trends."""
    project = block(6, 5, 2, 5, "surfaces", setback=False)
    groups = np.reshape(project.zone_names, (-1, zones_in_a_system)).tolist()
    changes = {
        "period": {"start": datetime(2023, 1, 9), "days": 28},
        "control": {"strategy": "setback", "first_day": 8, "last_day": 24},
        "systems": [{"name": f"Unit {names[0]}", "kind": "single_zone", "zones": names} for names in groups],
    }
    result = simulate(project := edited(project, changes))
    conditions, run = conditions_for(project), result.experiment
    assert conditions.airflow is not None
    flow = np.concatenate([system.design for system in conditions.systems.described])
    supplied_kw = run.load_kw + conditions.airflow.heat_kw(run.mean_temperature_c.to_numpy())
    supply_c = (run.mean_temperature_c + supplied_kw / flow).add_suffix(" supply air temperature (C)")
    airflow = (0 * run.load_kw + flow / 1.006).add_suffix(" supply airflow (kg/s)")
    trends = supply_c.join(airflow).set_axis(run.temperature_c.index[1:].rename("time"))
    return project, result.temperature_log(), trends


def rows() -> Iterator[Row]:
    for zones_in_a_system, layout in ((1, "a system each"), (60, "one system")):
        project, log, trends = pilot(zones_in_a_system)
        jobs = (partial(seconds, partial(correct, project, logs)) for logs in ([log, trends], [log]))
        job = f"`correct` with trend logs against without, 60 zones in {layout}"
        yield slower(job, *medians(*jobs, repeats=1), 3)
