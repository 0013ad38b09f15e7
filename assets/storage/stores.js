// The browser's stores. Any of them can be blocked or full, and then gives null or false.

export const listed = (items) => (Array.isArray(items) ? items : []);

// Even naming a store throws where the browser blocks it.
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

function textStore(name) {
  const text = (key) => attempt(() => window[name].getItem(key), null);
  return {
    text,
    keys: () => attempt(() => Object.keys(window[name]), []),
    read: (key) => attempt(() => JSON.parse(text(key)), null),
    write: (key, value) => attempt(() => window[name].setItem(key, JSON.stringify(value)) ?? true, false),
    remove: (key) => attempt(() => window[name].removeItem(key)),
  };
}

/** This tab's own, which outlives a refresh. */
export const session = textStore("sessionStorage");
/** Shared by all tabs. */
export const local = textStore("localStorage");

const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

let database = null;

/** Asks IndexedDB's store of files. Resolves to the request's result once it is on disk. */
export async function withFiles(mode, ask) {
  try {
    database ??= answer(
      Object.assign(indexedDB.open("crosszone"), {
        onupgradeneeded: ({ target }) => target.result.createObjectStore("files"),
      }),
    );
    const transaction = (await database).transaction("files", mode);
    const request = ask(transaction.objectStore("files"));
    await answer(transaction);
    return request.result ?? null;
  } catch {
    return null;
  }
}
