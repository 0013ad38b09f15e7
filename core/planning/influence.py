"""What matters most: each input made smaller and larger by one factor, and any one of them swept."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ..conditions.weather.source import placed
from ..messages import InputError, Progress, no_progress
from ..project.edits import sliders
from ..project.edits.apply import edited, value_at
from ..project.schedules import map_values
from ..project.schema import Project
from ..project.what_if import with_factors
from ..simulation.experiment import simulate

FACTOR = 1.5
SWEEP = (0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8, 4.0)
Scaled = Callable[[Project, float], Project | None]


@dataclass(frozen=True)
class Input:
    title: str
    scaled: Scaled
    """The project with it multiplied by a factor, or None where the project lacks it."""
    path: str | None = None
    """Of the one value that states it, if there is one."""
    unit: str = ""
    """That value's field of `Units`."""


def _factors(*keys: str, present: Callable[[Project], Any] = bool) -> Scaled:
    return lambda project, factor: (
        with_factors(project, dict.fromkeys(keys, factor)) if present(project) else None
    )


def _strategy(name: str, path: str) -> Scaled:
    def scaled(project: Project, factor: float) -> Project | None:
        if project.control.strategy != name:
            return None
        return edited(project, {path: map_values(value_at(project, path), lambda kelvin: kelvin * factor)})

    return scaled


def _price_spread(project: Project, factor: float) -> Project | None:
    low, high = sliders.price_range(project) or (0.0, 0.0)
    return (
        edited(project, sliders.with_peak_price(project, low + factor * (high - low))) if low < high else None
    )


def _in_any_zone(key: str) -> Callable[[Project], bool]:
    return lambda project: any(getattr(zone, key) for zone in project.zones)


INPUTS = {
    "shared_wall_u": Input(
        "Shared wall U-value", _factors("partition_u"), "envelope.interior_wall.u_w_per_m2k", "u_value"
    ),
    "shared_floor_u": Input(
        "Shared floor U-value",
        _factors("floor_u", present=lambda project: len({zone.storey for zone in project.zones}) > 1),
        "envelope.interior_floor.u_w_per_m2k",
        "u_value",
    ),
    "doors": Input(
        "Doors and links", _factors("links", present=lambda project: project.doors or project.links)
    ),
    "exterior_u": Input("Exterior U-values", _factors("exterior_u")),
    "infiltration": Input(
        "Infiltration", _factors("infiltration", present=_in_any_zone("air_changes_per_hour"))
    ),
    "mass": Input("Thermal mass", _factors("mass", "contents")),
    "gains": Input("Internal gains", _factors("gains", present=_in_any_zone("internal_gains_w_per_m2"))),
    "sun": Input("Sun", _factors("sun", "sun_on_walls")),
    "cop": Input("COP or efficiency", _factors("heating_cop", "cooling_cop")),
    "comfort_band": Input(
        "Comfort band",
        _strategy("mpc", "control.max_deviation_k"),
        "control.max_deviation_k",
        "temperature_difference",
    ),
    "setback": Input(
        "Setback", _strategy("setback", "control.setback_k"), "control.setback_k", "temperature_difference"
    ),
    "price_spread": Input("Peak price above the lowest", _price_spread),
}


@dataclass(frozen=True)
class Outcome:
    factor: float
    perceived_savings: float
    true_savings: float
    relative_error: float | None
    """None where the building saves nothing or loses."""


@dataclass(frozen=True)
class Sweep:
    input: str
    outcomes: tuple[Outcome, ...]
    """By rising factor, without those that take the input past its limits."""

    @property
    def savings_swing(self) -> float:
        savings = [outcome.true_savings for outcome in self.outcomes]
        return max(savings) - min(savings)

    @property
    def error_swing(self) -> float:
        """Infinite where the input decides whether there are any true savings."""
        errors = [one.relative_error for one in self.outcomes if one.relative_error is not None]
        if not errors:
            return 0.0
        return max(errors) - min(errors) if len(errors) == len(self.outcomes) else float("inf")

    def to_dict(self) -> dict[str, Any]:
        return {"input": self.input, "outcomes": [asdict(outcome) for outcome in self.outcomes]}


def inputs_of(project: Project) -> list[str]:
    """The keys of `INPUTS` that the project has."""
    return [key for key, one in INPUTS.items() if one.scaled(project, 1.0)]


def rank_inputs(project: Project, progress: Progress = no_progress) -> list[Sweep]:
    """Each input divided and multiplied by `FACTOR`, by its effect on the error, then on the true savings."""
    ranked = _sweeps(project, inputs_of(project), (1 / FACTOR, 1.0, FACTOR), progress)
    return sorted(ranked, key=lambda one: (-round(one.error_swing, 4), -one.savings_swing))


def sweep_input(project: Project, key: str, progress: Progress = no_progress) -> Sweep:
    if key not in (known := inputs_of(project)):
        sentence = 'This project has no input "{key}" to sweep. Give one of {known}.'
        raise InputError(sentence, key=key, known=", ".join(known))
    return _sweeps(project, [key], SWEEP, progress)[0]


def _sweeps(
    project: Project, keys: Sequence[str], factors: Sequence[float], progress: Progress
) -> list[Sweep]:
    def outcome(variant: Project, factor: float) -> Outcome:
        result = simulate(variant)
        error = result.relative_error if result.true_savings > 0 else None
        return Outcome(factor, result.perceived_savings, result.true_savings, error)

    # Factors would hold the ground at its stated temperature, so the weather sets it first.
    project = placed(project)[0]
    # Stated, this spares each run the second one that only a warning needs.
    project = edited(project, {"control.settled": bool(project.control.settled)})
    progress(0.0, "Simulating the project as it is")
    as_it_is, sweeps = outcome(project, 1.0), []
    for number, key in enumerate(keys):
        outcomes = []
        for place, factor in enumerate(factors):
            progress((number + place / len(factors)) / len(keys), f"Varying: {INPUTS[key].title}")
            try:
                variant = INPUTS[key].scaled(project, factor)
            except InputError:
                continue
            assert variant
            outcomes.append(as_it_is if factor == 1 else outcome(variant, factor))
        sweeps.append(Sweep(key, tuple(outcomes)))
    return sweeps
