"""Undo and redo, for everything that a visitor changes in one project."""

from dataclasses import dataclass, field

from core.project import Project
from core.project.files import LogFile

MAX_STEPS = 100
MAX_FORMER_BYTES = 200_000_000
"""Of files that only earlier steps hold."""


@dataclass(frozen=True)
class Work:
    """A project and the logs that were uploaded for it."""

    project: Project
    logs: tuple[LogFile, ...] = ()

    @property
    def contents(self) -> list[bytes]:
        return [*self.project.attachments.values(), *(log.content for log in self.logs)]


@dataclass(frozen=True)
class Step:
    """The work on the far side of one change, and that change in words."""

    work: Work
    change: str


@dataclass
class History:
    """In both lists the last step is the one next to the present."""

    present: Work
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)

    def record(self, work: Work, change: str) -> None:
        before, self.present = self.present, _sharing_zones(work, self.present)
        if work == before:
            return
        self.past, self.future = [*self.past, Step(before, change)][-MAX_STEPS:], []
        while len(self.past) > 1 and self._former_bytes() > MAX_FORMER_BYTES:
            del self.past[0]

    def undo(self) -> str | None:
        """Returns the change that was undone, if there was one."""
        return self._move(self.past, self.future)

    def redo(self) -> str | None:
        return self._move(self.future, self.past)

    def _move(self, source: list[Step], target: list[Step]) -> str | None:
        if not source:
            return None
        step = source.pop()
        target.append(Step(self.present, step.change))
        self.present = step.work
        return step.change

    def _former_bytes(self) -> int:
        former = {content for step in self.past for content in step.work.contents}
        return sum(map(len, former.difference(self.present.contents)))


def _sharing_zones(work: Work, before: Work) -> Work:
    """Steps share the zones that did not change, since an imported one is large."""
    known = {zone.name: zone for zone in before.project.zones}
    zones = tuple(known[zone.name] if known.get(zone.name) == zone else zone for zone in work.project.zones)
    return Work(work.project.model_copy(update={"zones": zones}), work.logs)
