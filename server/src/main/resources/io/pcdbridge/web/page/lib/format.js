// Numbers and times as people read them.
const numbers = new Intl.NumberFormat("en");
const clock = new Intl.DateTimeFormat("en-GB", {
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

export const number = (n) => numbers.format(n);
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
export const percent = (share) => `${(share * 100).toFixed(share < 0.1 ? 1 : 0)} %`;
export const millis = (ms) => (ms === null ? "–" : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`);
export const timeOfDay = (time) => clock.format(new Date(time));
export const capital = (text) => text.replace(/^[a-z](?=[a-z]*( |$))/, (first) => first.toUpperCase());
export const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);

/** Both times are the server's, since a laptop's clock may differ from it. */
export function between(earlier, later) {
  const seconds = Math.max(0, (Date.parse(later) - Date.parse(earlier)) / 1000);
  const units = [[86400, "d"], [3600, "h"], [60, "min"]];
  const [size, unit] = units.find(([length]) => seconds >= 2 * length) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${unit}`;
}

const two = (n) => String(n).padStart(2, "0");

/** 2026-03-02 07:15:04, in the browser's time zone. */
export function dateTime(time) {
  const date = new Date(time);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())} ${timeOfDay(time).slice(0, 8)}`;
}

/** As `dateTime`, but without the date if that is today. */
export function moment(time) {
  const text = dateTime(time);
  return text.startsWith(dateTime(Date.now()).slice(0, 10)) ? text.slice(11) : text;
}

/** The tone of a status such as Bad_Timeout. */
export const toneOf = (quality) => ({ Good: "good", Uncertain: "warn", Bad: "bad" })[quality.split("_")[0]] ?? "";

/** The server's words, with a capital and a full stop. */
export const sentence = (text) => capital(text.trim()).replace(/[^.!?]$/, "$&.");
