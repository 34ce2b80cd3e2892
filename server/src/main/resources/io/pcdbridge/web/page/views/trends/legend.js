// The list beside the chart: each tag with its value at the cursor, and its extremes.
import { fill, html, list, show, showName } from "../../lib/dom.js";
import { sentence, toneOf } from "../../lib/format.js";
import { numberText, valueText } from "./labels.js";
import { NO_DATA, indexAt } from "./trace.js";

const row = html`<li class="trend-tag">
  <label class="trend-name"><input type="checkbox" data-field="shown"><b data-field="path"></b></label>
  <span class="trend-value"><b data-field="value"></b> <span class="pill" data-field="quality"></span></span>
  <button class="button small trend-remove" type="button" data-field="remove">×</button>
  <span class="trend-notes"><small data-field="note"></small><small data-field="extremes" title="Lowest and highest on the chart"></small></span>
</li>`;

export function showLegend(parent, curves, time, withoutAxis, { toggle, remove }) {
  const create = ({ trace }) => {
    const made = row();
    made.style.setProperty("--colour", `var(--trend-${trace.colour})`);
    made.fields.shown.onchange = () => toggle(trace);
    made.fields.remove.onclick = () => remove(trace);
    made.fields.remove.ariaLabel = made.fields.remove.title = `Remove ${trace.path}`;
    return made;
  };
  list(parent, create, curves, (curve) => curve.trace, (element, curve) => {
    const { trace, least, most } = curve;
    const extremes = least === null || least === most ? "" : `${numberText(least)} to ${valueText(trace.info, most)}`;
    element.fields.shown.checked = !trace.hidden;
    showName(element.fields.path, trace.path);
    fill(element, { note: noteOf(trace, withoutAxis), extremes });
    element.fields.note.title = element.fields.note.textContent;
    showValue(element, curve, time);
  });
}

function showValue({ fields }, { trace, points, end }, time) {
  const point = time > end ? undefined : points[indexAt(points, time)];
  const quality = point?.quality ?? (trace.form && !trace.hidden ? NO_DATA : "");
  show(fields.value, (point?.value ?? null) === null ? "" : valueText(trace.info, point.value));
  show(fields.quality, quality === "Good" ? "" : quality, toneOf(quality));
}

function noteOf(trace, withoutAxis) {
  const { info } = trace;
  if (info === undefined) return ["", ""];
  if (info === null) return ["There is no such tag.", "bad"];
  if (!trace.form) return [info.access === "w" ? "It can only be written." : `A value of the type ${info.type} cannot be drawn.`, "warn"];
  if (trace.failure) return [`No history: ${sentence(trace.failure)}`, "bad"];
  const notes = [
    info.history ? "" : "Live only: not recorded",
    trace.form === "line" && !trace.hidden && withoutAxis.includes(info.unit) ? "No room for its axis" : "",
    info.description,
  ];
  return [notes.filter(Boolean).join(" · "), ""];
}
