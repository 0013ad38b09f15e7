// Keeps the visitor's work in the browser, and hands it and any share link to the server.
// sessionStorage holds this tab's work, for a refresh; localStorage holds the latest of any tab, for a
// new one. Data files and logs are too large for either: IndexedDB holds each once, under its digest.

const WORK = "crosszone.work";
const DISPLACED = "crosszone.displaced";
const USED = "crosszone.used";
const FILE = "crosszone.file."; // Where the first release kept data files.
const LINK = "#project=";
const CONNECTION = "data-test-connection-state";
const RETRY_MS = 3000;
const KEEP_UNUSED_MS = 7 * 24 * 3600 * 1000;

const tab = {
  session: null,
  arriving: false,
  retry: null,
  written: null,
  known: null,
  status: null,
  database: null,
  digests: [],
  unstored: new Set(),
  queue: Promise.resolve(),
};

// Even naming a store throws where the browser blocks it.
function read(store, key) {
  try {
    return window[store].getItem(key);
  } catch {
    return null;
  }
}

function write(store, key, text) {
  try {
    window[store].setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

// Resolves to the request's result once it is on disk, and to null where the browser refuses.
async function withFiles(mode, ask) {
  try {
    tab.database ??= answer(
      Object.assign(indexedDB.open("crosszone"), {
        onupgradeneeded: ({ target }) => target.result.createObjectStore("files"),
      }),
    );
    const transaction = (await tab.database).transaction("files", mode);
    const request = ask(transaction.objectStore("files"));
    await answer(transaction);
    return request.result ?? null;
  } catch {
    return null;
  }
}

const listed = (items) => (Array.isArray(items) ? items : []);
const projectsOf = (work) => listed(work?.projects);
const digestsOf = (work) => [
  ...projectsOf(work).flatMap((project) => Object.values(project?.files ?? {})),
  ...listed(work?.logs).map((log) => log?.digest),
];
const link = () => (location.hash.startsWith(LINK) ? location.hash : null);

async function storedWork() {
  tab.known = read("localStorage", WORK);
  const own = parse(read("sessionStorage", WORK));
  const work = own ?? parse(tab.known);
  const other = parse(own ? tab.known : read("localStorage", DISPLACED));
  const projects = [...projectsOf(work), ...projectsOf(other).slice(0, 1)];
  const logs = listed(work?.logs).filter((log) => log?.name && log.digest && log.role);
  const contents = {};
  for (const digest of [...digestsOf({ projects: projects.slice(0, 1), logs }), ...digestsOf({ projects })]) {
    contents[digest] ??= await withFiles("readonly", (files) => files.get(digest));
    contents[digest] ??= read("localStorage", FILE + digest);
  }
  return { units: work?.units, projects, logs, contents };
}

function storeWork(work, changed) {
  const text = JSON.stringify(work);
  if (text === tab.written) return true;
  let stored = write("sessionStorage", WORK, text);
  // A tab that is only looked at leaves the other tabs' work as the latest.
  if (tab.written !== null || changed) {
    const latest = read("localStorage", WORK);
    if (latest && latest !== tab.known) write("localStorage", DISPLACED, latest);
    stored = write("localStorage", WORK, text) && stored;
    tab.known = text;
  }
  if (stored) tab.written = text;
  return stored;
}

// A file goes at once when this tab lets go of it, and after a week when some other tab did.
async function forgetUnused(work, held) {
  const [now, used, before] = [Date.now(), parse(read("localStorage", USED)) ?? {}, tab.digests];
  tab.digests = digestsOf(work);
  const shared = [WORK, DISPLACED].flatMap((key) => digestsOf(parse(read("localStorage", key))));
  for (const digest of held) {
    if (tab.digests.includes(digest) || shared.includes(digest)) used[digest] = now;
    else if (before.includes(digest) || !(now - used[digest] < KEEP_UNUSED_MS)) {
      await withFiles("readwrite", (files) => files.delete(digest));
      delete used[digest];
    }
  }
  if (held.length) write("localStorage", USED, JSON.stringify(used));
}

async function storeFiles(work, contents) {
  for (const [digest, text] of Object.entries(contents)) {
    const stored = text !== null && (await withFiles("readwrite", (files) => files.put(text, digest)));
    if (!stored) tab.unstored.add(digest);
    else if (read("localStorage", FILE + digest)) localStorage.removeItem(FILE + digest);
  }
  const held = (await withFiles("readonly", (files) => files.getAllKeys())) ?? [];
  await forgetUnused(work, held);
  const needed = digestsOf({ ...work, projects: work.projects.slice(0, 1) });
  const absent = needed.filter((digest) => !held.includes(digest));
  return {
    wanted: absent.filter((digest) => !tab.unstored.has(digest)),
    unstored: absent.filter((digest) => tab.unstored.has(digest)),
  };
}

// After a sleep or a restart the server has forgotten this visitor, and would only find that out from
// their next edit, which would be lost.
function onReconnecting(rerun) {
  const app = document.querySelector(`[${CONNECTION}]`);
  tab.observer?.disconnect();
  tab.observer = new MutationObserver(() => app.getAttribute(CONNECTION) === "CONNECTED" && rerun());
  if (app) tab.observer.observe(app, { attributeFilter: [CONNECTION] });
}

export default function ({ data, setStateValue, setTriggerValue }) {
  onReconnecting(() => setTriggerValue("reconnected", true));
  if (!data.work) {
    const arrive = async (waitMs) => {
      setTriggerValue("arrival", { ...(await storedWork()), link: link() });
      // Ever more patiently, since large logs take a while to send.
      if (tab.arriving) tab.retry = setTimeout(arrive, waitMs, 2 * waitMs);
    };
    clearTimeout(tab.retry);
    tab.retry = setTimeout(arrive, tab.session === data.session ? RETRY_MS : 0, RETRY_MS);
    Object.assign(tab, { session: data.session, written: null, status: null, arriving: true });
    return;
  }
  clearTimeout(tab.retry);
  tab.arriving = false;

  const failed = !storeWork(data.work, data.links_opened > 0);
  tab.queue = tab.queue.then(async () => {
    // Work without files need not ask the database again at each move of a slider.
    const fileless = tab.status !== null && !tab.digests.length && !digestsOf(data.work).length;
    const files = fileless ? { wanted: [], unstored: [] } : await storeFiles(data.work, data.contents);
    const status = { failed, ...files };
    const fine = JSON.stringify({ failed: false, wanted: [], unstored: [] });
    if (JSON.stringify(status) !== (tab.status ?? fine)) setStateValue("status", status);
    tab.status = JSON.stringify(status);
  });

  // Once the link's project is stored, a refresh must bring back the edits and not the link.
  if (link()) history.replaceState(history.state, "", location.pathname + location.search);
  window.onhashchange = ({ newURL }) => newURL.includes(LINK) && setTriggerValue("link", newURL);
}
