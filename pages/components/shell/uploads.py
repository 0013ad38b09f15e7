"""Taking a file from an uploader."""

from contextlib import suppress
from typing import Any


def taken(upload: Any) -> bytes:
    """The upload's content. Streamlit would keep a copy of its own until the visitor leaves.

    Give the uploader a new key afterwards, since it no longer reports changes.
    """
    content: bytes = upload.getvalue()
    # There is no public way to release it, and a later Streamlit may have moved this one.
    with suppress(ImportError, AttributeError, TypeError):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context: Any = get_script_run_ctx()
        context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)
    return content
