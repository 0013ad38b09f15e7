"""Writing the output files of a command."""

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
    try:
        path.write_bytes(content)
    except OSError as failure:
        raise _unwritable(path, failure) from None


def write_project(path: Path, project: Project, logs: Sequence[LogFile] = ()) -> None:
    content, suffix = save_project(project, logs)
    write(path, content)
    if suffix == ".zip" != path.suffix.lower():
        console.tell(f"warning: {path} is a zip, since the project has data files.")


def _unwritable(path: Path, failure: OSError) -> InputError:
    return InputError(
        f"{path}: cannot be written ({failure.strerror}). Close it if it is open, or give another file name."
    )
