"""From the heat that equipment moves to the fuel that it draws."""

from dataclasses import dataclass

import numpy as np

USES = ("heating", "backup", "reheat", "cooling", "fans")
_USE_OF_PART = {"backup": "heating", "drying": "cooling"}


@dataclass(frozen=True)
class Draw:
    """What one kind of part draws of one fuel, by step and account."""

    part: str
    """One of `USES`, or "drying"."""
    fuel: str
    accounts: np.ndarray
    kw: np.ndarray

    @property
    def use(self) -> str:
        """As a meter would have it, which counts a backup as heating."""
        return _USE_OF_PART.get(self.part, self.part)


@dataclass(frozen=True)
class Source:
    """Heating or cooling equipment, by the account that its fuel is booked to."""

    accounts: np.ndarray
    fuels: np.ndarray
    cop: np.ndarray
    """By step and account."""

    def draws(self, part: str, heat_kw: np.ndarray) -> list[Draw]:
        fuels, kw = self.fuels, heat_kw / self.cop
        return [
            Draw(part, str(one), self.accounts[fuels == one], kw[:, fuels == one]) for one in np.unique(fuels)
        ]


def along(curve: dict[float, float], outdoor_c: np.ndarray) -> np.ndarray:
    """A curve by outdoor temperature: linear between its points, and level beyond them."""
    return np.interp(outdoor_c, list(curve), list(curve.values()))
