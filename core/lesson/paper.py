"""The numerical example of Khabbazi and Kircher: what they published, and variations on it."""

from dataclasses import dataclass

from ..project import Project, edited, example
from ..project.edits.sliders import scaled_to, with_peak_price

TITLE = "Small HVAC Control Demonstrations in Larger Buildings Often Overestimate Savings"
CITATION = f"Khabbazi and Kircher, “{TITLE}”"
PUBLISHED_COSTS = ((10.17, 8.34), (30.49, 31.70))
"""Table I: each zone's baseline and experiment cost, in US dollars."""


@dataclass(frozen=True)
class Published:
    """As printed, in US dollars."""

    perceived_savings: float = 1.83
    true_savings: float = 0.62
    overestimation: float = 1.21
    relative_error: float = 1.95


@dataclass(frozen=True)
class Variation:
    """Inputs of the example that a reader may change. The defaults are the paper's."""

    shared_u: float = 3.0
    exterior_u: float = 1.5
    drift_k: float = 2.0
    """The comfort band at its widest."""
    peak_price: float = 0.16

    def project(self) -> Project:
        paper = example("paper")
        band = paper.control.max_deviation_k
        return edited(
            paper,
            {
                "envelope.interior_wall.u_w_per_m2k": self.shared_u,
                "envelope.exterior_wall.u_w_per_m2k": self.exterior_u,
                "control.max_deviation_k": scaled_to(band, self.drift_k),
                **with_peak_price(paper, self.peak_price),
            },
        )


def evenly(first: float, last: float, step: float) -> tuple[float, ...]:
    return tuple(round(first + step * count, 6) for count in range(round((last - first) / step) + 1))


SHARED_U_CHOICES = evenly(0.25, 5, 0.25)
EXTERIOR_U_CHOICES = evenly(0.75, 3, 0.25)
DRIFT_CHOICES = evenly(0.5, 4, 0.25)
PEAK_PRICE_CHOICES = evenly(0.12, 0.6, 0.04)
