"""Opening and saving projects: a TOML file, or a zip of it with its data files."""

import io
import posixpath
import tomllib
import zipfile
import zlib
from pathlib import Path, PureWindowsPath
from typing import Any

from ..messages import InputError
from .edits.apply import edited, value_at
from .schema import Project
from .toml_text import toml_text
from .validation import make_project

MAX_PROJECT_BYTES = 2_000_000
MAX_DATA_BYTES = 500_000_000
_FILE_KEYS = ("weather.file", "tariff.price_series.file", "tariff.emissions_series.file", "tariff.urdb_file")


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
        return _from_zip(content) if _is_zip(content) else make_project(_parse_toml(content))
    except InputError as failure:
        raise InputError("{name}: {cause}", id=failure.id, name=name, cause=failure) from None


def project_text(project: Project) -> str:
    """The project file. Defaults are written out, so that it means the same to a later version."""
    return toml_text(project.to_dict())


def save_project(project: Project) -> tuple[bytes, str]:
    """The content to save and its suffix: ".toml", or ".zip" where the project holds data files."""
    if not project.attachments:
        return project_text(project).encode(), ".toml"
    # Paths that climb out of the project's folder have no place in a zip.
    flat: dict[str, str] = {}
    for name in project.attachments:
        base = PureWindowsPath(name).name
        taken = base in flat.values() or base.lower().endswith(".toml")
        flat[name] = f"{len(flat) + 1}-{base}.dat" if taken else base
    renames = {key: flat[name] for key in _FILE_KEYS if (name := value_at(project, key)) in flat}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("project.toml", project_text(edited(project, renames)))
        for name, content in project.attachments.items():
            archive.writestr(flat[name], content)
    return packed.getvalue(), ".zip"


def _exists(file: Path) -> bool:
    try:
        return file.is_file()
    except OSError:
        return False


def _is_zip(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def _parse_toml(content: bytes) -> dict[str, Any]:
    if len(content) > MAX_PROJECT_BYTES:
        raise InputError(f"larger than a project file may be ({MAX_PROJECT_BYTES // 10**6} MB). Is it a log?")
    utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    try:
        text = content.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError as failure:
        line = content.count(b"\n", 0, failure.start) + 1
        raise InputError(f"line {line} is not UTF-8 text. Save the file again with encoding UTF-8.") from None
    try:
        data = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as failure:
        raise InputError(f"not a valid TOML project file: {failure}. Correct that line.") from None
    if "format" not in data:
        raise InputError("format: missing. A project file starts with format = 1.")
    return data


def _from_zip(content: bytes) -> Project:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_DATA_BYTES:
                raise InputError(
                    f"unpacks to more than {MAX_DATA_BYTES // 10**6} MB. Leave out unused files."
                )
            entries = {name.replace("\\", "/"): name for name in archive.namelist() if "__MACOSX" not in name}
            tomls = [name for name in entries if name.lower().endswith(".toml")]
            if len(tomls) != 1:
                raise InputError(f"holds {len(tomls)} .toml files. Zip one project file with its data files.")
            project = make_project(_parse_toml(archive.read(entries[tomls[0]])))
            folder = posixpath.dirname(tomls[0])
            paths = {
                name: posixpath.normpath(posixpath.join(folder, name.replace("\\", "/")))
                for name in project.file_names
            }
            files = {name: archive.read(entries[path]) for name, path in paths.items() if path in entries}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as failure:
        raise InputError(f"the zip is damaged or locked ({failure}). Zip the project again.") from None
    return project.with_attachments(files)
