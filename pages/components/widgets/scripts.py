"""Scripts for the browser: a folder of plain ES modules as a component's one script, or a few lines."""

import json
import re
from graphlib import TopologicalSorter
from pathlib import Path

import streamlit as st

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
