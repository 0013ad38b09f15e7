"""Share links: the project, data files aside, in a URL's fragment, which no server sees or limits."""

import base64
import json
import zlib
from urllib.parse import unquote

from ..messages import InputError
from .files import MAX_PROJECT_BYTES
from .schema import Project
from .validation import make_project

FRAGMENT_START = "#project="
LINK_VERSION = "1"
MAX_PACKED_CHARACTERS = 60_000
_ALWAYS_ALLOWED_BYTES = 2_000_000
_MOST_SHRINKAGE = 30
"""The server itself unpacks links, so a short one may not swell to a large project."""
_DAMAGED = "The link is damaged or was cut short. Ask for the whole link again, or for the project file."


def share_link(project: Project, address: str) -> str:
    """A link that opens the project in the dashboard at `address`."""
    packed = pack(project)
    if len(packed) > MAX_PACKED_CHARACTERS:
        raise InputError("The project is too large for a link. Save it and send the file instead.")
    return address + FRAGMENT_START + packed


def open_link(link: str) -> Project:
    """The project in a share link, or in its fragment alone. It touches no file on disk."""
    packed = link.partition(FRAGMENT_START)[2]
    if len(packed) > MAX_PACKED_CHARACTERS:
        raise InputError(
            f"The link is longer than the limit of {MAX_PACKED_CHARACTERS:,} characters. "
            "Ask for the project file instead."
        )
    return unpack(unquote(packed).strip())


def pack(project: Project) -> str:
    """The project as URL-safe text: the link version, a dot, and compressed JSON."""
    text = json.dumps(project.to_dict(), separators=(",", ":"), default=str)
    return f"{LINK_VERSION}.{base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip('=')}"


def unpack(packed: str) -> Project:
    """The inverse of `pack`."""
    version, dot, body = packed.partition(".")
    if version != LINK_VERSION:
        newer = dot and version.isdecimal()
        raise InputError("The link was made by a newer Crosszone. Upgrade Crosszone." if newer else _DAMAGED)
    most = min(max(_MOST_SHRINKAGE * len(body), _ALWAYS_ALLOWED_BYTES), MAX_PROJECT_BYTES)
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(base64.urlsafe_b64decode(body + "=="), most + 1)
        # The stream's end holds its checksum.
        data = json.loads(text) if inflater.eof else None
    except (ValueError, zlib.error, RecursionError):
        raise InputError(_DAMAGED) from None
    if len(text) > most:
        raise InputError(
            f"The link unpacks to more than the limit of {most // 10**6} MB. "
            "Ask for the project file instead."
        )
    if not isinstance(data, dict):
        raise InputError(_DAMAGED)
    try:
        return make_project(data)
    except InputError as failure:
        raise InputError(
            "The project in the link cannot be used. {why}", id=failure.id, why=failure
        ) from None
