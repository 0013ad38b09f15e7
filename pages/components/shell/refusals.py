from core.messages import InputError
from core.messages.units import Units

from . import state


def refusal(failure: InputError, units: Units) -> str:
    return state.refusal(failure)
