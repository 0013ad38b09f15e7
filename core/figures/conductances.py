"""From a pilot's areas and U-values to β and its error, and why other pages give other figures."""

from ..messages.table import Table
from ..messages.units import UNITLESS, Unit, Units
from ..planning.error_surface import Position
from ..project.schema import Project
from ..simulation.results import Simulation
from .verdict import error_text, ratio_text

_SAME = 0.02


def arithmetic_table(position: Position, units: Units) -> Table:
    areas = position.shared_area_m2, position.exterior_area_m2
    effective_u = [
        one / area if area else None for one, area in zip(position.effective_w_per_k, areas, strict=True)
    ]

    def row(name: str, pair: list[float | None], unit: Unit, ratio: str) -> list[str]:
        return [name, *("None" if one is None else unit.format(one) for one in pair), ratio]

    def named(symbol: str, ratio: float | None) -> str:
        return "" if ratio is None else f"{symbol} = {UNITLESS.format(ratio)}"

    error = "" if position.relative_error is None else f"e = {ratio_text(position.relative_error)}"
    rows = [
        row("Area", [*areas], units.area, named("γ", position.gamma)),
        row("Area × U-value, as under Surfaces", [*position.stated_w_per_k], units.conductance, ""),
        row(
            "Conductance from air to air, as under Plan",
            [*position.effective_w_per_k],
            units.conductance,
            error,
        ),
        row("That conductance ÷ area", effective_u, units.u_value, named("β", position.beta)),
    ]
    return Table(("The pilot's surfaces", "Shared", "Exterior", "Shared ÷ exterior"), rows, "lrrr")


def other_paths(project: Project) -> list[str]:
    """What makes a conductance from air to air differ from area times U-value, in this pilot."""
    pilot = set(project.controlled_names)
    zones = [zone for zone in project.zones if zone.name in pilot]
    joined = [door.zones for door in project.doors] + [link.zones for link in project.links]
    applies = {
        "radiation between a room's surfaces, which carries heat past its air to its other walls": (
            project.envelope.physics == "surfaces"
        ),
        "air leakage and ventilation": any(
            zone.air_changes_per_hour or zone.ventilation_l_per_s for zone in zones
        ),
        "doors and links": any(pilot & set(pair) for pair in joined),
        "heat that passes through unconditioned zones": any(not zone.equipped for zone in project.zones),
        "the calibration's factors": project.fitted is not None,
    }
    return [path for path, does in applies.items() if does]


def conductances_in_words(project: Project, position: Position, units: Units) -> str | None:
    """None where area times U-value is the conductance."""
    stated, effective = position.stated_w_per_k, position.effective_w_per_k
    if all(abs(one - other) <= _SAME * other for one, other in zip(stated, effective, strict=True)):
        return None
    (shared, exterior), (across, outside) = (
        [units.conductance.format(one, 0) for one in pair] for pair in (stated, effective)
    )
    return (
        f"By area × U-value, as under Surfaces, the pilot has {shared} to other zones and {exterior} to the "
        f"outside. From air to air, as under Plan, it has {across} and {outside}, which also count "
        f"{'; '.join(other_paths(project)) or 'the paths through other zones'}."
    )


def errors_in_words(position: Position, result: Simulation) -> str:
    """The steady rule beside the simulation."""
    rule, found = position.relative_error, result.relative_error
    both = f"The error is {ratio_text(rule).lower()} under Error surface and Plan, "
    both += f"and {error_text(result).lower()} under Simulation."
    if rule == found or (rule is not None and found is not None and abs(rule - found) <= _SAME * abs(rule)):
        return both
    project = result.project
    applies = {
        "the HVAC systems' fans, coils and reheat": any(system.zones for system in project.systems),
        "the demand charge": result.demand_charge is not None,
        "neighbours whose temperature moves": bool(
            (result.baseline.temperature_c - result.experiment.temperature_c)
            .drop(columns=result.controlled)
            .abs()
            .gt(0.05)
            .any(axis=None)
        ),
        "heat stored in the building while prices, COPs and loads change": True,
    }
    reasons = "; ".join(reason for reason, does in applies.items() if does)
    return (
        f"{both} The first is for steady prices and neighbours that hold their setpoints. "
        f"Simulation also counts {reasons}."
    )
