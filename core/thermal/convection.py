"""Natural convection grows with the gap between a face and the air, where the network holds it fixed.

What that adds to each zone's load is found here, for given air temperatures, and then handed to the network
as a load of its own. It matters most where savings are a small difference, as in a cooled room among others.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..building import films
from ..building.network import Air
from ..conditions.hours import Hours
from ..conditions.steps import Conditions
from ..project.what_if import is_calibrated
from .balance import Balance, Drivers
from .plant import Run

_WINDOW_HOURS, _LEAD_IN_HOURS = 10 * 24, 4 * 24
"""Stretches of a long record run side by side, each after a few days in which its walls settle."""
_ROUNDS = 2


class Convection:
    """Of a building with "surfaces" physics, by the hour."""

    def __init__(self, conditions: Conditions, unseen_sun_kw: np.ndarray | None = None) -> None:
        """`unseen_sun_kw`, by hour and zone, warms the faces where the conditions lack the sun that shone."""
        from ..building.surface_physics import network_with_faces

        self.conditions, project = conditions, conditions.project
        self.unseen_sun_kw = 0.0 if unseen_sun_kw is None else unseen_sun_kw
        air = Air(float(conditions.outdoor_c.mean()), project.envelope.elevation_m)
        network, faces = network_with_faces(project, conditions.building, air)
        self.balance = Balance(network, np.arange(len(network.capacitance)) < network.zone_count)
        self.from_emitters = network.emitter_shares[network.zone_count :].T @ self.balance.shapes
        self.zone = np.array([face.zone for face in faces], dtype=int)
        self.shapes = self.balance.shapes[[face.node - network.zone_count for face in faces]]
        area = np.array([face.area_m2 for face in faces]) / 1000
        self.fixed_kw_per_k = area * [face.convection_w_per_m2k for face in faces]
        walton = np.array([films.WALTON[face.kind] for face in faces]).reshape(-1, 2).T
        self.if_cool, self.if_warm = walton * area * project.factors.convection

    @classmethod
    def of(cls, conditions: Conditions, unseen_sun_kw: np.ndarray | None = None) -> "Convection | None":
        """None unless the building is fitted: only then are its sun and gains, and so its faces, known."""
        project, timeline = conditions.project, conditions.timeline
        applies = is_calibrated(project) and project.envelope.physics == "surfaces"
        return (
            cls(conditions, unseen_sun_kw) if applies and timeline.steps * timeline.step_hours >= 24 else None
        )

    def of_runs(self, *runs: Run) -> list[np.ndarray]:
        """As `extra_kw`, for each run by step and zone."""
        heating_kw = [run.load_kw.clip(0) for run in runs]
        return self.by_step(*(run.temperature[1:] for run in runs), heating_kw=heating_kw)

    def by_step(self, *runs_c: np.ndarray, heating_kw: Sequence[np.ndarray] = ()) -> list[np.ndarray]:
        """As `extra_kw`, with each run's air temperatures and loads by step and zone."""
        hours = Hours.of(self.conditions)
        air_c = np.array([hours.means(run) for run in runs_c])
        drivers = Drivers.of(self.conditions, hours, air_c[0], 0 * air_c[0])
        hourly_kw = np.array([hours.means(run) for run in heating_kw]) if heating_kw else None
        return [hours.to_steps(kw) for kw in self.extra_kw(drivers, air_c, hourly_kw)]

    def extra_kw(
        self, drivers: Drivers, air_c: np.ndarray, heating_kw: np.ndarray | None = None
    ) -> np.ndarray:
        """The heating that is needed beyond the network's. It and the arrays are by run, hour and zone.

        `heating_kw` matters where radiators and heated floors warm the faces.
        """
        balance, (runs, hours, zones) = self.balance, air_c.shape
        sources = drivers.plus("radiant", np.zeros((hours, zones)) + self.unseen_sun_kw).sources
        length = math.ceil(hours / math.ceil(hours / _WINDOW_HOURS))
        when = np.add.outer(np.arange(-_LEAD_IN_HOURS, length), np.arange(0, hours, length))
        when = np.where(when < 0, when % 24, when).clip(0, hours - 1)
        from_sources, from_run = balance.to_modes / balance.rates, balance.coupling / balance.rates
        from_faces, to_zone = self.shapes / balance.rates, np.eye(zones)[self.zone]
        decay, behind = np.exp(-balance.rates), -np.expm1(-balance.rates) / balance.rates
        by_run = air_c
        if heating_kw is not None and self.from_emitters.any():
            by_run = np.concatenate([air_c, heating_kw], axis=-1)
            from_run = np.vstack([from_run, self.from_emitters / balance.rates])

        # The walls' modes as the network has them, and how far the extra flow from the faces has moved them.
        usual = by_run[:, when[:24]].mean(axis=1) @ from_run + sources[when[:24]].mean(axis=0) @ from_sources
        moved, moved_aim = np.zeros((2, *usual.shape))
        flow_kw = np.zeros((*usual.shape[:2], len(self.zone)))
        extra_kw = np.empty((*usual.shape[:2], len(when), zones))
        for hour, now in enumerate(when):
            air = air_c[:, now]
            aim = by_run[:, now] @ from_run + sources[now] @ from_sources
            without_flow = aim + (usual - aim + moved) * behind
            for _ in range(_ROUNDS):
                gap_k = (without_flow + moved_aim * (1 - behind)) @ self.shapes.T - air[..., self.zone]
                flow_kw = self._closer(flow_kw, gap_k)
                moved_aim = -flow_kw @ from_faces
            mean_moved = moved_aim + (moved - moved_aim) * behind
            extra_kw[:, :, hour] = -mean_moved @ balance.coupling.T - flow_kw @ to_zone
            usual, moved = aim + (usual - aim) * decay, moved_aim + (moved - moved_aim) * decay
        return extra_kw[:, :, _LEAD_IN_HOURS:].reshape(runs, -1, zones)[:, :hours]

    def _closer(self, flow_kw: np.ndarray, gap_k: np.ndarray) -> np.ndarray:
        """Newton's step for a face that stores no heat, which cannot overshoot for any other."""
        natural = np.where(gap_k > 0, self.if_warm, self.if_cool) * np.cbrt(np.abs(gap_k))
        damping = self.fixed_kw_per_k / np.maximum(4 / 3 * natural, self.fixed_kw_per_k)
        return flow_kw + damping * ((natural - self.fixed_kw_per_k) * gap_k - flow_kw)
