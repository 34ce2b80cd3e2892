// What the lists of active and of past alarms have in common.
import { linkTo, show } from "../../lib/dom.js";
import { dateTime } from "../../lib/format.js";

const LEVELS = { High: "High", HighHigh: "High-high", Low: "Low", LowLow: "Low-low" };

export const severityTone = (severity) => (severity >= 800 ? "bad" : severity >= 500 ? "warn" : "");
export const levelOf = (alarm) => LEVELS[alarm.state] ?? "";

/** Without the date if that is the server's today. */
export function timeText(time, now) {
  const text = dateTime(time);
  return text.startsWith(dateTime(now).slice(0, 10)) ? text.slice(11) : text;
}

/** Who last dealt with it, and the comment. */
export function remarkOf({ user, comment }) {
  return comment ? `${user ? `${user}: ` : ""}“${comment}”` : "";
}

/** A tag leads to its trend around that time. */
export function showSource(link, { source, alarmOf }, times = {}) {
  show(link, source);
  if (alarmOf === "tag") link.href = linkTo("trends", { tag: source, ...times });
  else if (alarmOf) link.href = "#overview";
}
