// The alarms that are active or not acknowledged, the most severe first.
import { get } from "../../lib/api.js";
import { toast } from "../../lib/dialog.js";
import { fill, html, list, refreshSoon, show } from "../../lib/dom.js";
import { count, number, toneOf } from "../../lib/format.js";
import { guard } from "../../lib/session.js";
import { acknowledge } from "./acknowledge.js";
import { levelOf, remarkOf, severityTone, showSource, timeText } from "./rows.js";

export const element = html`<div class="card alarm-active">
  <div class="title">
    <h2 data-field="summary"></h2>
    <label class="alarm-all" data-field="allLabel"><input type="checkbox" data-field="all">Select all</label>
    <button class="button" type="button" data-field="several"></button>
  </div>
  <div class="row heading" data-field="heading"><span></span><span>Severity</span><span>Alarm</span><span>State</span><span>Since</span></div>
  <ul data-field="rows" aria-label="Active alarms"></ul>
  <p class="more" data-field="more" hidden><button class="button" type="button">Show more</button></p>
</div>`();
const row = html`<li class="row alarm-row">
  <label class="alarm-tick"><input type="checkbox" data-field="chosen"></label>
  <span class="alarm-severity"><span class="pill" data-field="severity"></span></span>
  <span class="alarm-text"><span data-field="message"></span><small><a data-field="source"></a> <span data-field="remark"></span></small></span>
  <span class="alarm-state"><span class="pill" data-field="state"></span> <span class="pill" data-field="quality"></span></span>
  <time data-field="since"></time>
  <span class="alarm-action"><button class="button small" type="button" data-field="acknowledge">Acknowledge</button><small data-field="done"></small></span>
</li>`;

const PAGE = 1000;
const MOST_ROWS = 5000;
/** Rows keep their places for this long after the pointer has moved over them, but no alarm waits longer than the second time. */
const HOLD = 1500;
const LONGEST_HOLD = 5000;
/** Nobody has read a row that came to its place less than this long ago. */
const REACTION = 800;

const { fields } = element;
/** By their first EventId, so an alarm that is raised again is a new row, and is not selected. */
const selected = new Set();
const occurrence = (alarm) => alarm.firstEventId;
let alarms = [];
let limit = PAGE;
let lastFilter = "";
let pointedAt = -Infinity;
let orderedAt = 0;
let pressedBy = "";

export async function update(filter, { time: now }) {
  const answer = await get("v1/alarms", { ...filter, limit });
  const asked = JSON.stringify(filter) !== lastFilter;
  lastFilter = JSON.stringify(filter);
  const held = !asked && performance.now() - pointedAt < HOLD && performance.now() - orderedAt < LONGEST_HOLD;
  const places = alarms.map(occurrence);
  alarms = held && alarms.length > 0 ? inOldPlaces(answer.alarms) : answer.alarms;
  if (!held) orderedAt = performance.now();
  list(fields.rows, create, alarms, occurrence, (item, alarm) => showRow(item, alarm, now));
  [...fields.rows.children].forEach((item, index) => {
    if (!asked && index < places.length && places[index] !== item.key) item.movedAt = performance.now();
  });
  showSummary(answer, Object.keys(filter).length > 0);
  showSelection();
}

/** What has left the list stays as an empty place, and what is new comes last. */
function inOldPlaces(fresh) {
  const byKey = new Map(fresh.map((alarm) => [occurrence(alarm), alarm]));
  const old = new Set(alarms.map(occurrence));
  return [...alarms.map((alarm) => byKey.get(occurrence(alarm)) ?? { ...alarm, gone: true }), ...fresh.filter((alarm) => !old.has(occurrence(alarm)))];
}

function create() {
  const item = row();
  guard(item.fields.acknowledge, "write", (event) => isMeant(item, event) && acknowledge([item.alarm]));
  item.fields.chosen.onclick = (event) => {
    if (!isMeant(item, event)) return event.preventDefault();
    selected[item.fields.chosen.checked ? "add" : "delete"](item.key);
    showSelection();
  };
  return item;
}

/** A press counts unless the row has only just slid under the pointer. The keyboard's focus moves with its row. */
function isMeant(item, event) {
  const aimed = event.detail === 0 || (pressedBy === "mouse" && pointedAt > item.movedAt);
  const slid = !aimed && performance.now() - item.movedAt < REACTION;
  if (slid) toast("The list has just changed. Look again before you press.", "warn");
  return !slid;
}

const isOpen = (alarm) => !alarm.acknowledged && !alarm.gone;

function showRow(item, alarm, now) {
  const since = timeText(alarm.since, now);
  const version = `${alarm.eventId} ${alarm.quality} ${alarm.gone} ${since}`;
  item.alarm = alarm;
  if (item.version === version) return;
  item.version = version;
  item.classList.toggle("open", isOpen(alarm));
  item.classList.toggle("ended", !alarm.active);
  item.classList.toggle("gone", alarm.gone === true);
  fill(item, {
    severity: [String(alarm.severity), severityTone(alarm.severity)],
    message: alarm.message,
    remark: remarkOf(alarm),
    state: alarm.active ? [levelOf(alarm) || "Active", "bad"] : ["Ended", ""],
    quality: [alarm.quality === "Good" ? "" : alarm.quality, toneOf(alarm.quality)],
    since,
    done: alarm.acknowledged ? `Acknowledged${alarm.user && !alarm.comment ? ` by ${alarm.user}` : ""}` : "",
  });
  showSource(item.fields.source, alarm);
  if (!isOpen(alarm) && item.contains(document.activeElement)) item.fields.source.focus({ preventScroll: true });
  item.fields.acknowledge.hidden = item.fields.chosen.hidden = !isOpen(alarm);
  item.fields.chosen.ariaLabel = `Select ${alarm.source}`;
  item.fields.acknowledge.ariaLabel = `Acknowledge ${alarm.source}`;
}

function showSummary({ total, active, unacknowledged, more, standby }, filtered) {
  const matching = filtered ? `${number(alarms.length)}${more ? "+" : ""} shown of ` : "";
  show(fields.summary, total ? `${matching}${count(total, "alarm")}: ${number(active)} active, ${number(unacknowledged)} not acknowledged` : "No alarms");
  fields.rows.dataset.empty = total ? "No alarm matches the filter." : "Nothing is active, and nothing waits for an acknowledgement.";
  if (standby) {
    show(fields.summary, "On standby");
    fields.rows.dataset.empty = "A standby knows no alarms. See the page of the active server.";
  }
  fields.heading.hidden = alarms.length === 0;
  fields.more.hidden = !more;
  fields.more.firstElementChild.disabled = limit >= MOST_ROWS;
  show(fields.more.firstElementChild, limit < MOST_ROWS ? "Show more" : "There are more: narrow the filter");
}

/** Only what is listed stays selected, so that no filter hides what is about to be acknowledged. */
function showSelection() {
  const open = new Set(alarms.filter(isOpen).map(occurrence));
  for (const key of selected) if (!open.has(key)) selected.delete(key);
  for (const item of fields.rows.children) item.fields.chosen.checked = selected.has(item.key);
  Object.assign(fields.all, { checked: open.size > 0 && selected.size === open.size, indeterminate: selected.size > 0 && selected.size < open.size });
  fields.all.disabled = open.size === 0;
  fields.several.disabled = selected.size === 0;
  fields.allLabel.hidden = fields.several.hidden = alarms.length === 0;
  show(fields.several, selected.size ? `Acknowledge ${number(selected.size)} selected` : "Acknowledge selected");
}

guard(fields.several, "write", () => acknowledge(alarms.filter((alarm) => selected.has(occurrence(alarm)))));
fields.all.onchange = () => {
  selected.clear();
  if (fields.all.checked) alarms.filter(isOpen).forEach((alarm) => selected.add(occurrence(alarm)));
  showSelection();
};
fields.more.firstElementChild.onclick = () => {
  limit = Math.min(MOST_ROWS, limit + PAGE);
  refreshSoon();
};
fields.rows.onpointermove = () => (pointedAt = performance.now());
fields.rows.onpointerdown = (event) => {
  pressedBy = event.pointerType;
  if (pressedBy !== "mouse") pointedAt = performance.now();
};
