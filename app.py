"""The dashboard's entry point: `streamlit run app.py`."""

import sys
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from threading import Thread

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

ROOT = Path(__file__).resolve().parent


def _import_slow_libraries() -> None:
    for name in ("pandas", "pydantic.main", "shapely", "highspy"):
        import_module(name)


def _plotly_script(_: Request) -> FileResponse:
    """The copy that came with the Python package. Compressing it for each visitor would stall the others."""
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Content-Encoding": "identity"}
    script = files("plotly") / "package_data" / "plotly.min.js"
    return FileResponse(str(script), headers=headers, media_type="text/javascript")


def _manual(request: Request) -> Response:
    # A reader may come here first, before any page has made `core` importable.
    if str(ROOT) not in sys.path:
        sys.path.insert(0, str(ROOT))
    from core.lesson.manual import as_web_page, manual_file

    file = manual_file(request.path_params["name"])
    if file is None:
        return PlainTextResponse("That is not in the manual. Look for it in Crosszone's source.", 404)
    if file.suffix == ".md":
        return HTMLResponse(as_web_page(file))
    return FileResponse(file, filename=file.name if file.suffix == ".ipynb" else None)


# The server is idle while the first browser loads the page's scripts.
Thread(target=_import_slow_libraries, daemon=True).start()

# Beside a folder named pages/, a cold deep link would skip navigation that was set up in this file.
app = st.App(
    ROOT / "pages" / "main.py",
    routes=[
        Route("/{base_path:path}plotly.js", _plotly_script),
        Route("/{base_path:path}manual/{name:path}", _manual),
    ],
)
