// What this browser remembers. Where it refuses to store, the page works until it is closed.
const unstored = new Map();
// Several servers may share one origin behind a proxy.
const keyOf = (name) => `pcdbridge:${location.pathname}:${name}`;

/** The stored value, or null. */
export function recall(name) {
  if (unstored.has(name)) return unstored.get(name);
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)));
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(value));
  } catch {
    unstored.set(name, value);
  }
}
