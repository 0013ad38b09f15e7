"""What each observation would read on a building with given parameters, and its derivatives."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...project.fitted import Fitted
from ...thermal.balance import Drivers
from .hourly import HourlyLog
from .observations import Observation
from .priors import Parameter, table_of

_NUDGE = 0.02
_GAINS = ("sun", "sun_on_walls", "gains")
_LOSSES = ("exterior_u", "infiltration")


class Prediction:
    """The model at one point. Lists run over the observations."""

    def __init__(
        self,
        hourly: HourlyLog,
        observations: list[Observation],
        parameters: list[Parameter],
        point: np.ndarray,
    ) -> None:
        self.hourly, self.observations, self.parameters, self.point = hourly, observations, parameters, point
        self.table = table = table_of(parameters, point, hourly.conditions.project)
        self._offsets_k, self._outdoor_offset_k, scales = np.zeros(len(hourly.given)), 0.0, {}
        for parameter, sds in zip(parameters, point, strict=True):
            if parameter.key == "offset":
                self._offsets_k[parameter.zones] = parameter.value(sds)
            elif parameter.key == "outdoor_offset":
                self._outdoor_offset_k = parameter.value(sds)
            elif parameter.key == "meter":
                scales[parameter.meter] = parameter.value(sds)

        self._balance, self._drivers = hourly.balance(table), self._drivers_of(table)
        self._fixed_convection_kw = self._balance.loads_kw(self._drivers)
        with_convection = hourly.with_convection(table, self._drivers, self._fixed_convection_kw)
        self._loads_kw = self._balance.loads_kw(with_convection)
        self._weights = []
        for one in observations:
            cop = np.where(one.weights > 0, table.heating_cop, table.cooling_cop) if one.reads_input else 1.0
            self._weights.append(one.weights * scales.get(one.instrument, 1.0) / cop)
        self.kw = [
            (weights * self._loads_kw).sum(axis=1) + one.fixed_kw
            for one, weights in zip(observations, self._weights, strict=True)
        ]

    @cached_property
    def slopes(self) -> list[np.ndarray]:
        """By hour and parameter, per prior standard deviation."""
        return [
            np.column_stack([self._slope(one, observation, weights) * one.sd for one in self.parameters])
            for observation, weights in zip(self.observations, self._weights, strict=True)
        ]

    @cached_property
    def stiffening(self) -> list[np.ndarray]:
        """By parameter, the slope of the logarithm of the reading that one kelvin in the zones makes."""
        return [
            np.array([self._stiffens(one, observation) * one.sd for one in self.parameters])
            for observation in self.observations
        ]

    def _drivers_of(self, fitted: Fitted) -> Drivers:
        read = self.hourly.drivers(fitted)
        return replace(
            read, air_c=read.air_c - self._offsets_k, outdoor_c=read.outdoor_c - self._outdoor_offset_k
        )

    @cached_property
    def _responses(self) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray]]:
        """For each factor's logarithm, the slopes of the loads and of the zones' log stiffness."""
        loads, stiffening, stiffness = {}, {}, self._stiffness_kw_per_k
        for key in {
            *_LOSSES,
            *(one.key for one in self.parameters if one.is_factor and "cop" not in one.key),
        }:
            nudged = self.table.model_copy(update={key: getattr(self.table, key) * np.exp(_NUDGE)})
            balance = self._balance if key in _GAINS else self.hourly.balance(nudged)
            drivers = self._drivers_of(nudged) if key in (*_GAINS, "infiltration") else self._drivers
            loads[key] = (balance.loads_kw(drivers) - self._fixed_convection_kw) / _NUDGE
            stiffening[key] = np.log(balance.stiffness_kw_per_k(24) / stiffness) / _NUDGE
        # These slopes are those of fixed convection, which is near enough for all but its own factor.
        if "convection" in loads:
            loads["convection"] += self._loads_kw - self._fixed_convection_kw
        for slopes in (loads, stiffening):
            slopes["losses"] = sum(slopes[key] for key in _LOSSES)
        return loads, stiffening

    @cached_property
    def _stiffness_kw_per_k(self) -> np.ndarray:
        """Over a day. Over less, furniture could stiffen a zone at no cost to the objective."""
        return self._balance.stiffness_kw_per_k(24)

    @cached_property
    def _steady(self) -> tuple[np.ndarray, ...]:
        return *self._balance.steady_kw_per_k(), self._balance.steady_through_emitters()

    def _slope(self, parameter: Parameter, observation: Observation, weights: np.ndarray) -> np.ndarray:
        indoors, outdoors, through_emitters = self._steady
        # With every temperature given, a change in one zone moves hardly any load but its own.
        match parameter.key, parameter.zones:
            case "meter", _:
                return (weights * self._loads_kw).sum(axis=1) * (observation.instrument == parameter.meter)
            case ((("heating_cop" | "cooling_cop") as key), _):
                in_mode = weights > 0 if key == "heating_cop" else weights < 0
                return -(weights * self._loads_kw * in_mode).sum(axis=1) * observation.reads_input
            case "outdoor_offset", _:
                return -weights @ (through_emitters @ outdoors)
            case "offset", (zone,):
                return -weights @ (through_emitters @ indoors[:, zone])
            case "extra_gains_w_per_m2", (zone,):
                return (
                    -weights
                    @ through_emitters[:, zone]
                    * self.hourly.conditions.building.floor_m2[zone]
                    / 1000
                )
            case "door", (first, second):
                difference_k = self._drivers.air_c[:, first] - self._drivers.air_c[:, second]
                return (
                    weights @ (through_emitters[:, first] - through_emitters[:, second]) * difference_k / 1000
                )
            case key, (zone,):
                return weights[:, zone] * self._responses[0][key][:, zone]
        return (weights * self._responses[0][parameter.key]).sum(axis=1)

    def _stiffens(self, parameter: Parameter, observation: Observation) -> float:
        stiffness, stiffening = self._stiffness_kw_per_k, self._responses[1]
        shares = observation.total_weights * stiffness
        shares = shares / shares.sum()
        match parameter.key, parameter.zones:
            case "meter", _:
                return observation.instrument == parameter.meter
            case ((("heating_cop" | "cooling_cop") as key), _):
                signs = np.sign(observation.weights[observation.weights != 0])
                return -np.mean(signs == (1 if key == "heating_cop" else -1)) * observation.reads_input
            case "door", pair:
                return (shares / stiffness)[list(pair)].sum() / 1000
            case key, zones if key in stiffening:
                return (shares * stiffening[key])[list(zones) or slice(None)].sum()
        return 0.0
