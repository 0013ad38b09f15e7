// A Plotly chart that is updated in place. Streamlit's own is built afresh for each change, which takes
// more than twice as long and loses the zoom and the camera.

import { fitToPhone } from "./phone.js";
import { templateOf } from "./theme.js";

const FULL_SCREEN = {
  name: "Full screen",
  icon: { width: 16, height: 16, path: "M1 1h5v2H3v3H1zM15 1v5h-2V3h-3V1zM15 15h-5v-2h3v-3h2zM1 15v-5h2v3h3v2z" },
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.parentNode.requestFullscreen()),
};
const SAVE_SVG = {
  name: "Download plot as an SVG",
  icon: { width: 16, height: 16, path: "M7 1h2v6h3l-4 5-4-5h3zM1 13h14v2H1z" },
  // One function for all drawings: Plotly starts from nothing when its config changes.
  click: (plot) => Plotly.downloadImage(plot, { format: "svg", filename: plot._context.toImageButtonOptions.filename }),
};
const CLICK_PX = 6;
const charts = new WeakMap();
let library = null;

function load(address) {
  library ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: address, onload: resolve });
    script.onerror = () => {
      library = null;
      reject(new Error("The charts did not load. Check the connection to the server, and refresh."));
    };
    document.head.append(script);
  });
  return library;
}

class Chart {
  constructor(parent) {
    this.frame = parent.appendChild(Object.assign(document.createElement("div"), { className: "cz-chart" }));
    this.plot = this.frame.appendChild(document.createElement("div"));
    this.frame.role = "figure";
    this.drawing = Promise.resolve();
    // Plotly covers the page during a press, so the release does not come to the plot.
    this.plot.addEventListener("pointerdown", (down) => {
      window.addEventListener("pointerup", (up) => this.clicked(down, up), { once: true });
    });
    this.resizing = new ResizeObserver(() => this.redraw());
    this.resizing.observe(this.frame);
  }

  show(data, onDrag) {
    Object.assign(this, { data, onDrag });
    this.frame.ariaLabel = data.alt;
    this.frame.style.setProperty("--height", `${data.height}px`);
    this.frame.classList.toggle("three-d", data.threeD);
    return this.redraw();
  }

  // One drawing at a time, each of the latest figure.
  redraw() {
    this.frame.ariaBusy = "true";
    const drawing = this.drawing
      .catch(() => {})
      .then(() => load(this.data.library))
      .then(() => this.draw())
      .finally(() => drawing === this.drawing && (this.frame.ariaBusy = "false"));
    return (this.drawing = drawing);
  }

  async draw() {
    const { clientWidth: width, clientHeight: height } = this.frame;
    const { figure, view, name } = this.data;
    const template = templateOf(this.frame);
    const wanted = JSON.stringify([width, height, view, template]) + figure;
    if (!width || wanted === this.drawn) return;
    const { data, layout } = JSON.parse(figure);
    const first = !this.plot.on;
    this.drawn = null;
    Object.assign(layout, { width, height, template }, revisions(layout, view));
    this.selects = layout.dragmode === "select";
    fitToPhone(data, layout);
    await Plotly.react(this.plot, data, layout, config(name, this.selects));
    this.drawn = wanted;
    if (first) this.plot.on("plotly_selected", (selection) => this.dragged(selection));
  }

  dragged(selection) {
    if (!selection?.range?.x) return;
    this.onDrag(selection.range.x);
    Plotly.update(this.plot, { selectedpoints: null }, { selections: [] });
  }

  /** In a figure that selects, a click or a tap is a drag of no length. */
  clicked(down, up) {
    const moved = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > CLICK_PX;
    if (!this.selects || moved || down.button || !down.target.matches(".nsewdrag")) return;
    const area = down.target.getBoundingClientRect();
    const time = this.plot._fullLayout.xaxis.p2d(down.clientX - area.left);
    this.onDrag([time, time]);
  }

  remove() {
    this.resizing.disconnect();
    // A browser has only a few 3-D contexts to give.
    window.Plotly?.purge(this.plot);
  }
}

// No change of data can leave a camera looking at nothing, so it stays unless the figure says otherwise.
function revisions(layout, view) {
  const scene = layout.scene && { scene: { uirevision: layout.uirevision ?? "kept", ...layout.scene } };
  return { uirevision: view, ...scene };
}

function config(name, selects) {
  return {
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtonsToRemove: ["zoomIn2d", "zoomOut2d", "autoScale2d", "lasso2d", ...(selects ? [] : ["select2d"])],
    modeBarButtonsToAdd: [SAVE_SVG, ...(document.fullscreenEnabled ? [FULL_SCREEN] : [])],
    toImageButtonOptions: { format: "png", filename: name, scale: 2 },
  };
}

export default async function ({ data, parentElement, setTriggerValue }) {
  if (!charts.has(parentElement)) charts.set(parentElement, new Chart(parentElement));
  const chart = charts.get(parentElement);
  await chart.show(data, (edges) => setTriggerValue("drag", edges));
  // Streamlit also calls this when a newer figure has overtaken this one.
  return () => parentElement.isConnected || chart.remove();
}
