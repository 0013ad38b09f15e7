// The plan as the user should see it: the server's zones, with the edits that it has yet to answer.
// Edits are numbered, and all unanswered ones are sent each time, so a slow rerun cannot lose one.

import { rounded } from "./geometry.js";
import { walls } from "./walls.js";

// Kept across page switches, so that no number is used twice.
let lastNumber = 0;

const changed = (items, which, keys) => items.map((item, index) => (which(item, index) ? { ...item, ...keys } : item));
const folded = (name) => name.replace(/\s/g, "").toLowerCase();
const zoneNamed = (name) => (zone) => zone.name === name;

// Each gives the parts of the plan that an edit changes. The other edits have to wait for the server.
const PREVIEWS = {
  add: ({ zones }, edit) => ({ zones: [...zones, ...edit.zones.map((zone) => ({ role: "default", ...zone }))] }),
  reshape: ({ zones }, edit) => ({ zones: reshaped(zones, edit.outlines) }),
  rename: ({ zones, doors }, { name, to }) =>
    !zones.some((zone) => zone.name !== name && folded(zone.name) === folded(to)) && {
      zones: changed(zones, zoneNamed(name), { name: to }),
      doors: doors.map((door) => ({ ...door, zones: door.zones.map((side) => (side === name ? to : side)) })),
    },
  role: ({ zones }, { name, role }) => ({ zones: changed(zones, zoneNamed(name), { role }) }),
  delete: ({ zones, doors }, { name }) => ({
    zones: zones.filter((zone) => zone.name !== name),
    doors: doors.filter((door) => !door.zones.includes(name)),
  }),
  add_door: ({ doors }, { door }) => ({ doors: [...doors, door] }),
  door: ({ doors }, { index, keys }) => ({
    doors: keys ? changed(doors, (_, at) => at === index, keys) : doors.filter((_, at) => at !== index),
  }),
  tracing: ({ tracings }, { storey, keys }) => ({
    tracings: keys
      ? changed(tracings, (tracing) => tracing.storey === storey, keys)
      : tracings.filter((tracing) => tracing.storey !== storey),
  }),
  north: (_, { north_deg }) => ({ north_deg }),
};

/** `outlines` is a list of [name, outline]. */
export function reshaped(zones, outlines) {
  const moved = new Map(outlines);
  return zones.map((zone) => (moved.has(zone.name) ? { ...zone, outline: moved.get(zone.name) } : zone));
}

// An outage, a refresh or a page switch takes the editor off the page, but must not take its edits along.
const UNANSWERED = "crosszone.unanswered";

function unanswered(plan) {
  try {
    const kept = JSON.parse(sessionStorage.getItem(UNANSWERED));
    return kept?.plan === plan ? kept.list : [];
  } catch {
    return [];
  }
}

export class Plan {
  pending = [];
  /** Whether the browser holds the pending edits. */
  kept = true;

  /** Takes the server's word. Returns whether this is another project than before. */
  receive(data, send) {
    const another = data.plan !== this.data?.plan;
    this.pending = (another ? unanswered(data.plan) : this.pending).filter((edit) => edit.number > data.answered);
    lastNumber = Math.max(lastNumber, this.pending.at(-1)?.number ?? data.answered);
    Object.assign(this, { data, send });
    this.preview();
    if (another && this.pending.length) this.submit();
    return another;
  }

  preview() {
    const apply = (plan, edit) => ({ ...plan, ...PREVIEWS[edit.kind]?.(plan, edit) });
    const { zones, doors, tracings, north_deg } = this.pending.reduce(apply, this.data);
    Object.assign(this, { zones, doors, tracings, north_deg, walls: new Map() });
  }

  get canUndo() {
    return Boolean(this.data.undo) || this.pending.length > 0;
  }

  get canRedo() {
    return Boolean(this.data.redo) || this.pending.some((edit) => edit.kind === "undo");
  }

  onStorey(storey) {
    return this.zones.filter((zone) => zone.storey === storey);
  }

  wallsOf(storey) {
    if (!this.walls.has(storey)) this.walls.set(storey, walls(this.onStorey(storey)));
    return this.walls.get(storey);
  }

  edit(kind, details = {}) {
    this.pending.push({ number: ++lastNumber, kind, ...details });
    this.preview();
    this.submit();
  }

  submit() {
    const edits = { plan: this.data.plan, list: [...this.pending] };
    try {
      sessionStorage.setItem(UNANSWERED, JSON.stringify(edits));
    } catch {
      this.kept = false;
    }
    this.send("edits", edits);
  }

  /** Adds zones of `outline` and `storey`, each perhaps `like` another. Returns the names given to them. */
  add(zones) {
    const taken = new Set(this.zones.map((zone) => folded(zone.name)));
    let count = taken.size;
    const named = zones.map((zone) => {
      while (taken.has(`zone${++count}`));
      return { ...zone, name: `Zone ${count}`, outline: rounded(zone.outline) };
    });
    this.edit("add", { zones: named });
    return named.map((zone) => zone.name);
  }

  reshape(outlines) {
    const now = new Map(this.zones.map((zone) => [zone.name, String(rounded(zone.outline))]));
    const moved = outlines
      .map(([name, outline]) => [name, rounded(outline)])
      .filter(([name, outline]) => String(outline) !== now.get(name));
    if (moved.length) this.edit("reshape", { outlines: moved });
  }
}
