"""A claim checked without logs: the share of a pilot's own savings that the building keeps.

Under steady prices that share is 1 / (1 + e), with the error e of the planner. Its range comes from the
project's uncertain inputs, and from what only logs could tell: the doors, and when the neighbours ran.
"""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any, Literal

import numpy as np

from ..building.network import AS_STATED, Scaling
from ..building.openings import door_w_per_k
from ..building.physics import build_network
from ..building.surfaces import survey
from ..conditions.equipment import in_each_zone, zone_cops
from ..conditions.tariffs import rates_for
from ..conditions.timeline import timeline_of
from ..correction.uncertainty import Interval, Sensitivity, interval_from
from ..messages import InputError, Notice, Setting
from ..project.edits.apply import edited
from ..project.edits.sliders import price_range
from ..project.operation import Period
from ..project.schema import Project
from ..project.surfaces import Door
from .planner import conductances

Mode = Literal["heating", "cooling"]
_OUTDOOR_C: dict[Mode, float] = {"heating": 0.0, "cooling": 30.0}
"""At which the zones' COPs are compared."""
_UNSTATED_DOOR_OPEN = 0.5
"""The share of the time that a door which nobody stated may stand open."""
_MADE_UP = (0.8, 1.2)
"""What the neighbours pay, as a factor on its steady value. It is less where they rest, at night or in mild
hours. It is more where they pay in dear hours, or where a colder wall stirs more air."""
_IN_DEADBAND = 0.2
"""The least for a neighbour that both heats and cools, and so may rest or do the opposite for most hours."""
_FROM_SHIFTING = 0.5
"""A heated floor can save this much of a claim by buying heat in cheap hours, at no neighbour's cost."""
_AIR_HANDLER_ERROR = 0.5
"""As a share of the claim."""
_ANY_WEEK = Period(start=datetime(2023, 1, 9), days=7, step_minutes=60)
_PERCENT = Setting("claimed_percent", "The claim", "--claimed-percent")


@dataclass(frozen=True)
class Claim:
    """Percentages are of the controlled zones' baseline."""

    zones: tuple[str, ...]
    claimed_percent: float
    true_percent: float
    interval: Interval
    sensitivities: tuple[Sensitivity, ...]
    """The true percent at each end of each unknown, largest effect first."""
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "zones": list(self.zones),
            "claimed_percent": self.claimed_percent,
            "true_percent": self.true_percent,
            "interval": asdict(self.interval),
            "sensitivities": [
                {"input": one.input, "range": one.range, "at_low": one.at_low, "at_high": one.at_high}
                for one in self.sensitivities
            ],
        }


def check_claim(project: Project, percent: float) -> Claim:
    """What `percent` of savings, metered in the controlled zones, comes to for the whole building."""
    if not (math.isfinite(percent) and 0 < percent <= 100):
        sentence = "{claim} is {percent:g}. Give savings above 0 and up to 100 percent."
        raise InputError(sentence, claim=_PERCENT, percent=percent)
    if not project.controlled_names:
        raise InputError("No zone is controlled. Mark the zones that the claim is about as controlled.")
    pilot = [zone for zone in project.zones if zone.role == "controlled"]
    modes: list[Mode] = ["heating"] if any(zone.heats for zone in pilot) else []
    if any(zone.cools for zone in pilot):
        modes.append("cooling")
    share = _share(project, modes)
    unknowns = [*_of_building(project, modes, share), *_of_operation(project, modes, share)]
    handled = bool({name for one in project.air_handlers for name in one.zones} & {*project.controlled_names})
    # As for savings from logs: where the share is small, the model's error follows the terms behind it.
    error = project.uncertainty.method_percent / 100 * max(abs(share), 0.5) if abs(share - 1) > 1e-9 else 0.0
    error += _AIR_HANDLER_ERROR * handled
    remedy = "Was the whole building's meter compared on days with and without the pilot?"
    unknowns.append(
        Sensitivity("Model error", f"±{error:.0%} of the claim", share - error, share + error, remedy)
    )
    in_percent = [
        replace(one, at_low=percent * one.at_low, at_high=percent * one.at_high) for one in unknowns
    ]
    interval = interval_from(percent * share, in_percent, project.uncertainty.seed)
    if share <= 1 and not handled:
        # Neighbours that only ever pay cannot add to the savings.
        interval = replace(interval, high=min(interval.high, percent))
    sentence = (
        "Under a shared air handler, minimum flow and reheat can move the bill far more than heat between "
        "zones does, so the claim may lie outside even this range. Simulate the pilot, or correct its logs."
    )
    return Claim(
        zones=tuple(project.controlled_names),
        claimed_percent=percent,
        true_percent=percent * share,
        interval=interval,
        sensitivities=tuple(sorted((it for it in in_percent if it.swing > 1e-9), key=lambda it: -it.swing)),
        warnings=(Notice("claim_under_air_handler", sentence),) if handled else (),
    )


def _share(
    project: Project, modes: list[Mode], scaling: Scaling = AS_STATED, made_up: float | np.ndarray = 1.0
) -> float:
    """True over perceived savings, when the pilot's setpoints ease by a steady amount."""
    building = survey(project)
    network = build_network(project, building, scaling=scaling)
    own, shares = np.array([zone.role == "controlled" for zone in project.zones]), []
    for mode in modes:
        runs = np.array([zone.heats if mode == "heating" else zone.cools for zone in project.zones])
        between, in_all = conductances(project, building, network, ~runs, with_emitters=mode == "heating")
        eased = (own & runs).astype(float)
        saved = (eased * (in_all + between.sum(axis=1)) - eased @ between) * _price_of_heat(project, mode)
        perceived = saved[own].sum()
        shares.append(1 + (made_up * saved)[~own].sum() / perceived if perceived > 1e-12 else 1.0)
    return float(np.mean(shares))


def _price_of_heat(project: Project, mode: Mode) -> np.ndarray:
    """By zone, up to a common factor."""
    fuels, cop = in_each_zone(project, f"{mode}_fuel"), zone_cops(project, mode, np.array([_OUTDOOR_C[mode]]))
    if len(set(fuels)) == 1:
        return 1 / cop[0]
    prices = rates_for(project, timeline_of(project.period or _ANY_WEEK, project.timezone)).price_per_kwh
    return np.array([prices[fuel].mean() if fuel in prices else 0.0 for fuel in fuels]) / cop[0]


def _of_building(project: Project, modes: list[Mode], share: float) -> Iterator[Sensitivity]:
    ranges = project.uncertainty
    factors = (
        ("Exterior U-values", ["exterior_u"], ranges.exterior_u_percent, "How are its outer walls built?"),
        (
            "Interior U-values",
            ["interior_u", "floor_u"],
            ranges.interior_u_percent,
            "What are the partitions and floors round the room made of?",
        ),
        ("Infiltration", ["infiltration"], ranges.infiltration_percent, "How leaky is the room?"),
        ("Convection", ["convection"], ranges.convection_percent, "Do fans stir the air along its walls?"),
    )
    for name, keys, percent, question in factors:
        factor = 1 + percent / 100
        low, high = (_share(project, modes, Scaling(**dict.fromkeys(keys, factor**end))) for end in (-1, 1))
        yield Sensitivity(name, f"×{1 / factor:.2f} to ×{factor:.2f}", low, high, question)
    if project.envelope.physics != "surfaces":
        walled = _share(edited(project, {"envelope.physics": "surfaces"}), modes)
        yield Sensitivity("Radiation between walls", "air only, to air and surfaces", share, walled)
    if doors := _unstated_doors(project):
        opened = _share(edited(project, {"links": [*project.links, *doors]}), modes)
        question = "Did the doors to other rooms stand open during the test?"
        yield Sensitivity("Doors", "shut, to open half of the time", share, opened, question)


def _unstated_doors(project: Project) -> list[dict[str, Any]]:
    """A door from each pilot zone that states none to the neighbour with which it shares most."""
    names, pilot = project.zone_names, set(project.controlled_names)
    stated = [{*door.zones} for door in project.doors]
    stated += [{*link.zones} for link in (*project.links, *project.factors.doors)]
    known = {name for pair in stated if len(pair & pilot) == 1 for name in pair}
    doors = {}
    shared = [it for it in survey(project).surfaces if it.neighbour is not None and it.area_m2 > 0]
    for surface in sorted(shared, key=lambda it: (it.kind == "interior_wall", it.area_m2)):
        assert surface.neighbour is not None
        pair = names[surface.zone], names[surface.neighbour]
        if len(inside := pilot.intersection(pair)) == 1 and not inside & known:
            conductance = door_w_per_k(Door(zones=pair, open_share=_UNSTATED_DOOR_OPEN))
            doors[inside.pop()] = {"zones": pair, "conductance_w_per_k": conductance}
    return list(doors.values())


def _of_operation(project: Project, modes: list[Mode], share: float) -> Iterator[Sensitivity]:
    lowest = np.array([_IN_DEADBAND if zone.heats and zone.cools else _MADE_UP[0] for zone in project.zones])
    least, most = _share(project, modes, made_up=lowest), _share(project, modes, made_up=_MADE_UP[1])
    span = f"they pay {lowest.min():.0%} to {_MADE_UP[1]:.0%} of the steady amount"
    question = "Were the rooms next door heated or cooled throughout, and did their use rise?"
    yield Sensitivity("When the neighbours ran", span, least, most, question)
    low, high = price_range(project) or (0.0, 1.0)
    if low < high and any(zone.emitter == "floor" for zone in project.zones if zone.role == "controlled"):
        span = f"none of the claim, to {_FROM_SHIFTING:.0%}"
        question = "How much of the savings came from heating the floor in cheap hours?"
        yield Sensitivity("Shifted load", span, share, share + _FROM_SHIFTING * (1 - share), question)
    if len(modes) > 1:
        heating, cooling = (_share(project, [mode]) for mode in modes)
        yield Sensitivity("Season", "heating, to cooling", heating, cooling, "In which season was the test?")
