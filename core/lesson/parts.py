"""What a step of the lesson is made of, and how numbers are written into its equations."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from ..figures.verdict import money
from ..messages.units import Units

_CLOSE = 0.08


@dataclass(frozen=True)
class Question:
    setting: str
    text: str
    guesses: tuple[str, ...]
    right: str
    close: bool
    """Whether `right` describes what was found, and is not merely the nearest of the guesses."""
    picture: str
    """An SVG that sets the scene and gives nothing away."""


@dataclass(frozen=True)
class Reveal:
    sentence: str
    picture: str | go.Figure
    equations: tuple[str, ...]
    """LaTeX."""
    symbols: str
    """Markdown."""
    narrow_picture: str | None = None
    """For a phone, where `picture` is an SVG too wide to read there."""


@dataclass(frozen=True)
class Control:
    label: str
    choices: Sequence[Any]
    start: Any
    """The value that the question is about."""
    wording: Callable[[Any, Units], str]


@dataclass(frozen=True)
class Step:
    title: str
    control: Control
    experiment: Callable[[Any], Any]
    """From the control's value to what `ask` and `reveal` are given."""
    ask: Callable[[Any, Units], Question]
    reveal: Callable[[Any, Units], Reveal]
    asks_of_any_value: bool = True
    """False if the question makes sense only at the control's start."""


def guesses_about(value: float, meanings: Mapping[str, float]) -> tuple[tuple[str, ...], str, bool]:
    """The guesses, the one whose meaning is nearest to what the engine found, and whether it is close."""
    nearest = min(meanings, key=lambda guess: abs(meanings[guess] - value))
    return tuple(meanings), nearest, abs(meanings[nearest] - value) <= _CLOSE


def tex(quantity: str) -> str:
    """A formatted number, with its unit or currency, for an equation."""
    escaped = re.sub(r"([$%])", r"\\\1", quantity)
    signs = {"·": r"{\cdot}", "²": "^2", "°": r"{}^\circ", "−": "-"}
    return re.sub("[·²°−]|[^·²°−]+", lambda part: signs.get(part[0]) or rf"\text{{{part[0]}}}", escaped)


def dollars(amount: float) -> str:
    return tex(money(amount, "USD"))


def labelled(quantity: str, label: str) -> str:
    return rf"\underbrace{{{quantity}}}_{{\text{{{label}}}}}"
