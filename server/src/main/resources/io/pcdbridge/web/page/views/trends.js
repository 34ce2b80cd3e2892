// Several tags on one chart, from the history and live.
import { send } from "../lib/api.js";
import { toast } from "../lib/dialog.js";
import { html, refreshSoon, show } from "../lib/dom.js";
import { sentence } from "../lib/format.js";
import { Chart, loadLibrary } from "./trends/chart.js";
import { MOST_TAGS, addressOf, between, choiceOf, moved, rememberChoice, spanOf, timesOf, upToNow, zoomed } from "./trends/choice.js";
import { ServerClock } from "./trends/clock.js";
import { ZONE, askForRange, saveHistory, saveLive } from "./trends/dialogs.js";
import { listen } from "./trends/gestures.js";
import { loadHistory, stopLoading } from "./trends/history.js";
import { momentText } from "./trends/labels.js";
import { showLegend } from "./trends/legend.js";
import { picker } from "./trends/picker.js";
import { Stream } from "./trends/stream.js";
import { Trace } from "./trends/trace.js";

export const element = html`<div>
  <div class="tools" data-field="tools">
    <div class="segments trend-presets" role="group" aria-label="Time up to now" data-field="presets">
      <button type="button" value="1m">1 min</button><button type="button" value="5m">5 min</button>
      <button type="button" value="1h">1 h</button><button type="button" value="8h">8 h</button>
      <button type="button" value="24h">24 h</button><button type="button" value="7d">7 d</button><button type="button" value="30d">30 d</button>
    </div>
    <button class="button" type="button" data-field="choose">Choose times</button>
    <button class="button end" type="button" data-field="csv" title="Every stored sample of the times on the chart">CSV</button>
    <button class="button" type="button" data-field="liveCsv" title="What this page has seen of the tags that are not recorded">CSV of live values</button>
  </div>
  <p class="notice" data-tone="warn" role="status" data-field="failure"></p>
  <div class="card" data-field="empty" data-empty="Add a tag to see its trend. Recorded tags show their past, and any other is drawn from now on."></div>
  <div class="card" data-field="card" hidden>
    <div class="title">
      <h2 data-field="times"></h2>
      <span class="pill" data-field="state"></span>
      <div class="segments trend-moves" role="group" aria-label="Move and zoom">
        <button type="button" data-field="earlier" aria-label="Earlier" title="Earlier">←</button>
        <button type="button" data-field="out" aria-label="Zoom out" title="Zoom out">−</button>
        <button type="button" data-field="in" aria-label="Zoom in" title="Zoom in">+</button>
        <button type="button" data-field="later" aria-label="Later" title="Later">→</button>
        <button type="button" data-field="live" title="Follow the present">Live</button>
      </div>
    </div>
    <div class="trend-body">
      <div class="trend-chart" data-field="chart" tabindex="0" role="application" aria-label="Chart" aria-describedby="trend-help"></div>
      <div class="trend-legend">
        <p class="trend-heading"><span>Tag</span><span data-field="moment"></span></p>
        <ul data-field="legend" aria-label="Tags on the chart"></ul>
      </div>
    </div>
    <p class="unseen" role="status" data-field="spoken"></p>
  </div>
  <p class="trend-help" id="trend-help" data-field="help"><small>
    <span class="trend-key" data-tone="bad">Bad</span><span class="trend-key" data-tone="warn">Uncertain</span><span class="trend-key">Page not connected</span>
    <span class="trend-mouse">Drag to zoom in, double-click to zoom out. Keys: ← → cursor, Shift + ← → move, + − zoom, End live.</span>
    <span class="trend-touch">Tap for values, drag to move, pinch to zoom.</span>
    <span data-field="zone"></span>
  </small></p>
</div>`();

const AFTER_GESTURE = 200;
const { fields } = element;
const clock = new ServerClock();
const stream = new Stream(redraw);
const chart = new Chart(fields.chart, { cursorMoved: showValues, selected: (from, to) => choose({ range: between(from, to) }) });
let choice = { tags: [], range: upToNow(0) };
let traces = [];
/** What is on the screen. */
let shown = { curves: [], times: { from: 0, to: 0 }, end: 0 };
let describedAt = "";
let connected = false;
let frame = 0;
let gesture = 0;

export function enter(parameters) {
  choose(choiceOf(parameters), "replaceState");
}

export async function update(status) {
  if (clock.set(status.time)) {
    // What was seen now lies in the future, and would hide the present.
    leave();
    traces.forEach((trace) => trace.forget());
  }
  connected = true;
  if (traces.length > 0) await Promise.all([loadLibrary(), describe(`${status.started} ${status.configuration.loadedAt}`)]);
  if (!connected) return;
  stream.follow(traces.filter((trace) => trace.form), clock.confirmed);
  fetchMissing();
  redraw();
}

export function leave() {
  connected = false;
  stream.close();
  traces.forEach(stopLoading);
  redraw();
}

/** Asked again after a reload, which may change a tag's unit or end its recording. */
async function describe(configuration) {
  const unknown = traces.filter((trace) => trace.info === undefined || configuration !== describedAt);
  if (unknown.length === 0) return;
  const { tags } = await send("POST", "v1/describe", { tags: unknown.map((trace) => trace.path) });
  unknown.forEach((trace, index) => Object.assign(trace, { info: tags[index], failure: "" }));
  describedAt = configuration;
}

/** A step that the browser's Back undoes, unless `how` says otherwise. */
function choose(change, how = "pushState") {
  clearTimeout(gesture);
  gesture = 0;
  choice = { ...choice, ...change };
  traces.filter((trace) => !choice.tags.includes(trace.path)).forEach(stopLoading);
  const kept = traces.filter((trace) => choice.tags.includes(trace.path));
  const free = [...Array(MOST_TAGS).keys()].filter((colour) => !kept.some((trace) => trace.colour === colour));
  traces = choice.tags.map((path) => kept.find((trace) => trace.path === path) ?? new Trace(path, free.shift()));
  if (location.hash.startsWith("#trends") && location.hash !== addressOf(choice)) history[how](null, "", addressOf(choice));
  rememberChoice(choice);
  fetchMissing();
  redraw();
  refreshSoon();
}

/** Drawn at once from what is there. The detail is fetched when the hand rests. */
function slide(range) {
  choice = { ...choice, range };
  clearTimeout(gesture);
  gesture = setTimeout(() => choose({}, "replaceState"), AFTER_GESTURE);
  redraw();
}

/** The chart stands still while the server does not answer. */
function present() {
  return Math.max(connected ? clock.now() : clock.confirmed, ...traces.map((trace) => (trace.liveSince === null ? 0 : trace.live.at(-1).time)));
}

function fetchMissing() {
  if (!connected || gesture) return;
  const times = timesOf(choice.range, present());
  const pixels = Math.max(300, Math.min(2000, fields.chart.clientWidth || element.clientWidth));
  for (const trace of traces) loadHistory(trace, times, (times.to - times.from) / pixels, present(), redraw);
}

function redraw() {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    const now = present();
    const times = timesOf(choice.range, now);
    const end = Math.min(times.to, now);
    shown = { times, end, curves: traces.map((trace) => curveOf(trace, times.from, end)) };
    showControls();
    if (clock.confirmed && traces.length > 0) chart.draw(shown.curves.filter(({ trace }) => trace.form && !trace.hidden), times);
    showValues();
  });
}

function curveOf(trace, from, end) {
  const points = trace.form && !trace.hidden && from <= end ? trace.points(from, end) : [];
  const curve = { trace, points, end, least: null, most: null };
  for (const { value } of trace.form === "line" ? points : []) {
    if (typeof value !== "number") continue;
    curve.least = Math.min(curve.least ?? value, value);
    curve.most = Math.max(curve.most ?? value, value);
  }
  return curve;
}

const drawn = (recorded) => traces.filter((trace) => trace.form && !trace.hidden && trace.info.history === recorded);

function showControls() {
  const { from, to } = shown.times;
  const [start, end] = [from, to].map((time) => momentText(time, choice.range.span || to - from >= 3000 ? Infinity : 0));
  show(fields.times, clock.confirmed ? `${start} to ${end.slice(0, 10) === start.slice(0, 10) ? end.slice(11) : end}` : "");
  show(fields.state, traces.some((trace) => trace.loading && !trace.loading.kept) ? "Loading" : "");
  show(fields.failure, stream.failure && sentence(`There are no live values: ${stream.failure}`));
  for (const button of fields.presets.children) button.ariaPressed = String(spanOf(button.value) === choice.range.span);
  fields.live.ariaPressed = String(Boolean(choice.range.span));
  fields.empty.hidden = traces.length > 0;
  fields.card.hidden = fields.help.hidden = traces.length === 0;
  fields.csv.hidden = drawn(true).length === 0;
  fields.liveCsv.hidden = drawn(false).length === 0;
  fields.liveCsv.classList.toggle("end", fields.csv.hidden);
}

function showValues() {
  const { curves, times, end } = shown;
  const { cursor } = chart;
  const time = cursor === null ? end : Math.round(times.from + cursor * (times.to - times.from));
  show(fields.moment, cursor === null && choice.range.span && connected ? "Now" : momentText(time, times.to - times.from));
  showLegend(fields.legend, curves, time, chart.withoutAxis, { toggle, remove });
}

/** A screen reader hears the values after a key, and not each second. */
function speakValues() {
  const values = [...fields.legend.children].map((row) => `${row.fields.path.textContent} ${row.fields.value.parentElement.textContent}`);
  show(fields.spoken, [fields.moment.textContent, ...values].join(", "));
}

function add(path) {
  if (choice.tags.includes(path)) toast("That tag is on the chart already.", "accent");
  else if (choice.tags.length >= MOST_TAGS) toast(`A chart holds ${MOST_TAGS} tags. Remove one first.`, "warn");
  else choose({ tags: [...choice.tags, path] });
}

function remove(trace) {
  choose({ tags: choice.tags.filter((path) => path !== trace.path) });
  (traces.length > 0 ? fields.chart : fields.tools.querySelector("input")).focus({ preventScroll: true });
}

function toggle(trace) {
  trace.hidden = !trace.hidden;
  choose({});
}

const goLive = () => choose({ range: upToNow(shown.times.to - shown.times.from) });

fields.tools.prepend(picker(add));
show(fields.zone, `Times are the server's, in ${ZONE}.`);
for (const button of fields.presets.children) button.onclick = () => choose({ range: upToNow(spanOf(button.value)) });
fields.choose.onclick = () => askForRange(shown.times, (range) => choose({ range }));
fields.earlier.onclick = () => choose({ range: moved(choice.range, -0.5, present()) });
fields.later.onclick = () => choose({ range: moved(choice.range, 0.5, present()) });
fields.in.onclick = () => choose({ range: zoomed(choice.range, 0.5, null, present()) });
fields.out.onclick = () => choose({ range: zoomed(choice.range, 2, null, present()) });
fields.live.onclick = () => (choice.range.span ? choose({ range: between(shown.times.from, shown.times.to) }) : goLive());
fields.csv.onclick = () => saveHistory(drawn(true), shown.times).catch((error) => toast(sentence(error.message), "bad"));
fields.liveCsv.onclick = () => saveLive(drawn(false), shown.times);
fields.chart.onkeyup = speakValues;
listen(chart, {
  move: (share) => slide(moved(choice.range, share, present())),
  zoom: (factor, point) => slide(zoomed(choice.range, factor, point, present())),
  live: goLive,
});
addEventListener("resize", redraw);
