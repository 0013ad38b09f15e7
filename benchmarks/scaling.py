"""Large buildings and long logs against small ones. Each job runs in a new process, to measure its memory."""

import resource
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from core import Project, correct, simulate
from core.project import edited, example

from .timing import Row, medians, seconds, slower


def block(columns: int, rows: int, storeys: int, controlled: int, physics: str, setback: bool) -> Project:
    """Rooms of 5 by 5 m in the cold snap. With a night setback, every room floats for hours each day."""
    zones = [
        {
            "name": f"Room {storey}-{row}-{column}",
            "storey": storey,
            "polygon_m": [[5 * (column + i), 5 * (row + j)] for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))],
            "heating_setpoint_c": {"06:00": 21, "22:00": 17} if setback else 21,
            "internal_gains_w_per_m2": {"08:00": 6, "18:00": 2},
            "air_changes_per_hour": 0.7,
            "window_to_wall": 0.25,
        }
        for storey, row, column in np.ndindex(storeys, rows, columns)
    ]
    for zone in zones[:controlled]:
        zone["role"] = "controlled"
    return edited(
        example("two_storey_house"), {"zones": zones, "surfaces": None, "envelope.physics": physics}
    )


def _time_simulation(project: Project) -> float:
    return medians(partial(seconds, partial(simulate, project)), repeats=3)[0]


def _write_logs(project: Project, folder: Path) -> None:
    period = {"start": datetime(2023, 1, 1), "days": 365, "step_minutes": 15}
    log = simulate(edited(project, {"period": period, "control.strategy": "setback"})).temperature_log()
    log = log.resample("5min").interpolate().assign(**log.filter(like="setpoint").resample("5min").bfill())
    sensors = log.columns[: 1 + len(project.zones)]
    log[sensors] += np.random.default_rng(0).normal(0, 0.05, log[sensors].shape)
    log.round(2).to_csv(folder / "year.csv")
    log.iloc[: len(log) // 10].round(2).to_csv(folder / "tenth.csv")


def _time_correction(project: Project, log: Path) -> float:
    return seconds(partial(correct, project, log))


def _with_peak_gb(job: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    result = job(*arguments)
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e9 if sys.platform == "darwin" else 1e6
    )


def _apart(job: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_with_peak_gb, job, *arguments).result()


def rows() -> Iterator[Row]:
    for physics, setback in (("air", False), ("air", True), ("surfaces", False), ("surfaces", True)):
        small_s, _ = _apart(_time_simulation, block(5, 2, 2, 1, physics, setback))
        large_s, peak_gb = _apart(_time_simulation, block(10, 5, 4, 10, physics, setback))
        job = f'200 zones against 20, `"{physics}"`' + ", night setback" * setback
        yield slower(job, large_s, small_s, 30, peak_gb)
    one_s, _ = _apart(_time_simulation, block(5, 2, 2, 1, "surfaces", False))
    all_s, peak_gb = _apart(_time_simulation, block(5, 2, 2, 20, "surfaces", False))
    yield slower('MPC on 20 touching zones against one of them, `"surfaces"`', all_s, one_s, 50, peak_gb)
    forty = block(5, 4, 2, 40, "surfaces", False)
    plain_s, _ = _apart(_time_simulation, forty)
    charged_s, peak_gb = _apart(_time_simulation, edited(forty, {"tariff.demand_charge_per_kw_month": 15}))
    yield slower(
        "MPC on 40 touching zones under a demand charge against none", charged_s, plain_s, 10, peak_gb
    )
    project = block(5, 5, 2, 5, "surfaces", setback=False)
    with tempfile.TemporaryDirectory() as name:
        _apart(_write_logs, project, folder := Path(name))
        tenth_s, _ = _apart(_time_correction, project, folder / "tenth.csv")
        year_s, peak_gb = _apart(_time_correction, project, folder / "year.csv")
    yield slower("`correct`, 50 zones, a year of 5-minute logs against a tenth", year_s, tenth_s, 12, peak_gb)
