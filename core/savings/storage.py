"""Heat that a building owes at the end of a period: savings that would be paid back afterwards."""

import numpy as np

from ..conditions.steps import Conditions
from ..messages import Notice
from ..messages.units import format_money
from ..thermal.dynamics import Modes
from .accounting import signed_thermal_price

_WORTH_SAYING = 0.03


def borrowed_savings(
    conditions: Conditions, modes: Modes, warmer_by: np.ndarray, load_kw: np.ndarray
) -> float:
    """What it would cost to bring the experiment back to the baseline, at the period's mean thermal prices.

    `warmer_by` is the modal state of baseline minus experiment. By reciprocity, a zone's equipment supplies
    the same share of a node's missing heat as the node's steady response to that zone's air.
    """
    network = modes.network
    owed_kwh = (network.capacitance * (modes.shapes @ warmer_by)) @ network.settled
    return float(owed_kwh @ signed_thermal_price(conditions, load_kw).mean(axis=0))


def storage_notices(borrowed: float, true_savings: float, currency: str) -> list[Notice]:
    if abs(borrowed) <= max(_WORTH_SAYING * abs(true_savings), 0.005):
        return []
    sentence = (
        "The building does not end in the state that it started in, relative to the baseline. The savings "
        "are those within the period; counting the heat in its air and walls, they would be about {savings}. "
        "A longer period, or days of normal control at both ends, removes the difference."
    )
    return [Notice("stored_heat", sentence, savings=format_money(true_savings - borrowed, currency))]
