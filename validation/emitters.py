"""`simulate` against EnergyPlus on known buildings with radiators and heated floors.

python -m validation.emitters [--first-seed N] [--count N]

Each building runs in both programs as it is, under a setback, and under the setpoints that MPC plays.
"""

import argparse
from collections.abc import Iterator
from datetime import timedelta
from itertools import count

import numpy as np
import pandas as pd

from core import Project, Simulation, simulate
from core.conditions.steps import conditions_for
from core.project import edited
from core.project.schedules import sample

from .occupied.buildings import Equipment, random_building
from .occupied.model import run
from .occupied.schedules import STEP_MINUTES, Occupancy
from .random_cases import SETBACKS
from .site_files import cost, weather_file

DAYS = 10
_LEAD_IN_DAYS = 4
"""Of normal control. EnergyPlus warms up on its first day, which must be the same in every run."""
_LEAST_LOAD_W_PER_M2 = 12


def known_building(seed: int) -> tuple[Project, Equipment]:
    """The first draw whose pilot zones need heating. Even seeds have radiators, and odd ones floors."""
    emitter: Equipment = "floor" if seed % 2 else "radiator"
    for attempt in count():
        random = np.random.default_rng([seed, 7, attempt])
        drawn = random_building(emitter, False, random)
        assert drawn.period
        weather = weather_file(drawn)
        changes = {
            "period": {"start": drawn.period.start + timedelta(_LEAD_IN_DAYS), "days": DAYS},
            "control": {
                "strategy": "setback",
                "setback_k": SETBACKS[random.integers(4)],
                "last_day": DAYS - 3,
            },
        }
        heated = [index for index, zone in enumerate(drawn.zones) if zone.heats]
        # EnergyPlus's radiator stores no heat.
        changes |= {f"zones.{index}.emitter": emitter for index in heated}
        changes |= {f"zones.{index}.emitter_lag_minutes": 0 for index in heated}
        project = edited(drawn.with_attachments({weather.name: weather.read_bytes()}), changes)
        conditions = conditions_for(project)
        load_w_per_m2 = 1000 * simulate(project).baseline.load_kw.mean() / conditions.building.floor_m2
        if load_w_per_m2[conditions.controlled].min() >= _LEAST_LOAD_W_PER_M2:
            break
    sized = {f"zones.{index}.heating_capacity_kw": conditions.heating.capacity_kw[index] for index in heated}
    return edited(project, sized), emitter


def energyplus_costs(
    project: Project, emitter: Equipment, played_c: pd.DataFrame
) -> tuple[pd.Series, pd.DataFrame]:
    """Each zone's cost and its air by step, with the columns of `played_c` in place of those setpoints."""
    assert project.period
    start, first = project.period.start, project.period.start - timedelta(_LEAD_IN_DAYS)
    starts = pd.date_range(first, start + timedelta(DAYS), freq=f"{STEP_MINUTES}min", inclusive="left")

    def by_zone(key: str) -> pd.DataFrame:
        stated = {zone.name: getattr(zone, key) for zone in project.zones}
        return pd.DataFrame({name: sample(it, starts) for name, it in stated.items() if it}, starts)

    setpoints_c = by_zone("heating_setpoint_c")
    for name, played in played_c.items():
        setpoints_c.loc[start:, name] = played.to_numpy().repeat(project.period.step_minutes // STEP_MINUTES)
    # The leaks go in as airing, which the wind does not move.
    occupancy = Occupancy(
        gains_w_per_m2=by_zone("internal_gains_w_per_m2"),
        airing_changes_per_hour=by_zone("air_changes_per_hour"),
        setpoints_c=setpoints_c.round(3),
        door_open=pd.Series(1, starts),
    )
    changes = {f"zones.{index}.air_changes_per_hour": 0 for index in range(len(project.zones))}
    whole = edited(project, changes | {"period.start": first, "period.days": _LEAD_IN_DAYS + DAYS})
    result = run(whole, emitter, occupancy)
    electricity_kwh = result.heat_kw[start:] * STEP_MINUTES / 60 / project.equipment.heating_cop
    return cost(project, electricity_kwh), result.air_c[start:]


def compared(seed: int) -> Iterator[dict[str, object]]:
    """A row for the setback and one for MPC. Errors are in percent of EnergyPlus's savings."""
    project, emitter = known_building(seed)
    pilots = list(project.controlled_names)
    usual_cost, usual_c = energyplus_costs(project, emitter, pd.DataFrame())
    for strategy in ("setback", "mpc"):
        result = simulate(edited(project, {"control.strategy": strategy, "control.settled": False}))
        pilot_cost, pilot_c = energyplus_costs(project, emitter, result.heating_setpoint_c)
        saved = usual_cost - pilot_cost
        yield {
            "seed": seed,
            "emitter": emitter,
            "strategy": strategy,
            "true savings": saved.sum(),
            "true %": 100 * (result.true_savings / saved.sum() - 1),
            "perceived %": 100 * (result.perceived_savings / saved[pilots].sum() - 1),
            "true % as warm air": 100 * (_as_warm_air(result).true_savings / saved.sum() - 1),
            "deepest drop (K)": (usual_c - pilot_c)[pilots].max(axis=None),
            "below the band (K)": (result.comfort_low_c - result.experiment.temperature_c).max().max(),
        }


def _as_warm_air(result: Simulation) -> Simulation:
    """What the same project gives when its emitters are left out."""
    zones = range(len(result.project.zones))
    keys = "emitter", "emitter_lag_minutes"
    return simulate(edited(result.project, {f"zones.{index}.{key}": None for index in zones for key in keys}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=100)
    parser.add_argument("--count", type=int, default=24)
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    table = pd.DataFrame([row for seed in seeds for row in compared(seed)])
    print(table.round(2).to_string(index=False), end="\n\n")
    sizes = table.set_index(["emitter", "strategy"]).drop(columns=["seed", "true savings"]).abs()
    print(sizes.groupby(level=[0, 1]).agg(["median", "max"]).round(2).to_string())


if __name__ == "__main__":
    main()
