// The tags that the user has marked. This browser keeps their paths, also while the configuration lacks one.
import { send } from "../../lib/api.js";
import { toast } from "../../lib/dialog.js";
import { recall, remember } from "../../lib/stored.js";

const MOST = 200;
let described = { key: null, tags: [] };

export function paths() {
  const stored = recall("watch-list");
  return Array.isArray(stored) ? stored.filter((path) => typeof path === "string") : [];
}

export function toggle(path) {
  const before = paths();
  if (before.includes(path)) remember("watch-list", before.filter((other) => other !== path));
  else if (before.length < MOST) remember("watch-list", [...before, path]);
  else toast(`The watch list is full. It holds ${MOST} tags.`, "warn");
}

export async function rows(status) {
  const watched = paths();
  const key = JSON.stringify([status.configuration.loadedAt, watched]);
  if (described.key !== key) {
    const { tags } = watched.length > 0 ? await send("POST", "v1/describe", { tags: watched }) : { tags: [] };
    described = { key, tags };
  }
  return watched.map((path, index) => ({ path, name: path, tag: described.tags[index], missing: !described.tags[index] }));
}
