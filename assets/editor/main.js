// The floor plan editor's state, and its link to Streamlit.

import { Controls } from "./controls.js";
import { draw } from "./drawing.js";
import { Picture } from "./picture.js";
import { Plan } from "./plan.js";
import { listenToPointers } from "./pointers.js";
import { Viewport } from "./viewport.js";
import { footprint } from "./walls.js";

const STOREYS = { lowest: -10, highest: 200 };

class Editor {
  plan = new Plan();
  view = new Viewport();
  tool = "select";
  /** What the role tool paints. */
  role = null;
  storey = 0;
  /** The selected zone's name. */
  selected = null;
  /** The door (by its index) or the facade (by its zone and azimuth) that the walls tool has open. */
  door = null;
  facade = null;
  gesture = null;
  /** Outlines and the picture while they are dragged, the rectangle being drawn, and the points so far. */
  preview = null;
  movedTracing = null;
  draft = null;
  corners = [];
  cursor = null;

  constructor(root) {
    this.root = root;
    this.canvas = root.querySelector(".canvas");
    this.picture = new Picture(this, root.querySelector(".picture"));
    listenToPointers(this, this.canvas);
    new ResizeObserver(() => this.resize()).observe(this.canvas);
  }

  get zones() {
    return this.plan.onStorey(this.storey);
  }

  get below() {
    return this.plan.onStorey(this.storey - 1);
  }

  get walls() {
    return this.plan.wallsOf(this.storey);
  }

  get tracing() {
    return this.movedTracing ?? this.plan.tracings.find((tracing) => tracing.storey === this.storey);
  }

  get onPicture() {
    return this.tool === "place" || this.tool === "scale";
  }

  get selectedZone() {
    return this.zones.find((zone) => zone.name === this.selected);
  }

  get grid() {
    return this.view.gridStep(this.plan.data.length.scale);
  }

  receive(data, send) {
    const another = this.plan.receive(data, send);
    this.picture.receive(data);
    this.controls ??= new Controls(this);
    if (another) {
      const conditioned = data.zones.filter((zone) => zone.role !== "unconditioned");
      const storeys = (conditioned.length ? conditioned : data.zones).map((zone) => zone.storey);
      this.showStorey(storeys.includes(0) ? 0 : (storeys[0] ?? 0));
      this.useTool(storeys.length ? "select" : "rectangle");
      this.resize();
      this.fit();
    }
    this.redraw();
  }

  useTool(tool, role = null) {
    Object.assign(this, { tool, role, corners: [], cursor: null, door: null, facade: null });
    if (!["select", "rectangle", "polygon"].includes(tool)) this.selected = null;
    this.endGesture();
  }

  showStorey(storey) {
    this.storey = Math.min(Math.max(storey, STOREYS.lowest), STOREYS.highest);
    this.selected = null;
    this.useTool(this.tool, this.role);
  }

  endGesture() {
    Object.assign(this, { gesture: null, preview: null, movedTracing: null, draft: null });
  }

  fit() {
    const sheet = this.zones.length && !this.onPicture ? [] : this.picture.corners();
    // A sheet has margins of its own.
    this.view.fit([...this.plan.zones.flatMap(footprint).flat(), ...sheet], sheet.length ? 16 : undefined);
  }

  resize() {
    const { width, height } = this.canvas.getBoundingClientRect();
    const reflowed = Math.abs(width - this.view.width) > 0.2 * width;
    if (!width) return;
    Object.assign(this.view, { width, height });
    if (reflowed) this.fit();
    this.redraw();
  }

  redraw() {
    if (this.onPicture && !this.tracing) this.useTool("select");
    this.controls.update();
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.picture.place();
      draw(this, this.canvas);
    });
  }
}

// Streamlit calls this again, on the same elements, whenever the data changes.
export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".editor");
  root.editor ??= new Editor(root);
  root.editor.receive(data, setStateValue);
}
