// The field that finds a tag for the chart.
import { get } from "../../lib/api.js";
import { fill, html, list, show } from "../../lib/dom.js";
import { sentence } from "../../lib/format.js";

const MOST_SHOWN = 30;
const AFTER_TYPING = 120;
const frame = html`<div class="trend-picker">
  <input type="search" data-field="input" placeholder="Add a tag" aria-label="Add a tag" maxlength="700" autocomplete="off" spellcheck="false"
    role="combobox" aria-autocomplete="list" aria-expanded="false" aria-controls="trend-options">
  <div class="card trend-options" data-field="popup" tabindex="-1" hidden>
    <ul id="trend-options" role="listbox" aria-label="Tags" data-field="options"></ul>
    <small role="status" data-field="note"></small>
  </div>
</div>`;
const option = html`<li role="option"><b data-field="path"></b><small data-field="about"></small></li>`;

export function picker(add) {
  const element = frame();
  const { input, popup, options, note } = element.fields;
  let found = [];
  let active = 0;
  let searched = null;
  let timer;

  async function search() {
    const text = input.value;
    const answer = await get("v1/tags", { search: text.trim(), limit: MOST_SHOWN }).catch((error) => ({ tags: [], error }));
    if (text !== input.value || document.activeElement !== input) return false;
    [found, searched] = [answer.tags, text];
    active = Math.max(0, found.findIndex((tag) => tag.path === text.trim()));
    show(note, answer.error ? sentence(answer.error.message) : answer.more ? "There are more. Type on to narrow the list." : found.length ? "" : "No tag matches.");
    open(true);
    return true;
  }

  function open(wanted) {
    popup.hidden = !wanted;
    input.ariaExpanded = String(wanted);
    list(options, option, wanted ? found : [], (tag) => tag.path, (item, tag) => {
      fill(item, { path: tag.path, about: [tag.unit, tag.history ? "recorded" : "live only", tag.description].filter(Boolean).join(" · ") });
      item.id = `trend-option-${found.indexOf(tag)}`;
      item.ariaSelected = String(tag === found[active]);
      item.onclick = () => choose(tag);
    });
    input.setAttribute("aria-activedescendant", options.children[active]?.id ?? "");
    options.children[active]?.scrollIntoView({ block: "nearest" });
  }

  function choose(tag) {
    clearTimeout(timer);
    [input.value, searched] = ["", null];
    open(false);
    add(tag.path);
  }

  input.onclick = search;
  input.onblur = () => open(false);
  input.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(search, AFTER_TYPING);
  };
  input.onkeydown = async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") open(false);
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    // Enter must not take a tag from the list for an earlier text.
    const wasShown = !popup.hidden && searched === input.value;
    if (!wasShown && !((await search()) && !step && input.value)) return;
    if (!step) return found[active] && choose(found[active]);
    active = Math.max(0, Math.min(found.length - 1, active + step));
    open(true);
  };
  popup.onmousedown = (event) => event.preventDefault();
  return element;
}
