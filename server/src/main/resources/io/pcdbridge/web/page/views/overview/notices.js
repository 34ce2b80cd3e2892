// What concerns the server as a whole.
import { fill, html, list, make, show } from "../../lib/dom.js";
import { count } from "../../lib/format.js";

export const element = html`<div>
  <p id="simulated" class="notice" data-tone="warn" data-field="simulated" hidden><b>All values are simulated.</b> No real device is read or written.</p>
  <div id="problems" data-field="problems"></div>
  <div id="refused" class="notice" data-tone="bad" data-field="refused" hidden>
    <b>The changed configuration was refused.</b> The server goes on with the last good one.
    <pre data-field="error"></pre>
  </div>
  <p id="waiting" class="notice" data-tone="warn" data-field="waiting" hidden><span data-field="change"></span> <a href="#reload">See the differences</a></p>
  <p class="notice" data-tone="warn" data-field="restart"></p>
</div>`();

export function update({ simulated, problems, configuration: { error, needRestart }, waiting }) {
  const { fields } = element;
  fields.simulated.hidden = !simulated;
  fields.refused.hidden = error === "";
  fields.waiting.hidden = !waiting;
  list(fields.problems, () => make("p", { className: "notice" }), problems, (text) => text, (line, text) => show(line, text, "bad"));
  fill(element, {
    error,
    change: waiting ? `A change of the configuration waits: ${waiting.summary}. It alters ${count(waiting.writableTags, "writable tag")}.` : "",
    restart: needRestart.length ? `Changes to ${needRestart.join(", ")} wait for a restart.` : "",
  });
}
