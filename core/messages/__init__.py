"""How the engine talks back. Messages are data, which each front end renders once, in its own `Voice`."""

from .notices import InputError, Notice, Progress, Remedy, merged, no_progress
from .sentences import Message, Quantity, Setting, Voice, Wording, listed

__all__ = [
    "InputError",
    "Message",
    "Notice",
    "Progress",
    "Quantity",
    "Remedy",
    "Setting",
    "Voice",
    "Wording",
    "listed",
    "merged",
    "no_progress",
]
