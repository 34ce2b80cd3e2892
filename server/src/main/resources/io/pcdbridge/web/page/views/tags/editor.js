// The fields in which a new value is typed or chosen.
import { html, make, show } from "../../lib/dom.js";
import { checkRange, choicesOf, kindOf, lengthOf, parseNumber, rangeOf, textOf } from "./values.js";

const MOST_RADIO_BUTTONS = 6;
const pointIsDecimal = navigator.languages.every(writesPoint);
const single = html`<label class="field"><span>New value</span><span class="with-unit" data-field="line"></span></label>`;
const group = html`<fieldset><legend data-field="legend"></legend><div data-field="members"></div></fieldset>`;

function writesPoint(language) {
  try {
    return (1.5).toLocaleString(language).includes(".");
  } catch {
    return true;
  }
}

/**
 * Gives `element`; `follow(value)`, which puts the present value into the fields that start from it and are untouched;
 * and `take()`, which gives a `{ json, text }` for each element, or throws what is wrong.
 */
export function createEditor(tag) {
  if (lengthOf(tag) > 0) return arrayEditor(tag);
  if (kindOf(tag) === "choice" && choicesOf(tag).length <= MOST_RADIO_BUTTONS) return radioEditor(tag);
  const field = createField(tag);
  const element = single();
  element.fields.line.append(field, make("bdi", {}, tag.unit));
  if (rangeOf(tag)) element.append(make("small", {}, `Allowed: ${rangeOf(tag)}`));
  return {
    element,
    follow: (value) => kindOf(tag) === "text" && preset(tag, field, value),
    take: () => [valueIn(tag, field)],
  };
}

function radioEditor(tag) {
  const element = group();
  const choices = choicesOf(tag);
  const buttons = choices.map(() => make("input", { type: "radio", name: "state" }));
  show(element.fields.legend, "New value");
  element.fields.members.className = "choices";
  element.fields.members.append(...choices.map(({ text }, index) => make("label", {}, buttons[index], make("bdi", {}, text))));
  const take = () => {
    const chosen = choices[buttons.findIndex((button) => button.checked)];
    if (!chosen) throw new Error("Choose a value.");
    return [chosen];
  };
  return { element, follow() {}, take };
}

/** A field for each element, since a comma between elements could be taken for a decimal one. */
function arrayEditor(tag) {
  const element = group();
  const fields = Array.from({ length: lengthOf(tag) }, () => createField(tag));
  show(element.fields.legend, `New values${rangeOf(tag) && `, ${rangeOf(tag)}`}`);
  element.fields.members.className = "elements";
  element.fields.members.append(...fields.map((field, index) => make("label", {}, make("small", {}, `[${index}]`), field)));
  const takeOne = (field, index) => {
    try {
      return valueIn(tag, field);
    } catch (error) {
      field.focus();
      throw new Error(`Element ${index}: ${error.message}`);
    }
  };
  return {
    element,
    follow: (values) => fields.forEach((field, index) => preset(tag, field, values[index])),
    take: () => fields.map(takeOne),
  };
}

/** Never type="number": browsers differ in what they make of a comma, and the mouse wheel changes it. */
function createField(tag) {
  const field =
    kindOf(tag) === "choice"
      ? make("select", {}, new Option("Choose", ""), ...choicesOf(tag).map(({ json, text }) => new Option(text, json)))
      : make("input", { autocomplete: "off", autocapitalize: "none", spellcheck: false });
  // A phone's keys for numbers may have no minus.
  if (["whole", "fraction"].includes(kindOf(tag)) && tag.min !== null && Number(tag.min) >= 0) field.inputMode = "decimal";
  field.oninput = () => (field.touched = true);
  return field;
}

function preset(tag, field, value) {
  if (field.touched || (field.present !== undefined && document.activeElement === field)) return;
  field.present = value;
  field.value = kindOf(tag) === "fraction" ? textOf(tag, value) : String(value);
}

function valueIn(tag, field) {
  const kind = kindOf(tag);
  const untouched = !field.touched && field.present !== undefined;
  if (kind === "text") {
    const text = untouched ? field.present : field.value;
    return { json: JSON.stringify(text), text: textOf(tag, text) };
  }
  if (kind === "choice") {
    if (field.value === "") throw new Error("Choose a value.");
    return { json: field.value, text: textOf(tag, field.value) };
  }
  if (untouched && Number.isFinite(Number(field.present))) return { json: field.present, text: textOf(tag, field.present) };
  const json = parseNumber(field.value, { whole: kind === "whole", pointIsDecimal });
  checkRange(tag, json);
  return { json, text: json };
}
