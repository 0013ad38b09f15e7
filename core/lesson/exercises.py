"""Six exercises for pencil and paper, in SI. Each has a building on which to check its answer."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..figures.circuit import figures
from ..project import Project, edited, example, with_controlled
from ..simulation.experiment import simulate

TOLERANCE = 0.02
"""Of the answer, for a student's rounding along the way."""

# The paper's Zone 1, in kW/K and kWh/K, and its thermostat.
_TO_OUTDOORS, _TO_NEIGHBOUR, _CAPACITANCE, _SETPOINT_C = 0.045, 0.09, 0.271, 21.0
_ROOM = (
    rf"A room has $\alpha_{{10}}$ = {_TO_OUTDOORS} kW/K to outdoors, $\alpha_{{12}}$ = {_TO_NEIGHBOUR} kW/K "
    f"to its neighbour, and $C$ = {_CAPACITANCE} kWh/K."
)


@dataclass(frozen=True)
class Exercise:
    """Its texts are Markdown with LaTeX."""

    setting: str
    question: str
    unit: str
    answer: float
    working: tuple[str, ...]
    check: str
    """Where the dashboard shows the answer, once `project` is open."""
    project: Project
    log: pd.DataFrame | None = None
    tolerance: float | None = None
    """In `unit`, where a share of the answer would let a wrong method pass."""

    def accepts(self, value: float) -> bool:
        return abs(value - self.answer) <= (self.tolerance or TOLERANCE * abs(self.answer))


def _steady_room(name: str, control: dict[str, Any], changes: dict[str, Any] | None = None) -> Project:
    """The paper's building in constant weather, without sun or gains, under a setback schedule."""
    zones = {"heating_setpoint_c": _SETPOINT_C, "internal_gains_w_per_m2": 0}
    return edited(
        example("paper"),
        {
            "name": f"Exercise: {name}",
            "weather": {"outdoor_c": -9},
            "equipment.heating_cop": 3,
            "tariff.price_per_kwh": 0.3,
            "control": {"strategy": "setback", **control},
            **{f"zones.{zone}.{key}": value for zone in (0, 1) for key, value in zones.items()},
            **(changes or {}),
        },
    )


def error_by_hand() -> Exercise:
    shared_u, exterior_u = 2.0, 0.8
    beta = shared_u / exterior_u
    walls = {"envelope.interior_wall.u_w_per_m2k": shared_u, "envelope.exterior_wall.u_w_per_m2k": exterior_u}
    return Exercise(
        setting=f"A pilot runs a square corner room. Its two exterior walls have a U-value of {exterior_u} "
        f"W/m²·K, and the two that it shares with heated rooms have {shared_u} W/m²·K. No heat crosses its "
        "floor or ceiling, and the price of heat is steady.",
        question="What is the error $e$: the overestimate, as a percentage of the true savings?",
        unit="%",
        answer=100 * beta,
        working=(
            "For each degree that the room is cooler, its heater is spared what all four walls would lose. "
            "The building saves only the exterior walls' part, since the neighbours make up the rest.",
            rf"$\beta = U_{{12}} / U_{{10}} = {shared_u} / {exterior_u} = {beta:g}$, and the areas are "
            r"equal, so $\gamma = 1$.",
            rf"$e = \beta\gamma = {100 * beta:.0f}\%$. The claim is $1 + e = {1 + beta:g}$ times the truth.",
        ),
        check="Simulation shows it as the error.",
        project=_steady_room("the βγ rule", {"settled": True}, walls),
    )


def claim_to_truth() -> Exercise:
    claim, shared_u, exterior_u = 140, 1.8, 0.9
    error = shared_u / exterior_u * 3
    walls = {"envelope.interior_wall.u_w_per_m2k": shared_u, "envelope.exterior_wall.u_w_per_m2k": exterior_u}
    rooms = with_controlled(example("interior_zone"), ["South"])
    return Exercise(
        setting=f"A vendor's meter shows \\${claim} saved in a square room midway along a facade. The room "
        f"has one exterior wall, with a U-value of {exterior_u} W/m²·K, and three shared walls with "
        f"{shared_u} W/m²·K. No heat crosses its floor or ceiling, and the neighbours hold their setpoints.",
        question="What did the building save?",
        unit="$",
        answer=claim / (1 + error),
        working=(
            rf"$\beta = {shared_u} / {exterior_u} = {error / 3:g}$ and $\gamma = 3$, so $e = {error:g}$.",
            r"The claim is the true savings $S$ plus the overestimate $eS$.",
            rf"$S = {claim} / (1 + {error:g}) = {claim / (1 + error):g}$ dollars.",
        ),
        check=f"Simulation shows perceived savings of {1 + error:g} times the true savings.",
        project=edited(rooms, {"name": "Exercise: a claim", **walls}),
    )


def neighbours_bill() -> Exercise:
    setback_k, days, price, cop = 2, 5, 0.3, 3
    degree_hours = setback_k * 24 * days
    answer = _TO_NEIGHBOUR * price / cop * degree_hours
    return Exercise(
        setting=f"{_ROOM} A pilot keeps it {setback_k} K cooler than usual, day and night. Electricity costs "
        f"\\${price:.2f}/kWh, and both heat pumps have a COP of {cop}.",
        question=f"How much more does the neighbour pay over {days} days?",
        unit="$",
        answer=answer,
        working=(
            rf"Heat costs $a = {price} / {cop} = {price / cop:.1f}$ dollars per kWh.",
            rf"The room is cooler by $x$, and $\int x\,dt = {setback_k} \times {24 * days} = {degree_hours}$ "
            "K·h.",
            rf"Theorem 1's error term is $\alpha_{{12}}\, a \int x\,dt = {_TO_NEIGHBOUR} \times "
            rf"{price / cop:.1f} \times {degree_hours} = {answer:.2f}$ dollars.",
        ),
        check="Simulation shows it under Who pays.",
        project=_steady_room("the neighbour's bill", {"setback_k": setback_k, "settled": True}),
    )


def cooling_down() -> Exercise:
    outdoor_c, conductance = -9, _TO_OUTDOORS + _TO_NEIGHBOUR
    final_c = (_TO_OUTDOORS * outdoor_c + _TO_NEIGHBOUR * _SETPOINT_C) / conductance
    hours = _CAPACITANCE / conductance
    answer = final_c + (_SETPOINT_C - final_c) * math.exp(-1 / hours)
    return Exercise(
        setting=f"{_ROOM} Both rooms are at {_SETPOINT_C:g} °C, it is −{-outdoor_c} °C outdoors, and there "
        "are no gains. At midnight the room's heater stops, while the neighbour's holds its setpoint.",
        question="What is the room's temperature an hour later?",
        unit="°C",
        answer=answer,
        tolerance=0.1,
        working=(
            r"The heat balance is $C\,dT/dt = \alpha_{10}(T_0 - T) + \alpha_{12}(T_2 - T)$.",
            rf"It tends to $({_TO_OUTDOORS} \times ({outdoor_c}) + {_TO_NEIGHBOUR} \times {_SETPOINT_C:g})"
            rf" / {conductance:g} = {final_c:g}$ °C, with a time constant of ${_CAPACITANCE} / "
            rf"{conductance:g} = {hours:.2f}$ h.",
            rf"$T = {final_c:g} + {_SETPOINT_C - final_c:g}\,e^{{-1/{hours:.2f}}} = {answer:.1f}$ °C.",
        ),
        check="Simulation shows it under Over time, at 01:00 on the second day.",
        project=_steady_room("cooling down", {"setback_k": 15, "first_day": 2, "last_day": 2}),
    )


def preheating() -> Exercise:
    warmer_k, cheap, dear, cop, days = 2, 0.12, 0.48, 3, 5
    rise = (dear - cheap) / cop
    answer = _CAPACITANCE * warmer_k * rise * days
    schedule = {"00:00": 0, "13:00": -warmer_k, "14:00": 0}
    tariff = {"tariff.price_per_kwh": {"00:00": cheap, "14:00": dear, "19:00": cheap}}
    return Exercise(
        setting=f"{_ROOM} Electricity rises from \\${cheap} to \\${dear}/kWh at 14:00 and falls back at "
        f"19:00. The COP is {cop}. A controller has the room {warmer_k} K warmer than usual at 14:00, and "
        "back at its setpoint well before 19:00. Its $x$ is its usual temperature minus its actual one.",
        question=rf"What does the timing term of Theorem 1, $-C \int x\,da$, add up to over {days} days?",
        unit="$",
        answer=answer,
        working=(
            r"The price of heat $a$ changes only by jumps, so the integral is a sum of $x\,\Delta a$.",
            rf"At 14:00, $x = -{warmer_k}$ K and $\Delta a = ({dear} - {cheap}) / {cop} = {rise:.2f}$ "
            "dollars per kWh. At 19:00, $x = 0$.",
            rf"${days} \times {_CAPACITANCE} \times {warmer_k} \times {rise:.2f} = {answer:.3f}$ dollars. "
            r"This heat was bought cheaply and not taken from next door, so the rule $e = \beta\gamma$ "
            "leaves it out.",
        ),
        check="Simulation shows it under Theorem 1, as the last term of the second expression.",
        project=_steady_room("preheating", {"setback_k": schedule}, tariff),
    )


def correcting_a_log() -> Exercise:
    price, cop = 0.3, 3
    nights = {"setback_k": {"06:00": 0, "18:00": 4}, "first_day": 2, "last_day": 4}
    project = _steady_room("correcting a log", nights, {"weather": example("paper").to_dict()["weather"]})
    result = simulate(project)
    room_c = result.experiment.mean_temperature_c["Zone 1"].tz_convert(project.timezone)
    means_c = room_c.resample("D").mean().round(2)
    degree_hours = 24 * float((_SETPOINT_C - means_c).sum())
    answer = _TO_OUTDOORS * price / cop * degree_hours
    return Exercise(
        setting=f"{_ROOM} Without the pilot it is held at {_SETPOINT_C:g} °C. Over five days its logger "
        f"shows daily means of {', '.join(f'{mean:.2f}' for mean in means_c)} °C, and it starts and ends at "
        f"its setpoint. Electricity costs \\${price:.2f}/kWh and the COP is {cop}. There is no meter.",
        question="What did the whole building save?",
        unit="$",
        answer=answer,
        working=(
            r"Theorem 1 gives $S = \int a\,(\alpha_{10}\,x + C\,dx/dt)\,dt$. The second part is zero, "
            "because $a$ is constant and $x$ ends where it began.",
            rf"$\int x\,dt = 24 \times \sum ({_SETPOINT_C:g} - \bar T) = {degree_hours:.1f}$ K·h.",
            rf"$S = {price / cop:.1f} \times {_TO_OUTDOORS} \times {degree_hours:.1f} = {figures(answer)}$ "
            r"dollars. It needs neither $\alpha_{12}$ nor the weather.",
        ),
        check="Upload the log under Correct savings, and compare its result with Simulation's.",
        project=project,
        log=result.temperature_log().round(3),
    )


EXERCISES: dict[str, Callable[[], Exercise]] = {
    "The βγ rule": error_by_hand,
    "A claim": claim_to_truth,
    "The neighbour's bill": neighbours_bill,
    "Cooling down": cooling_down,
    "Preheating": preheating,
    "Correcting a log": correcting_a_log,
}
