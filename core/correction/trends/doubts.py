"""What is not known of the systems, as terms of the savings' interval."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...conditions.systems import inputs, systems_of
from ...conditions.weather.outdoors import Outdoors
from ...messages import Message, Quantity
from ...savings.ledger import Ledger, Loads
from ..uncertainty import Sensitivity
from .metered import Metered

_SIZE_FACTOR, _VENTILATION_FACTOR = 2.0, 1.3
_CONTROLS, _CONTROLS_WITHOUT_WEATHER = 0.12, 0.5
"""Of the savings, for night cycling and sequences. Without weather, no load is known even roughly."""
_ANY_SEASON_C, _TYPICAL_K = (-10.0, 30.0), 5.0
_TRENDS = "add the trend logs of airflow and supply temperature, and the systems' meters"
_WEATHER = "add an outdoor log"


def doubts(
    ledger: Ledger, metered: Metered, trended: np.ndarray, weather_known: bool
) -> Iterator[Sensitivity]:
    """`trended` marks the zones whose loads were logged."""
    conditions, savings = ledger.conditions, float(ledger.saved().sum())
    doubt = metered.efficiency.doubt(
        conditions, *(inputs(conditions, *run) for run in (ledger.baseline, ledger.experiment))
    )
    basis, remedy = ("as fitted to the meters", "") if metered.meters else ("about the rated values", _TRENDS)
    yield Sensitivity(
        "Efficiency of the systems", basis, savings - doubt, savings + doubt, remedy, scales=True
    )

    if not weather_known or (conditions.systems.served & conditions.controlled & ~trended).any():
        share, remedy = (_CONTROLS, _TRENDS) if weather_known else (_CONTROLS_WITHOUT_WEATHER, _WEATHER)
        doubt = share * sum(map(abs, ledger.by_use().values()))
        yield Sensitivity(
            "Controls of the systems", f"±{share:.0%}", savings - doubt, savings + doubt, remedy
        )

    unsized = np.array([zone.supply_l_per_s is None for zone in conditions.project.zones])
    for name, factor, keys, zones in (
        ("Design airflows", _SIZE_FACTOR, ("design", "minimum", "fan_kw"), unsized & ~trended),
        ("Ventilation", _VENTILATION_FACTOR, ("ventilation",), ~trended),
    ):
        low, high = (_with_airflows(ledger, keys, np.where(zones, factor**end, 1.0)) for end in (-1, 1))
        if low != high:
            yield Sensitivity(name, f"×{1 / factor:.2f} to ×{factor:.2f}", low, high, _TRENDS, scales=True)

    if not weather_known:
        typical_c = conditions.project.correction.outdoor_c
        ends_c = _ANY_SEASON_C if typical_c is None else (typical_c - _TYPICAL_K, typical_c + _TYPICAL_K)
        coldest, warmest = (Quantity(end, "temperature") for end in ends_c)
        low, high = (_in_weather(ledger, end) for end in ends_c)
        span = Message("{low} to {high}", low=coldest, high=warmest)
        yield Sensitivity("Outdoor air at the systems", span, low, high, _WEATHER)


def savings_with(ledger: Ledger, extra_kw: np.ndarray) -> float:
    return float(with_extra(ledger, extra_kw).saved().sum())


def with_extra(ledger: Ledger, extra_kw: np.ndarray, idle_mode: np.ndarray | float = 0.0) -> Ledger:
    """Had the baseline's loads been greater by this much. `idle_mode` is the sign where both runs idle."""
    (load_kw, zone_c), (pilot_kw, pilot_c) = ledger.baseline, ledger.experiment
    # A small change keeps a zone heating or cooling: what would take it past zero is added to the pilot.
    sign = np.sign(np.where(load_kw != 0, load_kw, pilot_kw))
    sign, load_kw = np.where(sign == 0, idle_mode, sign), load_kw + extra_kw
    short = np.where(sign * load_kw < 0, load_kw, 0)
    return replace(
        ledger, baseline=Loads(load_kw - short, zone_c), experiment=Loads(pilot_kw - short, pilot_c)
    )


def _with_airflows(ledger: Ledger, keys: tuple[str, ...], factors: np.ndarray) -> float:
    """The savings with these airflows scaled, and the temperatures of both runs as they were."""
    old = ledger.conditions
    described = tuple(
        replace(system, **{key: getattr(system, key) * factors[system.zones] for key in keys})
        for system in old.systems.described
    )
    new = replace(old, systems=replace(old.systems, described=described))
    assert old.airflow is not None and new.airflow is not None
    drop_k = ledger.baseline.mean_temperature - ledger.experiment.mean_temperature
    extra_kw = (new.airflow.conductance - old.airflow.conductance) * drop_k
    return savings_with(replace(ledger, conditions=new), extra_kw)


def _in_weather(ledger: Ledger, outdoor_c: float) -> float:
    old = ledger.conditions
    outdoors = Outdoors(np.full(old.timeline.steps, outdoor_c))
    systems = systems_of(old.project, old.building, old.timeline, outdoors)
    new = replace(old, outdoor_c=outdoors.temperature_c, systems=systems)
    return float(replace(ledger, conditions=new).saved().sum())
