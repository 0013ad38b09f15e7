"""The dashboard's entry point: `streamlit run app.py`."""

from importlib import import_module
from importlib.resources import files
from pathlib import Path
from threading import Thread

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route


def _import_slow_libraries() -> None:
    for name in ("pandas", "pydantic.main", "shapely", "highspy"):
        import_module(name)


def _plotly_script(_: Request) -> FileResponse:
    """The copy that came with the Python package. Compressing it for each visitor would stall the others."""
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Content-Encoding": "identity"}
    script = files("plotly") / "package_data" / "plotly.min.js"
    return FileResponse(str(script), headers=headers, media_type="text/javascript")


# The server is idle while the first browser loads the page's scripts.
Thread(target=_import_slow_libraries, daemon=True).start()

# Beside a folder named pages/, a cold deep link would skip navigation that was set up in this file.
app = st.App(
    Path(__file__).resolve().parent / "pages" / "main.py",
    routes=[Route("/{base_path:path}plotly.js", _plotly_script)],
)
