// What is known of one tag: its history up to some time, and after that what the stream has told.
// A point is { time, value, quality }, and holds until the next.

/** Qualities of the page's own, for times of which it knows nothing. */
export const NOT_WATCHED = "Not connected";
export const NO_DATA = "No data";
const MOST_LIVE_POINTS = 50_000;

export const pointOf = ({ time, value, quality }) => ({ time: Date.parse(time), value, quality });
const hole = (time, quality) => ({ time, value: null, quality });

/** The index of the point that holds at a time; -1 before the first. */
export function indexAt(points, time) {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The points that hold at some time from one time to another. */
export const during = (points, from, to) => points.slice(Math.max(0, indexAt(points, from)), indexAt(points, to) + 1);

export class Trace {
  /** Its TagInfo: undefined until that has been asked for, and null if there is no such tag. */
  info;
  hidden = false;
  /** { points, from, until, step }, where `step` is the time within which samples were left out, or 0. */
  stored = null;
  live = [];
  /** Since when the stream has told all changes; null while it does not. */
  liveSince = null;

  constructor(path, colour) {
    Object.assign(this, { path, colour });
  }

  /** "line" for numbers, "band" for states and texts, and "" for what cannot be drawn. */
  get form() {
    const { info } = this;
    if (!info || info.access === "w" || info.length > 0) return "";
    if (info.states.length > 0 || ["boolean", "string"].includes(info.valueType)) return "band";
    return /int|float|double/.test(info.valueType) ? "line" : "";
  }

  /** Whether a point has a value to draw. NaN and infinity come as texts. */
  isDrawn({ value }) {
    return this.form === "line" ? typeof value === "number" : value !== null;
  }

  /** `skipped` says that the server has dropped changes before this one. */
  addLive(point, skipped) {
    const { live } = this;
    const first = this.liveSince === null;
    const { time } = point;
    const latest = live.at(-1)?.time ?? 0;
    if (skipped && !first) live.push(hole(Math.min(latest + 1, Math.max(time, latest)), NOT_WATCHED));
    live.push({ ...point, time: Math.max(time, latest) });
    if (first || skipped) this.liveSince = live.at(-1).time;
    if (live.length > MOST_LIVE_POINTS) live.splice(0, MOST_LIVE_POINTS / 10);
  }

  /** The stream has ended, and was last known to work at this time. */
  endLive(time) {
    if (this.liveSince !== null) this.live.push(hole(Math.max(time, this.live.at(-1).time), NOT_WATCHED));
    this.liveSince = null;
  }

  forget() {
    Object.assign(this, { stored: null, live: [], liveSince: null });
  }

  /** The points from one time to another: the history as far as it goes, and then the stream. */
  points(from, to) {
    const { stored, live } = this;
    if (!stored) return during(live, from, to);
    const past = stored.until < from ? [] : during(stored.points, from, Math.min(to, stored.until));
    if (stored.until >= to) return past;
    const seam = Math.max(from, stored.until + 1);
    const recent = during(live, seam, to);
    if (recent[0]?.time <= seam) recent[0] = { ...recent[0], time: seam };
    else recent.unshift(hole(seam, NO_DATA));
    return past.concat(recent);
  }
}
