"""Pipes or cables under a screed. The floor's own mass is its lag, and its face sets the radiant share."""

from ...project.fabric import Layer
from .emitter import Emitter

FLOOR = Emitter(
    "Heated floor",
    "Heat takes hours to pass the screed, and some goes to the room below.",
    band_k=1.0,
    screed_m=0.065,
)


def screed(thickness_m: float) -> Layer:
    """Of sand and cement."""
    return Layer(
        thickness_m=thickness_m,
        conductivity_w_per_mk=1.4,
        density_kg_per_m3=2000.0,
        specific_heat_j_per_kgk=1000.0,
    )
