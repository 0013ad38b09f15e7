"""From a pilot to a decision: a year, a rollout, and the field's own terms."""

from .pilots import outlook_from_log, outlook_from_simulation
from .projection import Outlook, Projection
from .terms import FieldTerms, Peak, field_terms
from .year import check_typical_year

__all__ = [
    "FieldTerms",
    "Outlook",
    "Peak",
    "Projection",
    "check_typical_year",
    "field_terms",
    "outlook_from_log",
    "outlook_from_simulation",
]
