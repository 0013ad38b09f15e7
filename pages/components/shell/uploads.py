"""Taking a file from an uploader. Streamlit would keep a copy of its own until the visitor leaves."""

from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from . import state


def taken(key: str) -> list[tuple[str, bytes]]:
    """Each new file's name and content. If there is one, give the uploader a new key: it will be released."""
    value = st.session_state.get(key)
    reported = value if isinstance(value, list) else [value]
    # A rerun that follows closely reports the old uploader again, with nothing or a mere id for each file.
    uploads = [one for one in reported if isinstance(one, UploadedFile)]
    _taken().extend(upload.file_id for upload in uploads)
    return [(upload.name, upload.getvalue()) for upload in uploads]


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
