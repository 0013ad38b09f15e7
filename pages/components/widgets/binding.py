"""Ties a widget to a part of the project, in both directions."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import streamlit as st

from core.messages import InputError
from core.messages.units import Unit
from core.project import Project

from ..shell import state
from ..shell.text import show_error

Changes = Mapping[str, Any]
_UNSEEN = object()


@dataclass
class Binding:
    """A widget that shows `read(project)` and applies `write(value)` when the user changes it.

    When the project changes elsewhere, the widget gets a new key and so starts afresh. Setting its value
    instead would let a late message from the browser, with the old value, pass for the user's input.
    """

    name: str
    read: Callable[[Project], Any]
    write: Callable[[Any], Changes]
    first: Any = None
    """What `read` gave when the widget last started afresh."""
    source: Any = _UNSEEN
    """What `read` gives now."""
    context: Any = None
    seen: Any = _UNSEEN
    generation: int = 0
    refusal: tuple[Project, str] | None = None

    @property
    def key(self) -> str:
        return f"{self.name}-{self.generation}"

    def commit(self, key: str) -> None:
        """Apply the widget's value, if it is news."""
        visitor, value = state.visitor(), st.session_state.get(key, _UNSEEN)
        if key != self.key or value is _UNSEEN or self.seen is _UNSEEN or value == self.seen:
            return
        if self.context[1] != state.token() or self.source != self.read(visitor.project):
            return  # The user was editing something that has changed since.
        try:
            state.apply(self.write(value))
        except InputError as failure:
            unit = self.context[0] if isinstance(self.context[0], Unit) else None
            self.refusal = (visitor.project, state.refusal(failure, unit))
        else:
            self.source, self.refusal = self.read(visitor.project), None
        self.seen = deepcopy(value)

    def arguments(self) -> dict[str, Any]:
        """What the Streamlit widget needs."""
        return {"key": self.key, "on_change": self.commit, "args": (self.key,)}

    def drawn(self) -> None:
        """Call this after the widget."""
        if self.seen is _UNSEEN:
            self.seen = deepcopy(st.session_state[self.key])
        if self.refusal:
            show_error(self.refusal[1])

    def restart(self) -> None:
        self.generation += 1
        self.first = self.source = self.read(state.project())
        self.seen, self.refusal = _UNSEEN, None


def bind(
    name: str, read: Callable[[Project], Any], write: Callable[[Any], Changes], context: Any = None
) -> Binding:
    """The binding of that name. It also starts afresh when `context`, such as the unit, changes."""
    visitor = state.visitor()
    binding = state.kept(f"binding {name}", lambda: Binding(name, read, write))
    context = (context, state.token())
    in_step = binding.context == context and binding.source == read(visitor.project)
    if in_step:
        # A rerun that follows closely on another can cut the first one's callbacks short.
        binding.commit(binding.key)
    binding.read, binding.write = read, write
    if (
        not in_step
        or binding.key not in st.session_state
        or (binding.refusal and binding.refusal[0] is not visitor.project)
    ):
        binding.restart()
    binding.context = context
    return binding


def displayed(si: float | None, unit: Unit) -> float | None:
    """In the display unit, without the long tail of a conversion."""
    if si is None:
        return None
    shown = unit.to_display(si)
    if unit.scale == 1:
        # A number with more digits than anyone types came from the other system of units.
        exact, typed = float(f"{shown:.12g}"), float(f"{shown:.8g}")
        return exact if exact == typed else float(round(shown, 2) if abs(shown) >= 10 else f"{shown:.4g}")
    return float(round(shown, unit.decimals + 1) if abs(shown) >= 1 else f"{shown:.3g}")


def stored(shown: float | None, unit: Unit) -> float | None:
    """In SI, without floating-point dust."""
    return None if shown is None else float(f"{unit.from_display(shown):.12g}")
