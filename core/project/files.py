"""Opening and saving projects: a TOML file, or a zip of it with its data files and logs."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Literal

from ..messages import InputError
from .base import named_files
from .edits.apply import edited
from .schema import Project
from .toml_text import toml_tables, toml_text
from .validation import make_project

MAX_PROJECT_BYTES = 20_000_000
MAX_DATA_BYTES = 500_000_000
LogRole = Literal["measured", "baseline"]
_LOG_FOLDERS: dict[str, LogRole] = {"logs/measured": "measured", "logs/baseline": "baseline"}


@dataclass(frozen=True)
class LogFile:
    name: str
    content: bytes
    role: LogRole


def load_project(path: str | Path) -> Project:
    """Read a project from disk, with the data files that it names. Only for paths that the user chose."""
    path = Path(path)
    content = read_file(path)
    project = open_project(content, path.name)
    if _is_zip(content):
        return project
    beside = {name: path.parent / name.replace("\\", "/") for name in project.file_names}
    return project.with_attachments({name: read_file(file) for name, file in beside.items() if _exists(file)})


def read_file(path: Path) -> bytes:
    """A file's content, within the size limit."""
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MAX_DATA_BYTES
            content = b"" if too_large else file.read(MAX_DATA_BYTES + 1)
    except OSError as failure:
        raise InputError(f"{path}: cannot be read ({failure.strerror}). Check the path.") from None
    if too_large or len(content) > MAX_DATA_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_DATA_BYTES // 10**6} MB. Split the file.")
    return content


def open_project(content: bytes, name: str = "project.toml") -> Project:
    """Read an uploaded project. It touches no file on disk."""
    try:
        return _from_zip(content) if _is_zip(content) else _from_toml(content)
    except InputError as failure:
        raise InputError("{name}: {cause}", id=failure.id, name=name, cause=failure) from None


def saved_logs(content: bytes) -> list[LogFile]:
    """The logs that were saved with a project, if any."""
    if not _is_zip(content):
        return []
    with _opened(content) as (archive, entries, toml):
        roles = {posixpath.join(posixpath.dirname(toml), at): role for at, role in _LOG_FOLDERS.items()}
        return [
            LogFile(name, archive.read(entries[path]), roles[folder])
            for path in entries
            for folder, name in [posixpath.split(path)]
            if folder in roles and name and not name.startswith(".")
        ]


def data_files(project: Project) -> dict[str, str]:
    """Names by dotted path of the files that calculations read, which leaves out pictures of plans."""
    return {path: name for path, name in named_files(project).items() if not path.startswith("tracings.")}


def project_text(project: Project) -> str:
    """The project file. Defaults are written out, so that it means the same to a later version."""
    return toml_text(project.to_dict())


def save_project(
    project: Project, logs: Sequence[LogFile] = (), *, as_zip: bool = False
) -> tuple[bytes, str]:
    """The content to save and its suffix: ".toml", or ".zip" where there are data files or logs."""
    if not (project.attachments or logs or as_zip):
        return project_text(project).encode(), ".toml"
    # Paths that climb out of the project's folder have no place in a zip.
    flat: dict[str, str] = {}
    for name in project.attachments:
        base = PureWindowsPath(name).name
        taken = base in flat.values() or base.lower().endswith(".toml")
        flat[name] = f"{len(flat) + 1}-{base}.dat" if taken else base
    renames = {path: flat[name] for path, name in named_files(project).items() if name in flat}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("project.toml", project_text(edited(project, renames)))
        for name, content in project.attachments.items():
            archive.writestr(flat[name], content)
        for log in logs:
            archive.writestr(f"logs/{log.role}/{PureWindowsPath(log.name).name}", log.content)
    return packed.getvalue(), ".zip"


def _exists(file: Path) -> bool:
    try:
        return file.is_file()
    except OSError:
        return False


def _is_zip(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def _from_toml(content: bytes) -> Project:
    if len(content) > MAX_PROJECT_BYTES:
        raise InputError(f"larger than a project file may be ({MAX_PROJECT_BYTES // 10**6} MB). Is it a log?")
    tables = toml_tables(content)
    if "format" not in tables:
        raise InputError("format: missing. A project file starts with format = 1.")
    return make_project(tables)


def _from_zip(content: bytes) -> Project:
    with _opened(content) as (archive, entries, toml):
        with archive.open(entries[toml]) as text:
            project = _from_toml(text.read(MAX_PROJECT_BYTES + 1))
        paths = {
            name: posixpath.normpath(posixpath.join(posixpath.dirname(toml), name.replace("\\", "/")))
            for name in project.file_names
        }
        files = {name: archive.read(entries[path]) for name, path in paths.items() if path in entries}
    return project.with_attachments(files)


@contextmanager
def _opened(content: bytes) -> Iterator[tuple[zipfile.ZipFile, dict[str, str], str]]:
    """A project's zip, its entries by their POSIX paths, and the path of the project file."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_DATA_BYTES:
                raise InputError(
                    f"unpacks to more than {MAX_DATA_BYTES // 10**6} MB. Leave out unused files."
                )
            entries = {name.replace("\\", "/"): name for name in archive.namelist() if "__MACOSX" not in name}
            tomls = [
                path
                for path in entries
                if path.lower().endswith(".toml")
                and not posixpath.dirname(path).endswith(tuple(_LOG_FOLDERS))
            ]
            if len(tomls) != 1:
                raise InputError(f"holds {len(tomls)} .toml files. Zip one project file with its data files.")
            yield archive, entries, tomls[0]
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as failure:
        raise InputError(f"the zip is damaged or locked ({failure}). Zip the project again.") from None
