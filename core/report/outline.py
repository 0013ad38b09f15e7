"""A result at a glance: the owner's figures, and everything that the console prints."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..figures.verdict import money, money_range
from ..messages import Voice
from ..messages.table import Table
from ..messages.units import Units
from . import findings, fit_findings, log_tables, trust, year_findings

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings
    from ..correction.uncertainty import Interval


@dataclass(frozen=True)
class Figure:
    """One of the owner's figures, beside what the pilot's own meters would have promised for it."""

    name: str
    promise: str
    promised: float
    savings: float
    interval: Interval
    sureness: str


def owners_figures(result: CorrectedSavings) -> list[Figure]:
    claim = result.perceived_savings if result.claimed_savings is None else result.claimed_savings
    promise = "Perceived" if result.claimed_savings is None else "Claimed"
    figures = [
        Figure("During the pilot", promise, claim, result.true_savings, result.interval, trust.basis(result))
    ]
    if outlook := result.outlook:
        year, rollout = outlook.annual, outlook.rollout
        everywhere = f"all {len(rollout.zones)} zones" if len(rollout.zones) > 2 else "every zone"
        same = "As the year, if every zone's occupants accept the pilot's temperatures."
        figures += [
            Figure(name, f"{promise}, scaled up", one.scaled_claim, one.true_savings, one.interval, sureness)
            for name, one, sureness in (
                (
                    "A year of the pilot",
                    year,
                    f"The same building in a typical year. {year_findings.reach_text(outlook)}",
                ),
                (f"A year in {everywhere}", rollout, same),
            )
        ]
    return figures


def figure_text(figure: Figure, currency: str) -> str:
    interval = figure.interval
    ends = money_range(interval.low, interval.high, currency)
    return f"{money(figure.savings, currency)} ({interval.level:.0%} interval: {ends})"


def console_blocks(result: CorrectedSavings, units: Units) -> list[str | Table | None]:
    """Sentences and tables in order. None stands for what does not apply."""
    if not result.usable:
        return [
            findings.headline(result, Voice("command", units)),
            log_tables.quality_table(result.measurements, units),
        ]
    blocks: list[str | Table | None] = [
        f"{findings.headline(result)}\n{findings.perception(result)}\n{findings.period_text(result)}",
        findings.savings_table(result, units),
        findings.claim_check(result),
        findings.use_table(result),
        findings.terms_table(result, units),
    ]
    if outlook := result.outlook:
        blocks += [
            f"{year_findings.outlook_text(outlook, result.currency)} {year_findings.reach_text(outlook)}",
            year_findings.outlook_table(outlook, result.currency, units),
        ]
    if fit := result.fit:
        blocks += [
            fit_findings.fit_text(fit),
            fit_findings.before_and_after_table(result),
            fit_findings.accuracy_table(fit),
            fit_findings.factor_table(fit, units),
            fit_findings.as_stated_text(fit),
        ]
    return [
        *blocks,
        fit_findings.on_off_table(result),
        trust.off_day_text(result),
        trust.next_step(result),
        findings.sensitivity_table(result, units),
        findings.paper_formula_explained(result, units),
        findings.zone_savings_table(result),
        log_tables.quality_table(result.measurements, units),
        f"Baseline: {findings.BASELINE_NAMES[result.baseline_method].lower()}.",
        trust.defaults_text(result, units),
    ]
