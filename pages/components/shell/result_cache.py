"""Recent results, shared by all visitors. A key is a digest of every input, so only equal work is shared."""

import hashlib
import pickle
from collections import OrderedDict
from collections.abc import Callable, Sequence
from threading import Lock
from typing import Any

from core.project import Project

MAX_RESULTS = 256
MAX_BYTES = 400_000_000


def key_of(function: Callable[..., Any], arguments: Sequence[Any]) -> str:
    digest = hashlib.sha256(f"{function.__module__}.{function.__qualname__}".encode())
    for argument in arguments:
        digest.update(pickle.dumps(argument.fingerprint() if isinstance(argument, Project) else argument))
    return digest.hexdigest()


class ResultCache:
    """Drops the least recently used. The newest stays whatever its size, since a page is about to show it."""

    def __init__(self, max_results: int = MAX_RESULTS, max_bytes: int = MAX_BYTES) -> None:
        self.max_results, self.max_bytes = max_results, max_bytes
        self.bytes = 0
        self._entries: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._lock = Lock()

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, key: str) -> Any | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: str, result: Any, size: int) -> None:
        with self._lock:
            self.bytes += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (result, size)
            while len(self) > 1 and (len(self) > self.max_results or self.bytes > self.max_bytes):
                self.bytes -= self._entries.popitem(last=False)[1][1]
