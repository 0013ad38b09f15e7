// Draws the editor's state as SVG, in screen pixels. Names only ever become text nodes.

import { add, between, distance, edges, labelSpot, normal, scale, signedArea } from "./geometry.js";
import { measured } from "./numbers.js";
import { reshaped } from "./plan.js";
import { doorways, facadeOf, footprint, onFacade, wallKind, walls } from "./walls.js";

const LETTER_PIXELS = 7.5;
// By outline, since finding one takes longer than drawing the zone.
const spots = new WeakMap();

function node(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

const points = (view, outline) => outline.map((point) => view.toScreen(point)).join(" ");
const label = ([x, y], kind, text) => node("text", { x, y, class: kind }, text);

function dot(view, point, kind, r) {
  const [cx, cy] = view.toScreen(point);
  return node("circle", { cx, cy, r, class: kind });
}

function grid(view, step, kind) {
  const [low, high] = [view.toPlan([0, view.height]), view.toPlan([view.width, 0])];
  let d = "";
  for (const axis of [0, 1]) {
    for (let index = Math.ceil(low[axis] / step); index * step <= high[axis]; index++) {
      const at = Math.round(view.toScreen([index * step, index * step])[axis]) + 0.5;
      d += axis ? `M0 ${at}H${view.width}` : `M${at} 0V${view.height}`;
    }
  }
  return node("path", { d, class: kind });
}

const lettersIn = (spot, view) => Math.floor((spot.width * view.pixelsPerMetre - 6) / LETTER_PIXELS);

/** A narrow zone's label runs upwards. */
function spotOf({ outline, name }, view) {
  if (!spots.has(outline)) {
    const turned = labelSpot(outline.map(([x, y]) => [y, x]));
    spots.set(outline, [labelSpot(outline), { ...turned, point: [turned.point[1], turned.point[0]], upright: true }]);
  }
  const [flat, upright] = spots.get(outline);
  return lettersIn(flat, view) < name.length && upright.width > 1.5 * flat.width ? upright : flat;
}

function zoneLabels({ view, plan }, zone) {
  const spot = spotOf(zone, view);
  const letters = lettersIn(spot, view);
  const rows = Math.min(Math.floor((spot.height * view.pixelsPerMetre) / 19), 3);
  if (letters < Math.min(zone.name.length, 6) || rows < 1) return [];
  // A model's names tend to differ at the end.
  const name = zone.name.length > letters ? `…${zone.name.slice(1 - letters)}` : zone.name;
  const area = measured(zone.imported ? zone.area_m2 : Math.abs(signedArea(zone.outline)), plan.data.area);
  const details = [zone.multiplier > 1 ? `${zone.multiplier} × ${area}` : area, plan.data.roles[zone.role].name];
  const texts = [name, ...details.filter((text) => text.length <= letters * 1.15)].slice(0, rows);
  const centre = view.toScreen(spot.point);
  const group = node("g", { transform: `translate(${centre}) rotate(${spot.upright ? -90 : 0})` });
  group.append(...texts.map((text, line) => label([0, 17 * (line - (texts.length - 1) / 2)], line ? "" : "name", text)));
  return [group];
}

function dimensions({ view, plan }, outline, sides = edges(outline)) {
  const outwards = Math.sign(signedArea(outline)) || 1;
  return sides
    .filter((side) => distance(...side) * view.pixelsPerMetre > 10)
    .map((side) => {
      const text = measured(distance(...side), plan.data.length);
      const [east, north] = scale(normal(side), outwards);
      const clear = [east * (12 + 3.4 * text.length), -north * 17];
      return label(add(view.toScreen(between(...side, 0.5)), clear), "dimension", text);
    });
}

function handles(view, outline) {
  const middles = edges(outline).map((side) => view.toScreen(between(...side, 0.5)));
  return [
    ...middles.map(([x, y]) => node("rect", { x: x - 4, y: y - 4, width: 8, height: 8, class: "handle" })),
    ...outline.map((corner) => dot(view, corner, "handle", 6)),
  ];
}

function sketch(editor) {
  const { view, draft, corners, cursor } = editor;
  if (draft) return [node("polygon", { points: points(view, draft), class: "draft" }), ...dimensions(editor, draft)];
  const path = cursor ? [...corners, cursor] : corners;
  return [
    node("polyline", { points: points(view, path), class: "draft" }),
    ...path.map((corner, index) => dot(view, corner, "cursor", index === 0 && corners.length ? 7 : 4)),
    ...(editor.tool === "north" ? [] : dimensions(editor, path, edges(path).slice(0, -1))),
  ];
}

const lines = (view, stretches, kind) =>
  node("path", { d: stretches.map((ends) => `M${points(view, ends)}`).join(""), class: kind });

function wallLines(editor, stretches) {
  const { view, facade } = editor;
  const kinds = [...new Set(stretches.map(wallKind))];
  const ofKind = (kind) => stretches.filter((wall) => wallKind(wall) === kind);
  const chosen = facade ? stretches.filter((wall) => onFacade(wall, facade)) : [];
  const windows = (editor.tool === "walls" ? ofKind("exterior") : []).flatMap((wall) => {
    const half = facadeOf(wall).window_to_wall / 2;
    return half ? [[0.5 - half, 0.5 + half].map((share) => between(...wall.ends, share))] : [];
  });
  return [
    lines(view, chosen.map((wall) => wall.ends), "chosen"),
    ...kinds.map((kind) => lines(view, ofKind(kind).map((wall) => wall.ends), `wall ${kind}`)),
    lines(view, windows, "window"),
  ];
}

function doors(editor, stretches) {
  return doorways(editor.plan.doors, stretches).flatMap(({ index, ends }) => [
    ...(index === editor.door ? [lines(editor.view, [ends], "chosen")] : []),
    lines(editor.view, [ends], "door"),
  ]);
}

export function draw(editor, canvas) {
  const { view, plan } = editor;
  const zones = reshaped(editor.zones, editor.preview ?? []);
  const selected = editor.draft ? null : zones.find((zone) => zone.name === editor.selected);
  const reshapable = selected && !selected.imported;
  const stretches = editor.preview ? walls(zones) : editor.walls;
  const floors = (zone) =>
    footprint(zone).map((outline) =>
      node("polygon", {
        points: points(view, outline),
        class: `zone${zone === selected ? " selected" : ""}${zone.imported ? " imported" : ""}`,
        fill: plan.data.roles[zone.role].colour,
        "data-name": zone.name,
        "data-role": zone.role,
      }),
    );
  // The selected zone's dimensions stand in its neighbours, whose labels make way.
  const labels = (zone) => {
    const group = node("g", { opacity: selected && zone !== selected && editor.tool === "select" ? 0.45 : 1 });
    group.append(...zoneLabels(editor, zone));
    return group;
  };

  canvas.dataset.mode = editor.tool;
  canvas.replaceChildren(
    grid(view, editor.grid, "grid"),
    grid(view, 10 * editor.grid, "grid major"),
    ...editor.below.flatMap(footprint).map((outline) => node("polygon", { points: points(view, outline), class: "ghost" })),
    ...zones.flatMap(floors),
    ...wallLines(editor, stretches),
    ...doors(editor, stretches),
    ...zones.map(labels),
    ...(reshapable ? dimensions(editor, selected.outline) : []),
    ...(reshapable && editor.tool === "select" ? handles(view, selected.outline) : []),
    ...sketch(editor),
  );
}
