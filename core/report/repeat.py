"""What a reviewer needs to get the same figure again: the project as used, and a command."""

from __future__ import annotations

import re
import shlex
from typing import TYPE_CHECKING

from ..project import edited, save_project

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings

_STEM = "project-as-used"


def project_file(result: CorrectedSavings) -> tuple[str, bytes]:
    """The name and content of the project as used, without its pictures of plans."""
    content, suffix = save_project(edited(result.project, {"tracings": None}))
    return _STEM + suffix, content


def repeat_command(result: CorrectedSavings, project_name: str) -> str:
    words = ["crosszone", "correct", project_name]
    for role in ("measured", "baseline"):
        if names := [_as_argument(file.name) for file in result.inputs if file.role == role]:
            words += [f"--{role}", *names]
    return " ".join(words)


def _as_argument(name: str) -> str:
    path = f"./{name}" if name.startswith("-") else name
    if re.fullmatch(r"[\w./:-]+", path):
        return path
    # Double quotes work on Windows too, but a POSIX shell looks inside them.
    return shlex.quote(path) if re.search(r'["$`!]|\\\\|\\$', path) else f'"{path}"'
