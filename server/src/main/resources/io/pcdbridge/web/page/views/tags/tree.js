// All tags, as folders or as the result of a search. Only what is open is fetched, a page at a time.
import { get } from "../../lib/api.js";

const PAGE = 200;
const SEARCH = Symbol("search");
/** How many entries are wanted of each open folder. The plant is the folder "". */
const wanted = new Map([["", PAGE]]);
const loaded = new Map();
let searched = "";
let loadedAt;

export function toggle(folder) {
  if (wanted.delete(folder)) loaded.delete(folder);
  else wanted.set(folder, PAGE);
}

/** The rows to show: `{ path, name, depth, tag, beneath, open }`, or `{ path, more }` for the button that fetches more. */
export async function rows(status, search) {
  if (loadedAt !== status.configuration.loadedAt) loaded.clear();
  loadedAt = status.configuration.loadedAt;
  if (search !== searched) {
    wanted.set(SEARCH, PAGE);
    loaded.delete(SEARCH);
    searched = search;
  }
  return rowsOf(search ? SEARCH : "", 0);
}

async function rowsOf(folder, depth) {
  const { entries, more } = await load(folder);
  const parts = await Promise.all(
    entries.map(async (entry) => {
      const open = entry.beneath > 0 && wanted.has(entry.path);
      return [{ ...entry, depth, open }, ...(open ? await rowsOf(entry.path, depth + 1) : [])];
    }),
  );
  const showMore = () => wanted.set(folder, entries.length + PAGE);
  return [...parts.flat(), ...(more ? [{ path: `.more.${String(folder)}`, more: showMore }] : [])];
}

async function load(folder) {
  if (!loaded.has(folder)) loaded.set(folder, { entries: [], more: true });
  const known = loaded.get(folder);
  while (known.more && known.entries.length < wanted.get(folder)) {
    const page = await fetchPage(folder, { offset: known.entries.length, limit: PAGE });
    known.entries.push(...page.entries);
    known.more = page.more;
  }
  return known;
}

async function fetchPage(folder, range) {
  if (folder !== SEARCH) return get("v1/browse", folder ? { folder, ...range } : range);
  const { tags, more } = await get("v1/tags", { search: searched, ...range });
  return { entries: tags.map((tag) => ({ path: tag.path, name: tag.path, tag })), more };
}
