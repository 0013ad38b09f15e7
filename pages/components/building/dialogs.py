"""The one dialog that a visitor has open. It stays open through reruns of the page behind it."""

from collections.abc import Callable
from typing import NoReturn

import streamlit as st

from ..shell import state

_OPEN, _PARTING = "open dialog", "parting words"


def ask(title: str, content: Callable[[], None]) -> None:
    """Safe in a callback. `show` draws it."""
    state.visitor().kept[_OPEN] = (title, content)


def show() -> None:
    if opened := state.visitor().kept.get(_OPEN):
        title, content = opened
        st.dialog(title, width="medium", on_dismiss=_dismiss)(content)()
    elif words := state.visitor().kept.pop(_PARTING, None):
        st.toast(words, duration="long")


def close(parting_words: str | None = None) -> NoReturn:
    """The words come as a toast: a message above the page would shift the plan under the first click."""
    state.visitor().kept[_PARTING] = parting_words
    _dismiss()
    st.rerun()


def _dismiss() -> None:
    state.visitor().kept.pop(_OPEN, None)
