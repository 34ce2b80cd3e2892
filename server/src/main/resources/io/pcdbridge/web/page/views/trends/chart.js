// The chart: uPlot with a scale for each unit, made anew when its tags, its size or the colours change.
import { make } from "../../lib/dom.js";
import { BAND_HEIGHT, drawBands, drawEnds, drawGaps, drawUnits, steps } from "./drawing.js";
import { timeTicks, valueTicks } from "./labels.js";

const NARROW = 520;
const TIME_AXIS = 40;
const TOP = 28;
const LETTER_WIDTH = 7;
const LEAST_SELECTION = 8;
let uPlot;

/** The library is fetched when the first chart is shown. */
export async function loadLibrary() {
  if (uPlot) return;
  const sheet = make("link", { rel: "stylesheet", href: "lib/uplot.css" });
  const styled = new Promise((done) => (sheet.onload = sheet.onerror = done));
  document.head.prepend(sheet);
  const [library] = await Promise.all([import("../../lib/uplot.js"), styled]);
  uPlot = library.default;
}

export class Chart {
  #plot = null;
  #layout = "";
  #times = { from: 0, to: 1 };
  #lines = [];
  #bands = [];
  /** The units for whose axis there is no room. */
  withoutAxis = [];

  /** `selected` gets the times that were marked with the mouse. */
  constructor(element, { cursorMoved, selected }) {
    Object.assign(this, { element, cursorMoved, selected });
  }

  /** Where the cursor is, from 0 (left) to 1 (right); null if there is none. */
  get cursor() {
    const left = this.#plot?.cursor.left;
    return left >= 0 ? Math.min(1, left / this.area.width) : null;
  }

  set cursor(share) {
    this.#plot?.setCursor(share === null ? { left: -10, top: -10 } : { left: share * this.area.width, top: 1 });
  }

  /** The rectangle on the screen between the axes. */
  get area() {
    return (this.#plot?.over ?? this.element).getBoundingClientRect();
  }

  draw(curves, times) {
    if (!uPlot || this.element.clientWidth === 0) return;
    const style = getComputedStyle(this.element);
    const colour = (name) => style.getPropertyValue(`--${name}`).trim();
    const theme = { font: style.fontFamily, ...Object.fromEntries(["ink", "quiet", "line", "bad", "warn"].map((name) => [name, colour(name)])) };
    const coloured = curves.map((curve) => ({ ...curve, colour: colour(`trend-${curve.trace.colour}`) }));
    this.#times = times;
    this.#lines = coloured.filter(({ trace }) => trace.form === "line");
    this.#bands = coloured.filter(({ trace }) => trace.form === "band");
    const size = this.#size();
    const layout = JSON.stringify([size, theme, coloured.map(({ trace, colour }) => [trace.path, trace.form, trace.info.unit, colour])]);
    // uPlot is given only the extremes, for its scales. The lines are drawn from the points.
    const data = [[times.from, times.to], ...this.#lines.map(({ least, most }) => [least, most])];
    if (layout === this.#layout) return this.#plot.setData(data);
    this.#layout = layout;
    this.#plot?.destroy();
    this.element.style.setProperty("--bands", `${this.#bands.length * BAND_HEIGHT}px`);
    this.#plot = new uPlot({ ...size, ...this.#options(theme, size.width) }, data, this.element);
  }

  #size() {
    const width = this.element.clientWidth;
    // Not by the window's height, which changes on a phone with each scroll.
    const lines = this.#lines.length === 0 && this.#bands.length > 0 ? 2 : width < NARROW ? 220 : 340;
    return { width, height: (lines > 2 ? TOP : 0) + lines + this.#bands.length * BAND_HEIGHT + TIME_AXIS + 8 };
  }

  #options(theme, width) {
    const axes = this.#valueAxes(theme, width < NARROW ? 2 : 4);
    const onlyBands = this.#lines.length === 0 && this.#bands.length > 0;
    const margin = (side) => (axes.some((axis) => axis.side === side) ? 0 : 32);
    return {
      ms: 1,
      padding: [onlyBands ? 0 : TOP, margin("right"), 0, margin("left")],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: true, y: false, setScale: false, dist: LEAST_SELECTION }, bind: { dblclick: () => null } },
      scales: { x: { range: () => [this.#times.from, this.#times.to] } },
      series: [{}, ...this.#lines.map((line, index) => this.#series(line, index))],
      axes: [this.#timeAxis(theme), ...axes.map((axis, index) => valueAxis(axis, index === 0, theme))],
      hooks: {
        drawAxes: [isolated((plot) => drawGaps(plot, this.#lines, theme))],
        draw: [
          isolated((plot) => drawEnds(plot, this.#lines, scaleOf)),
          isolated((plot) => drawBands(plot, this.#bands, theme)),
          isolated((plot) => drawUnits(plot, axes, theme)),
        ],
        setCursor: [() => this.cursorMoved()],
        setSelect: [(plot) => this.#select(plot)],
      },
    };
  }

  #series({ trace, colour }, index) {
    const scale = scaleOf(trace.info.unit);
    return { scale, stroke: colour, width: 1.75, points: { show: false }, paths: (plot) => steps(plot, this.#lines[index], scale) };
  }

  /** An axis that serves one tag has its colour. */
  #valueAxes(theme, most) {
    const units = [...new Set(this.#lines.map(({ trace }) => trace.info.unit))];
    this.withoutAxis = units.slice(most);
    return units.slice(0, most).map((unit, index) => {
      const lines = this.#lines.filter(({ trace }) => trace.info.unit === unit);
      return { unit, side: index % 2 ? "right" : "left", colour: lines.length === 1 ? lines[0].colour : theme.quiet, size: 0 };
    });
  }

  #timeAxis(theme) {
    const bands = this.#bands.length * BAND_HEIGHT;
    return {
      stroke: theme.quiet,
      font: `12px ${theme.font}`,
      grid: { stroke: theme.line, width: 1 },
      ticks: { show: false },
      gap: bands + 8,
      size: bands + TIME_AXIS + 8,
      space: (plot, axis, from, to, width) => tickSpace((to - from) / width),
      values: (plot, ticks, axis, space, step) => timeTicks(ticks, step),
    };
  }

  #select(plot) {
    const { left, width } = plot.select;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width >= LEAST_SELECTION) this.selected(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
  }
}

/** Labels with milliseconds, and dates, are the widest. */
const tickSpace = (millisPerPixel) => (millisPerPixel < 8 ? 96 : millisPerPixel > 600_000 ? 80 : 64);

const scaleOf = (unit) => `unit ${unit}`;

function valueAxis(axis, withGrid, theme) {
  const letters = (labels) => Math.max(3, Math.min(6, axis.unit.length), ...(labels ?? []).map((label) => label.length));
  return {
    scale: scaleOf(axis.unit),
    side: axis.side === "left" ? 3 : 1,
    stroke: axis.colour,
    font: `12px ${theme.font}`,
    grid: { show: withGrid, stroke: theme.line, width: 1 },
    ticks: { show: false },
    gap: 6,
    space: 40,
    size: (plot, labels) => (axis.size = 14 + LETTER_WIDTH * letters(labels)),
    values: (plot, ticks, index, space, step) => valueTicks(ticks, step),
  };
}

/** uPlot remembers what it has set on its canvas. */
const isolated = (draw) => (plot) => {
  plot.ctx.save();
  draw(plot);
  plot.ctx.restore();
};
