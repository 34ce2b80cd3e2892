// The tag tree, which is fetched a folder at a time. Only the rows on screen get values.
import { get, send } from "../lib/api.js";
import { byId, copy, fill, html } from "../lib/dom.js";
import { count, timeOfDay } from "../lib/format.js";

export const element = html`<div>
  <div class="tools">
    <input id="search" type="search" maxlength="600" placeholder="Search by name, description or address" aria-label="Search tags">
    <small>Tags on screen are polled once a second.</small>
  </div>
  <div class="card">
    <div class="tag heading"><span>Name</span><span class="value">Value</span><span>Quality</span><span>Address</span><span>Type</span><span></span></div>
    <ul id="tree" data-empty="No tag to show."></ul>
  </div>
</div>`();
const entryRow = html`<li>
  <div class="tag">
    <span class="name"><button class="opener" type="button" aria-expanded="false"><span data-field="name"></span></button><small data-field="about"></small></span>
    <span class="value"><b data-field="value"></b> <small data-field="unit"></small></span>
    <span class="quality"><span class="pill" data-field="quality"></span></span>
    <code data-field="address"></code>
    <small class="type" data-field="type"></small>
    <button class="copy" type="button">Copy NodeId</button>
  </div>
  <ul></ul>
</li>`;
const moreRow = html`<li class="more"><button type="button">Show more</button></li>`;

const MOST_WATCHED = 200;
const WAITING = "Bad_WaitingForInitialData";
const tree = element.querySelector("#tree");
const onScreen = new Set();
const opened = new Set();
const page = crypto.getRandomValues(new Uint32Array(2)).join("-");
const watch = async (tags) => (await send("POST", "values", { page, tags }, { keepalive: tags.length === 0 })).values;
let listed = null;
let watching = false;

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    if (isIntersecting) onScreen.add(target.parentElement);
    else if (onScreen.delete(target.parentElement)) showReading(target.parentElement, null);
  }
  wake();
});

export async function update(status) {
  const search = byId("search").value.trim();
  const wanted = `${status.configuration.loadedAt} ${search}`;
  if (listed !== wanted) {
    const page = await get("tags", { search });
    empty(tree);
    append(tree, { search }, page);
    listed = wanted;
  }
  const rows = [...onScreen].slice(0, MOST_WATCHED);
  watching = true;
  const readings = await watch(rows.map((row) => row.path));
  rows.forEach((row, index) => onScreen.has(row) && showReading(row, readings[index]));
}

/** Ends the polling. A value that is no longer followed must not go on looking good. */
export function leave() {
  onScreen.forEach((row) => showReading(row, null));
  // Should this call fail, the lease runs out by itself.
  if (watching) watch([]).catch(() => {});
  watching = false;
}

function wake() {
  tree.dispatchEvent(new Event("input", { bubbles: true }));
}

function append(parent, query, { entries, more }) {
  const depth = query.folder ? query.folder.split(".").length : 0;
  parent.append(...entries.map((entry) => row(entry, depth)));
  if (!more) return;
  const offset = parent.children.length;
  const last = parent.appendChild(moreRow());
  const button = last.firstElementChild;
  button.onclick = async () => {
    button.disabled = true;
    const page = await get("tags", { ...query, offset }).finally(() => (button.disabled = false));
    if (!last.isConnected) return;
    last.remove();
    append(parent, query, page);
  };
}

function empty(parent) {
  for (const line of parent.querySelectorAll(".tag")) {
    observer.unobserve(line);
    onScreen.delete(line.parentElement);
  }
  parent.replaceChildren();
}

function row({ path, name, beneath, tag }, depth) {
  const item = Object.assign(entryRow(), { path });
  const [line] = item.children;
  const opener = line.querySelector(".opener");
  const copier = line.querySelector(".copy");
  line.style.setProperty("--depth", depth);
  line.classList.toggle("folder", !tag);
  fill(item, { name, about: tag ? tag.description : count(beneath, "value") });
  opener.disabled = beneath === 0;
  opener.onclick = () => setOpen(item, opener, opener.getAttribute("aria-expanded") === "false");
  if (beneath > 0 && opened.has(path)) setOpen(item, opener, true);
  if (tag) {
    item.unit = tag.unit;
    const access = tag.readable ? " · rw" : " · w";
    fill(item, { address: tag.address, type: tag.type + (tag.writable ? access : "") });
    copier.title = tag.nodeId;
    copier.onclick = () => copyNodeId(copier, tag.nodeId);
    observer.observe(line);
  }
  return item;
}

async function setOpen(item, opener, open) {
  opener.setAttribute("aria-expanded", open);
  if (open) opened.add(item.path);
  else opened.delete(item.path);
  const page = open && (await get("tags", { folder: item.path }));
  empty(item.lastElementChild);
  if (page && opened.has(item.path)) append(item.lastElementChild, { folder: item.path }, page);
}

async function copyNodeId(button, nodeId) {
  try {
    await copy(nodeId);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy NodeId"), 1500);
  } catch {
    prompt("The NodeId:", nodeId);
  }
}

function showReading(item, reading) {
  const { value = null, quality = "", time = null } = reading ?? {};
  const tone = { Good: "good", Uncertain: "warn", Bad: "bad" }[quality.split("_")[0]] ?? "";
  fill(item, {
    value: value ?? "–",
    unit: value === null ? "" : item.unit,
    quality: quality === WAITING ? ["Waiting", ""] : [quality, tone],
  });
  item.fields.quality.title = time ? `since ${timeOfDay(time)}` : "";
}
