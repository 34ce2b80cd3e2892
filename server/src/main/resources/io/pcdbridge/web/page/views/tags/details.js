// All that is known about one tag.
import { openDialog } from "../../lib/dialog.js";
import { copy, fill, html, linkTo, make, show } from "../../lib/dom.js";
import { dateTime } from "../../lib/format.js";
import { label, meaning } from "./readings.js";
import { rangeOf } from "./values.js";

const ACCESS = { r: "read only", rw: "read and write", w: "write only" };
const frame = html`<dialog class="tag-details" data-of-view><form method="dialog">
  <div><h2 data-field="path"></h2><small data-field="description"></small></div>
  <p class="notice" data-field="meaning"></p>
  <dl class="facts" data-live>
    <dt>Value</dt><dd><b data-field="value"></b> <span data-field="unit"></span></dd>
    <dt>Quality</dt><dd><span class="pill" data-field="quality"></span></dd>
    <dt>Last change</dt><dd data-field="time"></dd>
    <dt>Raw value</dt><dd data-field="raw"></dd>
  </dl>
  <dl class="facts" data-field="facts"></dl>
  <div class="buttons">
    <a class="button" data-field="audit">Past writes</a>
    <button class="button" type="button" data-field="copy">Copy NodeId</button>
    <button class="button primary" autofocus>Close</button>
  </div>
</form></dialog>`;

export async function showDetails(row) {
  const { tag } = row.entry;
  const dialog = frame();
  fill(dialog, { path: tag.path, description: tag.description });
  for (const [name, text] of Object.entries(factsOf(tag))) {
    if (text) dialog.fields.facts.append(make("dt", {}, name), make("dd", {}, text));
  }
  Object.assign(dialog.fields.audit, { href: linkTo("audit", { tag: tag.path }), hidden: tag.access === "r", onclick: () => dialog.close() });
  dialog.fields.copy.onclick = ({ target }) =>
    copy(tag.nodeId).then(() => show(target, "Copied"), () => show(target, "Not copied"));
  row.onreading = () => showReading(dialog, row.reading ?? {}, tag);
  row.onreading();
  await openDialog(dialog);
  row.onreading = null;
}

function factsOf(tag) {
  return {
    Address: tag.address,
    "Write address": tag.writeAddress !== tag.address && tag.writeAddress,
    Type: tag.type === tag.valueType ? tag.type : `${tag.type}, served as ${tag.valueType}`,
    Coding: Object.entries(tag.coding).map(([key, value]) => `${key} = ${value}`).join("\n"),
    Access: ACCESS[tag.access],
    Range: rangeOf(tag),
    States: tag.states.map(({ value, name }) => `${value} = ${name}`).join("\n"),
    History: tag.history ? "recorded" : "not recorded",
    Alarm: tag.alarm ? "configured" : "none",
    NodeId: tag.nodeId,
  };
}

function showReading(dialog, { value = null, raw = null, quality = "", time = null }, tag) {
  fill(dialog, {
    value: value ?? "–",
    unit: value === null ? "" : tag.unit,
    quality: label(quality),
    meaning: [meaning(quality), label(quality)[1]],
    time: time ? dateTime(time) : "–",
    raw: raw ?? (value === null ? "–" : "the same"),
  });
}
