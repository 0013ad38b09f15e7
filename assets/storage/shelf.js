// The visitor's projects, shared by all tabs. Each has a key of its own, so tabs never overwrite each other's.

import { deleteFile, digestsOf } from "./files.js";
import { listed, local, session } from "./stores.js";

const ENTRY = "crosszone.project.";
/** The entry that this tab writes to, and what it last had there. */
const PLACE = "crosszone.place";
/** This tab's work, with its history. */
export const TAB = "crosszone.tab";
/** What a new tab starts with. */
export const LATEST = "crosszone.latest";

export const recordsOf = (work) => [work?.present, ...listed(work?.past), ...listed(work?.future)];

const identity = (record) => JSON.stringify([record?.packed, record?.files, record?.logs]);

/** The latest first. */
export function entries() {
  const all = local.keys().filter((key) => key.startsWith(ENTRY));
  const read = all.map((key) => ({ ...local.read(key), key })).filter((entry) => entry.present?.packed);
  return read.sort((one, other) => other.time - one.time);
}

const twinOf = (record) => entries().find((entry) => identity(entry.present) === identity(record))?.key;
const newKey = () => ENTRY + crypto.getRandomValues(new Uint32Array(2)).join("-");

/** The key of the entry that holds what this tab shows, if one does. */
export function openKey(token) {
  const place = session.read(PLACE);
  return place?.token === token && identity(local.read(place.key)?.present) === place.identity ? place.key : null;
}

/** Returns whether the browser took it. If another tab has changed the entry since, both versions stay. */
export function shelve({ token, present, past }) {
  const place = session.read(PLACE);
  if (place?.token === token && place.identity === identity(present)) return true;
  let key = openKey(token);
  const twin = key ? null : twinOf(present);
  if (key || !(twin || present.untouched)) {
    key ??= newKey();
    if (!local.write(key, { present, change: past[0]?.change, time: Date.now() })) return false;
  }
  const placed = session.write(PLACE, { token, key: key ?? twin, identity: identity(present) });
  window.dispatchEvent(new Event("crosszone-shelved"));
  return placed;
}

/** For work whose date is not known. */
export function inherit(record) {
  return record.untouched || Boolean(twinOf(record)) || local.write(newKey(), { present: record, time: 0 });
}

/** Its files go at once, unless the shelf or this tab has other uses for them. */
export async function remove({ key, present }) {
  local.remove(key);
  if (identity(local.read(LATEST)?.present) === identity(present)) local.remove(LATEST);
  const inUse = digestsOf([...entries().map((entry) => entry.present), ...recordsOf(session.read(TAB))]);
  for (const digest of digestsOf([present])) if (!inUse.includes(digest)) await deleteFile(digest);
}
