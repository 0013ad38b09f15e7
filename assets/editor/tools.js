// What each tool does with a press. A press returns its gesture: `drag` and `drop` if the pointer moves,
// `tap` if it does not. A pointer is { pixel, point, reach (metres), free (no snapping), alone }.

import { add, between, contains, distance, dot, edges, nearestOn, normal } from "./geometry.js";
import { rectangle, rounded, scale, signedArea, subtract, touches } from "./geometry.js";
import { moveCorner, moveWalls, moveZone, withoutRepeats } from "./reshaping.js";
import { NO_SNAPPING, Snapper } from "./snapping.js";
import { azimuthOf, doorways, footprint } from "./walls.js";

const LEAST_AREA_M2 = 0.01;

function snapper(editor, pointer, moving = null) {
  if (pointer.free) return NO_SNAPPING;
  const neighbours = editor.zones.filter((zone) => zone.name !== moving?.name);
  const outlines = [...neighbours, ...editor.below].map((zone) => zone.outline);
  // With a longer reach, the grid lines beside a wall could not be chosen.
  const reach = Math.min(pointer.reach, 0.7 * editor.grid);
  // A traced wall lies where the picture has it, not on the grid.
  return new Snapper([...outlines, editor.corners], reach, editor.tracing ? editor.grid / 20 : editor.grid);
}

export const snapped = (editor, pointer) => snapper(editor, pointer).point(pointer.point);

/** The smallest, since imported zones may lie over each other. */
function zoneAt(editor, { point }) {
  const size = (zone) => Math.abs(signedArea(zone.outline));
  const under = editor.zones.filter((zone) => footprint(zone).some((outline) => contains(outline, point)));
  return under.sort((a, b) => size(a) - size(b))[0];
}

export function pan(editor, start) {
  return { drag: (pointer) => editor.view.pin(start.point, pointer.pixel) };
}

function reshaping(editor, outlinesAt) {
  return {
    drag: (pointer) => (editor.preview = outlinesAt(pointer)),
    drop: (pointer) => editor.plan.reshape(withoutRepeats(outlinesAt(pointer))),
  };
}

/** The corner or wall of the selected zone under the pointer, by its index. */
function gripAt(editor, { point, reach }) {
  const outline = editor.selectedZone?.imported ? [] : (editor.selectedZone?.outline ?? []);
  const corner = outline.findIndex((own) => distance(own, point) <= reach);
  const wall = edges(outline).findIndex((edge) => distance(nearestOn(edge, point), point) <= 0.7 * reach);
  return { corner, wall };
}

function select(editor, start) {
  const { corner, wall } = gripAt(editor, start);
  const zone = corner >= 0 || wall >= 0 ? editor.selectedZone : zoneAt(editor, start);
  if (!zone) return { ...pan(editor, start), tap: () => (editor.selected = null) };
  if (zone.imported) return { ...pan(editor, start), tap: () => (editor.selected = zone.name) };
  editor.selected = zone.name;
  const following = (pointer) => (pointer.alone ? [zone] : editor.zones.filter((other) => !other.imported));
  if (corner >= 0) {
    return reshaping(editor, (pointer) => moveCorner(following(pointer), zone, corner, snapped(editor, pointer)));
  }
  if (wall >= 0) {
    const edge = edges(zone.outline)[wall];
    const across = normal(edge);
    const target = (pointer) => {
      if (across[0] * across[1] === 0) return snapped(editor, pointer);
      const offset = snapper(editor, pointer).toGrid(dot(subtract(pointer.point, edge[0]), across));
      return add(edge[0], scale(across, offset));
    };
    return reshaping(editor, (pointer) => moveWalls(following(pointer), zone, [edge], target(pointer)));
  }
  return reshaping(editor, (pointer) =>
    moveZone(zone, snapper(editor, pointer, zone).shift(zone.outline, subtract(pointer.point, start.point))),
  );
}

/** Removes the corner under the pointer, adds one to the wall there, or starts renaming the zone. */
export function doubleTap(editor, pointer) {
  const zone = editor.selectedZone;
  if (!zone) return;
  const { corner, wall } = gripAt(editor, pointer);
  const outline = [...zone.outline];
  if (corner >= 0) {
    if (outline.length > 3) outline.splice(corner, 1);
  } else if (wall >= 0) {
    const edge = edges(outline)[wall];
    const point = nearestOn(edge, snapped(editor, pointer));
    outline.splice(wall + 1, 0, edge.some((end) => touches(end, point)) ? between(...edge, 0.5) : point);
  } else {
    return editor.controls.startRenaming();
  }
  editor.plan.reshape([[zone.name, outline]]);
}

function addZone(editor, outline) {
  [editor.selected] = editor.plan.add([{ outline, storey: editor.storey }]);
}

function drawRectangle(editor, start) {
  const first = snapped(editor, start);
  return {
    drag: (pointer) => (editor.draft = rectangle(first, snapped(editor, pointer))),
    drop(pointer) {
      const outline = rectangle(first, snapped(editor, pointer));
      if (Math.abs(signedArea(outline)) >= LEAST_AREA_M2) addZone(editor, outline);
    },
    tap: () => (editor.selected = zoneAt(editor, start)?.name ?? null),
  };
}

export function closePolygon(editor) {
  if (editor.corners.length < 3) return;
  addZone(editor, editor.corners);
  editor.corners = [];
}

function drawPolygon(editor) {
  const place = (pointer) => {
    const point = snapped(editor, pointer);
    const { corners } = editor;
    const atEnd = corners.length > 0 && (touches(point, corners[0]) || touches(point, corners.at(-1)));
    if (atEnd || (corners.length > 2 && distance(pointer.point, corners[0]) <= pointer.reach)) closePolygon(editor);
    else corners.push(point);
    if (editor.corners.length) editor.selected = null;
  };
  return { drag: (pointer) => (editor.cursor = snapped(editor, pointer)), drop: place, tap: place };
}

function paintRole(editor, start) {
  const tap = () => {
    const zone = zoneAt(editor, start);
    if (zone && zone.role !== editor.role) editor.plan.edit("role", { name: zone.name, role: editor.role });
  };
  return { ...pan(editor, start), tap };
}

/** Opens the door or the facade under the pointer, or adds a door to the shared wall there. */
function pickWall(editor, start) {
  const away = ({ ends }) => distance(nearestOn(ends, start.point), start.point);
  const nearest = (items) => items.filter((item) => away(item) <= start.reach).sort((a, b) => away(a) - away(b))[0];
  const tap = () => {
    const { plan } = editor;
    const [door, wall] = [nearest(doorways(plan.doors, editor.walls)), nearest(editor.walls)];
    Object.assign(editor, { door: door?.index ?? null, facade: null });
    if (door || !wall) return;
    if (wall.other) {
      const [at_m] = rounded([nearestOn(wall.ends, start.point)]);
      plan.edit("add_door", { door: { ...plan.data.new_door, zones: [wall.zone.name, wall.other.name], at_m } });
      editor.door = plan.doors.length - 1;
    } else if (!wall.zone.imported) {
      editor.facade = { name: wall.zone.name, azimuth: wall.azimuth, everyZone: false };
    }
  };
  return { ...pan(editor, start), tap };
}

function markLength(editor, start) {
  const tap = () => {
    const earlier = editor.corners.length === 1 && !touches(editor.corners[0], start.point) ? editor.corners : [];
    editor.corners = [...earlier, start.point];
  };
  return { ...pan(editor, start), tap };
}

function placePicture(editor, start) {
  const { tracing, storey } = editor;
  const keys = (pointer) => ({ corner_m: rounded([add(tracing.corner_m, subtract(pointer.point, start.point))])[0] });
  return {
    drag: (pointer) => (editor.movedTracing = { ...tracing, ...keys(pointer) }),
    drop: (pointer) => editor.plan.edit("tracing", { storey, keys: keys(pointer) }),
  };
}

function pointNorth(editor, start) {
  return {
    drag: (pointer) => (editor.corners = [start.point, pointer.point]),
    drop(pointer) {
      editor.corners = [];
      editor.plan.edit("north", { north_deg: azimuthOf(subtract(pointer.point, start.point)) });
    },
  };
}

export const TOOLS = {
  select,
  rectangle: drawRectangle,
  polygon: drawPolygon,
  role: paintRole,
  walls: pickWall,
  scale: markLength,
  place: placePicture,
  north: pointNorth,
};
