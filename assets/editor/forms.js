// What the bar under the plan asks about a door, a facade, the picture and north.

import { between, distance, rounded } from "./geometry.js";
import { DEGREES, PERCENT, measured } from "./numbers.js";
import { widthOf } from "./picture.js";
import { facadeOf, onFacade } from "./walls.js";

const BEYOND = { outdoors: "Outdoors", ground: "The ground", nothing: "A neighbour (party wall)" };
const COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

export function removeDoor(editor) {
  editor.plan.edit("door", { index: editor.door, keys: null });
  editor.door = null;
}

function doorForm(editor) {
  const { plan, door: index } = editor;
  const door = plan.doors[index];
  const field = (label, key, unit) => ({
    label,
    unit,
    value: door[key],
    set: (value) => plan.edit("door", { index, keys: { [key]: Number(value.toFixed(4)) } }),
  });
  return {
    id: `door ${index}`,
    title: door.zones.join(" to "),
    fields: [
      field("Width", "width_m", plan.data.length),
      field("Height", "height_m", plan.data.length),
      field("Time open", "open_share", PERCENT),
    ],
    note: door.w_per_k === undefined ? "" : measured(door.w_per_k, plan.data.conductance),
    buttons: { Remove: () => removeDoor(editor) },
  };
}

function facadeForm(editor, wall) {
  const { plan, facade } = editor;
  const now = facadeOf(wall);
  const set = (keys) => {
    const sides = editor.walls.filter((other) => onFacade(other, facade));
    plan.edit("facade", { names: [...new Set(sides.map(({ zone }) => zone.name))], azimuth_deg: facade.azimuth, keys });
  };
  const spread = (everyZone) => {
    facade.everyZone = everyZone;
    if (everyZone) set({ beyond: now.beyond, window_to_wall: now.window_to_wall });
  };
  const glazing = { label: "Windows", unit: PERCENT, value: now.window_to_wall };
  return {
    id: `facade ${facade.name} ${facade.azimuth} ${now.beyond}`,
    title: `${facade.name}, ${COMPASS[Math.round((facade.azimuth - plan.north_deg + 720) / 45) % 8]} wall`,
    fields: [
      { label: "Beyond", options: BEYOND, value: now.beyond, set: (beyond) => set({ beyond }) },
      ...(now.beyond === "outdoors" ? [{ ...glazing, set: (share) => set({ window_to_wall: share }) }] : []),
      { label: "Every zone on this side", value: facade.everyZone, set: spread },
    ],
    buttons: {},
  };
}

function scaleForm(editor) {
  const { plan, tracing, corners, storey } = editor;
  const finish = (keys) => {
    plan.edit("tracing", { storey, keys: { ...keys, scaled: true } });
    editor.useTool("rectangle");
  };
  const stretch = (length) => {
    // The first point stays where it is, and the picture keeps its size on screen.
    const factor = length / distance(...corners);
    const pixel = editor.view.toScreen(corners[0]);
    const [corner_m] = rounded([between(corners[0], tracing.corner_m, factor)]);
    if (factor > 0) editor.view.zoom(1 / factor, pixel);
    finish({ corner_m, width_m: Number((widthOf(tracing) * factor).toFixed(4)) });
  };
  const asks = corners.length === 2;
  return {
    id: `scale ${asks && corners}`,
    title: "Set the scale",
    asks,
    fields: asks ? [{ label: "True length", unit: plan.data.length, value: null, set: stretch }] : [],
    note: asks ? "Then press Enter" : `Click the ${corners.length ? "second" : "first"} end of a known length`,
    buttons: tracing.width_m ? { "Keep this scale": () => finish({}) } : {},
  };
}

function placeForm(editor) {
  const { plan, tracing, storey } = editor;
  const turn = (turn_deg) => plan.edit("tracing", { storey, keys: editor.picture.turnedTo(turn_deg) });
  return {
    id: "place",
    title: tracing.missing ? "The picture did not come with the project" : "The traced plan",
    fields: [{ label: "Turn clockwise", unit: DEGREES, value: tracing.turn_deg, set: turn }],
    buttons: {
      "Set scale": () => editor.useTool("scale"),
      Replace: () => plan.edit("upload", { storey }),
      Remove: () => plan.edit("tracing", { storey, keys: null }),
      Done: () => editor.useTool("select"),
    },
  };
}

function northForm(editor) {
  const set = (degrees) => editor.plan.edit("north", { north_deg: ((degrees % 360) + 360) % 360 });
  return {
    id: "north",
    title: "North",
    fields: [{ label: "Clockwise from the top of the plan", unit: DEGREES, value: editor.plan.north_deg, set }],
    buttons: { Done: () => editor.useTool("select") },
  };
}

export function formOf(editor) {
  const wall = editor.facade && editor.walls.find((each) => onFacade(each, { ...editor.facade, everyZone: false }));
  if (wall) return facadeForm(editor, wall);
  if (editor.plan.doors[editor.door]) return doorForm(editor);
  return { scale: scaleForm, place: placeForm, north: northForm }[editor.tool]?.(editor);
}
