"""The relative error under slowly changing prices, in closed form: e = βγ."""

import numpy as np

NO_CONDUCTANCE = 1e-10


def slow_price_error(across: float, outside: float) -> float | None:
    """The paper's e, from a pilot's conductance to other zones and to the outside. None if unbounded."""
    if across < NO_CONDUCTANCE:
        return 0.0
    return None if outside < NO_CONDUCTANCE else float(across / outside)


def closed_form(betas: np.ndarray, gammas: np.ndarray) -> np.ndarray:
    """e for each γ (rows) and β (columns)."""
    return np.outer(gammas, betas)


def square_zone_gamma(exterior_walls: int) -> float | None:
    """γ of a square zone with adiabatic floor and ceiling. None without exterior walls: e is unbounded."""
    return 4 / exterior_walls - 1 if exterior_walls else None
