"""Scripts for the browser: a folder of plain ES modules as a component's one script, or a few lines."""

import json
import re
import secrets
from graphlib import TopologicalSorter
from pathlib import Path

import streamlit as st

from ..shell import state

_IMPORT = r'from "\./([\w.]+)"'
_LOADER = """
const urls = {};
for (const [name, source] of %s) {
  const linked = source.replace(/%s/g, (_, other) => `from "${urls[other]}"`);
  urls[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
}
export default (await import(urls["%s"])).default;
"""


def linked_modules(folder: Path, entry: str = "main.js") -> str:
    """One script that loads the folder's modules, each after those it imports, and exports `entry`."""
    sources = {file.name: file.read_text(encoding="utf-8") for file in sorted(folder.glob("*.js"))}
    order = TopologicalSorter({name: re.findall(_IMPORT, source) for name, source in sources.items()})
    modules = [(name, sources[name]) for name in order.static_order()]
    return _LOADER % (json.dumps(modules), _IMPORT.replace("/", r"\/"), entry)


def run_once(script: str, occasion: str) -> None:
    """The browser runs it once for each occasion, however often it is drawn. Neither holds users' text."""
    ran = f'(window.crosszoneRan ??= {{}})["{occasion}"]'
    once = f"if (!{ran}) {{ {ran} = true; {script} }}"
    with st.container(key=f"unseen-{occasion}"):
        st.html(f"<script>{once}</script>", unsafe_allow_javascript=True)


def run_on_change(script: str, name: str, value: object) -> None:
    """The browser runs it whenever the value of that name is another than before."""
    last: dict[str, tuple[object, str]] = state.kept("script occasions", dict)
    if name not in last or last[name][0] != value:
        last[name] = value, f"{name}-{secrets.token_hex(4)}"
    run_once(script, last[name][1])


def scroll_to_top(place: str) -> None:
    """Whenever the `place` in a page changes. On a phone the button that led there lies a screen down."""
    run_on_change("""document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);""", "top", place)
