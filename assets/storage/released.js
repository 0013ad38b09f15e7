// What versions before the shelf left in the browser: a tab's own work, the latest of any, and one more.

import { listed, local, session } from "./stores.js";

const PLACES = [
  [session, "crosszone.work"],
  [local, "crosszone.work"],
  [local, "crosszone.displaced"],
];

/** Its projects as records, the one to open first, and the units. Logs went with each list's first project. */
export function releasedWork() {
  const works = PLACES.map(([store, key]) => store.read(key)).filter(Boolean);
  const records = works.flatMap((work) =>
    listed(work.projects).map((project, position) => ({ ...project, logs: position ? [] : listed(work.logs) })),
  );
  return { records, units: works[0]?.units };
}

export function forgetReleasedWork() {
  for (const [store, key] of PLACES) store.remove(key);
}
