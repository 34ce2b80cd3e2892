// The MQTT brokers.
import { fill, html, list } from "../../lib/dom.js";
import { between, capital, count, number, sentence } from "../../lib/format.js";

const TONES = { online: "good", waiting: "warn", offline: "bad" };
export const element = html`<article class="card brokers" hidden>
  <div class="title"><h2>MQTT brokers</h2></div>
  <div class="row heading broker"><span>Broker</span><span>State</span><span>Tags</span><span>Published</span><span>Backlog</span><span>Lost</span></div>
  <ul data-field="rows"></ul>
</article>`();
const brokerRow = html`<li class="row broker">
  <span><b data-field="name"></b><small data-field="about"></small></span>
  <span><span class="pill" data-field="state"></span><small data-field="since"></small></span>
  <span data-field="tags" data-label="Tags"></span>
  <span data-field="published" data-label="Published"></span>
  <span data-field="backlog" data-label="Backlog"></span>
  <span data-field="lost" data-label="Lost"></span>
  <p class="notice" data-field="fault"></p>
</li>`;

/** Also one that waits for its primary host: nothing is published to it. */
export const isAway = (broker) => broker.state === "offline" || broker.state === "waiting";

export function update(brokers, now) {
  element.hidden = brokers.length === 0;
  list(element.fields.rows, brokerRow, brokers, (broker) => broker.name, (row, broker) =>
    fill(row, {
      name: broker.name,
      about: `${broker.format} · ${broker.url}`,
      state: [capital(broker.state), TONES[broker.state] ?? ""],
      since: `for ${between(broker.since, now)}`,
      tags: number(broker.tags),
      published: number(broker.published),
      backlog: [number(broker.backlog), broker.backlog ? "" : "quiet"],
      lost: [number(broker.lost), broker.lost ? "bad" : "quiet"],
      fault: [faultOf(broker), broker.state === "offline" ? "bad" : "warn"],
    }),
  );
}

function faultOf({ state, lastError, refused }) {
  if (state === "offline") return sentence(lastError);
  if (state === "waiting") return "It is connected, but publishes nothing until the primary host is online.";
  return refused ? `The broker has refused ${count(refused, "message")}. The log says why.` : "";
}
