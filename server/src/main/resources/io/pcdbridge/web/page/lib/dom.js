// All that the page shows goes through here, and users' text only ever as text.
export const byId = (id) => document.getElementById(id);

// The page's policy lets the browser parse no text as markup, except through this.
const fixedMarkup = globalThis.trustedTypes?.createPolicy("fixed-markup", { createHTML: (markup) => markup });

/**
 * Fixed markup with one root: html`<li><b data-field="name"></b></li>` gives a function that makes a copy.
 * A copy's `fields` are its elements that have a data-field. Nothing can be interpolated: use `fill`.
 */
export function html(parts, ...values) {
  if (values.length > 0 || !parts.raw) throw new Error("Markup is fixed. Set text with fill or show.");
  const template = document.createElement("template");
  template.innerHTML = fixedMarkup?.createHTML(parts[0]) ?? parts[0];
  return () => withFields(document.importNode(template.content.firstElementChild, true));
}

export function withFields(root) {
  const fields = [...root.querySelectorAll("[data-field]")];
  root.fields = Object.fromEntries(fields.map((field) => [field.dataset.field, field]));
  return root;
}

/** A new element. Children that are strings become text. */
export function make(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

/** Leaves what is unchanged alone, so that a selection survives. Tones: good, warn, bad, accent, quiet and "". */
export function show(element, text, tone) {
  if (element.textContent !== text) element.textContent = text;
  if (tone !== undefined && element.dataset.tone !== tone) element.dataset.tone = tone;
}

/** As `show`, for a tag's path or a status. A narrow column breaks it between its parts, if it can. */
export function showName(element, name) {
  if (element.textContent !== name) element.replaceChildren(...name.split(/(?<=[._])/).flatMap((part) => [part, make("wbr")]));
}

/** As `show`, for the server's advice, which has keys and commands between backticks. */
export function showAdvice(element, text) {
  if (element.advice === text) return;
  element.advice = text;
  element.replaceChildren(...text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", {}, part) : part)).filter(Boolean));
}

/** Sets fields by name. Each value is a text, or a text and its tone. */
export function fill(element, values) {
  for (const [name, value] of Object.entries(values)) show(element.fields[name], ...[value].flat());
}

/** Gives the parent one child for each item, and keeps the children whose key is still there. */
export function list(parent, create, items, keyOf, update) {
  const keys = new Set(items.map(keyOf));
  const kept = new Map();
  for (const child of [...parent.children]) {
    if (keys.has(child.key) && !kept.has(child.key)) kept.set(child.key, child);
    else child.remove();
  }
  let next = parent.firstElementChild;
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    const child = kept.get(key) ?? Object.assign(create(item), { key });
    kept.delete(key);
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
    update(child, item);
  });
}

/** Asks for the view's `update` now, not at the next second. Typing in any field does that by itself. */
export function refreshSoon() {
  dispatchEvent(new Event("refresh"));
}

/** The address of a view: linkTo("trends", { tag: path }). */
export function linkTo(view, parameters = {}) {
  const query = String(new URLSearchParams(parameters));
  return query ? `#${view}?${query}` : `#${view}`;
}

/** The clipboard API is absent over plain HTTP beyond loopback, where the older command works. */
export async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const focused = document.activeElement;
  const field = make("textarea", { value: text, className: "unseen" });
  (document.querySelector("dialog[open]") ?? document.body).append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  focused?.focus();
  if (!copied) throw new Error("not copied");
}

/** Lets the browser save a Blob as a file. */
export function save(name, blob) {
  const link = make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
