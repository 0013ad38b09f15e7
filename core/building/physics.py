"""The network of the physics that a project chooses."""

from ..project.schema import Project
from .air_physics import air_network
from .network import AS_STATED, Air, Network, Scaling
from .surfaces import Building


def build_network(
    project: Project, building: Building, outdoor_c: float = Air.outdoor_c, scaling: Scaling = AS_STATED
) -> Network:
    """`outdoor_c` is the period's mean, which sets the density of the air that leaks in."""
    if project.envelope.physics != "surfaces":
        return air_network(project, building, scaling)
    # Imported late: it needs scipy.sparse, which the opening page can do without.
    from .surface_physics import surface_network

    return surface_network(project, building, scaling, Air(outdoor_c, project.envelope.elevation_m))
