"""Cases: the building and its operation as they once were, kept under a name for comparison."""

from typing import Any

from ..messages import InputError
from .edits.apply import edited
from .schema import MAX_CASES, Case, Project

_TABLES = [key for key in Case.model_fields if key != "name"]


def keep_case(project: Project, name: str) -> dict[str, Any]:
    """The changes that keep the present inputs under this name, in place of any case that has it."""
    tables = project.to_dict()
    case = {key: tables[key] for key in _TABLES if key in tables} | {"name": name}
    names = [kept.name for kept in project.cases]
    if name.strip() in names:
        return {"cases": [case if kept.name == name.strip() else kept for kept in project.cases]}
    if len(names) >= MAX_CASES:
        raise InputError(f"A project keeps at most {MAX_CASES} cases. Remove one, or use its name again.")
    return {"cases": [*project.cases, case]}


def restore_case(case: Case) -> dict[str, Any]:
    """The changes that make a case's inputs the present ones."""
    tables = case.to_dict()
    return {key: tables.get(key) for key in _TABLES}


def without_cases(project: Project) -> Project:
    """What a calculation needs, so that keeping a case does not make it run again."""
    if not project.cases:
        return project
    return project.model_copy(update={"cases": ()}).with_attachments({})


def case_project(project: Project, case: Case) -> Project:
    return edited(project, restore_case(case) | {"cases": None})


def is_present(project: Project, case: Case) -> bool:
    return all(getattr(project, key) == getattr(case, key) for key in _TABLES)
