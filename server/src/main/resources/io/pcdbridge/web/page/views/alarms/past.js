// What has happened to the alarms, the newest first, from the history.
import { address, get } from "../../lib/api.js";
import { fill, html, list, refreshSoon, show } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { levelOf, remarkOf, severityTone, showSource, timeText } from "./rows.js";

export const element = html`<div class="card alarm-past">
  <div class="title" data-field="title">
    <h2 data-field="summary"></h2>
    <label class="alarm-all"><input type="checkbox" data-field="all">Other events too</label>
    <label class="alarm-all alarm-before">Before <input type="datetime-local" max="9999-01-01T00:00" data-field="before"></label>
    <a class="button" data-field="csv" download>CSV</a>
  </div>
  <div class="row heading" data-field="heading"><span>Time</span><span>Severity</span><span>Alarm</span><span>Change</span></div>
  <ul data-field="rows" aria-label="Past alarms"></ul>
  <p class="more" data-field="more" hidden><button class="button" type="button">Show older</button></p>
</div>`();
const row = html`<li class="row alarm-row">
  <time data-field="time"></time>
  <span class="alarm-severity"><span class="pill" data-field="severity"></span></span>
  <span class="alarm-text"><span data-field="message"></span><small><a data-field="source"></a> <span data-field="remark"></span></small></span>
  <span class="alarm-state"><span class="pill" data-field="change"></span> <small data-field="user"></small></span>
</li>`;

const PAGE = 200;
const MOST_ROWS = 5000;
/** New events are looked for this far back, since one may be stored a little after its time. */
const OVERLAP = 10_000;
const AROUND = 15 * 60_000;
const EVER = "1970-01-01T00:00:00Z";
const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
const CHANGES = {
  raised: ["Raised", "bad"],
  ended: ["Ended", "good"],
  acknowledged: ["Acknowledged", "accent"],
  enabled: ["Enabled", ""],
  disabled: ["Disabled", "warn"],
  withdrawn: ["Withdrawn", ""],
  changed: ["Changed", ""],
};

const { fields } = element;
const iso = (time) => new Date(time).toISOString();
let events = [];
/** The filter that the events are of, the request for older ones, and the server's time at the last look. */
let [listed, older, lookedAt] = ["", null, 0];
let wanted = PAGE;
/** When the configuration was loaded that has no history. */
let offAt = null;

export async function update(filter, { time: now, configuration }) {
  if (offAt === configuration.loadedAt) return;
  const before = Date.parse(fields.before.value);
  const query = { ...filter, onlyAlarms: !fields.all.checked, ...(before > 0 && { to: iso(before) }) };
  try {
    await fetchEvents(query, Date.parse(now));
  } catch (error) {
    if (error.body?.status !== "Bad_HistoryOperationUnsupported") throw error;
    [events, listed, older, offAt] = [[], "", null, configuration.loadedAt];
    return showEvents(now, "Past alarms are not kept, because the history is off. A history block in the configuration turns it on.");
  }
  fields.csv.href = address("v1/events.csv", { ...query, from: EVER, zone: ZONE });
  showEvents(now, older ? "Searching…" : Object.keys(filter).length > 0 || before ? "Nothing matches the filter." : "Nothing has happened yet.");
}

async function fetchEvents(query, now) {
  const key = JSON.stringify(query);
  if (key === listed && !query.to && now >= lookedAt) {
    const page = await read({ ...query, from: iso(lookedAt - OVERLAP), limit: PAGE });
    const fresh = new Set(page.events.map((event) => event.eventId));
    const joins = !page.next || events.some((event) => fresh.has(event.eventId));
    events = [...page.events, ...events.filter((event) => !fresh.has(event.eventId))];
    // After a flood the list begins anew, so that it has no hole.
    if (!joins || events.length > 2 * MOST_ROWS) listed = "";
  }
  if (key !== listed) [events, older, wanted, listed] = [[], { ...query, from: EVER, limit: PAGE }, PAGE, key];
  lookedAt = now;
  if (older && events.length < wanted) {
    const page = await read(older);
    const known = new Set(events.map((event) => event.eventId));
    events = [...events, ...page.events.filter((event) => !known.has(event.eventId))];
    older = page.next && new URLSearchParams(page.next.split("?")[1]);
    if (older && events.length < wanted) refreshSoon();
  }
}

const read = (parameters) => get("v1/events", parameters, { patience: 35_000 });

function showEvents(now, ifEmpty) {
  list(fields.rows, row, events, (event) => event.eventId, (item, event) => showRow(item, event, now));
  show(fields.summary, older ? `The latest ${count(events.length, "event")}` : count(events.length, "event"));
  fields.rows.dataset.empty = ifEmpty;
  fields.title.hidden = listed === "";
  fields.heading.hidden = events.length === 0;
  fields.more.hidden = !older || events.length === 0;
  fields.more.firstElementChild.disabled = events.length >= MOST_ROWS;
  show(fields.more.firstElementChild, events.length < MOST_ROWS ? "Show older" : "There are more: set an earlier time");
}

function showRow(item, event, now) {
  show(item.fields.time, timeText(event.time, now));
  if (item.filled) return;
  item.filled = true;
  const { alarm } = event;
  const [change, tone] = alarm ? (CHANGES[alarm.change] ?? CHANGES.changed) : ["Event", ""];
  const byUser = ["acknowledged", "enabled", "disabled"].includes(alarm?.change) && alarm.user;
  const detail = ["raised", "changed"].includes(alarm?.change) && (alarm.quality === "Good" ? levelOf(alarm).toLowerCase() : alarm.quality);
  fill(item, {
    severity: [String(event.severity), severityTone(event.severity)],
    message: event.message,
    remark: alarm ? remarkOf(alarm) : "",
    change: [detail ? `${change}: ${detail}` : change, tone],
    user: byUser ? `by ${alarm.user}` : "",
  });
  const time = Date.parse(event.time);
  showSource(item.fields.source, { source: event.source, alarmOf: alarm?.alarmOf }, { from: iso(time - AROUND), to: iso(time + AROUND) });
}

fields.more.firstElementChild.onclick = () => {
  wanted = events.length + 1;
  refreshSoon();
};
