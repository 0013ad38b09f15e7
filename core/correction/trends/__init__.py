"""Systems in a correction: what trend logs show of them, and the two runs priced through them."""

from .loads import logged_loads
from .observed import as_trended
from .prices import Pricing, pricing

__all__ = ["Pricing", "as_trended", "logged_loads", "pricing"]
