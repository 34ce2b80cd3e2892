// The change of the configuration that waits, and the button that applies exactly that version.
import { NoAnswer, get, send } from "../lib/api.js";
import { confirmAction } from "../lib/dialog.js";
import { fill, html, make, refreshSoon, show } from "../lib/dom.js";
import { count, dateTime, moment, number, sentence } from "../lib/format.js";
import { guard } from "../lib/session.js";

const NAMES_AT_ONCE = 12;
const KINDS = { added: ["Added", "good"], changed: ["Changed", "accent"], removed: ["Removed", "bad"] };

export const element = html`<div>
  <p class="notice" data-field="outcome" role="status"></p>
  <div class="notice" data-field="refused" data-tone="bad" hidden>
    <b>The changed files were refused.</b> The server goes on with the last good configuration.
    <pre data-field="error"></pre>
  </div>
  <p class="notice" data-field="restart" data-tone="warn"></p>
  <div class="card reload-idle" data-field="idle" hidden>
    <b>No change waits.</b>
    <span data-field="loaded"></span>
    <small>With <code>server.reload = confirm</code>, a change to the files is shown here before it counts.</small>
  </div>
  <div class="stack" data-field="change" hidden>
    <div class="card title reload-head">
      <div><h2 data-field="version"></h2><span data-field="summary"></span></div>
      <button class="button primary" type="button" data-field="apply">Apply this version</button>
    </div>
    <div class="card" data-field="meaningsCard">
      <div class="title"><h2>Writable tags that change their meaning</h2><span class="pill" data-field="writable" data-tone="warn"></span></div>
      <p class="reload-note"><small>The same write will go elsewhere, or mean something else.</small></p>
      <ul data-field="meanings"></ul>
    </div>
    <div class="card" data-field="devicesCard"><div class="title"><h2>Devices</h2></div><ul data-field="devices"></ul></div>
    <div class="card" data-field="settingsCard">
      <div class="title"><h2>Settings</h2><small>Only named, since a value may be a secret.</small></div>
      <ul data-field="settings"></ul>
    </div>
  </div>
</div>`();
const changeRow = html`<li class="row reload-row"><div data-field="what"></div><dl class="facts" data-field="how"></dl></li>`;
const { fields } = element;
let shown;

guard(fields.apply, "admin", () => apply(shown));

export function enter() {
  show(fields.outcome, "");
}

export async function update({ waiting, configuration }) {
  // The differences can be large, so they are fetched once for each version.
  if (waiting?.version !== shown?.version) showChange(waiting ? (await get("v1/reload", {}, { patience: 60_000 })).waiting : null);
  fields.idle.hidden = Boolean(shown);
  fields.change.hidden = !shown;
  const { loadedAt, error, needRestart } = configuration;
  fields.refused.hidden = error === "";
  fill(element, {
    error,
    restart: needRestart.length ? `The change of ${needRestart.join(", ")} takes effect only after a restart.` : "",
    loaded: `The running configuration was loaded at ${dateTime(loadedAt)}.`,
  });
}

const writableCount = (change) => change.writableTags.reduce((total, { tags }) => total + tags.length, 0);

function showChange(change) {
  if (change) show(fields.outcome, shown ? `The files have changed again. Version ${change.version} has replaced ${shown.version}.` : "", "warn");
  shown = change;
  if (!change) return;
  const { version, since, summary, writableTags, devices, settings } = change;
  fill(element, { version: `Version ${version}, waiting since ${moment(since)}`, summary: sentence(summary), writable: count(writableCount(change), "tag") });
  showRows("meanings", writableTags, ({ tags, keys }) => row([names(tags)], keys.map(keyChange)));
  showRows("devices", devices, deviceRow);
  showRows("settings", settings, (key) => make("li", { className: "row" }, make("code", {}, key)));
}

function showRows(name, items, create) {
  const rows = document.createDocumentFragment();
  for (const item of items) rows.append(create(item));
  fields[name].replaceChildren(rows);
  fields[`${name}Card`].hidden = items.length === 0;
}

function row(what, facts) {
  const made = changeRow();
  made.fields.what.append(...what);
  for (const [term, ...description] of facts) made.fields.how.append(make("dt", {}, term), make("dd", {}, ...description));
  return made;
}

const keyChange = ({ key, before, after }) => [key, make("del", {}, before || "none"), " → ", make("ins", {}, after || "none")];

function deviceRow({ name, kind, keys, otherKeys, addedTags, changedTags, removedTags }) {
  const pill = make("span", { className: "pill" });
  show(pill, ...KINDS[kind]);
  const tags = Object.entries({ added: addedTags, changed: changedTags, removed: removedTags }).filter(([, some]) => some.length > 0);
  return row(
    [make("b", {}, name), " ", pill],
    [
      ...keys.map(keyChange),
      ...(otherKeys && keys.length === 0 ? [["keys", "Some of its keys, or of its channel's, have changed."]] : []),
      ...tags.map(([how, some]) => [`${count(some.length, "tag")} ${how}`, names(some)]),
    ],
  );
}

/** All names: the first at once, and the others when they are asked for. */
function names(all) {
  const first = make("div", {}, all.slice(0, NAMES_AT_ONCE).join(", "));
  if (all.length <= NAMES_AT_ONCE) return first;
  const others = make("details", {}, make("summary", {}, `and ${number(all.length - NAMES_AT_ONCE)} more`));
  others.addEventListener("toggle", () => others.append(all.slice(NAMES_AT_ONCE).join(", ")), { once: true });
  first.append(others);
  return first;
}

async function apply(change) {
  const { version, summary } = change;
  const writable = writableCount(change);
  const warning = make("p", { className: "notice" });
  show(warning, writable ? `It changes the meaning of ${count(writable, "writable tag")}.` : "", "warn");
  const content = [sentence(summary), warning, "If the files have changed since this version, nothing is applied."];
  await confirmAction({ title: `Apply version ${version}?`, content, accept: "Apply", action: () => request(version) });
  refreshSoon();
}

/** The outcome stays on the page. A refusal ends the dialog too, since the same request cannot succeed. */
async function request(version) {
  try {
    const { message, needRestart } = await send("POST", "v1/reload", { version }, { patience: 120_000 });
    show(fields.outcome, message, needRestart.length ? "warn" : "good");
  } catch (error) {
    if (error instanceof NoAnswer) return show(fields.outcome, `No answer came, so version ${version} may or may not be applied. If it still waits, it is not.`, "warn");
    if (error.status !== 409) throw error;
    showChange((await get("v1/reload")).waiting);
    show(fields.outcome, sentence(error.message), "bad");
  }
}
