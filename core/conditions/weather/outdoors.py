"""The weather of each step, whatever its source."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...messages import Notice
from ...project.operation import Site


@dataclass(frozen=True)
class Sunshine:
    """Irradiance in W/m², with the instants and the place that fix the sun's position."""

    times: pd.DatetimeIndex
    site: Site | None
    global_horizontal: np.ndarray
    direct_normal: np.ndarray | None = None
    diffuse_horizontal: np.ndarray | None = None


@dataclass(frozen=True)
class Outdoors:
    temperature_c: np.ndarray
    sunshine: Sunshine | None = None
    notices: tuple[Notice, ...] = ()
    dew_point_c: np.ndarray | None = None
