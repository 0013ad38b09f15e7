"""A zone's heat balance, its control problem and Theorem 1, in LaTeX with the project's own numbers.

Zones appear by number only, so no user's text enters an equation.
"""

import math

import numpy as np

from ..figures.circuit import MOST_NEIGHBOURS, conductance_unit, figures
from ..messages.units import Units
from ..project.schema import Project
from ..simulation.circuit import Circuit
from ..simulation.results import Simulation

_MEASURES = {
    "energy": "electricity and fuel",
    "heat": "heating and cooling",
    "emissions": "emissions",
    "money_and_carbon": "cost with the carbon price",
}


def heat_balance(circuit: Circuit, zone: int, units: Units) -> str:
    own = f"T_{{{zone + 1}}}"
    flows = [rf"{value}\,(T_{{{other}}} - {own})" for other, value in _links(circuit, zone, units)]
    terms = [*flows, f"q_{{{zone + 1}}} + w_{{{zone + 1}}}"]
    capacitance = figures(units.capacitance.to_display(circuit.capacitance[zone]))
    return _aligned(
        [rf"{capacitance}\,\frac{{d{own}}}{{dt}} &= {terms[0]}", *(f"&+ {one}" for one in terms[1:])]
    )


def control_problem(project: Project, circuit: Circuit, zone: int, units: Units) -> str:
    """The paper's linear program for one pilot zone. `control_notes` says what the project adds to it."""
    assert project.period
    hours, stated, number = project.period.step_minutes / 60, project.zones[zone], zone + 1
    conductance, power = circuit.conductance(zone), units.thermal_power
    own, load = rf"\tilde T_{{{number}}}", rf"\tilde q_{{{number}}}"
    if conductance > 1e-9:
        kept = math.exp(-hours * conductance / circuit.capacitance[zone])
        gain = (1 - kept) / conductance
    else:
        kept, gain = 1.0, hours / circuit.capacitance[zone]
    drivers = [rf"{value}\,T_{{{other}}}" for other, value in _links(circuit, zone, units)]
    rows = [" + ".join(drivers[start : start + 2]) for start in range(0, len(drivers), 2)]
    forcing = r" \\ &\qquad + ".join([f"{load} + w_{{{number}}}", *rows])

    def limit(installed: bool, capacity_kw: float | None, sign: int) -> list[str]:
        if installed and capacity_kw is None:
            return []
        return [figures(power.to_display(sign * installed * (capacity_kw or 0) * stated.multiplier))]

    least = limit(stated.cools, stated.cooling_capacity_kw, -1)
    most = limit(stated.heats, stated.heating_capacity_kw, 1)
    limits = ["&" + r" \le ".join([*least, f"{load}(k)", *most])] if least or most else []
    ends = f"{own}(0) = {own}({project.period.steps})"
    return _aligned(
        [
            rf"\min\; &{figures(hours)} \sum_{{k=0}}^{{{project.period.steps - 1}}} a(k)\,{load}(k)",
            rf"\text{{s.t.}}\; &{own}(k{{+}}1) = {figures(kept, 4)}\,{own}(k)",
            rf"&\quad + {figures(gain / conductance_unit(units).scale, 4)}\,\big({forcing}\big)",
            rf"&|{own}(k) - T_{{{number}}}(k)| \le \delta(k)",
            *limits,
            f"&{ends}"
            if project.control.settled
            else f"&{own}(k) = T_{{{number}}}(k) " + r"\text{ at both ends}",
        ]
    )


def control_notes(result: Simulation, circuit: Circuit, zone: int, units: Units) -> list[str]:
    """The values of a and δ, and where the problem that is solved goes beyond the one shown. Plain text."""
    project = result.project
    control, stated = project.control, project.zones[zone]
    per_heat, degrees = units.per_heat.priced_in(project.tariff.currency), units.temperature_difference

    def span(values: np.ndarray | tuple[float, float], scale: float, label: str) -> str:
        return " to ".join(dict.fromkeys(figures(scale * value) for value in values)) + f" {label}"

    uses = (
        ("heating", stated.heats, circuit.heating_price),
        ("cooling", stated.cools, -circuit.cooling_price),
    )
    prices = [
        f"{span(price[:, zone], per_heat.scale, per_heat.label)} in {use}" for use, has, price in uses if has
    ]
    notes = [
        f"The thermal price a is {' and '.join(prices)}. "
        f"The comfort band δ is {span(circuit.band_k, degrees.scale, degrees.label)}."
    ]
    if control.strategy != "mpc":
        return [*notes, "This project plays a setback schedule. Under MPC it would solve this problem."]
    if len(project.controlled_names) > 1:
        notes.append("All the pilot zones are planned together, and their costs are summed.")
    if control.objective == "building":
        notes.append("The other zones' costs are counted too.")
    if control.minimize != "money":
        notes.append(f"Here MPC minimises {_MEASURES[control.minimize]}, and a is in that measure.")
    if result.demand_charge and control.minimize in ("money", "money_and_carbon"):
        notes.append("The demand charge is added to the cost.")
    if control.horizon_hours:
        notes.append(f"It is solved anew as time passes, for the next {control.horizon_hours:g} hours.")
    if control.min_temperature_c is not None or control.max_temperature_c is not None:
        notes.append("The stated temperature limits narrow the band.")
    if circuit.other_nodes:
        notes.append("The problem that is solved also has the heat stored in walls, floors and emitters.")
    return notes


def theorem_filled(result: Simulation, zone: str, units: Units) -> list[str]:
    """The error term and both expressions, written out for one pilot zone. Money is without its symbol."""
    terms, row = result.theorem_terms, result.controlled.index(zone)
    per_degree, per_capacity = conductance_unit(units).scale, units.capacitance.scale

    def product(factor: float, scale: float, integral: float, label: str, sign: str = "+") -> str:
        second = figures(round(integral / scale, 9), 4)
        numbers = rf"{figures(factor * scale, 4)} \times {f'({second})' if second[0] == '-' else second}"
        return rf"{sign} \underbrace{{{numbers}}}_{{{label}}}"

    def line(name: str, parts: list[str], written: float, total: float, rest: str) -> str:
        if abs(total - written) > 5e-5:
            parts = [*parts, _amount(total - written, rest)]
        return rf"\text{{{name}}} = {' '.join(parts).removeprefix('+ ') or 0} = {figures(round(total, 9))}"

    errors = terms.errors[row]
    paying = [other for other in np.argsort(-np.abs(errors))[:MOST_NEIGHBOURS] if abs(errors[other]) > 1e-9]
    number = result.project.zone_names.index(zone) + 1
    comma = "," if len(errors) > 9 else ""
    crossing = [
        product(
            terms.coupling[row, other],
            per_degree,
            terms.priced_drop[row, other],
            rf"\alpha_{{{number}{comma}{other + 1}}} \int a_{{{other + 1}}} x\,dt",
        )
        for other in paying
    ]
    outside = rf"\alpha_{{{number}{comma}0}} \int a\,x\,dt"
    conducted = [product(terms.to_outside[row], per_degree, terms.own_priced_drop[row], outside)]
    if abs(terms.price_gaps[row]) > 5e-5:
        conducted.append(_amount(terms.price_gaps[row], "unequal prices"))
    steady = terms.to_outside[row] * terms.own_priced_drop[row] + terms.price_gaps[row]
    capacitance, change, timing = terms.capacitance[row], terms.priced_change[row], terms.priced_timing[row]
    first = product(capacitance, per_capacity, change, rf"C_{{{number}}} \int a\,dx")
    second = product(capacitance, per_capacity, timing, rf"C_{{{number}}} \int x\,da", "-")
    sums, others = result.theorem, "other pilot zones"
    return [
        line("Error term", crossing, errors[paying].sum(), sums.error_term, "other pairs"),
        line(
            "First", [*conducted, first], steady + capacitance * change, sums.savings_first_expression, others
        ),
        line(
            "Second",
            [*conducted, second],
            steady - capacitance * timing,
            sums.savings_second_expression,
            others,
        ),
    ]


def _amount(money: float, label: str) -> str:
    return rf"{'-' if money < 0 else '+'} \underbrace{{{figures(abs(money))}}}_{{\text{{{label}}}}}"


def _links(circuit: Circuit, zone: int, units: Units) -> list[tuple[str, str]]:
    """The subscript of each temperature that the zone is tied to, and the conductance, as drawn."""
    neighbours = circuit.neighbours(zone)
    links = [
        ("0", circuit.to_outdoors[zone]),
        *((str(other + 1), circuit.between[zone, other]) for other in neighbours[:MOST_NEIGHBOURS]),
        ("r", circuit.between[zone, neighbours[MOST_NEIGHBOURS:]].sum()),
        ("g", circuit.to_ground[zone]),
    ]
    scale = conductance_unit(units).scale
    return [(other, figures(scale * value)) for other, value in links if value > 1e-9]


def _aligned(rows: list[str]) -> str:
    return r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}"
