// The audit trail, newest first and in pages. Only the first page follows, and only while that is cheap.
import { get, getFile } from "../lib/api.js";
import { toast } from "../lib/dialog.js";
import { fill, html, list, refreshSoon, save, show } from "../lib/dom.js";
import { capital, count, dateTime, sentence, toneOf } from "../lib/format.js";
import { periodChoice, restrict, withoutEmpty } from "./filters.js";

const PAGE = 100;
const ACTIONS = {
  write: "Write",
  call: "Call",
  acknowledge: "Acknowledge",
  comment: "Comment",
  enable: "Enable alarm",
  disable: "Disable alarm",
  reload: "Reload",
  handover: "Handover",
  trust: "Trust",
  distrust: "Withdraw trust",
  forget: "Remove certificate",
  login: "Log in",
  logout: "Log out",
  request: "Other request",
  start: "Start",
};

export const element = html`<div><div data-field="content">
  <div class="tools filters">
    <input type="search" data-field="user" placeholder="User" aria-label="User" maxlength="700">
    <input type="search" data-field="tag" placeholder="Tag" aria-label="Tag" maxlength="700">
    <select data-field="action" aria-label="Action"><option value="">All actions</option></select>
    <select data-field="outcome" aria-label="Outcome"><option value="">All outcomes</option><option value="good">Good</option><option value="failed">Not Good</option></select>
    <button class="button end" type="button" data-field="csv">Save as CSV</button>
  </div>
  <p class="notice" data-field="damaged" data-tone="warn"></p>
  <div class="card">
    <div class="row heading audit-entry"><span>Time</span><span>User</span><span>Action</span><span>Tag and value</span><span>Outcome</span></div>
    <ul id="audit-entries" data-field="entries" data-empty="Searching…"></ul>
    <div class="more audit-pages" data-field="pages" hidden>
      <button class="button small" type="button" data-field="newer">Newer</button>
      <small data-field="page"></small>
      <button class="button small" type="button" data-field="older">Older</button>
    </div>
  </div>
</div></div>`();
const entryRow = html`<li class="row audit-entry">
  <small data-field="time"></small>
  <span><b data-field="user"></b><small data-field="address"></small></span>
  <span data-field="action"></span>
  <span><span data-field="tag"></span><code data-field="value"></code></span>
  <span><span class="pill" data-field="result"></span></span>
</li>`;
const { fields } = element;
const period = periodChoice();
const allowed = restrict(fields.content, "admin", "The audit trail tells who did what, and from where.");

/** Where each page up to the shown one begins. */
let starts = [""];
let page;

fields.csv.before(period);
fields.action.append(...Object.entries(ACTIONS).map(([value, text]) => new Option(text, value)));
fields.older.onclick = () => page?.next && turnTo([...starts, page.next]);
fields.newer.onclick = () => turnTo(starts.length > 1 ? starts.slice(0, -1) : starts);
fields.csv.onclick = async () => {
  fields.csv.disabled = true;
  try {
    save("audit.csv", await getFile("v1/audit.csv", filter()));
  } catch (error) {
    toast(sentence(error.message), "bad");
  }
  fields.csv.disabled = false;
};

export function enter(parameters) {
  allowed();
  if (parameters.has("tag")) fields.tag.value = parameters.get("tag");
  if (page) page.staleAt = 0;
}

const filter = () =>
  withoutEmpty({ user: fields.user.value, tag: fields.tag.value, action: fields.action.value, outcome: fields.outcome.value, ...period.chosen() });

function turnTo(pages) {
  starts = pages;
  page = { key: page?.key, staleAt: 0 };
  scrollTo(0, 0);
  refreshSoon();
}

export async function update() {
  if (!allowed()) {
    page = undefined;
    return fields.entries.replaceChildren();
  }
  const key = JSON.stringify(filter());
  if (page?.key !== key) starts = [""];
  const asked = page?.key === key && page.staleAt > performance.now() ? page : { key, entries: [], next: starts.at(-1), damaged: 0, cost: 0 };
  if (asked.done) return;
  const before = page;
  const began = performance.now();
  const found = await get("v1/audit", withoutEmpty({ ...filter(), next: asked.next, limit: PAGE - asked.entries.length }), { patience: 60_000 });
  if (page !== before) return;
  const entries = [...asked.entries, ...found.entries];
  const cost = asked.cost + performance.now() - began;
  // A long search comes in steps, so that the header stays live and a new filter can end it.
  const done = found.next === null || entries.length === PAGE;
  const staleAt = done && starts.length === 1 ? performance.now() + 20 * cost : Infinity;
  page = { key, entries, next: found.next, damaged: asked.damaged + found.damagedLines, cost, done, staleAt };
  if (done || entries.length >= fields.entries.children.length || before?.key !== key) showPage();
  if (!done) refreshSoon();
}

function showPage() {
  const { entries, next, damaged, done } = page;
  fields.entries.dataset.empty = !done ? "Searching…" : Object.keys(filter()).length || starts.length > 1 ? "No entry matches." : "Nothing has been written or changed yet.";
  list(fields.entries, entryRow, entries, (entry) => JSON.stringify(entry), (row, entry) =>
    fill(row, {
      ...entry,
      time: dateTime(entry.time),
      action: Object.hasOwn(ACTIONS, entry.action) ? ACTIONS[entry.action] : capital(entry.action),
      result: [entry.result, toneOf(entry.result)],
    }),
  );
  show(fields.damaged, damaged ? `${count(damaged, "damaged line")} skipped. A power cut or a full disk can leave half a line.` : "");
  show(fields.page, done ? `Page ${starts.length}` : "Searching…");
  fields.pages.hidden = next === null && starts.length === 1;
  fields.newer.disabled = starts.length === 1;
  fields.older.disabled = !done || next === null;
}
