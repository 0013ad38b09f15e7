"""Reading a log where a refusal or a question is an outcome to show, and must survive a cache or a worker."""

from dataclasses import dataclass

from ...messages import InputError, Message
from ...project.read_options import ReadOptions
from ...readers import AmbiguousInput, Log, read_log


@dataclass(frozen=True)
class Attempt:
    log: Log | None
    problem: Message | None = None
    asks_for: str = ""
    """The field of `ReadOptions` that would settle the problem."""
    choices: tuple[str, ...] = ()


def attempt_reading(content: bytes, name: str, options: ReadOptions | None, timezone: str) -> Attempt:
    try:
        log = read_log(content, name, options, timezone)
    except AmbiguousInput as question:
        return Attempt(None, question.cause, question.field, question.choices)
    except InputError as failure:
        return Attempt(None, failure.text)
    # Filled in now, so that the log's pickle, which keys later results, does not change on first use.
    _ = log.temperatures
    return Attempt(log)
