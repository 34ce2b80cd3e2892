// The server's log, newest first. It follows by asking only for the lines that it has not seen.
import { get } from "../lib/api.js";
import { fill, html, list, refreshSoon, show } from "../lib/dom.js";
import { count, dateTime, moment } from "../lib/format.js";
import { offer, periodChoice, restrict, withoutEmpty } from "./filters.js";

const STEP = 200;
const MOST = 4000;
const LEVELS = { error: ["Error", "bad"], warn: ["Warning", "warn"], info: ["Info", "accent"], debug: ["Debug", ""], trace: ["Trace", ""] };

export const element = html`<div><div data-field="content">
  <div class="tools filters">
    <input type="search" data-field="text" placeholder="Search the log" aria-label="Search the log" maxlength="700">
    <select data-field="level" aria-label="Level">
      <option value="">All levels</option><option value="info">Info and above</option><option value="warn">Warnings and errors</option><option value="error">Errors</option>
    </select>
    <select data-field="source" aria-label="Channel or device"></select>
    <label class="end" data-field="last"><input type="checkbox" data-field="follow" checked> Follow</label>
  </div>
  <div class="card">
    <div class="row heading log-line"><span>Time</span><span>Level</span><span>Message</span></div>
    <ul id="log-lines" data-field="lines" data-empty="No line matches."></ul>
    <div class="more"><button class="button small" type="button" data-field="older" hidden>Show older lines</button> <small data-field="extent"></small></div>
  </div>
</div></div>`();
const lineRow = html`<li class="row log-line"><small data-field="time"></small><span><span class="pill" data-field="level"></span></span><span data-field="message"></span></li>`;
const { fields } = element;
const period = periodChoice();
const allowed = restrict(fields.content, "operator", "The log names users and their addresses.");
let wanted = STEP;
let linked;
let shown;

fields.last.before(period);
fields.older.onclick = () => {
  wanted = Math.min(MOST, wanted + 2 * STEP);
  // New lines would push away what the reader has scrolled to.
  fields.follow.checked = false;
  refreshSoon();
};

export function enter(parameters) {
  allowed();
  linked = ["device", "channel"].filter((kind) => parameters.has(kind)).map((kind) => `${kind}:${parameters.get(kind)}`)[0];
}

export async function update(status) {
  if (!allowed()) return forget();
  offerSources(status.channels);
  const [, kind, name] = fields.source.value.match(/^(\w*):?(.*)$/s);
  const filter = withoutEmpty({ text: fields.text.value, level: fields.level.value, [kind]: name, ...period.chosen() });
  const key = JSON.stringify(filter);
  if (shown?.key !== key) wanted = STEP;
  const goesOn = shown?.key === key && shown.wanted === wanted && shown.run === status.started;
  if (goesOn && !fields.follow.checked) return;
  const { started, written, lines, more } = await get("v1/log", { ...filter, limit: wanted, after: goesOn ? shown.written : 0 });
  const all = goesOn ? [...lines, ...shown.lines] : lines;
  shown = { key, wanted, run: status.started, written, lines: all.slice(0, wanted), more: more || all.length > wanted || (goesOn && shown.more) };
  list(fields.lines, lineRow, shown.lines, ({ number }) => number, (row, { time, level, message }) =>
    fill(row, { time: moment(time) + time.match(/\.\d{3}|$/)[0].padEnd(4, ".000"), level: LEVELS[level], message }),
  );
  fields.older.hidden = !shown.more;
  show(fields.extent, shown.more ? "" : `${count(written, "line")} since ${dateTime(started)}.${written > MOST / 2 ? " Only the latest are kept here." : ""}`);
}

function forget() {
  shown = undefined;
  fields.lines.replaceChildren();
}

function offerSources(channels) {
  const ofChannel = ({ name, devices }) => [[`channel:${name}`, `Channel ${name}`], ...devices.map((device) => [`device:${device.name}`, `\u2003${device.name}`])];
  offer(fields.source, [["", "Whole plant"], ...channels.flatMap(ofChannel)]);
  if (linked) fields.source.value = linked;
  linked = undefined;
}
