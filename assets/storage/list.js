// The shelf as the project menu shows it.

import { contentsOf } from "./files.js";
import { entries, openKey, remove } from "./shelf.js";

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });
const EMPTY = "A project that you change or open is kept here, in this browser, until you delete it.";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function row(entry, isOpen, open, redraw) {
  const { name, facts } = entry.present;
  const when = entry.time ? DATE.format(entry.time) : "From an earlier version";
  const opener = element(
    "button",
    { className: "entry", ariaCurrent: isOpen, disabled: isOpen, onclick: open },
    element("strong", {}, element("bdi", {}, name), isOpen ? " (open)" : ""),
    element("small", {}, `${when} · ${facts}`),
    element("small", {}, entry.change ? `Last: ${entry.change}` : ""),
  );
  const item = element("li", {}, opener);
  const ask = () =>
    item.replaceChildren(
      element("span", {}, "Delete ", element("bdi", {}, name), " for good?"),
      element("button", { onclick: () => remove(entry).then(redraw) }, "Delete"),
      element("button", { onclick: redraw }, "Keep"),
    );
  if (!isOpen) item.append(element("button", { ariaLabel: `Delete ${name}`, title: "Delete", onclick: ask }, "✕"));
  return item;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const list = parentElement.querySelector("ul") ?? parentElement.appendChild(element("ul", { ariaLabel: "Your projects" }));
  const open = async ({ present }) => setTriggerValue("open", { present, contents: await contentsOf([present]) });

  function redraw() {
    const current = openKey(data.token);
    const rows = entries().map((entry) => row(entry, entry.key === current, () => open(entry), redraw));
    list.replaceChildren(...(rows.length ? rows : [element("small", {}, EMPTY)]));
  }

  redraw();
  // The first comes from other tabs, and the second from this one.
  const events = ["storage", "crosszone-shelved"];
  for (const type of events) window.addEventListener(type, redraw);
  return () => events.forEach((type) => window.removeEventListener(type, redraw));
}
