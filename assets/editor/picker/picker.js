// A floor plan whose zones toggle on a click. Each message holds the whole choice, so none can be lost.

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector("[role=group]");
  root.sent = Math.max(root.sent ?? 0, data.answered);
  if (root.sent === data.answered) root.chosen = new Set(data.chosen);
  // The server has escaped every name in it.
  if (root.svg !== data.svg) root.innerHTML = root.svg = data.svg;
  const zones = [...root.querySelectorAll("[data-zone]")];
  const paint = () => zones.forEach((zone) => zone.classList.toggle("chosen", root.chosen.has(zone.dataset.zone)));
  root.onclick = ({ target }) => {
    const name = target.dataset.zone;
    if (name === undefined) return;
    if (!root.chosen.delete(name)) root.chosen.add(name);
    paint();
    setStateValue("choice", { number: ++root.sent, names: [...root.chosen] });
  };
  paint();
}
