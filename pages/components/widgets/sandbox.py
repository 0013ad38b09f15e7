"""Controls for trying things out. They keep their values across pages, and never touch the project."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from ..shell import state
from ..shell.text import plain

Value = TypeVar("Value")


def trial_slider(
    label: str,
    name: str,
    choices: Sequence[Value],
    default: Value,
    wording: Callable[[Value], str],
    **more: Any,
) -> Value:
    """The choices are the same in both unit systems, and only their `wording` differs."""
    values, resets = _values(), _resets()
    _defaults()[name] = default
    if (linked := st.query_params.pop(name, None)) is not None:
        values[name] = next((choice for choice in choices if str(choice) == linked), default)
    values[name] = st.select_slider(
        plain(label),
        choices,
        values.get(name, default),
        format_func=lambda value: plain(wording(value)),
        key=f"trial-{name}-{state.units().name}-{resets.get(name, 0)}",
        **more,
    )
    return values[name]


def shared(prefix: str) -> dict[str, str]:
    """The query that gives a link's reader these sliders as they stand."""
    return {name: str(value) for name, value in _values().items() if name.startswith(prefix)}


def moved(prefix: str) -> bool:
    return any(value != _defaults()[name] for name, value in _values().items() if name.startswith(prefix))


def reset(*names: str) -> None:
    for name in names:
        _values().pop(name, None)
        _resets()[name] = _resets().get(name, 0) + 1


def _values() -> dict[str, Any]:
    return state.kept("trial values", dict)


def _defaults() -> dict[str, Any]:
    return state.kept("trial defaults", dict)


def _resets() -> dict[str, int]:
    return state.kept("trial resets", dict)
