// One line of the Tags view: a folder, a tag, or both.
import { fill, html, linkTo, refreshSoon, showName } from "../../lib/dom.js";
import { count, dateTime, moment } from "../../lib/format.js";
import { guard, permit } from "../../lib/session.js";
import { showDetails } from "./details.js";
import { WAITING, isFault, label, meaning } from "./readings.js";
import * as tree from "./tree.js";
import * as watchList from "./watch-list.js";
import { openWrite } from "./write-dialog.js";

const moreRow = html`<li class="more"><button class="button" type="button">Show more</button></li>`;
const folderRow = html`<li class="row tag folder">
  <span class="name"><button class="opener" type="button" data-field="opener"><span data-field="name"></span></button><small data-field="about"></small></span>
</li>`;
const tagRow = html`<li class="row tag">
  <span class="name">
    <button class="opener" type="button" data-field="opener"></button>
    <button class="star" type="button" data-field="star"><svg viewBox="0 0 20 20" aria-hidden="true"><path d="m10 2.5 2.3 4.9 5.3.7-3.9 3.7 1 5.3-4.7-2.6-4.7 2.6 1-5.3L2.4 8.1l5.3-.7z"/></svg></button>
    <span><button class="details" type="button" data-field="name" aria-haspopup="dialog"></button><small data-field="about"></small></span>
  </span>
  <span class="value"><span class="clamped"><b data-field="value"></b> <span class="unit" data-field="unit"></span></span><small data-field="raw"></small></span>
  <span class="quality"><span class="pill" data-field="quality"></span><small data-field="time"></small></span>
  <span class="wire"><code data-field="address"></code><small data-field="type"></small></span>
  <span class="actions">
    <button class="button small" type="button" data-field="write">Write</button>
    <a class="button small" data-field="trend">Trend</a>
  </span>
</li>`;

export const isTag = (entry) => Boolean(entry.tag || entry.missing);

/** A row is made for one path and never shows another, so its buttons cannot come to mean another tag. */
export function createRow(entry) {
  const { path } = entry;
  const row = entry.more ? moreRow() : isTag(entry) ? tagRow() : folderRow();
  const { opener, star, name, write, trend } = row.fields;
  if (entry.more) {
    row.firstElementChild.onclick = thenRefresh(() => row.entry.more());
    return row;
  }
  opener.onclick = thenRefresh(() => tree.toggle(path));
  if (!isTag(entry)) return row;
  opener.ariaLabel = `Tags in ${path}`;
  Object.assign(star, { ariaLabel: `Watch ${path}`, title: "On the watch list or not", onclick: thenRefresh(() => watchList.toggle(path)) });
  Object.assign(trend, { ariaLabel: `Trend of ${path}`, href: linkTo("trends", { tag: path }) });
  name.onclick = () => showDetails(row);
  guard(write, "write", () => {});
  // After a login, the user goes on with the write that they asked for.
  Object.assign(write, { ariaLabel: `Write ${path}`, onclick: async () => (await permit("write")) && openWrite(path, row.reading) });
  return row;
}

const thenRefresh = (action) => () => {
  action();
  refreshSoon();
};

export function showEntry(row, entry, watched) {
  const { path, name, depth = 0, beneath = 0, open = false, tag } = entry;
  const drawn = [name, depth, beneath, open, watched.has(path), tag];
  row.entry = entry;
  if (entry.more || row.drawn?.every((part, index) => part === drawn[index])) return;
  row.drawn = drawn;
  const { opener, star, write, trend } = row.fields;
  row.style.setProperty("--depth", depth);
  opener.hidden = beneath === 0 && isTag(entry);
  opener.disabled = beneath === 0;
  opener.ariaExpanded = String(open);
  showName(row.fields.name, name);
  fill(row, { about: isTag(entry) ? (tag?.description ?? "") : count(beneath, "tag") });
  if (!isTag(entry)) return;
  fill(row, { address: tag?.address ?? "", type: tag ? `${tag.type} · ${tag.access}` : "" });
  row.fields.name.disabled = !tag;
  star.ariaPressed = String(watched.has(path));
  write.hidden = !tag || tag.access === "r";
  trend.classList.toggle("absent", !tag || tag.access === "w" || !/^(bool|u?int|float|double)/.test(tag.valueType) || tag.length > 0);
}

/** Without a reading the row shows no value: one that is no longer followed must not go on looking good. */
export function showReading(row, reading) {
  const { value = null, raw = null, time = null } = reading ?? {};
  const { tag, lastQuality } = row.entry;
  const quality = (reading?.quality === WAITING && lastQuality) || (reading?.quality ?? "");
  row.reading = reading;
  fill(row, {
    value: value === "" ? ["empty", "quiet"] : [value ?? "–", ""],
    unit: value === null ? "" : (tag?.unit ?? ""),
    raw: raw === null ? "" : `raw ${raw}`,
    quality: label(quality),
    time: time && label(quality)[1] ? moment(time) : "",
  });
  row.classList.toggle("faulty", isFault(quality));
  row.fields.quality.title = meaning(quality);
  row.fields.time.title = time ? `Last change: ${dateTime(time)}` : "";
  row.onreading?.();
}
