"""Taking a file from an uploader. Streamlit would keep a copy of its own until the visitor leaves."""

from contextlib import suppress
from typing import Any

from . import state


def taken(upload: Any) -> bytes:
    """The upload's content. Give the uploader a new key, since its file will be released."""
    _taken().append(upload.file_id)
    return upload.getvalue()


def release_uploads() -> None:
    """Call this last in a run: until then the old uploader is on the page, and would report a change."""
    # There is no public way, and a later Streamlit may have moved this one.
    with suppress(ImportError, AttributeError, TypeError):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context: Any = get_script_run_ctx()
        while _taken():
            context.uploaded_file_mgr.remove_file(context.session_id, _taken().pop())


def _taken() -> list[str]:
    return state.kept("taken uploads", list)
