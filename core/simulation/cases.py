"""A project's cases, simulated side by side."""

from ..messages import InputError, Progress, no_progress
from ..project.cases import case_project, is_present, without_cases
from ..project.schema import Project
from .experiment import simulate
from .results import Simulation

PRESENT = "Now"


def cases_to_compare(project: Project) -> dict[str, Project]:
    """The kept cases by name, and last the present inputs unless they are among them."""
    cases = {}
    for case in project.cases:
        try:
            cases[case.name] = case_project(project, case)
        except InputError as failure:
            raise in_case(case.name, failure) from None
    if not any(is_present(project, case) for case in project.cases):
        name = PRESENT
        while name in cases:
            name += " (not kept)"
        cases[name] = without_cases(project)
    return cases


def compare_cases(project: Project, progress: Progress = no_progress) -> dict[str, Simulation]:
    cases, results = cases_to_compare(project), {}
    for number, (name, case) in enumerate(cases.items()):
        progress(number / len(cases), "Simulating the cases")
        try:
            results[name] = simulate(case)
        except InputError as failure:
            raise in_case(name, failure) from None
    return results


def in_case(name: str, failure: InputError) -> InputError:
    return InputError('The case "{name}": {cause}', id=failure.id, name=name, cause=failure)
