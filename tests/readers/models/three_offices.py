"""A small EnergyPlus model."""

ROOMS = {"West": (0, 6), "Middle": (6, 10), "East": (10, 18)}
DEPTH_M, HEIGHT_M = 5, 3


def model() -> bytes:
    """Three offices in a row."""
    objects = ["Version,24.2", "Building,Three offices", "Material,Brick,Rough,0.2,0.5,1800,840"]
    objects += ["Construction,Solid,Brick"]
    names = list(ROOMS)
    for index, (name, (west, east)) in enumerate(ROOMS.items()):
        ring = [(west, 0), (east, 0), (east, DEPTH_M), (west, DEPTH_M)]
        faces = [("Floor", "Ground,", [(*at, 0) for at in ring[::-1]])]
        faces += [("Roof", "Outdoors,", [(*at, HEIGHT_M) for at in ring])]
        for side, (start, end) in enumerate(zip(ring, ring[1:] + ring[:1], strict=True)):
            if side != 3 or index == 0:
                beyond = f"Zone,{names[index + 1]}" if side == 1 and name != names[-1] else "Outdoors,"
                faces += [("Wall", beyond, [(*start, HEIGHT_M), (*start, 0), (*end, 0), (*end, HEIGHT_M)])]
        objects += [f"Zone,{name}"] + [
            f"BuildingSurface:Detailed,{name} {number},{kind},Solid,{name},,{beyond},,,,4,"
            + ",".join(str(value) for corner in corners for value in corner)
            for number, (kind, beyond, corners) in enumerate(faces)
        ]
    return ";\n".join([*objects, ""]).encode()
