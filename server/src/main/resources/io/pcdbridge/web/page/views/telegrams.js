// The last telegrams of one channel.
import { get } from "../lib/api.js";
import { byId, fill, html, list } from "../lib/dom.js";
import { timeOfDay } from "../lib/format.js";

export const element = html`<div>
  <div class="tools">
    <select id="traced" aria-label="Channel"></select>
    <label><input id="paused" type="checkbox"> Pause</label>
    <small>Newest first. A channel is traced only while it is shown here.</small>
  </div>
  <div class="card">
    <div class="row heading telegram"><span>Time</span><span>Way</span><span>Meaning</span><span>Bytes</span></div>
    <ul id="frames" data-empty="Waiting for a telegram. A device that nobody watches is probed every 10 s."></ul>
  </div>
</div>`();
const telegramRow = html`<li class="row telegram"><small data-field="time"></small><span><span class="pill" data-field="way"></span></span><span data-field="meaning"></span><code data-field="bytes"></code></li>`;

const traced = element.querySelector("#traced");
traced.addEventListener("input", () => (byId("paused").checked = false));

export async function update(status) {
  const names = status.channels.map((channel) => channel.name);
  if (names.join("\n") !== [...traced.options].map((option) => option.value).join("\n")) {
    const chosen = traced.value;
    traced.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  }
  if (byId("paused").checked) return;
  const channel = traced.value;
  const { telegrams } = channel ? await get("telegrams", { channel }) : { telegrams: [] };
  list(byId("frames"), telegramRow, telegrams, (telegram) => telegram.number, (row, telegram) =>
    fill(row, {
      time: timeOfDay(telegram.time),
      way: telegram.sent ? ["Sent", "accent"] : ["Received", ""],
      meaning: telegram.meaning,
      bytes: telegram.bytes,
    }),
  );
}
