// The buttons, keys and messages around the canvas.

import { formOf, removeDoor } from "./forms.js";
import { Inspector } from "./inspector.js";
import { measured } from "./numbers.js";
import { moveZone } from "./reshaping.js";
import { closePolygon } from "./tools.js";
import { wallKind } from "./walls.js";

const READING_MS = 3000;
const OFFLINE = "Offline. Your edits are kept in this tab, and are applied when the server is back.";
const OFFLINE_UNKEPT = "Offline, and this browser cannot keep your edits. Wait until the server is back.";
const TOOL_KEYS = { v: "select", r: "rectangle", p: "polygon", d: "walls" };
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };
const WALL_NAMES = { exterior: "Exterior", shared: "Shared", nothing: "Party", ground: "Ground" };
const ACTION_KEYS = {
  delete: "remove",
  backspace: "remove",
  escape: "cancel",
  enter: "finish",
  pageup: "up",
  pagedown: "down",
  f: "fit",
  "+": "zoomIn",
  "=": "zoomIn",
  "-": "zoomOut",
};

const ACTIONS = {
  undo: (editor) => editor.corners.pop() ?? editor.plan.edit("undo"),
  redo: (editor) => editor.plan.edit("redo"),
  up: (editor) => editor.showStorey(editor.storey + 1),
  down: (editor) => editor.showStorey(editor.storey - 1),
  fit: (editor) => editor.fit(),
  zoomIn: (editor) => editor.view.zoom(1.3),
  zoomOut: (editor) => editor.view.zoom(1 / 1.3),
  enlarge: (editor) => editor.root.classList.toggle("enlarged"),
  finish: (editor) => editor.tool === "polygon" && closePolygon(editor),
  cancel(editor) {
    if (editor.gesture || editor.corners.length || editor.facade || editor.door !== null) editor.useTool(editor.tool, editor.role);
    else if (editor.tool !== "select") editor.useTool("select");
    else if (editor.selected) editor.selected = null;
    else editor.root.classList.remove("enlarged");
  },
  remove(editor) {
    if (editor.door !== null) removeDoor(editor);
    else if (!editor.corners.pop() && editor.selectedZone) editor.plan.edit("delete", { name: editor.selected });
  },
  join: (editor) => editor.plan.edit("join", { storey: editor.storey }),
  trace(editor) {
    if (editor.tracing) editor.useTool("place");
    else editor.plan.edit("upload", { storey: editor.storey });
  },
  copyBelow(editor) {
    editor.plan.add(editor.below.map(({ name, outline }) => ({ like: name, outline, storey: editor.storey })));
  },
};

const HINTS = {
  rectangle: "Drag from one corner to the opposite one. Shift: no snapping.",
  polygon: "Click each corner, then the first one again. Esc cancels.",
  walls: "Click a shared wall for a door, or an outer wall for its windows and what lies beyond it.",
  scale: "Click both ends of a length that you know, the longer the better. Drag to pan; scroll to zoom.",
  place: "Drag the picture into place.",
  north: "Drag along the plan's north arrow, from tail to tip, or type the angle.",
};

function hint(editor) {
  if (editor.tool === "walls" && editor.zones[0]?.imported) return "Click a shared wall for a door.";
  if (editor.tool in HINTS) return HINTS[editor.tool];
  if (editor.tool === "role") return `Click zones to make them: ${editor.plan.data.roles[editor.role].name}.`;
  if (!editor.selectedZone) return "Click a zone to edit it. Drag the background to pan.";
  if (editor.selectedZone.imported) return "Its shape comes from the model. Set its role here, and the rest in the tables.";
  return "Drag the zone, a wall or a corner (Alt: leave neighbours). Double-click a wall to add a corner.";
}

/** To the selected zone, or else to each that is clicked from now on. */
function giveRole(editor, role) {
  if (editor.tool === "select" && editor.selectedZone) editor.plan.edit("role", { name: editor.selected, role });
  else editor.useTool("role", role);
}

function storeyName(storey) {
  return storey === 0 ? "Ground storey" : `Storey ${storey}`.replace("-", "−");
}

export class Controls {
  constructor(editor) {
    // A refusal from before a page switch is old news.
    this.refusal = { number: editor.plan.data.refusal?.[0] ?? null, since: 0 };
    this.editor = editor;
    this.find = (selector) => editor.root.querySelector(selector);
    this.name = this.find(".selection input");
    this.inspector = new Inspector(editor, this.find(".inspector"));
    for (const [role, { name, colour, meaning }] of Object.entries(editor.plan.data.roles)) {
      const button = Object.assign(document.createElement("button"), { textContent: name, title: meaning });
      button.dataset.role = role;
      button.style.setProperty("--role", colour);
      this.find(".roles").append(button);
    }
    editor.root.addEventListener("click", (event) => this.click(event));
    editor.root.addEventListener("keydown", (event) => this.press(event));
    // Streamlit has hotkeys of its own, such as R to rerun.
    for (const type of ["keyup", "keypress"]) editor.root.addEventListener(type, (event) => event.stopPropagation());
    this.name.addEventListener("blur", () => this.rename());
  }

  click(event) {
    const { editor } = this;
    const { tool, role, action } = event.target.dataset;
    if (!event.target.matches("button")) return;
    if (tool) editor.useTool(tool);
    else if (action) ACTIONS[action](editor);
    else if (role) giveRole(editor, role);
    // After a mouse click, keys belong to the plan and not to the button.
    if (event.detail) editor.root.focus({ preventScroll: true });
    this.retireRefusal();
    editor.redraw();
  }

  press(event) {
    const { editor } = this;
    const key = event.key.toLowerCase();
    event.stopPropagation();
    if (event.target.matches("input, select")) {
      if (key === "escape" && event.target.type === "text") event.target.value = event.target.dataset.shown;
      if (key === "enter" || key === "escape") editor.root.focus({ preventScroll: true });
      return;
    }
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      ACTIONS[key === "y" || event.shiftKey ? "redo" : "undo"](editor);
    } else if (key in ARROWS && editor.selectedZone && !editor.selectedZone.imported) {
      editor.plan.reshape(moveZone(editor.selectedZone, ARROWS[key].map((steps) => steps * editor.grid)));
    } else if (key in TOOL_KEYS) {
      editor.useTool(TOOL_KEYS[key]);
    } else if (key in ACTION_KEYS && !(key === "enter" && event.target.matches("button"))) {
      ACTIONS[ACTION_KEYS[key]](editor);
    } else {
      return;
    }
    event.preventDefault();
    editor.redraw();
  }

  startRenaming() {
    this.name.focus();
    this.name.select();
  }

  rename() {
    const { editor } = this;
    const to = this.name.value.trim();
    if (editor.selectedZone && to && to !== editor.selected) {
      editor.plan.edit("rename", { name: editor.selected, to });
      // The server will refuse a name that is taken. Selecting by it would select the other zone.
      if (!editor.plan.zones.some((zone) => zone.name === editor.selected)) editor.selected = to;
    }
    editor.redraw();
  }

  /** Someone who draws quickly still gets the time to read why a room was refused. */
  retireRefusal() {
    if (performance.now() - this.refusal.since > READING_MS) this.find(".refusal").hidden = true;
  }

  explainWalls() {
    const drawn = new Set(this.editor.walls.map(wallKind));
    const keys = Object.entries(WALL_NAMES).filter(([kind]) => drawn.has(kind));
    this.find(".legend").innerHTML = keys.map(([kind, name]) => `<span><i class="${kind}"></i>${name}</span>`).join("");
  }

  update() {
    const { editor, find } = this;
    const { plan, selectedZone } = editor;
    const activeRole = editor.tool === "select" ? selectedZone?.role : editor.role;
    for (const button of editor.root.querySelectorAll("button[data-tool], button[data-role]")) {
      const { tool, role } = button.dataset;
      button.setAttribute("aria-pressed", tool ? tool === editor.tool : role === activeRole);
    }
    find("[data-action=undo]").disabled = !plan.canUndo && !editor.corners.length;
    find("[data-action=redo]").disabled = !plan.canRedo;
    find("[data-action=undo]").title = `Undo ${plan.data.undo ?? ""} (Ctrl+Z)`;
    find("[data-action=redo]").title = `Redo ${plan.data.redo ?? ""} (Ctrl+Shift+Z)`;
    const offline = !document.querySelector('[data-test-connection-state="CONNECTED"]') && plan.pending.length > 0;
    Object.assign(find(".offline"), { hidden: !offline, textContent: plan.kept ? OFFLINE : OFFLINE_UNKEPT });
    const copyable = editor.below.length > 0 && !editor.below.some((zone) => zone.imported);
    find("[data-action=copyBelow]").hidden = editor.zones.length > 0 || !copyable;
    find("[data-action=join]").hidden = !plan.data.joinable.includes(editor.storey);
    find("[data-action=enlarge]").ariaPressed = editor.root.matches(".enlarged");
    find(".unscaled").hidden = editor.tracing?.scaled !== false || editor.tool === "scale";
    find(".trace").textContent = editor.tracing ? "Scale or move plan" : "Trace a plan";
    find(".trace").setAttribute("aria-pressed", editor.onPicture);
    find(".compass span").style.rotate = `${plan.north_deg}deg`;
    const form = formOf(editor);
    this.inspector.show(form);
    find(".roles").hidden = find(".legend").hidden = Boolean(form);
    this.explainWalls();
    find(".storey").textContent = storeyName(editor.storey);
    find(".hint").textContent = `Grid ${measured(editor.grid, { ...plan.data.length, decimals: 2 })} · ${hint(editor)}`;
    find(".selection").hidden = !selectedZone;
    if (!this.name.matches(":focus")) this.name.value = this.name.dataset.shown = selectedZone?.name ?? "";
    editor.root.setAttribute("aria-busy", plan.pending.length > 0);

    const [number, message] = plan.data.refusal ?? [null, ""];
    if (number !== this.refusal.number) {
      this.refusal = { number, since: performance.now() };
      Object.assign(find(".refusal"), { textContent: message, hidden: !message });
    }
  }
}
