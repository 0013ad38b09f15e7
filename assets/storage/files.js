// Data files and logs, which are too large for a record. Each is held once, under its digest.

import { listed, local, withFiles } from "./stores.js";

const USED = "crosszone.used";
const FILE = "crosszone.file."; // Where the first release kept data files.
const KEEP_UNUSED_MS = 7 * 24 * 3600 * 1000;

export const digestsOf = (records) =>
  records.flatMap((record) => [...Object.values(record?.files ?? {}), ...listed(record?.logs).map((log) => log?.digest)]);

export const heldFiles = async () => (await withFiles("readonly", (files) => files.getAllKeys())) ?? [];

export const deleteFile = (digest) => withFiles("readwrite", (files) => files.delete(digest));

/** By digest, in the order of the records, so that the server's limit falls on the last ones. */
export async function contentsOf(records) {
  const contents = {};
  for (const digest of new Set(digestsOf(records))) {
    contents[digest] = (await withFiles("readonly", (files) => files.get(digest))) ?? local.text(FILE + digest);
  }
  return contents;
}

export async function storeFile(digest, text) {
  const stored = text !== null && (await withFiles("readwrite", (files) => files.put(text, digest)));
  if (stored) local.remove(FILE + digest);
  return stored;
}

/** Another tab may still need a file that this one cannot see in use, so it goes only after a week. */
export async function forgetUnused(held, inUse) {
  const [now, before, used] = [Date.now(), local.read(USED) ?? {}, {}];
  for (const digest of held) {
    const last = inUse.includes(digest) ? now : (before[digest] ?? now);
    if (now - last < KEEP_UNUSED_MS) used[digest] = last;
    else await deleteFile(digest);
  }
  if (held.length) local.write(USED, used);
}
