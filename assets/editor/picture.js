// The picture under the storey. The server sends one only while it is `wanted`, so it travels once.

import { add, between, rounded, subtract } from "./geometry.js";

// Addresses by file name, for one project. Kept across page switches.
const kept = { plan: null, urls: new Map() };

/** A picture without a scale still has to be shown at some size. */
export const widthOf = (tracing) => tracing.width_m ?? 30;

function turned([x, y], clockwiseDegrees) {
  const [sin, cos] = [Math.sin, Math.cos].map((ratio) => ratio((clockwiseDegrees * Math.PI) / 180));
  return [x * cos + y * sin, y * cos - x * sin];
}

export class Picture {
  wanted = null;

  constructor(editor, image) {
    Object.assign(this, { editor, image });
    image.onload = () => {
      if (editor.tracing && !editor.tracing.scaled) editor.useTool("scale");
      if (editor.onPicture || !editor.plan.zones.length) editor.fit();
      editor.redraw();
    };
  }

  receive({ plan, picture }) {
    if (kept.plan !== plan) {
      kept.urls.forEach((url) => URL.revokeObjectURL(url));
      Object.assign(kept, { plan, urls: new Map() });
    }
    if (!picture) return;
    this.wanted = picture.file;
    if (kept.urls.has(picture.file)) return;
    const bytes = Uint8Array.from(atob(picture.base64), (letter) => letter.charCodeAt(0));
    kept.urls.set(picture.file, URL.createObjectURL(new Blob([bytes], { type: "image/png" })));
  }

  /** Anticlockwise from the bottom left, or none until the picture is there. */
  corners(tracing = this.editor.tracing) {
    if (!tracing || !this.image.naturalWidth) return [];
    const [width, height] = [widthOf(tracing), (widthOf(tracing) * this.image.naturalHeight) / this.image.naturalWidth];
    const square = [[0, 0], [width, 0], [width, height], [0, height]];
    return square.map((corner) => add(tracing.corner_m, turned(corner, tracing.turn_deg)));
  }

  /** The keys that turn the picture about its middle. */
  turnedTo(turn_deg) {
    const { tracing } = this.editor;
    const [corner = tracing.corner_m, , opposite = corner] = this.corners();
    const middle = between(corner, opposite, 0.5);
    const [corner_m] = rounded([add(middle, turned(subtract(corner, middle), turn_deg - tracing.turn_deg))]);
    return { turn_deg, corner_m };
  }

  place() {
    const { image, editor } = this;
    const { tracing, view, plan } = editor;
    const url = kept.urls.get(tracing?.file);
    const wanted = tracing && !tracing.missing && !url ? tracing.file : null;
    if (wanted !== this.wanted) plan.send("wanted", (this.wanted = wanted));
    if (url && image.src !== url) image.src = url;
    image.hidden = !url || !image.complete || !image.naturalWidth;
    if (image.hidden) return;
    const [x, y] = view.toScreen(tracing.corner_m);
    const zoom = (widthOf(tracing) * view.pixelsPerMetre) / image.naturalWidth;
    image.style.transform = `translate(${x}px, ${y}px) rotate(${tracing.turn_deg}deg) scale(${zoom}) translateY(-100%)`;
    image.classList.toggle("on-dark", parseInt(getComputedStyle(image).color.match(/\d+/)) > 127);
  }
}
