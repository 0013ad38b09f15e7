// One frame of the playback: the zones' colours, the arrows, and the figures beside them.

const SVG = "http://www.w3.org/2000/svg";
const LEVELS = 1000;
const FAINTEST = 20;
const LISTED = 3;

export class Scene {
  constructor(root, data) {
    Object.assign(this, { root, data });
    for (const [name, colour] of Object.entries(data.colours)) root.style.setProperty(`--${name}`, colour);
    // The server has escaped the zones' names in it.
    root.querySelector(".plan").innerHTML = data.plan;
    const plan = root.querySelector(".plan svg");
    const shapes = [...plan.querySelectorAll("[data-zone]")];
    this.shapes = data.zones.map(({ name }) => shapes.filter((shape) => shape.dataset.zone === name));
    this.arrows = data.flows.map(() => plan.appendChild(document.createElementNS(SVG, "path")));
    data.flows.forEach(({ lines }, index) => this.arrows[index].setAttribute("class", lines[1] ? "arrow floor" : "arrow"));
    root.querySelector(".key").hidden = !plan.querySelector(".floor");
    // One scale of widths for all arrows, which the usual length can carry.
    const lengths = data.flows.map(({ lines: [[x0, y0, x1, y1]] }) => Math.hypot(x1 - x0, y1 - y0));
    this.widest = Math.min(lengths.sort((one, other) => one - other)[lengths.length >> 1] / 5, 8);
    root.querySelector(".low").textContent = this.degrees(-LEVELS);
    root.querySelector(".high").textContent = this.degrees(LEVELS);
  }

  busiestFrame() {
    const { times, flows } = this.data;
    const sums = times.map((_, frame) => flows.reduce((sum, { values }) => sum + Math.abs(values[frame]), 0));
    return sums.indexOf(Math.max(...sums));
  }

  draw(frame) {
    const { zones, flows, savings, colours } = this.data;
    zones.forEach(({ values }, index) => {
      for (const shape of this.shapes[index]) {
        shape.setAttribute("fill", values[frame] > 0 ? colours.warmer : colours.cooler);
        shape.setAttribute("fill-opacity", (0.75 * Math.abs(values[frame])) / LEVELS);
      }
    });
    flows.forEach(({ lines, values }, index) => {
      this.arrows[index].setAttribute("d", lines.map((line) => arrow(line, values[frame], this.widest)).join(""));
    });
    for (const kind in savings) this.root.querySelector(`.${kind} strong`).textContent = savings[kind][frame];
    this.list(".flows", flows, frame, "None", ({ ends }, value) => [
      (value > 0 ? ends : ends.toReversed()).join(" → "),
      this.power(value),
    ]);
    this.list(".zones", zones, frame, "All as in the baseline", ({ name }, value) => [name, this.degrees(value)]);
  }

  /** The strongest few, each as a name and a figure. */
  list(selector, items, frame, nothing, words) {
    const size = (item) => Math.abs(item.values[frame]);
    const strongest = items.filter((item) => size(item) >= FAINTEST).sort((one, other) => size(other) - size(one));
    const rows = strongest.slice(0, LISTED).map((item) => words(item, item.values[frame]));
    const cells = (rows.length ? rows.flat() : [nothing, ""]).map((textContent) =>
      Object.assign(document.createElement("span"), { textContent, title: textContent }),
    );
    this.root.querySelector(selector).replaceChildren(...cells);
  }

  degrees(level) {
    const { most, unit } = this.data.degrees;
    return `${level < 0 ? "−" : "+"}${((most * Math.abs(level)) / LEVELS).toFixed(most < 0.5 ? 2 : 1)} ${unit}`;
  }

  power(level) {
    const { most, unit } = this.data.power;
    const amount = (most * Math.abs(level)) / LEVELS;
    return `${amount.toLocaleString("en", { maximumSignificantDigits: 2 })} ${unit}`;
  }
}

/** Its outline. The width grows with the flow, and a negative flow turns it round. */
function arrow(line, level, widest) {
  if (Math.abs(level) < FAINTEST) return "";
  const [x0, y0, x1, y1] = level > 0 ? line : [...line.slice(2), ...line.slice(0, 2)];
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
  const half = 0.7 + (widest * Math.abs(level)) / LEVELS;
  const [barb, neck] = [1.6 * half + 3, length - Math.min(1.6 * half + 6, 0.6 * length)];
  const side = [[0, half], [neck, half], [neck, barb]];
  const corners = [...side, [length, 0], ...side.map(([along, across]) => [along, -across]).reverse()];
  const points = corners.map(([along, across]) => [x0 + along * dx - across * dy, y0 + along * dy + across * dx]);
  return `M${points.join("L")}Z`;
}
