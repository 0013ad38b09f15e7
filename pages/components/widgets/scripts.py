"""Hands a folder of plain ES modules to a Streamlit component, which takes only one script."""

import json
import re
from graphlib import TopologicalSorter
from pathlib import Path

_IMPORT = r'from "\./([\w.]+)"'
_LOADER = """
const urls = {};
for (const [name, source] of %s) {
  const linked = source.replace(/%s/g, (_, other) => `from "${urls[other]}"`);
  urls[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
}
export default (await import(urls["main.js"])).default;
"""


def linked_modules(folder: Path) -> str:
    """One script that loads the folder's modules, each after those it imports, and exports main.js."""
    sources = {file.name: file.read_text(encoding="utf-8") for file in sorted(folder.glob("*.js"))}
    order = TopologicalSorter({name: re.findall(_IMPORT, source) for name, source in sources.items()})
    modules = [(name, sources[name]) for name in order.static_order()]
    return _LOADER % (json.dumps(modules), _IMPORT.replace("/", r"\/"))
