// Small charts of the last two minutes, newest at the right.
export const POINTS = 120;
const HEIGHT = 32;

/** A null is a gap. The top is at least `leastTop`, so that jitter does not look like a peak. */
export function draw(svg, values, leastTop) {
  const top = Math.max(leastTop, ...values.map((value) => value * 1.15));
  const runs = [[]];
  values.forEach((value, index) => {
    const y = HEIGHT - 1 - (value / top) * (HEIGHT - 2);
    if (value === null) runs.push([]);
    else runs.at(-1).push([POINTS - values.length + index, y.toFixed(1)]);
  });
  const drawn = runs.filter((run) => run.length > 1);
  const [area, line] = svg.children;
  line.setAttribute("d", drawn.map((run) => `M${run.join("L")}`).join(""));
  area.setAttribute("d", drawn.map((run) => `M${run.join("L")}V${HEIGHT}H${run[0][0]}Z`).join(""));
}
