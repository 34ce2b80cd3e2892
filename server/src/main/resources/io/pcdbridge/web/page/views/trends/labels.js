// Values and times as the chart and its legend write them.
import { dateTime, timeOfDay } from "../../lib/format.js";

const DAY = 86_400_000;
const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 6, maximumFractionDigits: 2, roundingPriority: "morePrecision", useGrouping: false });

export function numberText(value) {
  const size = Math.abs(value);
  return size >= 1e15 || (size > 0 && size < 1e-6) ? value.toExponential(4) : digits.format(value);
}

/** A state by its name, and a number with its unit. */
export function valueText({ states, unit }, value) {
  const state = typeof value === "string" ? null : states.find((each) => each.value === Number(value));
  if (state || typeof value !== "number") return state?.name ?? String(value);
  return unit ? `${numberText(value)} ${unit}` : numberText(value);
}

/** With milliseconds if the chart is short enough to tell them apart. */
export const momentText = (time, span) => dateTime(time) + (span < 120_000 ? timeOfDay(time).slice(8) : "");

/** The time axis. The date stands below the first tick, and wherever it changes. */
export function timeTicks(ticks, step) {
  const dates = ticks.map((time) => dateTime(time).slice(0, 10));
  if (step >= DAY) return dates;
  const length = step < 1000 ? 12 : step < 60_000 ? 8 : 5;
  return ticks.map((time, index) => timeOfDay(time).slice(0, length) + (dates[index] === dates[index - 1] ? "" : `\n${dates[index]}`));
}

/** A value axis, with as many digits as tell its ticks apart. */
export function valueTicks(ticks, step) {
  const largest = Math.max(...ticks.map(Math.abs));
  if (largest >= 1e12 || step < 1e-8) return ticks.map((value) => String(Number(value.toPrecision(12)).toExponential()));
  const decimals = String(Number(step.toPrecision(3)).toFixed(10)).replace(/0+$/, "").split(".")[1].length;
  return ticks.map((value) => value.toFixed(decimals));
}
