"""The `crosszone` command. Each command's module loads only when it runs, which keeps start-up short."""

import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from ..messages import InputError, Voice
from . import console
from .arguments import parser
from .dashboard import open_dashboard

BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    console.prepare()
    # The matrices are small: on a busy machine, threads that wait for each other are several times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        if not words or re.match(r"--\w+\.\w", words[0]):
            # Streamlit's flags are dotted, such as --server.port.
            words.insert(0, "app")
        if words[0] == "app" and not {"-h", "--help"} & set(words):
            return open_dashboard(words[1:])
        options = parser().parse_args(words)
        import_module(f".{options.command}_command", __name__).run(options)
    except InputError as failure:
        console.tell(f"error: {Voice('command').say(failure)}")
        return BAD_INPUT
    except MemoryError:
        console.tell("error: this job needs more memory than there is. Use a shorter period or fewer zones.")
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    return 0
