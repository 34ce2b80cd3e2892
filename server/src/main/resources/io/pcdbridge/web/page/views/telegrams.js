// The telegrams of one channel as they pass, and those that the server kept from before each fault.
// #telegrams?channel=NAME is live. With &faults it lists faults, with ?device=NAME one device's, and ?fault=ID shows one.
import { get } from "../lib/api.js";
import { fill, html, linkTo, list, make, save, show } from "../lib/dom.js";
import { count, dateTime, moment, number, sentence, timeOfDay } from "../lib/format.js";
import { offer } from "./filters.js";

const WAYS = { sent: ["Sent", "accent"], reply: ["Received", ""], frame: ["Received", ""], dropped: ["Dropped", "warn"] };
const FAULTS = {
  "link-down": ["Link down", "bad"],
  "device-offline": ["Offline", "bad"],
  "failed-write": ["Failed write", "bad"],
  timeout: ["Timeout", "warn"],
  "crc-error": ["CRC error", "warn"],
  refusal: ["Refusal", "warn"],
  "dropped-frame": ["Dropped frame", "warn"],
};

export const element = html`<div>
  <div class="tools filters">
    <div class="segments" role="group" aria-label="Telegrams">
      <button type="button" data-field="toLive">Live</button>
      <button type="button" data-field="toFaults">Before a fault</button>
    </div>
    <select id="traced" data-field="channel" aria-label="Channel"></select>
    <label data-field="pause"><input id="paused" data-field="paused" type="checkbox"> Pause</label>
    <small data-field="hint"></small>
    <a data-field="wider" hidden>Show the whole channel</a>
  </div>
  <div class="card" data-field="live">
    <div class="row heading telegram"><span>Time</span><span>Way</span><span>Meaning</span><span>Bytes</span></div>
    <ul id="frames" data-field="frames" data-empty="Waiting for a telegram. A device that nobody watches is probed every 10 s."></ul>
  </div>
  <div class="card" data-field="kept" hidden>
    <div class="row heading kept-fault"><span>Fault</span><span>Where</span><span>Cause</span><span>When</span></div>
    <ul id="kept-faults" data-field="faults" data-empty="No fault since the server started."></ul>
  </div>
  <div id="excerpts" class="stack" data-field="excerpts" hidden></div>
</div>`();
const telegramRow = html`<li class="row telegram"><small data-field="time"></small><span><span class="pill" data-field="way"></span></span><span data-field="meaning"></span><code data-field="bytes"></code></li>`;
const faultRow = html`<li><a class="row kept-fault" data-field="link">
  <span><span class="pill" data-field="kind"></span></span>
  <span><b data-field="where"></b><small data-field="channel"></small></span>
  <span data-field="cause"></span>
  <span><span data-field="last"></span><small data-field="count"></small></span>
</a></li>`;
const excerptCard = html`<div class="card">
  <div class="title"><h2 data-field="title"></h2><button class="button small" type="button" data-field="save">Save as text</button></div>
  <p class="notice excerpt-cause" data-field="cause" data-tone="bad"></p>
  <div class="row heading telegram"><span>Time</span><span>Way</span><span>Meaning</span><span>Bytes</span></div>
  <ul data-field="frames" data-empty="Nothing had been sent or received on this channel."></ul>
</div>`;
const { fields } = element;

/** What the address asks for. A new object for each, so that a late answer can tell that it is late. */
let place = { mode: "live" };

const faultsOf = (channel) => linkTo("telegrams", { faults: "", ...(channel && { channel }) });
const liveOf = (channel) => linkTo("telegrams", channel ? { channel } : {});
fields.toLive.onclick = () => (location.hash = liveOf(fields.channel.value));
fields.toFaults.onclick = () => (location.hash = faultsOf(place.channel));
fields.channel.addEventListener("input", () => (location.hash = (place.mode === "live" ? liveOf : faultsOf)(fields.channel.value)));

export function enter(parameters) {
  const [channel, device, fault] = ["channel", "device", "fault"].map((key) => parameters.get(key) ?? "");
  const mode = fault ? "excerpts" : device || parameters.has("faults") ? "kept" : "live";
  place = { mode, channel, device, fault };
  for (const name of ["live", "kept", "excerpts"]) fields[name].hidden = name !== mode;
  fields.toLive.ariaPressed = String(mode === "live");
  fields.toFaults.ariaPressed = String(mode !== "live");
  fields.pause.hidden = mode !== "live";
  fields.paused.checked = false;
  fields.wider.hidden = true;
  for (const emptied of [fields.frames, fields.excerpts]) emptied.replaceChildren();
}

export async function update({ channels }) {
  const asked = place;
  asked.channel ||= channels.find(({ devices }) => devices.some(({ name }) => name === asked.device))?.name ?? "";
  const names = channels.map(({ name }) => [name, name]);
  offer(fields.channel, asked.mode === "live" ? names : [["", "All channels"], ...names]);
  if (asked.mode !== "live" || names.some(([name]) => name === asked.channel)) fields.channel.value = asked.channel;
  await { live: showLive, kept: showFaults, excerpts: showExcerpts }[asked.mode](asked);
}

async function showLive(asked) {
  show(fields.hint, "Newest first.");
  const channel = fields.channel.value;
  if (fields.paused.checked || !channel) return;
  const { telegrams } = await get("v1/telegrams", { channel });
  if (asked === place && !fields.paused.checked) showTelegrams(fields.frames, telegrams);
}

function showTelegrams(parent, telegrams) {
  list(parent, telegramRow, telegrams, ({ number }) => number, (row, telegram) =>
    fill(row, { time: timeOfDay(telegram.time), way: WAYS[telegram.kind], meaning: telegram.meaning, bytes: bytesOf(telegram) }),
  );
}

const bytesOf = ({ bytes, length }) => (bytes.length < 3 * length - 1 ? `${bytes} … (${count(length, "byte")})` : bytes);

async function showFaults(asked) {
  const { channel, device } = asked;
  const { faults, notKept } = await get("v1/faults", { channel });
  if (asked !== place) return;
  // A fault of the link is every device's fault.
  const chosen = faults.filter((fault) => !device || [device, ""].includes(fault.device));
  const lost = notKept ? ` There was no room for ${count(notKept, "further fault")}.` : "";
  show(fields.hint, (device ? `Faults of ${device} and its link.` : "Choose a fault to see the telegrams that led up to it.") + lost);
  Object.assign(fields.wider, { hidden: !device, href: faultsOf(channel) });
  // By their start, so that no row moves under the pointer.
  list(fields.faults, faultRow, chosen.sort((a, b) => b.id - a.id), ({ id }) => id, (row, fault) => {
    row.fields.link.href = linkTo("telegrams", { fault: fault.id, channel: fault.channel });
    fill(row, {
      kind: FAULTS[fault.kind],
      where: fault.device || fault.channel,
      channel: fault.device ? `on ${fault.channel}` : "the channel",
      cause: fault.cause,
      last: moment(fault.first),
      count: fault.count > 1 ? `${number(fault.count - 1)} more of this kind until ${moment(fault.last)}` : "",
    });
  });
}

/** Fetched once, so that it stands still while it is read. */
async function showExcerpts(asked) {
  if (asked.shown) return;
  show(fields.hint, "");
  const { fault, first, latest } = await get(`v1/faults/${encodeURIComponent(asked.fault)}`);
  if (asked !== place) return;
  asked.shown = true;
  const what = `${FAULTS[fault.kind][0]}: ${fault.device || fault.channel}`;
  show(fields.hint, fault.count > 1 ? `${number(fault.count)} times, the last at ${moment(fault.last)}. Newest telegram first.` : "Newest telegram first.");
  fields.excerpts.replaceChildren(
    make("a", { href: faultsOf(fault.channel) }, `← All faults of ${fault.channel}`),
    excerptOf(`${what}, ${fault.count > 1 ? "first " : ""}at ${dateTime(first.time)}`, first),
    ...(latest ? [excerptOf(`${what}, again at ${dateTime(latest.time)}`, latest)] : []),
  );
}

function excerptOf(title, { cause, telegrams }) {
  const card = excerptCard();
  fill(card, { title, cause: sentence(cause) });
  showTelegrams(card.fields.frames, telegrams);
  card.fields.save.onclick = () => {
    const lines = telegrams.map((each) => `${each.time}  ${each.kind.padEnd(7)}  ${bytesOf(each)}  ${each.meaning}`).reverse();
    save("telegrams.txt", new Blob([[title, cause, "", ...lines, ""].join("\n")], { type: "text/plain" }));
  };
  return card;
}
