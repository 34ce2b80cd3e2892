// Active and past alarms, with the filter that they share. The filter is in the page's address.
import { html, linkTo, refreshSoon, show } from "../lib/dom.js";
import * as active from "./alarms/active.js";
import * as past from "./alarms/past.js";

export const element = html`<div>
  <div class="tools">
    <div class="segments alarm-lists" role="group" aria-label="Which alarms">
      <button type="button" data-field="active">Active</button><button type="button" data-field="past">Past</button>
    </div>
    <input type="search" data-field="search" placeholder="Filter" aria-label="Filter alarms" maxlength="200">
    <select data-field="severity" aria-label="Least severity">
      <option value="">Any severity</option><option value="500">500 or more</option><option value="800">800 or more</option><option value="900">900 or more</option>
    </select>
  </div>
  <p class="notice" data-tone="warn" data-field="refused"></p>
  <div data-field="lists"></div>
</div>`();

const { fields } = element;
let shown = active;

export function enter(parameters) {
  fields.search.value = parameters.get("search") ?? "";
  fields.severity.value = parameters.get("minSeverity") ?? "";
  if (fields.severity.selectedIndex < 0) fields.severity.value = "";
  open(parameters.get("list") === "past" ? past : active);
}

export async function update(status) {
  try {
    await shown.update(filter(), status);
    show(fields.refused, "");
  } catch (error) {
    if (error.status !== 401 && error.status !== 403) throw error;
    show(fields.refused, 'Alarms are shown only to the role in "server.event-role". Log in as a user who has it.');
  }
  fields.lists.hidden = fields.refused.textContent !== "";
}

function filter() {
  const entries = Object.entries({ search: fields.search.value.trim(), minSeverity: fields.severity.value });
  return Object.fromEntries(entries.filter(([, value]) => value));
}

function open(wanted) {
  shown = wanted;
  for (const [name, list] of Object.entries({ active, past })) {
    list.element.hidden = list !== shown;
    fields[name].ariaPressed = String(list === shown);
  }
  history.replaceState(null, "", linkTo("alarms", { ...(shown === past && { list: "past" }), ...filter() }));
  refreshSoon();
}

fields.lists.append(active.element, past.element);
fields.active.onclick = () => open(active);
fields.past.onclick = () => open(past);
fields.search.oninput = fields.severity.onchange = () => open(shown);
