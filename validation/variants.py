"""The ways in which a case is given to Crosszone, and the figures that are scored."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from core import correct, simulate
from core.project import edited

from .cases import Case, metered_site

Row = dict[str, Any]


@dataclass(frozen=True)
class Correct:
    logs: tuple[str, ...] = ()
    """By default, all that the case has."""
    project_file: str = "project.toml"
    off_days: bool = True
    period: bool = True
    year: bool = False
    """Whether to score a year and a rollout too, where the case has their truth."""
    trend_bias: tuple[float, float] | None = None
    """A factor on the logged airflows, and kelvins added to the supply temperatures."""

    def rows(self, case: Case) -> Iterator[Row]:
        project, all_logs, truths = metered_site(case.folder, self.year, self.project_file)
        if not self.off_days:
            project = edited(project, {"correction.off_days": []})
        if not self.period:
            project = edited(project, {"correction.period": None})
        logs: list[Any] = [case.folder / name for name in self.logs] or all_logs
        if self.trend_bias:
            logs[-1] = _biased(pd.read_csv(logs[-1], index_col=0, parse_dates=True), *self.trend_bias)
        result = correct(project, logs).to_dict()
        fit = result["fit"] or {}
        yield (
            self.unanswered(case)
            | _figure(result)
            | {
                "converged": fit.get("converged"),
                "meters_dropped": len(fit["left_out"]) if fit else None,
                "usable": result.get("usable"),
                "warnings": " ".join(dict.fromkeys(warning["id"] for warning in result["warnings"])),
            }
        )
        if self.is_placebo:
            return
        savings, perceived = truths["true_savings"], truths.get("perceived_savings")
        yield _row("paper's formula", savings) | {"estimate": result["paper_formula_savings"]}
        if perceived is not None:
            yield _row("metered claim", savings) | {"estimate": perceived}
            yield _row("perceived", perceived) | {"estimate": result["perceived_savings"]}
        for figure, key in (("year", "annual"), ("rollout", "rollout")):
            if project.correction.typical_year:
                yield _row(figure, truths[f"{key}_true_savings"]) | _figure(result.get(key) or {})

    @property
    def is_placebo(self) -> bool:
        return "placebo.csv" in self.logs

    def unanswered(self, case: Case) -> Row:
        savings = case.expected["true_savings"]
        return _row("placebo", savings) | {"truth": 0.0} if self.is_placebo else _row("savings", savings)


@dataclass(frozen=True)
class Simulate:
    project_file: str = "project.toml"

    def rows(self, case: Case) -> Iterator[Row]:
        result = simulate(case.as_simulation(case.weather, self.project_file))
        yield self.unanswered(case) | {"estimate": result.true_savings}

    def unanswered(self, case: Case) -> Row:
        return _row("savings", case.expected["true_savings"])


Variant = Correct | Simulate


def _row(figure: str, truth: float) -> Row:
    """`size` is what an error is a share of."""
    return {"figure": figure, "truth": truth, "size": truth}


def _figure(result: dict[str, Any]) -> Row:
    interval = result.get("interval") or {}
    return {"estimate": result.get("true_savings"), "low": interval.get("low"), "high": interval.get("high")}


def _biased(trends: pd.DataFrame, airflow_factor: float, supply_k: float) -> pd.DataFrame:
    trends[trends.filter(like="airflow").columns] *= airflow_factor
    trends[trends.filter(like="supply air temperature").columns] += supply_k
    return trends
