// The figures of a journal, as text.
import { excused, interruption, standbyWrites, turns } from "./checks.js";
import { FAULTS, ORDERLY } from "./faults.js";

const MEASURES = {
  nothing: "longest pause",
  handover: "longest pause",
  takeover: "back after its start",
  outage: "back after its end",
};

const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(2)} s`;
const row = (name, count, median, most, measure) => `${name.padEnd(40)}${`${count}`.padStart(6)}${median.padStart(9)}${most.padStart(9)}  ${measure}`;

export function figures(journal) {
  const rows = [...FAULTS, ...ORDERLY].flatMap(({ name, cost }) => {
    const times = journal.faults
      .filter((fault) => fault.name === name && fault.settled)
      .map((fault) => interruption(journal, fault)[MEASURES[cost].startsWith("back") ? "back" : "pause"])
      .sort((a, b) => a - b);
    return times.length ? [row(name, times.length, seconds(times[times.length >> 1]), seconds(times.at(-1)), MEASURES[cost])] : [];
  });
  const statuses = {};
  for (const { status = "no answer" } of journal.writes) statuses[status] = (statuses[status] ?? 0) + 1;

  return [
    row("Fault", "Count", "Median", "Most", "Values"),
    ...rows,
    "",
    `${journal.telegrams.length} telegrams, with ${turns(journal).slice(1).length} changes of master and ${excused(journal).size} late ones of a frozen server`,
    `${journal.values.filter(({ status }) => status === "Good").length} Good values`,
    `${journal.writes.length} writes, ${standbyWrites(journal).length} of them to the standby: ${Object.entries(statuses).map(([status, count]) => `${count} ${status}`).join(", ")}`,
  ].join("\n");
}
