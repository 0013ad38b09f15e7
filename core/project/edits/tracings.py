"""Changes that lay a picture under a storey, move it and take it away."""

import hashlib
from collections.abc import Mapping
from typing import Any

from ..schema import Project

_PNG_SIZE = slice(16, 24)


def add_tracing(
    project: Project, storey: int, png: bytes, width_m: float | None
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The changes and the file. Sheets of one set, which are of one size, start in one place."""
    file = f"plan-{hashlib.sha256(png).hexdigest()[:10]}.png"
    files = project.attachments
    # A link carries no pictures, but the same upload makes the same file again.
    alike = [
        tracing
        for tracing in sorted(project.tracings, key=lambda tracing: abs(tracing.storey - storey))
        if tracing.scaled
        and (tracing.file == file or files.get(tracing.file, b"")[_PNG_SIZE] == png[_PNG_SIZE])
    ]
    place = alike[0].model_dump() if alike else {"width_m": width_m and round(width_m, 4)}
    new = place | {"storey": storey, "file": file, "scaled": bool(alike) and alike[0].file == file}
    return {"tracings": [*change_tracing(project, storey, None)["tracings"], new]}, {file: png}


def change_tracing(project: Project, storey: int, keys: Mapping[str, Any] | None) -> dict[str, Any]:
    """None in place of the keys removes the storey's picture."""
    return {
        "tracings": [
            tracing.model_dump() | dict(keys or {}) if tracing.storey == storey else tracing
            for tracing in project.tracings
            if tracing.storey != storey or keys is not None
        ]
    }
