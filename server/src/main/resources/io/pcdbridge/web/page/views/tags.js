// The tags: all of them, the watch list, or the Bad ones. Only the rows on screen get values.
import { fill, html, linkTo, list, refreshSoon } from "../lib/dom.js";
import { number } from "../lib/format.js";
import * as badList from "./tags/bad-list.js";
import { badCount, poll, stopPolling } from "./tags/readings.js";
import { createRow, isTag, showEntry, showReading } from "./tags/row.js";
import * as tree from "./tags/tree.js";
import * as watchList from "./tags/watch-list.js";
import { noteStatus } from "./tags/write-dialog.js";

const LISTS = {
  all: { source: tree, empty: "No tag to show." },
  watched: { source: watchList, empty: "The watch list is empty. Press the star of a tag to add it." },
  bad: { source: badList, empty: "No tag to show." },
};
export const element = html`<div>
  <div class="tools" data-field="tools">
    <div class="segments" role="group" aria-label="Which tags">
      <button type="button" value="all">All tags</button>
      <button type="button" value="watched">Watch list <span class="count" data-field="watched"></span></button>
      <button type="button" value="bad">Bad <span class="count" data-field="bad"></span></button>
    </div>
    <input data-field="search" class="tag-search" type="search" maxlength="600" placeholder="Name, description or address" aria-label="Search tags">
  </div>
  <div class="card">
    <div class="row heading tag"><span>Name</span><span class="value">Value</span><span>Quality</span><span>Changed</span><span>Address and type</span><span></span></div>
    <ul id="tree" data-field="rows"></ul>
  </div>
</div>`();
const { tools, search, rows } = element.fields;
const switches = element.querySelectorAll(".segments button");
const onScreen = new Set();
let shown = "all";

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    if (isIntersecting) onScreen.add(target);
    else if (onScreen.delete(target)) showReading(target, null);
  }
  refreshSoon();
});

tools.after(badList.summary);
for (const button of switches) button.onclick = () => choose(button.value);
search.oninput = () => choose("all");

export function enter(parameters) {
  if (parameters.has("search")) search.value = parameters.get("search");
  const wanted = parameters.has("search") ? "all" : (parameters.get("show") ?? shown);
  choose(Object.hasOwn(LISTS, wanted) ? wanted : "all");
}

function choose(name) {
  if (name !== shown) showRows([]);
  shown = name;
  if (name !== "all") search.value = "";
  badList.forget();
  badList.summary.hidden = name !== "bad";
  for (const button of switches) button.ariaPressed = String(button.value === name);
  const text = search.value.trim();
  // The address says what is shown, so a reload of the page comes back to it.
  history.replaceState(null, "", linkTo("tags", name !== "all" ? { show: name } : text ? { search: text } : {}));
  refreshSoon();
}

export async function update(status) {
  noteStatus(status);
  const asked = shown;
  const entries = await LISTS[asked].source.rows(status, search.value.trim());
  if (asked !== shown) return;
  showRows(entries);
  rows.dataset.empty = LISTS[asked].empty;
  const polled = [...onScreen];
  const readings = await poll(polled.map((row) => row.entry));
  for (const row of polled) if (onScreen.has(row)) showReading(row, readings.get(row.entry.path));
  const bad = badCount(status);
  fill(element, { watched: number(watchList.paths().length), bad: [number(bad), bad ? "bad" : ""] });
}

export function leave() {
  onScreen.forEach((row) => showReading(row, null));
  stopPolling();
}

function showRows(entries) {
  const watched = new Set(watchList.paths());
  const before = [...rows.children];
  const focused = before.findIndex((row) => row.contains(document.activeElement));
  const create = (entry) => {
    const row = createRow(entry);
    if (isTag(entry)) observer.observe(row);
    return row;
  };
  list(rows, create, entries, (entry) => `${isTag(entry)} ${entry.path}`, (row, entry) => showEntry(row, entry, watched));
  for (const gone of before.filter((row) => !row.isConnected)) {
    observer.unobserve(gone);
    if (onScreen.delete(gone)) showReading(gone, null);
  }
  // The keyboard goes on from the same place, as after "Show more".
  if (focused >= 0 && !before[focused].isConnected) {
    (rows.children[focused] ?? rows.lastElementChild)?.querySelector("button:not([hidden])")?.focus({ preventScroll: true });
  }
  delete rows.dataset.empty;
}
