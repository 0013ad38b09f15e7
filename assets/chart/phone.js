// A figure that was laid out for a desk, made to suit a finger and a narrow screen.

const NARROW_PX = 480;
const LARGEST_FONT = 12;
const LEGEND_ROW_PX = 22;
const [KEY_PX, LETTER_PX] = [48, 6.2];

export function fitToPhone(traces, layout) {
  const narrow = layout.width < NARROW_PX && matchMedia("(max-width: 640px)").matches;
  // A swipe scrolls the page. The toolbar can still turn zooming on.
  if (matchMedia("(pointer: coarse)").matches && (narrow || layout.dragmode !== "select")) layout.dragmode = false;
  if (!narrow) return;
  shrinkText(layout);
  if (layout.xaxis?.domain && layout.xaxis2?.domain) {
    // Panels side by side need a wider share between them for the second one's ticks.
    layout.xaxis.domain[1] -= 0.05;
    layout.xaxis2.domain[0] += 0.03;
  }
  for (const name of Object.keys(layout).filter((key) => key.startsWith("legend"))) {
    legendUnderTitle(name, traces, layout);
  }
}

function shrinkText(part) {
  for (const [key, inner] of Object.entries(part)) {
    if (!inner || typeof inner !== "object" || key === "template") continue;
    if (key.endsWith("font") && inner.size > LARGEST_FONT) inner.size = LARGEST_FONT;
    shrinkText(inner);
  }
}

/** A panel's title and legend share a line where there is room. Here the legend takes lines from the panel. */
function legendUnderTitle(name, traces, layout) {
  const [legend, domain] = [layout[name], layout[name.replace("legend", "yaxis")]?.domain];
  if (!domain || !layout.annotations?.some((title) => title.y === legend.y && title.yref === "paper")) return;
  const keys = traces.filter((trace) => (trace.legend ?? "legend") === name && trace.showlegend !== false);
  if (!keys.length) return;
  const widths = keys.map((trace) => KEY_PX + LETTER_PX * (trace.name ?? "").length);
  const room = layout.width - 60;
  // Once it wraps, Plotly gives every key the widest one's room.
  const perRow = Math.max(1, Math.floor(room / Math.max(...widths)));
  const rows = widths.reduce((sum, width) => sum + width) < room ? 1 : Math.ceil(keys.length / perRow);
  domain[1] = Math.max(domain[1] - (rows * LEGEND_ROW_PX + 6) / (layout.height - 60), domain[0] + 0.04);
  Object.assign(legend, { x: 0, xanchor: "left", yanchor: "top" });
}
