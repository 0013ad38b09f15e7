"""Everything that acts on the building in each step, sampled from the project."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..building.network import AS_STATED, Network, Scaling
from ..building.physics import build_network
from ..building.surfaces import Building, survey
from ..hvac.systems.system import Airflow
from ..messages import InputError, Message, Notice, Wording
from ..project.fabric import ELECTRICITY
from ..project.fitted import Fitted
from ..project.operation import Measure
from ..project.schedules import sample
from ..project.schema import Project
from ..project.systems import System
from .equipment import Service, service, with_bands
from .gains import SolarGains, internal_gains, solar_gains
from .systems.layout import Systems, systems_of
from .tariffs import Rates, rates_for
from .timeline import Timeline, timeline_of
from .weather.outdoors import Outdoors
from .weather.source import placed, weather_for

MAX_ZONE_STEPS = 4_000_000
MAX_STEPS = 220_000
_NO_PERIOD = Wording(
    "period: missing. To simulate, add a [period] table with start and days.",
    "A simulation needs a period. Add one under Conditions.",
)
_SHORTEN = Wording(
    "Lower period.days or raise period.step_minutes.", "Shorten the period or lengthen the step."
)
_MINIMUM_FLOW = Notice(
    "minimum_flow_modelled",
    "Under VAV, simulated savings hinge on when each box rests at its minimum flow, and so on gains, sun and "
    "design airflows. They can be off by a factor of three. A pilot's logs show when the boxes rest.",
)
_ADD_FACTOR = Wording(
    "Give it emissions_kg_per_kwh in the tariff.", "Give it one under Conditions, in the Tariff tab."
)


@dataclass(frozen=True)
class Conditions:
    """Arrays are by step, or by step and zone. A step's value holds from its start to its end."""

    project: Project
    building: Building
    timeline: Timeline
    outdoor_c: np.ndarray
    internal_gains_kw: np.ndarray
    solar: SolarGains
    heating: Service
    cooling: Service
    rates: Rates
    notices: tuple[Notice, ...]
    systems: Systems

    @cached_property
    def airflow(self) -> Airflow | None:
        """Ventilation and minimum flows. None where no zone has any."""
        return self.systems.airflow(self.outdoor_c)

    @property
    def controlled(self) -> np.ndarray:
        return np.array([zone.role == "controlled" for zone in self.project.zones])

    @property
    def gains_kw(self) -> np.ndarray:
        """The paper's w."""
        return self.internal_gains_kw + self.solar.through_windows

    def gains_by_kind(self, steps: slice | np.ndarray = slice(None)) -> list[np.ndarray]:
        """Each of `GAIN_KINDS`, by step and zone."""
        internal, solar, radiant = (
            self.internal_gains_kw[steps],
            self.solar,
            self.project.gains.radiant_fraction,
        )
        indoors = [(1 - radiant) * internal, radiant * internal + solar.through_windows[steps]]
        return [*indoors, solar.on_walls[steps], solar.on_roof[steps]]

    @property
    def max_deviation_k(self) -> np.ndarray:
        """The comfort band at each step boundary."""
        return sample(self.project.control.max_deviation_k, self.timeline.clock)

    @property
    def fuels_without_emissions(self) -> list[str]:
        used = {
            fuel
            for equipment in (self.heating, self.cooling)
            for fuel, installed in zip(equipment.fuel, equipment.installed, strict=True)
            if installed
        }
        for system in self.systems.described:
            used |= system.fuels(self.project.equipment.heating_fuel)
        return sorted(used - set(self.rates.emissions_kg_per_kwh))

    def under(self, fitted: Fitted | None) -> "Conditions":
        """The same weather and schedules, with these fitted factors in place of the project's."""
        project = self.project.model_copy(update={"fitted": fitted})
        old, new, names, solar = self.project.factors, project.factors, project.zone_names, self.solar

        def extra_kw(factors: Fitted) -> np.ndarray:
            return (
                np.array([factors.of(name).extra_gains_w_per_m2 for name in names])
                * self.building.floor_m2
                / 1000
            )

        sun = np.array([new.sun * new.of(name).sun / (old.sun * old.of(name).sun) for name in names])
        outer = new.sun_on_walls / old.sun_on_walls
        return replace(
            self,
            project=project,
            internal_gains_kw=(self.internal_gains_kw - extra_kw(old)) * (new.gains / old.gains)
            + extra_kw(new),
            solar=SolarGains(
                solar.through_windows * sun, solar.on_walls * outer, solar.on_roof * outer, solar.notices
            ),
            heating=replace(self.heating, cop=self.heating.cop * (new.heating_cop / old.heating_cop)),
            cooling=replace(self.cooling, cop=self.cooling.cop * (new.cooling_cop / old.cooling_cop)),
        )

    def network(self, scaling: Scaling = AS_STATED) -> Network:
        return build_network(self.project, self.building, float(self.outdoor_c.mean()), scaling)

    def fuel_price(self, fuel: str, measure: Measure = "money") -> np.ndarray:
        """What a kWh of this fuel costs in each step, in any measure but heat."""
        if measure == "energy":
            return np.ones(self.timeline.steps)
        if measure == "money_and_carbon":
            carbon_per_kg = self.project.tariff.carbon_price_per_tonne / 1000
            return self.fuel_price(fuel) + carbon_per_kg * self.fuel_price(fuel, "emissions")
        if measure == "emissions" and (missing := self.fuels_without_emissions):
            sentence = "Emissions cannot be counted: {fuel} has no emission factor. {remedy}"
            raise InputError(sentence, id="no_emission_factor", fuel=missing[0], remedy=_ADD_FACTOR)
        by_fuel = self.rates.price_per_kwh if measure == "money" else self.rates.emissions_kg_per_kwh
        return by_fuel.get(fuel, np.zeros(self.timeline.steps))

    def thermal_price(self, equipment: Service, measure: Measure = "money") -> np.ndarray:
        """What a kWh of heating, or of cooling, costs at the plain COP: the size of the paper's a."""
        if measure == "heat":
            return np.ones_like(equipment.cop)
        prices = {fuel: self.fuel_price(fuel, measure) for fuel in set(equipment.fuel)}
        price = np.column_stack([prices[fuel] for fuel in equipment.fuel])
        for cells, system in self._locked_out(equipment):
            price[cells] = self.fuel_price(system.backup_fuel or ELECTRICITY, measure)[cells[0]]
        return price / self.cop_in_use(equipment)

    def cop_in_use(self, equipment: Service) -> np.ndarray:
        """The plain COP, or the backup's while a heat pump's compressor is locked out."""
        cop = equipment.cop.copy()
        for cells, system in self._locked_out(equipment):
            cop[cells] = system.backup_cop or 1
        return cop

    def _locked_out(self, equipment: Service) -> list[tuple[tuple[np.ndarray, ...], System]]:
        """The steps and zones of each system in which only the backup heats."""
        return [
            (np.ix_(self.outdoor_c < lockout_c, system.zones), system.table)
            for system in self.systems.described
            if equipment is self.heating and (lockout_c := system.table.compressor_off_below_c) is not None
        ]


def conditions_for(project: Project) -> Conditions:
    """The conditions over the project's own period and weather."""
    if project.period is None:
        raise InputError(_NO_PERIOD, id="no_period")
    check_size(project.period.steps, len(project.zones), _SHORTEN)
    period, (project, assumed) = project.period, placed(project)
    timeline = timeline_of(period, project.timezone)
    conditions = conditions_over(project, timeline, weather_for(project, timeline))
    throttled = any(system.minimum.any() for system in conditions.systems.air_handlers)
    return replace(
        conditions,
        notices=(*assumed, *conditions.notices, *idle_system_notices(project), *[_MINIMUM_FLOW] * throttled),
    )


def idle_system_notices(project: Project) -> list[Notice]:
    sentence = 'The system "{name}" serves no zones, so it changes nothing. Give it zones, or remove it.'
    return [
        Notice("system_without_zones", sentence, name=one.name) for one in project.systems if not one.zones
    ]


def conditions_over(project: Project, timeline: Timeline, outdoors: Outdoors) -> Conditions:
    if project.fitted:
        return conditions_over(project.model_copy(update={"fitted": None}), timeline, outdoors).under(
            project.fitted
        )
    clock, outdoor_c = timeline.clock[:-1], outdoors.temperature_c
    leakiness = np.array([sample(zone.air_changes_factor, clock).mean() for zone in project.zones])
    building = replace(survey(project), air_changes_factor=leakiness)
    solar = solar_gains(project, building, outdoors.sunshine, timeline.steps)
    rates = rates_for(project, timeline)
    return Conditions(
        project,
        building,
        timeline,
        outdoor_c,
        internal_gains(project, building, timeline),
        solar,
        with_bands(service(project, "heating", clock, outdoor_c), project, building, outdoor_c),
        service(project, "cooling", clock, outdoor_c),
        rates,
        (*building.notices, *outdoors.notices, *solar.notices, *rates.notices),
        systems_of(project, building, timeline, outdoors),
    )


def check_size(steps: int, zones: int, remedy: str | Message | Wording) -> None:
    if steps > MAX_STEPS or steps * zones > MAX_ZONE_STEPS:
        sentence = "The period has {steps:,} steps for {zones} zones; the limits are {most}. {remedy}"
        most = f"{MAX_STEPS:,} steps and {MAX_ZONE_STEPS:,} steps × zones"
        raise InputError(sentence, id="too_many_steps", steps=steps, zones=zones, most=most, remedy=remedy)
