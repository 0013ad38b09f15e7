// The page's colours and font as a Plotly template.

const SMALL = 11;
const TITLE = 13;

export function templateOf(element) {
  const style = getComputedStyle(element);
  const themed = (name) => style.getPropertyValue(`--st-${name}`).trim();
  const [color, background, line] = ["text-color", "background-color", "border-color-light"].map(themed);
  const family = themed("font");
  const axis = (standoff) => ({
    automargin: true,
    gridcolor: line,
    zerolinecolor: themed("border-color"),
    tickcolor: line,
    tickfont: { size: SMALL },
    title: { font: { size: TITLE }, standoff },
  });
  const depthAxis = {
    gridcolor: themed("gray-color"),
    zerolinecolor: color,
    tickfont: { size: SMALL },
    title: { font: { size: TITLE } },
  };
  return {
    layout: {
      font: { color, family },
      paper_bgcolor: background,
      plot_bgcolor: background,
      margin: { pad: 7 },
      xaxis: { ...axis(18), showgrid: false, zeroline: false },
      yaxis: axis(22),
      scene: { xaxis: depthAxis, yaxis: depthAxis, zaxis: depthAxis },
      legend: { font: { size: SMALL }, valign: "top" },
      hoverlabel: { bgcolor: background, bordercolor: themed("border-color"), font: { color, family, size: 12 } },
    },
    data: { scatter: [{ marker: { line: { width: 0 } } }] },
  };
}
