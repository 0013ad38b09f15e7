"""Writing the output files of a command."""

import errno
import os
import secrets
import shutil
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..messages import InputError
from ..project import Project, save_project
from ..project.files import LogFile
from . import console


def check_outputs(outputs: Iterable[Path | None], inputs: Sequence[Path]) -> None:
    """Refuse, before the job starts, an output that has no folder or would replace one of its files."""
    written: list[Path] = []
    for path in filter(None, outputs):
        try:
            if path.is_dir() or not path.parent.is_dir():
                fault = "it is a folder" if path.is_dir() else "its folder does not exist"
                raise InputError(f"{path}: cannot be written ({fault}). Give another file name.")
            is_input = path.exists() and any(other.exists() and path.samefile(other) for other in inputs)
            if is_input or path.resolve() in written:
                role = "an input" if is_input else "another output"
                raise InputError(
                    f"{path}: is also {role}, which would be overwritten. Give another file name."
                )
            written.append(path.resolve())
        except OSError as failure:
            raise _unwritable(path, failure) from None


def project_files(options: Namespace, project: Project) -> list[Path]:
    return [options.project, *(options.project.parent / name for name in project.attachments)]


def write(path: Path, content: bytes) -> None:
    """Whole or not at all: a full disk or an interruption leaves an earlier file as it was."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # A device or a pipe, such as /dev/stdout, cannot be replaced.
        else:
            _replace(path.resolve(), content)
    except OSError as failure:
        raise _unwritable(path, failure) from None


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = path.with_name(f".crosszone-{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_project(path: Path, project: Project, logs: Sequence[LogFile] = ()) -> None:
    named_zip = path.suffix.lower() == ".zip"
    content, suffix = save_project(project, logs, as_zip=named_zip)
    write(path, content)
    if suffix == ".zip" and not named_zip:
        console.tell(f"warning: {path} is a zip, since the project has data files.")


def _unwritable(path: Path, failure: OSError) -> InputError:
    return InputError(
        f"{path}: cannot be written ({failure.strerror}). Close it if it is open, or give another file name."
    )
