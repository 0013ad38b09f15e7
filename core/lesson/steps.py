"""The six steps. Every number in them, and each right answer, comes from the step's experiment."""

from ..building.fabric_edits import stated_u_value
from ..figures.error_maps import contours
from ..figures.floor_plan import floor_plan, savings_plan
from ..figures.heat_flow import heat_flow, upright_heat_flow
from ..figures.preheating import preheating
from ..figures.savings_bars import estimate_bars, waterfall
from ..figures.verdict import error_text, money, ratio_text, verdict
from ..messages.units import PERCENT, UNITLESS, Units, format_money
from ..planning.error_surface import position_of
from ..planning.planner import describe_pilot
from ..project.edits.sliders import largest, price_range
from . import experiments, paper
from .experiments import ROOM, Audit, Trial
from .parts import Control, Question, Reveal, Step, dollars, guesses_about, labelled, tex

_PAPER = paper.Variation()
_HEIGHT = 410
_UPRIGHT = (340, 360)
_X = "$x$ is how much cooler the pilot keeps the room"


def _plan(trial: Trial, units: Units) -> str:
    return floor_plan(trial.result.project, {}, str, units, None, size=_UPRIGHT)


def _u_values(trial: Trial) -> tuple[float, float]:
    envelope = trial.result.project.envelope
    return stated_u_value(envelope, "interior_wall"), stated_u_value(envelope, "exterior_wall")


def _share_real(trial: Trial) -> float:
    return trial.result.true_savings / trial.result.perceived_savings


def _ask_savings(trial: Trial, units: Units) -> Question:
    drift = units.temperature_difference.format(largest(trial.result.project.control.max_deviation_k))
    return Question(
        f"For five cold days, a smart controller lets one conference room cool by up to {drift}. The "
        "offices keep their thermostat. The room's meter shows "
        f"{money(trial.result.perceived_savings, 'USD')} saved.",
        "How much of that does the building save?",
        *guesses_about(
            _share_real(trial),
            {"All of it": 1, "About two thirds": 2 / 3, "About a third": 1 / 3, "None of it": 0},
        ),
        _plan(trial, units),
    )


def _reveal_savings(trial: Trial, units: Units) -> Reveal:
    result = trial.result
    return Reveal(
        verdict(result, "The room"),
        waterfall(result, _HEIGHT),
        (
            rf"S = {labelled(dollars(result.perceived_savings), 'room saves')}"
            rf" - {labelled(dollars(result.overestimation), 'offices pay')} = {dollars(result.true_savings)}",
            rf"e = \frac{{{dollars(result.overestimation)}}}{{{dollars(result.true_savings)}}}"
            rf" = {tex(error_text(result))}",
        ),
        "$S$ is the true savings and $e$ the error. A wider drift saves more, but hardly moves $e$.",
    )


def _ask_heat(trial: Trial, units: Units) -> Question:
    result = trial.result
    share = result.heat_from_neighbours_kwh / result.perceived_savings_thermal_kwh
    return Question(
        f"The room's heater gave {units.heat.format(result.perceived_savings_thermal_kwh)} less than usual. "
        "The room has two exterior walls, and two that it shares with the offices.",
        "What mostly made up for that heat?",
        *guesses_about(round(min(share, 1)), {"Less was lost outdoors": 0, "Heat came from next door": 1}),
        _plan(trial, units),
    )


def _reveal_heat(trial: Trial, units: Units) -> Reveal:
    result, difference = trial.result, units.temperature_difference
    conductance = units.conductance.format(trial.pilot.to_other_zones_w_per_k)
    crossing = units.heat.format(result.heat_from_neighbours_kwh)
    return Reveal(
        f"Of the {units.heat.format(result.perceived_savings_thermal_kwh)} that the room's heater held back, "
        f"{crossing} came through the shared wall instead.",
        heat_flow(result, units),
        (
            rf"Q = \alpha_{{12}} \int x\,dt = {tex(conductance)}"
            rf" \times {tex(difference.format(trial.degree_hours, 0) + '·h')} = {tex(crossing)}",
        ),
        rf"$\alpha_{{12}}$ is the shared wall's conductance, its U-value times its area. {_X}.",
        upright_heat_flow(result, units),
    )


def _ask_insulation(trial: Trial, units: Units) -> Question:
    before = position_of(_PAPER.project()).relative_error
    assert before and trial.position.relative_error
    return Question(
        f"The error is about {ratio_text(before)}. Now the owner insulates the exterior walls, from a "
        f"U-value of {units.u_value.format(_PAPER.exterior_u)} to "
        f"{units.u_value.format(_u_values(trial)[1])}.",
        "What happens to the error?",
        *guesses_about(
            trial.position.relative_error / before, {"It doubles": 2, "It stays": 1, "It halves": 0.5}
        ),
        _plan(trial, units),
    )


def _reveal_insulation(trial: Trial, units: Units) -> Reveal:
    position, unit = trial.position, units.u_value
    shared_u, exterior_u = (UNITLESS.format(unit.to_display(u), unit.decimals) for u in _u_values(trial))
    shared_a, exterior_a = (
        tex(units.area.format(a, 0)) for a in (position.shared_area_m2, position.exterior_area_m2)
    )
    return Reveal(
        f"The rule gives {ratio_text(position.relative_error)} and the simulation "
        f"{error_text(trial.result)}. The better the envelope, the less there is to save outdoors.",
        contours(position, "The room", _HEIGHT),
        (
            r"e = \beta\gamma = \frac{U_{12}}{U_{10}} \times \frac{A_{12}}{A_{10}}"
            rf" = \frac{{{shared_u}}}{{{exterior_u}}} \times \frac{{{shared_a}}}{{{exterior_a}}}"
            rf" = {tex(ratio_text(position.relative_error))}",
        ),
        "The shared wall has U-value $U_{12}$ and area $A_{12}$; the exterior wall, $U_{10}$ and $A_{10}$.",
    )


def _ask_interior(trial: Trial, units: Units) -> Question:
    return Question(
        "Nine cooled rooms, one steady price. The pilot takes the centre room, which has no exterior wall, "
        f"and lets it run warmer. Its meter shows {money(trial.result.perceived_savings, 'USD')} saved.",
        "How much of that does the building save?",
        *guesses_about(_share_real(trial), {"All of it": 1, "About a third": 1 / 3, "None of it": 0}),
        _plan(trial, units),
    )


def _reveal_interior(trial: Trial, units: Units) -> Reveal:
    result, pilot = trial.result, trial.pilot
    across, outside = (
        tex(units.conductance.format(value, 0))
        for value in (pilot.to_other_zones_w_per_k, pilot.to_outside_w_per_k)
    )
    savings = {name: costs.savings for name, costs in result.zones.items()}
    error = r"\to \infty" if pilot.relative_error is None else f"= {tex(ratio_text(pilot.relative_error))}"
    return Reveal(
        verdict(result, "The room"),
        savings_plan(result.project, savings, units),
        (rf"e = \frac{{\alpha_{{12}}}}{{\alpha_{{10}}}} = \frac{{{across}}}{{{outside}}} {error}",),
        r"$\alpha_{12}$ is the conductance to the other rooms, and $\alpha_{10}$ that to outdoors.",
        savings_plan(result.project, savings, units, _UPRIGHT),
    )


def _ask_preheating(trial: Trial, units: Units) -> Question:
    rule, found, prices = (
        trial.position.relative_error,
        trial.result.relative_error,
        price_range(trial.result.project),
    )
    assert rule and found and prices
    return Question(
        f"Back to the conference room, where βγ = {ratio_text(rule)}. Electricity now climbs from "
        f"{_price(prices[0], units)} at night to {_price(prices[1], units)} each afternoon, so the "
        "controller warms the room before each rise.",
        "Where does the error end up?",
        *guesses_about(
            min(max(found / rule, 0.98), 1.02), {"Below βγ": 0.98, "Still at βγ": 1, "Above βγ": 1.02}
        ),
        _plan(trial, units),
    )


def _reveal_preheating(trial: Trial, units: Units) -> Reveal:
    result, timing = trial.result, money(abs(trial.saved_by_timing), "USD")
    gains = trial.saved_by_timing >= 0
    return Reveal(
        f"The error is {error_text(result)}, against βγ = {ratio_text(trial.position.relative_error)}. The "
        f"timing of stored heat {'adds' if gains else 'costs'} {timing}, which the rule leaves out.",
        preheating(result, trial.price_of_heat, units, _HEIGHT),
        (
            r"S = \alpha_{10} \int a\,x\,dt - C \int x\,\frac{da}{dt}\,dt"
            rf" = {labelled(dollars(trial.saved_through_walls), 'walls')} {'+' if gains else '-'}"
            rf" {labelled(tex(timing), 'timing')} = {dollars(result.theorem.savings_second_expression)}",
        ),
        "$a$ is the price of heat, $C$ the room's heat capacity, and $x$ how much cooler it runs.",
    )


def _ask_audit(audit: Audit, units: Units) -> Question:
    result = audit.trial.result
    return Question(
        "The pilot is over. You have the thermostats' temperature logs, the drawings and the tariff. You "
        "have no meter, and no record of what the building used before.",
        "What can you work out?",
        *guesses_about(
            audit.corrected.true_savings,
            {
                "Only what the room saved": result.perceived_savings,
                "What the building saved": result.true_savings,
                "Nothing": 0,
            },
        ),
        _plan(audit.trial, units),
    )


def _reveal_audit(audit: Audit, units: Units) -> Reveal:
    result, corrected = audit.trial.result, audit.corrected
    interval = corrected.interval
    holds = "holds" if interval.low <= result.true_savings <= interval.high else "misses"
    assumed = describe_pilot(corrected.project, [ROOM]).to_outside_w_per_k
    return Reveal(
        f"Temperatures alone give {money(corrected.true_savings, 'USD')}, against a true "
        f"{money(result.true_savings, 'USD')}. The {PERCENT.format(interval.level)} interval {holds} the "
        "truth.",
        estimate_bars(result, corrected.true_savings, (interval.low, interval.high), _HEIGHT),
        (
            r"S = \int a \Big( \alpha_{10}\, x + C\,\frac{dx}{dt} \Big) dt"
            rf" = {dollars(corrected.paper_formula_savings)}",
            rf"\alpha_{{10}} = {tex(units.conductance.format(assumed))}",
        ),
        rf"{_X}, read from the log. The wall's real U-value is {units.u_value.format(_PAPER.exterior_u)}: "
        "the estimate is only as good as the one you assume.",
    )


def _price(per_kwh: float, units: Units) -> str:
    return format_money(per_kwh, "USD") + units.per_electricity.label


def _u_value(u: float, units: Units) -> str:
    return units.u_value.format(u)


def _drift(kelvin: float, units: Units) -> str:
    return units.temperature_difference.format(kelvin, 2)


STEPS = (
    Step(
        "One room",
        Control("How far the room may drift", paper.DRIFT_CHOICES, _PAPER.drift_k, _drift),
        experiments.with_drift,
        _ask_savings,
        _reveal_savings,
    ),
    Step(
        "Heat flow",
        Control("Shared wall U-value", paper.SHARED_U_CHOICES, _PAPER.shared_u, _u_value),
        experiments.with_shared_u,
        _ask_heat,
        _reveal_heat,
    ),
    Step(
        "The βγ rule",
        Control("Exterior wall U-value", paper.EXTERIOR_U_CHOICES, _PAPER.exterior_u / 2, _u_value),
        experiments.with_exterior_u,
        _ask_insulation,
        _reveal_insulation,
        asks_of_any_value=False,
    ),
    Step(
        "Interior zone",
        Control("Where the pilot is", tuple(experiments.PLACES), "Centre", lambda place, _: place),
        experiments.placed_at,
        _ask_interior,
        _reveal_interior,
    ),
    Step(
        "Preheating",
        Control("Afternoon price", paper.PEAK_PRICE_CHOICES, 0.4, _price),
        experiments.with_peak_price,
        _ask_preheating,
        _reveal_preheating,
    ),
    Step(
        "Correcting",
        Control("Exterior U-value you assume", paper.EXTERIOR_U_CHOICES, _PAPER.exterior_u, _u_value),
        experiments.audited_assuming,
        _ask_audit,
        _reveal_audit,
        asks_of_any_value=False,
    ),
)
