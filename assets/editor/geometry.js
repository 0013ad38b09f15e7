// Plane geometry. A point is [x, y] in metres, with y pointing north; an outline is a list of points.

// Walls this close count as one, as they do in the engine.
export const TOUCHING = 0.01;

export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const subtract = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const scale = (a, factor) => [a[0] * factor, a[1] * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const between = (a, b, share) => add(a, scale(subtract(b, a), share));
export const touches = (a, b) => distance(a, b) <= TOUCHING;
export const rounded = (outline) => outline.map((point) => point.map((value) => Math.round(value * 1e4) / 1e4));
export const edges = (outline) => outline.map((point, index) => [point, outline[(index + 1) % outline.length]]);
export const rectangle = (a, b) => [a, [b[0], a[1]], b, [a[0], b[1]]];

export function signedArea(outline) {
  return edges(outline).reduce((sum, [a, b]) => sum + a[0] * b[1] - b[0] * a[1], 0) / 2;
}

/** The unit vector to the right of an edge: outwards, on an anticlockwise outline. */
export function normal([a, b]) {
  return scale([b[1] - a[1], a[0] - b[0]], 1 / (distance(a, b) || 1));
}

export function isRectangle(outline) {
  const square = ([a, b]) => a[0] === b[0] || a[1] === b[1];
  return outline.length === 4 && edges(outline).every(square);
}

export function bounds(points) {
  const extreme = (pick) => points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return [extreme(Math.min), extreme(Math.max)];
}

function shareAlong([a, b], point) {
  const direction = subtract(b, a);
  return dot(subtract(point, a), direction) / (dot(direction, direction) || 1);
}

export function nearestOn(edge, point) {
  return between(...edge, Math.min(Math.max(shareAlong(edge, point), 0), 1));
}

export function inLine(edge, other) {
  const across = normal(edge);
  return other.every((point) => Math.abs(dot(subtract(point, edge[0]), across)) <= TOUCHING);
}

/** The part of `edge` that `other` runs along, as shares of its length, or null. */
export function overlap(edge, other) {
  if (!inLine(edge, other)) return null;
  const shares = other.map((point) => shareAlong(edge, point));
  const [from, to] = [Math.max(Math.min(...shares), 0), Math.min(Math.max(...shares), 1)];
  return (to - from) * distance(...edge) > TOUCHING ? [from, to] : null;
}

/** The stretches of a level line that lie inside the outline, each as its two x values. */
function stretchesInside(outline, y) {
  const crossings = edges(outline)
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => between(a, b, (y - a[1]) / (b[1] - a[1]))[0])
    .sort((a, b) => a - b);
  return crossings.flatMap((x, index) => (index % 2 ? [[crossings[index - 1], x]] : []));
}

export function contains(outline, [x, y]) {
  return stretchesInside(outline, y).some(([from, to]) => from <= x && x <= to);
}

/** A roomy spot inside the outline, with the width and height that a label has there. */
export function labelSpot(outline) {
  let best = { point: outline[0], width: 0, height: 0, room: 0 };
  const [low, high] = bounds(outline);
  for (const share of [0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875]) {
    const y = between(low, high, share)[1];
    for (const [from, to] of stretchesInside(outline, y)) {
      const point = [(from + to) / 2, y];
      const room = Math.min(...edges(outline).map((edge) => distance(point, nearestOn(edge, point))));
      if (room > best.room * 1.05) best = { point, width: to - from, height: 2 * room, room };
    }
  }
  return best;
}
