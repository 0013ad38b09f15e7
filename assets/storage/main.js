// Keeps the visitor's work in the browser, and hands it and any share link to the server.

import { contentsOf, digestsOf, forgetUnused, heldFiles, storeFile } from "./files.js";
import { forgetReleasedWork, releasedWork } from "./released.js";
import { entries, inherit, LATEST, recordsOf, shelve, TAB } from "./shelf.js";
import { local, session } from "./stores.js";

const LINK = "#project=";
const CONNECTION = "data-test-connection-state";
const RETRY_MS = 3000;
const FINE = JSON.stringify({ failed: false, wanted: [], unstored: [] });

const tab = {
  session: null,
  arriving: false,
  retry: null,
  written: null,
  status: null,
  inherited: false,
  unstored: new Set(),
  queue: Promise.resolve(),
};

const link = () => (location.hash.startsWith(LINK) ? location.hash : null);

async function storedWork() {
  const { records: inherited, units } = releasedWork();
  const released = inherited.length ? { units, present: inherited[0] } : null;
  const work = session.read(TAB) ?? released ?? local.read(LATEST) ?? {};
  return { ...work, inherited, contents: await contentsOf(recordsOf(work)) };
}

function storeWork(work) {
  const text = JSON.stringify(work);
  if (text === tab.written) return true;
  // A tab that is only looked at leaves another tab's work as the latest.
  if (tab.written !== null || link()) local.write(LATEST, { units: work.units, present: work.present });
  const kept = session.write(TAB, work) || session.write(TAB, { ...work, past: [], future: [] });
  const stored = shelve(work) && kept;
  if (stored) tab.written = text;
  return stored;
}

async function storeFiles(work, contents) {
  for (const [digest, text] of Object.entries(contents)) {
    if (!(await storeFile(digest, text))) tab.unstored.add(digest);
  }
  const held = await heldFiles();
  await forgetUnused(held, digestsOf([...recordsOf(work), ...entries().map((entry) => entry.present)]));
  const absent = digestsOf([work.present]).filter((digest) => !held.includes(digest));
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

  if (data.inherited.length && !tab.inherited) {
    tab.inherited = true;
    if (data.inherited.map(inherit).every(Boolean)) forgetReleasedWork();
    local.write(LATEST, { units: data.work.units, present: data.work.present });
  }
  const failed = !storeWork(data.work);
  tab.queue = tab.queue.then(async () => {
    // Work without files need not ask the database again at each move of a slider.
    const fileless = tab.status !== null && !digestsOf([data.work.present]).length;
    const files = fileless ? { wanted: [], unstored: [] } : await storeFiles(data.work, data.contents);
    const status = JSON.stringify({ failed, ...files });
    if (status !== (tab.status ?? FINE)) setStateValue("status", JSON.parse(status));
    tab.status = status;
  });

  // Once the link's project is stored, a refresh must bring back the edits and not the link.
  if (link()) history.replaceState(history.state, "", location.pathname + location.search);
  window.onhashchange = ({ newURL }) => newURL.includes(LINK) && setTriggerValue("link", newURL);
}
