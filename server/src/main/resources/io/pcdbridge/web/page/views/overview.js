// The server, its channels and its devices.
import { get } from "../lib/api.js";
import { fill, html, linkTo, list, showAdvice } from "../lib/dom.js";
import { between, capital, count, millis, number, percent, sum } from "../lib/format.js";
import * as brokers from "./overview/brokers.js";
import * as notices from "./overview/notices.js";
import * as pair from "./overview/pair.js";
import { POINTS, draw } from "./overview/sparkline.js";

export const element = html`<div>
  <div class="tiles">
    <div class="card"><h2>Devices online</h2><b data-field="devices"></b><small data-field="devicesNote"></small></div>
    <div class="card"><h2>Channels up</h2><b data-field="channels"></b><small data-field="channelsNote"></small></div>
    <div class="card"><h2>Tags</h2><b data-field="tags"></b><small data-field="tagsNote"></small></div>
    <div class="card"><h2>OPC UA clients</h2><b data-field="clients"></b><small data-field="clientsNote"></small></div>
  </div>
  <div class="tools">
    <input data-field="filter" type="search" placeholder="Filter devices" aria-label="Filter devices">
    <label><input data-field="troubled" type="checkbox"> Only problems</label>
  </div>
  <div data-field="cards" class="stack" data-empty="No channel to show."></div>
</div>`();
const channelCard = html`<article class="card channel">
  <div class="head">
    <div>
      <h2><span data-field="name"></span> <span class="pill" data-field="state"></span></h2>
      <small><span data-field="link"></span> · <a data-field="telegrams">Telegrams</a></small>
    </div>
    <figure>
      <figcaption>Line load <b data-field="load"></b></figcaption>
      <svg class="load" viewBox="0 0 119 32" preserveAspectRatio="none" aria-hidden="true"><path class="area"/><path/></svg>
    </figure>
    <figure>
      <figcaption>Round trip <b data-field="roundTrip"></b></figcaption>
      <svg class="round-trip" viewBox="0 0 119 32" preserveAspectRatio="none" aria-hidden="true"><path class="area"/><path/></svg>
    </figure>
  </div>
  <p class="notice" data-tone="bad" data-field="fault"></p>
  <p class="notice" data-tone="warn" data-field="backup"></p>
  <p class="notice" data-tone="warn" data-field="hint"></p>
  <div class="columns heading"><span>Device</span><span>State</span><span>Round trip</span><span>Requests</span><span>Timeouts</span><span>CRC errors</span><span>Tags polled</span></div>
  <div class="devices"></div>
</article>`;
const deviceRow = html`<div class="device">
  <details>
    <summary class="columns">
      <span class="name"><b data-field="name"></b><small data-field="about"></small></span>
      <span><span class="pill" data-field="state"></span></span>
      <span data-field="roundTrip"></span>
      <span data-field="requests"></span>
      <span data-field="timeouts"></span>
      <span data-field="crcErrors"></span>
      <span data-field="tags"></span>
    </summary>
    <dl>
      <dt>Last answer</dt><dd data-field="lastResponse"></dd>
      <dt>Last error</dt><dd data-field="lastError"></dd>
      <dt>Counted</dt><dd data-field="counted"></dd>
      <dt>Learned</dt><dd data-field="learned"></dd>
      <dt>More</dt><dd><a data-field="log">Its log</a> · <a data-field="faults">Telegrams before its faults</a></dd>
    </dl>
  </details>
  <p class="notice diagnosis"><b data-field="fault"></b><span data-field="hint"></span> <a href="#tags?show=bad" data-field="bad">List the Bad tags</a> <a data-field="telegrams">Telegrams before the fault</a></p>
</div>`;

const TONES = { up: "good", online: "good", down: "bad", silent: "bad", offline: "bad" };
const { filter, troubled, cards } = element.fields;
let charts = new Map();
let chartedAt = 0;

/** The server counts a tag once for each use, such as its raw value on a page. */
const polledTags = (device) => Math.min(device.polledTags, device.tags);

export const isTroubled = (part) =>
  TONES[part.state] === "bad" || part.hint !== "" || Boolean(part.backup && backupNotice(part.backup));

element.prepend(notices.element, pair.element);
element.querySelector(".tiles").after(brokers.element);

export function enter(parameters) {
  troubled.checked = parameters.get("only") === "problems";
  if (troubled.checked) filter.value = "";
}

export async function update(status) {
  notices.update(status);
  pair.update(status.redundancy, status.time);
  brokers.update(status.brokers, status.time);
  await chart(status);
  showTiles(status);
  const text = filter.value.trim().toLowerCase();
  const wanted = (part, words) =>
    (isTroubled(part) || !troubled.checked) && words.toLowerCase().includes(text);
  const shown = status.channels
    .map((channel) => ({
      ...channel,
      devices: channel.devices.filter((d) => wanted(d, `${channel.name} ${d.name} ${d.description}`)),
    }))
    .filter((channel) => channel.devices.length > 0 || wanted(channel, channel.name));
  list(cards, channelCard, shown, (channel) => channel.name, (card, channel) => {
    showChannel(card, channel);
    list(card.querySelector(".devices"), deviceRow, channel.devices, (device) => device.name, (row, device) =>
      showDevice(row, device, status.time),
    );
  });
}

/** Adds a point for each second that has passed. After a longer gap, the server knows better. */
async function chart(status) {
  const second = Math.floor(Date.parse(status.time) / 1000);
  if (Math.abs(second - chartedAt) > 3) {
    charts = new Map((await get("history")).charts.map((each) => [each.channel, each]));
    chartedAt = second - 1;
  }
  for (; chartedAt < second; chartedAt++) {
    for (const channel of status.channels) {
      const { load = [], roundTripMillis = [] } = charts.get(channel.name) ?? {};
      charts.set(channel.name, {
        load: [...load, channel.load].slice(-POINTS),
        roundTripMillis: [...roundTripMillis, channel.roundTripMillis].slice(-POINTS),
      });
    }
  }
}

function showTiles({ channels, clients, redundancy }) {
  const devices = channels.flatMap((channel) => channel.devices);
  const inState = (parts, ...states) => parts.filter((part) => states.includes(part.state)).length;
  const offline = inState(devices, "offline");
  const disabled = inState(devices, "disabled");
  const failed = inState(channels, "down", "silent");
  const busiest = Math.max(0, ...channels.map((channel) => channel.load));
  const standby = redundancy?.role === "standby" && ["on standby", ""];
  fill(element, {
    devices: `${inState(devices, "online")} of ${devices.length}`,
    devicesNote: standby || (offline ? [`${offline} offline`, "bad"] : [disabled ? `${disabled} disabled` : "none offline", ""]),
    channels: `${inState(channels, "up", "idle")} of ${channels.length}`,
    channelsNote: standby || (failed ? [`${failed} down or silent`, "bad"] : [`highest load ${percent(busiest)}`, ""]),
    tags: number(sum(devices, (device) => device.tags)),
    tagsNote: `${number(sum(devices, polledTags))} being polled`,
    clients: number(clients.length),
    clientsNote: count(sum(clients, (client) => client.monitoredItems), "monitored item"),
  });
}

function otherLink({ inUse, unusedLink }) {
  return `${inUse ? "first link" : "backup"} ${unusedLink}`;
}

function backupNotice({ inUse, unusedError }) {
  if (!inUse) return unusedError && `The backup link does not work: ${unusedError}`;
  return `The backup link is in use. ${unusedError ? `The first link: ${unusedError}` : "The first link has no fault now."}`;
}

function showChannel(card, channel) {
  card.fields.telegrams.href = linkTo("telegrams", { channel: channel.name });
  fill(card, {
    name: channel.name,
    state: [capital(channel.state), TONES[channel.state] ?? ""],
    link: [channel.protocol, channel.link, channel.line, channel.backup && otherLink(channel.backup)]
      .filter(Boolean).join(" · "),
    backup: channel.backup ? backupNotice(channel.backup) : "",
    load: percent(channel.load),
    roundTrip: millis(channel.roundTripMillis),
    fault: TONES[channel.state] === "bad" ? capital(channel.lastError) : "",
  });
  showAdvice(card.fields.hint, channel.hint);
  const { load = [], roundTripMillis = [] } = charts.get(channel.name) ?? {};
  draw(card.querySelector(".load"), load, 0.1);
  draw(card.querySelector(".round-trip"), roundTripMillis, 5);
}

function showDevice(row, device, now) {
  const { requests, timeouts, retries, crcErrors, refusals, overruns, strays, frames } = device.counters;
  const doubtful = device.state === "online" && device.hint !== "";
  row.querySelector(".diagnosis").dataset.tone = device.hint && (doubtful ? "warn" : "bad");
  row.fields.bad.hidden = device.badTags === 0;
  row.fields.telegrams.hidden = device.lastError === "";
  if (!row.fields.log.href) {
    row.fields.log.href = linkTo("log", { device: device.name });
    row.fields.faults.href = row.fields.telegrams.href = linkTo("telegrams", { device: device.name });
  }
  fill(row, {
    name: device.name,
    about: [device.station, device.description].filter(Boolean).join(" · "),
    state: [capital(device.state), doubtful ? "warn" : (TONES[device.state] ?? "")],
    roundTrip: millis(device.roundTripMillis),
    requests: number(requests),
    timeouts: [number(timeouts), timeouts ? "" : "quiet"],
    crcErrors: [number(crcErrors), crcErrors ? "" : "quiet"],
    tags: `${number(polledTags(device))} of ${number(device.tags)}`,
    lastResponse: device.lastResponse ? `${between(device.lastResponse, now)} ago` : "never",
    lastError: device.lastError || "none",
    counted: [
      ...(frames ? [`${count(frames, "frame")} received`] : []),
      count(requests, "request"),
      `${number(retries)} repeated`,
      count(timeouts, "timeout"),
      count(crcErrors, "CRC error"),
      count(refusals, "refusal"),
      count(overruns, "late scan"),
      count(strays, "stray frame"),
    ].join(", "),
    learned: device.learned.join("\n") || "nothing unusual",
    fault: device.hint && capital(device.lastError),
  });
  showAdvice(row.fields.hint, device.hint);
}
