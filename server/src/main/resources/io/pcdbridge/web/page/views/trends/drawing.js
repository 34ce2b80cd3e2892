// What is drawn on uPlot's canvas: steps, gaps, bands of states, and units.
// A curve is { trace, points, end, colour }: its last point holds until `end`.
import { valueText } from "./labels.js";
import { NO_DATA, NOT_WATCHED } from "./trace.js";

export const BAND_HEIGHT = 42;
const BAR_HEIGHT = 20;
/** So that a gap or a state of a millisecond shows in a month. */
const LEAST_WIDTH = 2;

const scaled = (pixels) => Math.round(pixels * devicePixelRatio);

/** Calls `visit` with each point, and the left and right of the time for which it holds. */
function eachStretch(plot, { points, end }, visit) {
  const { min, max } = plot.scales.x;
  const x = (time) => Math.round(plot.valToPos(Math.max(min, Math.min(max, time)), "x", true));
  points.forEach((point, index) => visit(point, x(point.time), x(points[index + 1]?.time ?? Math.max(end, point.time))));
}

/** A value holds until the next, and no line crosses a gap. uPlot's own steps would need all tags to share their times. */
export function steps(plot, curve, scale) {
  const stroke = new Path2D();
  let joined = false;
  eachStretch(plot, curve, (point, left, right) => {
    if (curve.trace.isDrawn(point)) {
      const y = Math.round(plot.valToPos(point.value, scale, true));
      if (joined) stroke.lineTo(left, y);
      else stroke.moveTo(Math.min(left, right - 1), y);
      stroke.lineTo(right, y);
    }
    joined = curve.trace.isDrawn(point);
  });
  return { stroke, fill: null, clip: null, flags: 0 };
}

/** The name of the colour that marks a point, if it needs one. */
function markOf(trace, point) {
  if (point.quality === NO_DATA) return "";
  if (point.quality === NOT_WATCHED) return "quiet";
  if (!trace.isDrawn(point)) return "bad";
  return point.quality.startsWith("Good") ? "" : "warn";
}

/** One path for each colour, so that gaps which overlap are no darker. */
function marks(plot, curves, top, height) {
  const paths = new Map();
  for (const curve of curves) {
    eachStretch(plot, curve, (point, left, right) => {
      const mark = markOf(curve.trace, point);
      if (mark && !paths.has(mark)) paths.set(mark, new Path2D());
      paths.get(mark)?.rect(left, top, Math.max(right - left, scaled(LEAST_WIDTH)), height);
    });
  }
  return paths;
}

function paint(ctx, paths, theme, opacity) {
  ctx.globalAlpha = opacity;
  for (const [mark, path] of paths) {
    ctx.fillStyle = theme[mark];
    ctx.fill(path);
  }
  ctx.globalAlpha = 1;
}

/** A pale column for each gap of the lines, with a strong edge at the top. */
export function drawGaps(plot, curves, theme) {
  const { top, height } = plot.bbox;
  paint(plot.ctx, marks(plot, curves, top, height), theme, 0.13);
  paint(plot.ctx, marks(plot, curves, top, scaled(4)), theme, 1);
}

/** A dot ends each line, so that one which has only just begun is seen too. */
export function drawEnds(plot, curves, scaleOf) {
  const { ctx } = plot;
  for (const { trace, points, end, colour } of curves) {
    if (points.length === 0 || !trace.isDrawn(points.at(-1))) continue;
    ctx.fillStyle = colour;
    ctx.beginPath();
    ctx.arc(plot.valToPos(end, "x", true), plot.valToPos(points.at(-1).value, scaleOf(trace.info.unit), true), scaled(3), 0, 2 * Math.PI);
    ctx.fill();
  }
}

/** Below the lines, a bar for each tag that has states. */
export function drawBands(plot, curves, theme) {
  const { ctx, bbox } = plot;
  Object.assign(ctx, { font: `${scaled(12)}px ${theme.font}`, textAlign: "left", textBaseline: "middle" });
  curves.forEach((curve, index) => {
    const top = bbox.top + bbox.height + scaled((index + 1) * BAND_HEIGHT - BAR_HEIGHT);
    ctx.fillStyle = theme.quiet;
    ctx.fillText(curve.trace.path, bbox.left, top - scaled(9), bbox.width);
    drawStates(plot, curve, top, theme);
    paint(ctx, marks(plot, [curve], top, scaled(BAR_HEIGHT)), theme, 0.13);
    paint(ctx, marks(plot, [curve], top, scaled(4)), theme, 1);
  });
}

function drawStates(plot, curve, top, theme) {
  const { ctx } = plot;
  const height = scaled(BAR_HEIGHT);
  const states = [];
  eachStretch(plot, curve, (point, left, right) => {
    if (states.at(-1)?.value === point.value) states.at(-1).right = right;
    else states.push({ value: point.value, left, right });
  });
  for (const [index, { value, left, right }] of states.entries()) {
    if (value === null) continue;
    ctx.fillStyle = curve.colour;
    ctx.globalAlpha = shadeOf(curve.trace.info, value);
    ctx.fillRect(left, top, right - left, height);
    ctx.globalAlpha = 1;
    // The edge shows each change, also one that is over within a pixel.
    if (index > 0) ctx.fillRect(left, top, scaled(1), height);
    const name = right - left > scaled(16) ? valueText(curve.trace.info, value) : "";
    ctx.fillStyle = theme.ink;
    if (name && ctx.measureText(name).width < right - left - scaled(8)) ctx.fillText(name, left + scaled(5), top + height / 2 + 1);
  }
}

/** Off is pale, and the other states differ from their neighbours. */
function shadeOf({ states }, value) {
  if (!value) return 0.08;
  return [0.28, 0.45, 0.18][Math.max(0, states.findIndex((state) => state.value === Number(value))) % 3];
}

/** Each axis has its unit above it. `axes` are { unit, colour, side, size }, from the inside outwards. */
export function drawUnits(plot, axes, theme) {
  const { ctx, bbox } = plot;
  const edges = { left: bbox.left, right: bbox.left + bbox.width };
  Object.assign(ctx, { font: `600 ${scaled(12)}px ${theme.font}`, textAlign: "left", textBaseline: "bottom" });
  for (const [index, { unit, colour, side, size }] of axes.entries()) {
    const room = scaled(size - 8);
    // The innermost two may run on above the lines.
    const text = shortened(ctx, unit, index < 2 ? room + bbox.width / 2 - scaled(12) : room);
    const { width } = ctx.measureText(text);
    const within = Math.min(width, room);
    ctx.fillStyle = colour;
    ctx.fillText(text, side === "left" ? edges.left - scaled(6) - within : edges.right + scaled(6) + within - width, bbox.top - scaled(9));
    edges[side] += scaled(side === "left" ? -size : size);
  }
}

function shortened(ctx, text, room) {
  let shown = text;
  for (let length = text.length - 1; length > 0 && ctx.measureText(shown).width > room; length--) shown = `${text.slice(0, length)}…`;
  return shown;
}
