"""A panel radiator with a thermostatic valve."""

from .emitter import Emitter

RADIATOR = Emitter(
    "Radiator",
    "It warms the walls as well as the air, under a proportional valve.",
    radiant_share=0.35,
    lag_minutes=10.0,
    band_k=2.0,
)
