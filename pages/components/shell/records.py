"""Work as the browser stores it: a small record that names its files by digest, and those files."""

import base64
import hashlib
import zlib
from collections.abc import Iterable, Mapping
from typing import Any

from core.messages import InputError, listed
from core.project.files import LogFile
from core.project.links import pack, unpack

from .history import Work
from .state import is_untouched

MAX_STORED_BYTES = 100_000_000
"""Of data files and logs together. They all travel to the server in one message after a refresh."""

Record = dict[str, Any]


class Records:
    """Each work is packed, and each file hashed, only once."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[Work, Record]] = {}
        self.digests: dict[bytes, str] = {}

    def of(self, work: Work) -> Record:
        for content in work.contents:
            if content not in self.digests:
                self.digests[content] = hashlib.sha256(content).hexdigest()
        if id(work) not in self._known:
            self._known[id(work)] = work, self._record(work)
        return self._known[id(work)][1]

    def keep_only(self, works: Iterable[Work]) -> None:
        self._known = {id(work): self._known[id(work)] for work in works if id(work) in self._known}
        held = {content for work, _ in self._known.values() for content in work.contents}
        self.digests = {content: digest for content, digest in self.digests.items() if content in held}

    def read(self, record: Any, contents: Mapping[str, bytes]) -> tuple[Work, list[str]]:
        """The work, and the names of its files that are not among `contents`."""
        try:
            project = unpack(record["packed"])
            digests = {name: record["files"][name] for name in project.file_names if name in record["files"]}
            files = {name: contents[digest] for name, digest in digests.items() if digest in contents}
            logs = [
                LogFile(str(log["name"]), contents.get(log["digest"], b""), log["role"])
                for log in record["logs"]
            ]
        except (InputError, AttributeError, KeyError, TypeError):
            raise InputError("The work kept in this browser is unreadable. Open a saved copy.") from None
        work = Work(project.with_attachments(files), tuple(log for log in logs if log.content))
        # Packed afresh by a later version, the same project would pass for another on the shelf.
        self.of(work)["packed"] = record["packed"]
        return work, [*digests.keys() - files.keys(), *(log.name for log in logs if not log.content)]

    def _record(self, work: Work) -> Record:
        project = work.project
        facts = [_counted(len(project.zones), "zone")]
        if project.controlled_names:
            facts.append(f"pilot {listed(project.controlled_names, 2)}")
        if work.logs:
            facts.append(_counted(len(work.logs), "log"))
        return {
            "name": project.name,
            "facts": ", ".join(facts),
            "untouched": is_untouched(work),
            "packed": pack(project),
            "files": {name: self.digests[content] for name, content in project.attachments.items()},
            "logs": [
                {"name": log.name, "role": log.role, "digest": self.digests[log.content]} for log in work.logs
            ],
        }


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def packed_file(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 1)).decode()


def unpacked_files(contents: Mapping[str, Any]) -> dict[str, bytes]:
    """By digest: those that are whole and within the limit."""
    files, room = {}, 2 * MAX_STORED_BYTES
    for digest, packed in contents.items():
        inflater = zlib.decompressobj()
        try:
            content = inflater.decompress(base64.b64decode(packed), room + 1)
        except (TypeError, ValueError, zlib.error):
            continue
        room -= len(content)
        if room < 0:
            break
        if inflater.eof:
            files[digest] = content
    return files
