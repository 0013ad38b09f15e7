"""Where a project lies on the surface e = βγ, and the same surface from MPC."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..building.surfaces import survey
from ..messages import InputError, Progress, no_progress
from ..project.edits.apply import edited
from ..project.schema import Project
from ..simulation.experiment import simulate
from .planner import describe_pilot

SIMULATED_BETAS = (0.25, 0.5, 1.0, 2.0, 3.0, 4.0)
SIMULATED_GAMMAS = (0.2, 1 / 3, 0.5, 1.0, 2.0, 3.0)
MAX_SIMULATED_DAYS = 7
_SIDE_M, _HEIGHT_M = 5.0, 3.0


@dataclass(frozen=True)
class Position:
    """Where a project's controlled zones lie on the surface. None stands for unbounded, or undefined."""

    beta: float | None
    """The ratio of mean U-values. Air leakage and links are counted in them, so that βγ is the error."""
    gamma: float | None
    relative_error: float | None
    shared_area_m2: float
    exterior_area_m2: float
    stated_w_per_k: tuple[float, float] = (0.0, 0.0)
    """Area times U-value, of the shared and of the exterior surfaces."""
    effective_w_per_k: tuple[float, float] = (0.0, 0.0)
    """From the pilot's air to the other zones' and to the outside, by every path. The ratio is the error."""


@dataclass(frozen=True)
class SimulatedSurface:
    betas: np.ndarray
    gammas: np.ndarray
    relative_error: np.ndarray
    """Rows are γ and columns β. NaN where MPC saves nothing or loses."""


def position_of(project: Project) -> Position:
    inside = [zone.role == "controlled" for zone in project.zones]
    if not any(inside):
        raise InputError("No zone is controlled, so there is no error to place. Mark a zone as controlled.")
    area_m2, stated_w_per_k = [0.0, 0.0], [0.0, 0.0]
    for surface in survey(project).surfaces:
        sides = [surface.zone] if surface.neighbour is None else [surface.zone, surface.neighbour]
        beyond = [project.zones[side] for side in sides if not inside[side]]
        if surface.u_w_per_m2k == 0 or len(beyond) == len(sides) or (len(sides) == 2 and not beyond):
            continue
        # Nobody pays for the heat that goes to a zone without equipment.
        side = 0 if any(zone.equipped for zone in beyond) else 1
        area_m2[side] += surface.area_m2
        stated_w_per_k[side] += surface.conductance_w_per_k
    pilot, (shared, exterior) = describe_pilot(project, project.controlled_names), area_m2
    error, gamma = pilot.relative_error, shared / exterior if exterior else None
    return Position(
        beta=error / gamma if gamma and error is not None else None,
        gamma=gamma,
        relative_error=error,
        shared_area_m2=shared,
        exterior_area_m2=exterior,
        stated_w_per_k=(stated_w_per_k[0], stated_w_per_k[1]),
        effective_w_per_k=(pilot.to_other_zones_w_per_k, pilot.to_outside_w_per_k),
    )


def simulated_surface(
    project: Project,
    betas: Sequence[float] = SIMULATED_BETAS,
    gammas: Sequence[float] = SIMULATED_GAMMAS,
    progress: Progress = no_progress,
) -> SimulatedSurface:
    """The paper's MPC on a square room beside one held neighbour, under the project's prices and weather.

    The room has the project's exterior U-value, comfort band and first controlled zone's thermostat.
    """
    errors = np.full((len(gammas), len(betas)), np.nan)
    room = _square_room(project)
    exterior_u = next((s.u_w_per_m2k for s in survey(room).surfaces if s.kind == "exterior_wall"), 0) or 1.0
    for row, column in np.ndindex(errors.shape):
        progress((row * len(betas) + column) / errors.size, "Running MPC across β and γ")
        exterior_m2 = 4 * _SIDE_M * _HEIGHT_M / (1 + gammas[row])
        outer = {"kind": "exterior_wall", "area_m2": exterior_m2, "u_w_per_m2k": exterior_u}
        shared = {
            "kind": "interior_wall",
            "area_m2": exterior_m2 * gammas[row],
            "u_w_per_m2k": exterior_u * betas[column],
        }
        # The neighbour is large, so that it always has load to give.
        rest = {"zone": "Rest", **outer, "area_m2": 100 * 4 * _SIDE_M * _HEIGHT_M}
        surfaces = [{"zone": "Room", **outer}, {"zone": "Room", "neighbour": "Rest", **shared}, rest]
        result = simulate(edited(room, {"surfaces": surfaces}))
        if result.relative_error is not None and result.true_savings > 0:
            errors[row, column] = result.relative_error
    return SimulatedSurface(np.array(betas), np.array(gammas), errors)


def _square_room(project: Project) -> Project:
    equipped = sorted((z for z in project.zones if z.equipped), key=lambda zone: zone.role != "controlled")
    if not equipped or project.period is None:
        raise InputError("The simulated surface needs a period, and a zone with a setpoint. Add them first.")
    model = equipped[0]
    shared = model.model_dump(include={"heating_setpoint_c", "cooling_setpoint_c"})
    for key in ("heating_cop", "cooling_cop", "heating_fuel", "cooling_fuel"):
        shared[key] = project.own_equipment(key)[project.zone_names.index(model.name)]
    # Gains would only switch a small heater off; a cooled room needs them to have a load.
    shared["internal_gains_w_per_m2"] = 0 if model.heats else model.internal_gains_w_per_m2
    room = [[0, 0], [_SIDE_M, 0], [_SIDE_M, _SIDE_M], [0, _SIDE_M]]
    rest = [[_SIDE_M, 0], [101 * _SIDE_M, 0], [101 * _SIDE_M, _SIDE_M], [_SIDE_M, _SIDE_M]]
    return edited(
        project,
        {
            "zones": [
                {"name": "Room", "role": "controlled", "polygon_m": room, **shared},
                {"name": "Rest", "polygon_m": rest, **shared},
            ],
            "surfaces": None,
            "links": None,
            "doors": None,
            "systems": None,
            "fitted": None,
            "period.days": min(project.period.days, MAX_SIMULATED_DAYS),
            "period.step_minutes": max(project.period.step_minutes, 15),
            "weather.rescale_irradiance_to_mean_w_per_m2": 0,
            "envelope.physics": "air",
            "envelope.storey_height_m": _HEIGHT_M,
            "envelope.roof": "adiabatic",
            "envelope.ground_floor": "adiabatic",
            "control": {"max_deviation_k": project.control.max_deviation_k},
        },
    )
