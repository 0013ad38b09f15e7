"""Users' text and the engine's messages, shown as text and not as Markdown."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import streamlit as st

from core.messages import InputError, Notice

from . import state

# No more than needed: screen readers are given a label with its escapes.
_MARKUP = re.compile(r"[\\`*_\[\]<>$&~|#]|:(?=[^\s\d])|^[-+=]|(?<=\d)[.)](?= )")
# Streamlit looks for emoji codes, icons, links and arrows after it has removed Markdown's escapes.
# An invisible word joiner breaks them up.
_FOUND_LATER = re.compile(r":(?=[\w+/-]+:|//)|www(?=\.)|@(?=\w)|[<-](?=-)|-(?=>)|[<>~](?==)", re.IGNORECASE)
_ICONS = {"error": ":material/error:", "warning": ":material/warning:", "info": ":material/info:"}


def plain(text: object) -> str:
    """Text made inert for wherever Streamlit reads Markdown: labels, captions, help, toasts, metrics.

    Select boxes' options, `st.text` and data frames are plain already.
    """
    broken_up = _FOUND_LATER.sub("\\g<0>\u2060", str(text))
    return "  \n".join(_MARKUP.sub(r"\\\g<0>", line.strip()) for line in broken_up.splitlines())


def worded(message: object) -> str:
    """A message in the dashboard's words and the visitor's units, and inert like `plain`."""
    return plain(state.voice().say(message))


def show_verbatim(kind: str, message: str) -> None:
    """A box of kind "error", "warning" or "info". One about a project file has to name that file's keys."""
    getattr(st, kind)(plain(message), icon=_ICONS[kind])


def show_message(kind: str, message: object) -> None:
    """The same box, with the message `worded`."""
    getattr(st, kind)(worded(message), icon=_ICONS[kind])


def show_error(failure: object) -> None:
    show_message("error", failure)


def show_notices(notices: Iterable[Notice]) -> None:
    """In one box, since real data raises several."""
    if messages := dict.fromkeys(worded(notice) for notice in notices):
        st.warning("\n\n".join(messages), icon=_ICONS["warning"])


@contextmanager
def input_errors_shown() -> Iterator[None]:
    """An `InputError` ends the block with its message, and the page goes on."""
    try:
        yield
    except InputError as failure:
        show_error(failure)
