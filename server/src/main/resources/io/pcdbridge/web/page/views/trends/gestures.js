// Moving and zooming by wheel, fingers and keys. Marking a time with the mouse is uPlot's.
const CURSOR_STEP = 0.01;
const LEAST_DRAG = 6;

/** `move(share)` and `zoom(factor, point)` are as in choice.js; `live()` goes to the present. */
export function listen(chart, actions) {
  const { element } = chart;
  element.addEventListener("wheel", (event) => wheel(chart, event, actions), { passive: false });
  element.addEventListener("keydown", (event) => key(chart, event, actions));
  element.addEventListener("dblclick", (event) => actions.zoom(2, shareOf(chart, event.clientX)));
  element.addEventListener("blur", () => element.matches(":hover") || (chart.cursor = null));
  listenToFingers(chart, actions);
}

function shareOf({ area }, x) {
  return Math.max(0, Math.min(1, (x - area.left) / area.width));
}

/** The plain wheel still scrolls the page. Pinching a touchpad comes as the wheel with Ctrl. */
function wheel(chart, event, { move, zoom }) {
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  if (event.ctrlKey || event.metaKey) zoom(2 ** Math.max(-0.5, Math.min(0.5, (event.deltaY * pixels) / 100)), shareOf(chart, event.clientX));
  else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) move(((event.deltaX || event.deltaY) * pixels) / chart.area.width);
  else return;
  event.preventDefault();
}

function key(chart, event, { move, zoom, live }) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = (direction) => {
    const wanted = (chart.cursor ?? 1) + direction * CURSOR_STEP;
    if (event.shiftKey) move(direction / 4);
    else if (wanted < 0 || wanted > 1) move(direction * CURSOR_STEP);
    else chart.cursor = wanted;
  };
  const action = {
    ArrowLeft: () => arrow(-1),
    ArrowRight: () => arrow(1),
    "+": () => zoom(0.5, chart.cursor),
    "=": () => zoom(0.5, chart.cursor),
    "-": () => zoom(2, chart.cursor),
    End: () => ((chart.cursor = null), live()),
    Escape: () => (chart.cursor = null),
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

/** One finger moves the chart, two zoom it, and a tap sets the cursor. Up and down stay the browser's. */
function listenToFingers(chart, { move, zoom }) {
  const { element } = chart;
  const fingers = new Map();
  let dragged = false;
  element.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "mouse") return;
    // No mouse events are to follow, and the fingers stay ours when the plot is made anew.
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
    dragged = fingers.size > 0;
    fingers.set(event.pointerId, event.clientX);
  });
  element.addEventListener("pointermove", ({ pointerId, clientX }) => {
    const before = fingers.get(pointerId);
    if (before === undefined || (!dragged && Math.abs(clientX - before) < LEAST_DRAG)) return;
    dragged = true;
    chart.cursor = null;
    fingers.set(pointerId, clientX);
    const other = [...fingers].find(([id]) => id !== pointerId)?.[1];
    const apart = (x) => Math.max(20, Math.abs(x - other));
    if (other === undefined) move((before - clientX) / chart.area.width);
    else zoom(apart(before) / apart(clientX), shareOf(chart, other));
  });
  element.addEventListener("pointerup", ({ pointerId, clientX }) => {
    if (fingers.delete(pointerId) && !dragged) chart.cursor = shareOf(chart, clientX);
  });
  element.addEventListener("pointercancel", ({ pointerId }) => fingers.delete(pointerId));
}
