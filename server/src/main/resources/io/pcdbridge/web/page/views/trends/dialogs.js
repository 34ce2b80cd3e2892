// Asking for a range of times, and saving the chart's values as CSV.
import { address, get } from "../../lib/api.js";
import { confirmAction } from "../../lib/dialog.js";
import { html, make, save } from "../../lib/dom.js";
import { dateTime, timeOfDay } from "../../lib/format.js";
import { between, iso } from "./choice.js";
import { NO_DATA, NOT_WATCHED } from "./trace.js";

export const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
const rangeForm = html`<div class="stack">
  <label class="field"><span>From</span><input type="datetime-local" step="1" max="9999-01-01T00:00" data-field="from"></label>
  <label class="field"><span>To</span><input type="datetime-local" step="1" max="9999-01-01T00:00" data-field="to"></label>
</div>`;

export function askForRange(times, chosen) {
  const form = rangeForm();
  for (const name of ["from", "to"]) form.fields[name].value = dateTime(times[name]).replace(" ", "T");
  const action = () => {
    const [from, to] = [form.fields.from, form.fields.to].map((field) => Date.parse(field.value));
    if (Number.isNaN(from + to)) throw new Error("Give a date and a time in both fields.");
    if (from >= to) throw new Error("The start must be before the end.");
    chosen(between(from, to));
  };
  return confirmAction({ title: "Choose the times", content: [form, make("small", {}, `In the time zone ${ZONE}.`)], accept: "Show", action });
}

/** Every stored sample, not only those that are drawn. The browser fetches the file, so it may be of any size. */
export async function saveHistory(traces, { from, to }) {
  const range = { from: iso(from), to: iso(to) };
  // A download cannot show why it was refused, so a small read goes first.
  await get(`v1/history/${encodeURIComponent(traces[0].path)}`, { ...range, limit: 1 });
  const parameters = [...traces.map((trace) => ["tag", trace.path]), ...Object.entries({ ...range, bounds: true, zone: ZONE })];
  make("a", { href: address("v1/history.csv", parameters), download: "" }).click();
}

/** What this page has seen of tags that are not recorded, with the same columns. */
export function saveLive(traces, { from, to }) {
  const points = traces.flatMap((trace) => trace.points(from, to).map((point) => ({ ...point, tag: trace.path })));
  const rows = points
    .sort((a, b) => a.time - b.time)
    .map(({ time, tag, value, digits, quality }) => [
      localTime(time),
      tag,
      digits ? BigInt(digits) : (value ?? ""),
      [NO_DATA, NOT_WATCHED].includes(quality) ? "Bad_NoData" : quality,
    ]);
  const text = [["time", "tag", "value", "quality"], ...rows].map((row) => `${row.map(cell).join(",")}\n`).join("");
  save(`live-${dateTime(to).replaceAll(":", "").replace(" ", "-")}.csv`, new Blob([text], { type: "text/csv" }));
}

function localTime(time) {
  const minutes = -new Date(time).getTimezoneOffset();
  const offset = `${minutes < 0 ? "-" : "+"}${iso(Math.abs(minutes) * 60_000).slice(11, 16)}`;
  return `${dateTime(time).slice(0, 10)}T${timeOfDay(time)}${minutes === 0 ? "Z" : offset}`;
}

/** As on the server: a row is one line, and an apostrophe stands wherever a spreadsheet could begin a formula. */
function cell(value) {
  if (typeof value !== "string") return String(value);
  const text = value
    .replace(/[\\\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu, escaped)
    .replace(/(^|;)(?=['" ]*[=+\-@#;＝＋－＠])/g, "$1'");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const escaped = (unsafe) => ({ "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" })[unsafe] ?? `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`;
