// The walls of one storey, with their doors and facades.

import { TOUCHING, between, bounds, distance, edges, nearestOn, normal, overlap, scale, signedArea } from "./geometry.js";

// A facade takes in the walls that face within this of it, as it does in the engine.
const FACADE_DEGREES = 20;

/** An imported zone may have several parts. */
export const footprint = (zone) => [zone.outline, ...(zone.parts ?? [])];
/** In whole degrees, clockwise from the top of the plan. */
export const azimuthOf = ([east, north]) => (Math.round((Math.atan2(east, north) * 180) / Math.PI) + 360) % 360;

const apart = (one, other) => Math.abs(((one - other + 540) % 360) - 180);
const near = ([low, high], [from, to]) =>
  Math.max(low[0] - to[0], from[0] - high[0], low[1] - to[1], from[1] - high[1]) <= TOUCHING;

/** Every stretch of wall, once: its `ends`, `zone` and `azimuth`, and the `other` zone if it is shared. */
export function walls(zones) {
  const rooms = zones.flatMap((zone) => footprint(zone).map((outline) => ({ zone, outline, box: bounds(outline) })));
  rooms.forEach((room, index) => (room.index = index));
  const found = [];
  for (const { zone, outline, box, index } of rooms) {
    const neighbours = rooms.filter((room) => room.index !== index && near(box, room.box));
    const outwards = Math.sign(signedArea(outline));
    for (const edge of edges(outline)) {
      const azimuth = azimuthOf(scale(normal(edge), outwards));
      const keep = (from, to, other = null) => {
        if ((to - from) * distance(...edge) <= TOUCHING) return;
        found.push({ ends: [between(...edge, from), between(...edge, to)], zone, other, azimuth });
      };
      const spans = neighbours
        .flatMap((room) => edges(room.outline).map((theirs) => ({ room, span: overlap(edge, theirs) })))
        .filter(({ span }) => span)
        .sort((a, b) => a.span[0] - b.span[0]);
      let reached = 0;
      for (const { room, span } of spans) {
        keep(reached, span[0]);
        if (room.index > index && room.zone !== zone) keep(...span, room.zone);
        reached = Math.max(reached, span[1]);
      }
      keep(reached, 1);
    }
  }
  return found;
}

/** What lies beyond an outer wall, and its share of window. */
export function facadeOf({ zone, azimuth }) {
  const off = (facade) => apart(facade.azimuth_deg, azimuth);
  const [stated] = (zone.facades ?? []).filter((facade) => off(facade) <= FACADE_DEGREES).sort((a, b) => off(a) - off(b));
  const beyond = stated?.beyond ?? zone.beside ?? "outdoors";
  return { beyond, window_to_wall: stated?.window_to_wall ?? (beyond === "outdoors" ? (zone.window_to_wall ?? 0) : 0) };
}

export function onFacade(wall, { name, azimuth, everyZone }) {
  const own = everyZone ? !wall.zone.imported : wall.zone.name === name;
  return own && !wall.other && apart(wall.azimuth, azimuth) <= FACADE_DEGREES;
}

/** An imported outline does not tell what lies beyond it. */
export function wallKind(wall) {
  if (wall.other) return "shared";
  if (wall.zone.imported) return "outline";
  const { beyond } = facadeOf(wall);
  return beyond === "outdoors" ? "exterior" : beyond;
}

/** Each door's `index` and `ends`, on the wall between its zones, as near as it fits to where it was put. */
export function doorways(doors, stretches) {
  return doors.flatMap((door, index) => {
    const own = stretches.filter(({ zone, other }) => door.zones.includes(zone.name) && door.zones.includes(other?.name));
    if (!own.length) return [];
    const wanted = door.at_m ?? between(...own[0].ends, 0.5);
    const away = ({ ends }) => distance(nearestOn(ends, wanted), wanted);
    const { ends } = own.sort((a, b) => away(a) - away(b))[0];
    const half = Math.min(door.width_m / distance(...ends), 1) / 2;
    const centre = Math.min(Math.max(distance(ends[0], nearestOn(ends, wanted)) / distance(...ends), half), 1 - half);
    return [{ index, ends: [between(...ends, centre - half), between(...ends, centre + half)] }];
  });
}
