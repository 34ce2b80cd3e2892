// Between what a user types and the JSON of a write. Numbers stay texts throughout, so no digit is lost.
const NUMBER = /^([+-]?)(\d*)(?:([.,])(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const LIKE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** One of "choice", "whole", "fraction" and "text"; null if such a value cannot be typed. */
export function kindOf(tag) {
  const type = tag.valueType.replace(/\[.*/, "");
  if (type === "boolean" || tag.states.length > 0) return "choice";
  if (/^u?int/.test(type)) return "whole";
  return { float: "fraction", double: "fraction", string: "text" }[type] ?? null;
}

/** The number of elements of an array, or 0. */
export const lengthOf = (tag) => Number(tag.length);

/** Each has its `json` and its `text`. */
export function choicesOf(tag) {
  const named = (value) => tag.states.find((state) => String(state.value) === value)?.name;
  const choice = (json, name) => ({ json, text: name === undefined ? json : `${name} (${json})` });
  return tag.valueType.startsWith("boolean")
    ? [choice("false", named("0")), choice("true", named("1"))]
    : tag.states.map(({ value, name }) => choice(String(value), name));
}

export function rangeOf({ min, max, unit }) {
  if (min === null && max === null) return "";
  const range = min === null ? `at most ${+max}` : max === null ? `at least ${+min}` : `${+min} to ${+max}`;
  return `${range} ${unit}`.trim();
}

/** One value or element, read with the option `exact`, as the page shows it. */
export function textOf(tag, value) {
  switch (kindOf(tag)) {
    case "choice":
      return choicesOf(tag).find(({ json }) => json === String(value))?.text ?? String(value);
    case "fraction":
      // Digits past the 15th are left over from scaling.
      return String(Number(Number(value).toPrecision(15)));
    case "text":
      return `“${value}”`;
    default:
      return String(value);
  }
}

/**
 * The JSON of a typed number. A comma or a point begins the fraction, and what could also be a
 * separator of thousands is refused. `pointIsDecimal` says that it cannot be one in the user's language.
 */
export function parseNumber(typed, { whole, pointIsDecimal }) {
  const text = typed.trim().replace("−", "-");
  const [, sign, digits, separator, fraction = "", exponent] = text.match(NUMBER) ?? [];
  if (text === "") throw new Error("Type a number.");
  if (!digits && !fraction) throw new Error(`“${text}” is not a number. Type digits with at most one comma or point, and no unit.`);
  if (whole && (separator || exponent)) throw new Error("This tag takes whole numbers. Type digits only.");
  if (LIKE_THOUSANDS.test(text) && !(separator === "." && pointIsDecimal)) {
    throw new Error(`“${text}” can be read in two ways. Type ${text.replace(separator, "")} for the whole number, or ${text}0 for the fraction.`);
  }
  const decimals = fraction.replace(/0+$/, "");
  const size = (digits.replace(/^0+/, "") || "0") + (decimals && `.${decimals}`);
  return size === "0" ? size : `${sign === "-" ? "-" : ""}${size}${exponent ? `e${exponent}` : ""}`;
}

/** Throws if a number is outside the tag's limits. The server checks again, and exactly. */
export function checkRange(tag, json) {
  const below = tag.min !== null && Number(json) < Number(tag.min);
  const above = tag.max !== null && Number(json) > Number(tag.max);
  if (below || above) throw new Error(`${json} is not allowed. This tag takes ${rangeOf(tag)}.`);
}

/** A warning if one of the numbers lies between two that a scaled integer can hold, or else "". */
export function roundingOf({ type, coding, unit }, numbers) {
  if (!/^(u?int|bcd)/.test(type) || "scale-exponent" in coding) return "";
  const [scale, offset] = [Number(coding.scale ?? 1), Number(coding.offset ?? 0)];
  const between = (raw) => Math.abs(raw - Math.round(raw)) > 1e-6 + Math.abs(raw) * 1e-14;
  if (!numbers.some((number) => between((Number(number) - offset) / scale))) return "";
  return `The device holds steps of ${`${Math.abs(scale)} ${unit}`.trim()}, so it gets a rounded value.`;
}
