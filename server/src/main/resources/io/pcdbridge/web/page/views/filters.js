// What the log and the audit trail share: the choice of a time, and the note for a user who may not see them.
import { html, make, show } from "../lib/dom.js";
import { permit, whyNotSee } from "../lib/session.js";

const periodFields = html`<span class="period">
  <select data-field="choice" aria-label="Time">
    <option value="">Any time</option>
    <option value="1h">Last hour</option>
    <option value="24h">Last 24 hours</option>
    <option value="7d">Last 7 days</option>
    <option value="between">Between…</option>
  </select>
  <span class="period-ends" data-field="ends" hidden>
    <label>From <input type="datetime-local" data-field="from" max="9999-01-01T00:00"></label>
    <label>To <input type="datetime-local" data-field="to" max="9999-01-01T00:00"></label>
  </span>
</span>`;

/** The controls for a time. Their `chosen()` gives `from` and `to` for a request. */
export function periodChoice() {
  const controls = periodFields();
  const { choice, ends, from, to } = controls.fields;
  const instant = (field) => field.value && new Date(field.value).toISOString();
  choice.addEventListener("input", () => (ends.hidden = choice.value !== "between"));
  // The server works out "1h", since a laptop's clock may differ from its own.
  controls.chosen = () => (choice.value === "between" ? { from: instant(from), to: instant(to) } : { from: choice.value });
  return controls;
}

export const withoutEmpty = (parameters) => Object.fromEntries(Object.entries(parameters).filter(([, value]) => value));

/** Puts a note before `content`. The function that it returns shows one of the two, and says whether that is the content. */
export function restrict(content, role, reason) {
  const why = make("p");
  const button = make("button", { className: "button primary", type: "button" }, `Log in as ${role}`);
  const note = make("div", { className: "card restricted", hidden: true }, make("b", {}, reason), why, button);
  button.onclick = () => permit(role);
  content.before(note);
  return () => {
    show(why, whyNotSee(role), "quiet");
    content.hidden = why.textContent !== "";
    note.hidden = !content.hidden;
    return note.hidden;
  };
}

/** Gives a select these options, as [value, text], and keeps its choice. */
export function offer(select, options) {
  const key = JSON.stringify(options);
  if (select.offered === key) return;
  const chosen = select.value;
  select.offered = key;
  select.replaceChildren(...options.map(([value, text]) => new Option(text, value, false, value === chosen)));
}
