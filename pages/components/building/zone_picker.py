"""A floor plan on which clicks choose zones, for any page."""

from collections.abc import Callable, Collection, Mapping

import streamlit as st

from core.figures.floor_plan import named_plan
from core.project import ASSETS

from ..shell import state

_FOLDER = ASSETS / "editor" / "picker"
_SIZE = (480, 300)
_component = st.components.v2.component(
    "zone_picker",
    html='<div role="group" aria-label="Click zones to choose them"></div>',
    css=(_FOLDER / "picker.css").read_text(encoding="utf-8"),
    js=(_FOLDER / "picker.js").read_text(encoding="utf-8"),
)


def pick_zones(
    key: str,
    chosen: Collection[str],
    on_change: Callable[[list[str]], object],
    captions: Mapping[str, str] | None = None,
) -> None:
    """A click toggles a zone. `on_change` gets the whole new choice, in the project's order, as a callback.

    It takes no keys, so offer a list beside it. `captions` stand under the zones' names.
    """
    answered: dict[str, int] = state.kept("zone pickers", dict)

    def changed() -> None:
        choice = (st.session_state.get(key) or {}).get("choice")
        if choice and choice["number"] > answered.get(key, 0):
            answered[key] = choice["number"]
            on_change([name for name in state.project().zone_names if name in choice["names"]])

    picture = named_plan(state.project(), captions or {}, state.units(), _SIZE)
    data = {"svg": picture, "chosen": list(chosen), "answered": answered.get(key, 0)}
    _component(key=key, data=data, on_choice_change=changed)
