"""The air that passes between zones."""

from collections import defaultdict

import numpy as np

from ..model import Model, Space
from ..weeks import Weeks, constant
from .fields import MIXING_LIMITS
from .geometry import Layout
from .loads import design_flow_m3_per_s
from .objects import Object
from .schedules import Schedules


def read_mixing(layout: Layout, schedules: Schedules, model: Model) -> None:
    """Exchanges add up. Two one-way flows against each other are an exchange of the smaller."""
    one_way: dict[tuple[int, int], list[tuple[str, float]]] = defaultdict(list)
    for item in layout.objects.of("zonecrossmixing", "zonemixing"):
        room, source = layout.rooms_of(item)[0], layout.rooms_of(item, "source_zone_name")[0]
        if (share := schedules.of(item, "schedule_name")) is None:
            continue
        share = share * _allowed(item, model.spaces[room.zone], model.spaces[source.zone], schedules, model)
        flow = design_flow_m3_per_s(item, room) * float(share.mean())
        if item.type == "zonecrossmixing":
            model.links.append((room.zone, source.zone, flow))
        else:
            one_way[room.zone, source.zone].append((item.name, flow))
    for (zone, source_zone), flows in one_way.items():
        there, back = (sum(flow for _, flow in way) for way in (flows, one_way.get((source_zone, zone), [])))
        if zone < source_zone:
            model.links.append((zone, source_zone, min(there, back)))
        if there > 1.05 * back:
            sentence = "The air that {names} moves one way only. Add a door or a link if it matters."
            model.account.left_out("one_way_mixing", sentence, *(name for name, _ in flows))


def _allowed(item: Object, zone: Space, source: Space, schedules: Schedules, model: Model) -> Weeks:
    """The share of the time at which the source is warm enough, were both zones at their setpoints."""
    if any(item[limit] for limit in MIXING_LIMITS):
        sentence = "The limits of temperature on the mixing {names}, which runs by its schedule alone."
        model.account.left_out("mixing_limits", sentence, item.name)
    delta = schedules.of(item, "delta_temperature_schedule_name", item.number("delta_temperature", 0))
    if delta is None or not delta.any():
        return constant(1)
    sentence = (
        "The mixing {names} needs a difference of temperature, so it counts only where the setpoints give "
        "that difference, and not at all beside a zone that floats."
    )
    model.account.assumed("mixing_by_difference", sentence, item.name)
    pairs = ((source.heating_c, zone.heating_c), (source.cooling_c, zone.cooling_c))
    differences = [theirs - ours for theirs, ours in pairs if theirs is not None and ours is not None]
    # A negative difference asks for a source that is that much colder.
    met = [np.where(delta < 0, warmer <= delta, (warmer >= delta) | (delta == 0)) for warmer in differences]
    return np.mean(met, axis=0) if met else constant(0)
