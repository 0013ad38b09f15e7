"""What a result says, in sentences and small tables of plain text."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ..figures.style import ROLE_NAMES
from ..figures.verdict import NOTHING, has_air_handler, money, money_range, others_name
from ..messages import Notice, Voice, listed
from ..messages.table import Table
from ..messages.units import PERCENT, Units, format_number
from ..project import EXAMPLES, Project, example

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings
    from ..savings.accounting import Savings

BASELINE_NAMES = {
    "replay": "Replayed thermostats",
    "profile": "Typical day",
    "log": "Log of the same times",
}
_LARGEST_SHARE = 10
"""Past this the baseline is next to nothing, as a VAV box's is in summer."""
PHYSICS_NAMES = {"surfaces": "Air and surfaces", "air": "Air only (the paper)"}


def headline(result: CorrectedSavings, voice: Voice | None = None) -> str:
    """With a blocking warning, what is wrong and how to mend it."""
    if result.blocking:
        causes = (voice.say(notice) if voice else notice.message for notice in result.blocking)
        return " ".join(["No savings figure can be trusted yet.", *causes])
    amount = money(abs(result.true_savings), result.currency)
    interval = f"{result.interval.level:.0%} interval"
    if not result.interval.excludes_zero:
        estimate = money(result.true_savings, result.currency)
        return (
            f"The savings cannot be told from zero: the estimate is {estimate} for the whole building, "
            f"with a {interval} of {interval_text(result)}."
        )
    if result.true_savings < 0:
        return (
            f"The pilot raised the whole building's cost by {amount} "
            f"({interval} of the savings: {interval_text(result)})."
        )
    return f"The pilot saved the whole building {amount} ({interval}: {interval_text(result)})."


def interval_text(result: CorrectedSavings) -> str:
    return money_range(result.interval.low, result.interval.high, result.currency)


def perception(result: CorrectedSavings) -> str:
    """How the controlled zones' own savings compare with the building's."""
    own, shifted = (
        money(abs(amount), result.currency) for amount in (result.perceived_savings, result.overestimation)
    )
    first = (
        f"The controlled zones alone appear to {'save' if result.perceived_savings >= 0 else 'lose'} {own}"
    )
    if abs(result.perceived_savings) < NOTHING <= abs(result.overestimation):
        change = f"pay {shifted} {'more' if result.overestimation > 0 else 'less'}"
        return f"The controlled zones' own meters show no change, but {others_name(result)} {change}."
    if abs(result.overestimation) < NOTHING:
        return f"{first}, and the other zones' cost is unchanged."
    overstates = result.overestimation > 0
    opposed = overstates == (result.perceived_savings >= 0)
    sentence = f"{first}, {'but' if opposed else 'and'} {others_name(result)} pay {shifted} "
    sentence += "more." if overstates else "less."
    # A ratio to savings that may be zero means nothing.
    if result.relative_error is not None and result.interval.low > 0:
        verb = "overstates" if overstates else "understates"
        sentence += (
            f" Metering only the pilot {verb} the savings by {PERCENT.format(abs(result.relative_error))}."
        )
    return sentence


def period_text(result: CorrectedSavings) -> str:
    first, last = result.span
    return (
        f"These figures are for {format_number(result.hours_claimed, 1).removesuffix('.0')} logged hours "
        f"from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} ({result.project.timezone}), "
        "and are not extrapolated."
    )


def savings_table(result: Savings, units: Units) -> Table:
    def row(name: str, perceived: float, true: float, show: Callable[[float], str]) -> tuple[str, ...]:
        return name, show(perceived), show(true - perceived), show(true)

    rows = [
        row("Money", result.perceived_savings, result.true_savings, partial(money, currency=result.currency)),
        row(
            "Electricity and fuel",
            result.perceived_savings_energy_kwh,
            result.true_savings_energy_kwh,
            units.electricity.format,
        ),
        row(
            "Heating and cooling delivered",
            result.perceived_savings_thermal_kwh,
            result.true_savings_thermal_kwh,
            units.heat.format,
        ),
    ]
    if result.perceived_savings_kg_co2 is not None and result.true_savings_kg_co2 is not None:
        rows.append(
            row("Emissions", result.perceived_savings_kg_co2, result.true_savings_kg_co2, units.co2.format)
        )
    others = "Rest of the building" if has_air_handler(result) else "Other zones"
    return Table(("Savings", "Controlled zones (perceived)", others, "Whole building (true)"), rows, "lrrr")


def use_table(result: Savings) -> Table | None:
    """None where one use has all the savings."""
    uses = {use: saved for use, saved in result.true_savings_by_use.items() if abs(saved) >= NOTHING}
    rows = [(use.capitalize(), money(saved, result.currency)) for use, saved in uses.items()]
    return Table(("Use", "True savings"), rows, "lr") if len(rows) > 1 else None


def zone_savings_table(result: CorrectedSavings) -> Table:
    logged = result.measurements.temperature_c.columns
    rows = [
        (
            zone.name,
            ROLE_NAMES[zone.role],
            "Logged" if zone.name in logged else "Modelled",
            money(result.zone_savings[zone.name], result.currency),
        )
        for zone in result.project.zones
    ]
    rows += [
        (name, "Air handler", "", money(savings, result.currency))
        for name, savings in result.zone_savings.items()
        if name not in result.project.zone_names
    ]
    return Table(("Zone", "Role", "Temperature", "Savings"), rows, "lllr")


def terms_table(result: CorrectedSavings, units: Units) -> Table:
    """Shares of the baselines, comfort and peak demand: those that the logs allow."""
    terms, rows = result.terms, []
    shares = (
        ("Perceived savings", terms.perceived_share_of_pilot, "the pilot's", terms.pilot_baseline_cost),
        ("True savings", terms.true_share_of_pilot, "the pilot's", terms.pilot_baseline_cost),
        ("True savings", terms.true_share_of_building, "the building's", terms.building_baseline_cost),
    )
    sunless = result.measurements.irradiance.empty and any(
        zone.window_to_wall for zone in result.project.zones
    )
    rough = " (roughly: no sun is logged)" if sunless and not result.measurements.meters else ""
    for name, share, whose, cost in shares:
        if share is not None and cost is not None and abs(share) < _LARGEST_SHARE:
            rows.append(
                (
                    f"{name}, of {whose} HVAC baseline of {money(cost, result.currency)}{rough}",
                    PERCENT.format(share, 1),
                )
            )
    rows += [
        ("Comfort given up, mean of the controlled zones", units.degree_hours.format(terms.comfort_k_hours)),
        ("Comfort given up, worst other zone", units.degree_hours.format(terms.neighbours_comfort_k_hours)),
    ]
    if peak := terms.peak:
        where = "on the building's meter" if peak.from_meter else "of the HVAC"
        before, during = (units.electric_power.format(kw, 1) for kw in (peak.baseline_kw, peak.pilot_kw))
        rows.append((f"Peak demand {where}, from baseline to pilot", f"{before} to {during}"))
        if peak.demand_savings is not None:
            rows.append(
                ("Demand charge saved, beside the true savings", money(peak.demand_savings, result.currency))
            )
    return Table(("Over the period", "Value"), rows, "lr")


def claim_check(result: CorrectedSavings) -> str | None:
    """The savings that the user metered or reported, beside the model's."""
    claimed, perceived, interval = result.claimed_savings, result.perceived_savings, result.interval
    percent, kwh = result.project.correction.claimed_percent, result.project.correction.claimed_kwh
    as_given = f"{percent:g}%" if percent is not None else None if kwh is None else f"{kwh:,.10g} kWh"
    if claimed is None:
        return as_given and (
            f"The claim of {as_given} cannot be turned into money, since the logs do not show the controlled "
            "zones' baseline. Add an outdoor log, or give the claim in money."
        )
    priced = partial(money, currency=result.currency)
    claim = f"{as_given}, or {priced(claimed)}," if as_given else priced(claimed)
    if priced(claimed) == priced(perceived):
        against_own = "the same as"
    else:
        against_own = f"{priced(abs(claimed - perceived))} {'above' if claimed > perceived else 'below'}"
    place = "above" if claimed > interval.high else "below" if claimed < interval.low else "within"
    verdict = "" if place != "above" else " These logs do not support it as a saving for the building."
    return (
        f"The claim of {claim} is {against_own} the {priced(perceived)} that the model finds "
        f"in the controlled zones. It lies {place} the interval for the whole building, "
        f"{interval_text(result)}.{verdict}"
    )


def paper_formula(result: CorrectedSavings) -> str:
    priced = partial(money, currency=result.currency)
    formula, true = result.paper_formula_savings, result.true_savings
    if priced(formula) == priced(true):
        return f"The paper's formula gives {priced(formula)} too."
    return f"The paper's formula gives {priced(formula)}, against the {priced(true)} estimated here."


def paper_formula_reasons(result: CorrectedSavings, units: Units) -> list[str]:
    return [Voice("page", units).say(notice) for notice in result.paper_formula_gap]


def paper_formula_explained(result: CorrectedSavings, units: Units) -> str:
    return " ".join([paper_formula(result), *paper_formula_reasons(result, units)])


def sensitivity_table(result: CorrectedSavings, units: Units) -> Table:
    priced = partial(money, currency=result.currency)
    rows = [
        (item.input, Voice("page", units).say(item.span), priced(item.at_low), priced(item.at_high))
        for item in result.sensitivities
    ]
    return Table(("Input", "Range", "Savings at low end", "Savings at high end"), rows, "llrr")


def example_notices(project: Project) -> list[Notice]:
    """A warning if logs are being corrected on a building that came with Crosszone."""
    names = [title for key, title in EXAMPLES.items() if _fabric(example(key)) == _fabric(project)]
    sentence = (
        "The plan and constructions are still those of the example {names}. Savings from your logs "
        "mean nothing until the project describes your own building and its thermostats."
    )
    return [Notice("example_building", sentence, names=listed(names))] if names else []


def _fabric(project: Project) -> object:
    constructions = project.envelope.model_dump(exclude={"physics", "mass"})
    return constructions, [(zone.storey, zone.polygon_m) for zone in project.zones]


def known_truth(result: CorrectedSavings, truth: float) -> str:
    """For synthetic logs, whose savings are known."""
    place = "within" if result.interval.low <= truth <= result.interval.high else "outside"
    return (
        f"The simulation behind these logs saved {money(truth, result.currency)}, which lies {place} the "
        f"interval. The estimate from the logs alone is {money(result.true_savings, result.currency)}."
    )
