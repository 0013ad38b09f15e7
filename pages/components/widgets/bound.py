"""Widgets bound to a dotted path of the project. Labels and options are plain text; `help` is Markdown.

`write` turns the new value (in SI) into the changes to make, where setting the path alone is not enough.
Other keywords go to Streamlit.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from core.messages.units import UNITLESS, Unit
from core.project.edits.apply import value_at

from ..shell import state
from ..shell.text import plain
from .binding import Binding, Changes, bind, displayed, stored

Write = Callable[[Any], Changes] | None


def number(
    label: str,
    path: str,
    unit: Unit = UNITLESS,
    *,
    step: float = 1.0,
    integer: bool = False,
    optional: bool = False,
    write: Write = None,
    **more: Any,
) -> None:
    """`step` is in display units. An `optional` number may be cleared, which removes its key."""
    binding = _bind_number(f"number-{path}", path, unit, integer, write)
    shown: Any = binding.source if integer else displayed(binding.source, unit)
    if optional and binding.key not in st.session_state:
        # Streamlit lets a field be cleared only if its default is empty.
        st.session_state[binding.key] = shown
    st.number_input(
        plain(unit.title(label)),
        value=None if optional else shown,
        step=int(step) if integer else float(step),
        format="%d" if integer else "%g",
        **binding.arguments(),
        **more,
    )
    binding.drawn()


def slider(
    label: str,
    path: str,
    low: float,
    high: float,
    unit: Unit = UNITLESS,
    *,
    step: float,
    read: Callable[[Any], float | None] | None = None,
    write: Write = None,
    **more: Any,
) -> None:
    """A slider from `low` to `high` by `step`, all in SI, which widens to take in the project's value.

    With `read` (from the project) and `write`, it can stand for something derived, and `path` only names it.
    """
    apply = write or (lambda value: {path: value})

    def moved(shown: float) -> Changes:
        # Back at its start it gives the project's own value, and not that value as rounded for display.
        return apply(binding.first if shown == displayed(binding.first, unit) else stored(shown, unit))

    binding = bind(f"slider-{path}", read or (lambda project: value_at(project, path)), moved, unit)
    start = low if binding.first is None else binding.first
    tick = step if unit.scale == 1 else _round_step(step * unit.scale)
    ends = (unit.to_display(min(low, start)), unit.to_display(max(high, start)))
    # Rounding inwards keeps a converted end within the limits of the schema.
    first, last = -(-round(ends[0] / tick, 6) // 1) * tick, round(ends[1] / tick, 6) // 1 * tick
    resting = displayed(start, unit)
    assert resting is not None
    ticks = [round(first + tick * count, 10) for count in range(round((last - first) / tick) + 1)]
    title, more = plain(unit.title(label)), binding.arguments() | more
    if resting in ticks:
        st.slider(title, ticks[0], ticks[-1], resting, float(tick), **{"format": "%g", **more})
    else:
        # Even steps would have no way back to it.
        st.select_slider(title, sorted([*ticks, resting]), resting, format_func="{:g}".format, **more)
    binding.drawn()


def select(
    label: str,
    path: str,
    options: Mapping[Any, str],
    *,
    buttons: bool = False,
    read: Callable[[Any], Any] | None = None,
    write: Write = None,
    **more: Any,
) -> Any:
    """A choice among `options` (value: wording), as a list or a row of `buttons`. Returns the project's.

    An option None removes the key. `read` is as for `slider`.
    """
    read = read or (lambda project: value_at(project, path))
    apply = write or (lambda value: {path: value})
    choices = dict(options)
    choices.setdefault(current := read(state.project()), str(current))
    # Streamlit takes None for "nothing chosen", so the widget holds the wording.
    values = {wording: value for value, wording in choices.items()}
    binding = bind(f"select-{path}", read, lambda wording: apply(values[wording]), list(values))
    chosen = choices.get(binding.source, choices[current])
    more |= binding.arguments()
    if buttons:
        st.segmented_control(plain(label), values, default=chosen, required=True, format_func=plain, **more)
    else:
        st.selectbox(plain(label), values, list(values).index(chosen), **more)
    binding.drawn()
    return binding.source


def text(label: str, path: str, **more: Any) -> None:
    binding = bind(f"text-{path}", lambda project: value_at(project, path), lambda typed: {path: typed})
    st.text_input(plain(label), binding.source or "", **binding.arguments(), **more)
    binding.drawn()


def several(
    label: str,
    name: str,
    options: Sequence[Any],
    read: Callable[[Any], Iterable[Any]],
    write: Callable[[list[Any]], Changes],
    **more: Any,
) -> None:
    """Any number of the `options`. `read` and `write` are as for `slider`."""
    binding = bind(name, lambda project: list(read(project)), write, options)
    st.multiselect(plain(label), options, binding.source, **binding.arguments(), **more)
    binding.drawn()


def switch(label: str, path: str, on: Any = True, off: Any = False, **more: Any) -> bool:
    """Sets the key to `on` or `off`. Returns whether the project's value is other than `off`."""
    binding = bind(
        f"switch-{path}",
        lambda project: value_at(project, path) not in (off, None),
        lambda is_on: {path: on if is_on else off},
    )
    st.toggle(plain(label), binding.source, **binding.arguments(), **more)
    binding.drawn()
    return binding.source


def button(
    label: str, changes: Changes | Callable[[], Changes], called: str | None = None, **more: Any
) -> None:
    """Makes the changes on a click. Pass a function if they build on the project, which may change first."""

    def clicked() -> None:
        state.change(changes() if callable(changes) else changes, called=called)

    st.button(plain(label), on_click=clicked, **more)


def _bind_number(name: str, path: str, unit: Unit, integer: bool, write: Write) -> Binding:
    apply = write or (lambda value: {path: value})
    return bind(
        name,
        lambda project: value_at(project, path),
        lambda shown: apply(shown if integer else stored(shown, unit)),
        unit,
    )


def _round_step(step: float) -> float:
    """The nearest of 1, 2, 5, 10, … times a power of ten."""
    mantissa, exponent = f"{step:e}".split("e")
    return float(f"{min((1, 2, 5, 10), key=lambda nice: abs(nice - float(mantissa)))}e{exponent}")
