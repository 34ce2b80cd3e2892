// Which tags and which times are on the chart, and the same as the page's address.
// A range is { span } if it ends at the present, and otherwise { from, to }. All are in milliseconds.
import { linkTo } from "../../lib/dom.js";
import { recall, remember } from "../../lib/stored.js";

export const MOST_TAGS = 10;
const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000 };
const SHORTEST = 100;
const SHORTEST_LIVE = 5000;
const LONGEST = 3650 * UNITS.d;

export const spanOf = (text) => text.slice(0, -1) * UNITS[text.at(-1)];
const USUAL = { span: spanOf("5m") };
const clamp = (span, least) => Math.min(LONGEST, Math.max(least, span));

/** An address with times is a whole chart. One without adds its tags to the chart that was last shown. */
export function choiceOf(parameters) {
  const range = rangeOf(parameters);
  const base = new URLSearchParams(range ? "" : (recall("trends") ?? ""));
  const tags = new Set([...base.getAll("tag"), ...parameters.getAll("tag")].filter(Boolean));
  return { tags: [...tags].slice(-MOST_TAGS), range: range ?? rangeOf(base) ?? USUAL };
}

function rangeOf(parameters) {
  const [from, to] = ["from", "to"].map((name) => Date.parse(parameters.get(name)));
  if (from < to) return between(from, to);
  const span = spanOf(parameters.get("range") ?? "");
  return span > 0 ? upToNow(span) : null;
}

export function addressOf({ tags, range }) {
  const times = range.span ? { range: spanText(range.span) } : { from: iso(range.from), to: iso(range.to) };
  return linkTo("trends", [...tags.map((tag) => ["tag", tag]), ...Object.entries(times)]);
}

export const iso = (time) => new Date(time).toISOString();

function spanText(span) {
  const [unit, length] = Object.entries(UNITS).find(([, each]) => span % each === 0);
  return `${span / length}${unit}`;
}

export const rememberChoice = (choice) => remember("trends", addressOf(choice).split("?")[1]);

export const upToNow = (span) => ({ span: Math.round(clamp(span, SHORTEST_LIVE) / 1000) * 1000 });

export function between(from, to) {
  const start = Math.max(0, Math.round(from));
  return { from: start, to: start + Math.round(clamp(to - from, SHORTEST)) };
}

/** The times that a range shows at this moment. */
export const timesOf = (range, now) => (range.span ? { from: Math.max(0, Math.round(now - range.span)), to: Math.round(now) } : range);

/** Moved by a share of its length. A range that reaches the present follows it. */
export function moved(range, share, now) {
  const { from, to } = timesOf(range, now);
  const step = (to - from) * share;
  return settled(from + step, to + step, now);
}

/** Longer by a factor, around a point from 0 (left) to 1 (right). Without a point, a live range stays live. */
export function zoomed(range, factor, point, now) {
  const { from, to } = timesOf(range, now);
  const at = point ?? (range.span ? 1 : 0.5);
  const span = clamp((to - from) * factor, SHORTEST);
  const fixed = from + (to - from) * at;
  return settled(fixed - span * at, fixed + span * (1 - at), now);
}

const settled = (from, to, now) => (to >= now - 1 ? upToNow(to - from) : between(from, to));
