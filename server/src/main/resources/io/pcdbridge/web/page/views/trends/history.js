// Keeps a trace's history fit for the times on the chart, and asks for no more than is missing.
import { get } from "../../lib/api.js";
import { iso } from "./choice.js";
import { indexAt, pointOf } from "./trace.js";

const PATIENCE = 40_000;
const RETRY_AFTER = 5000;
/** The stream is drawn for this long before the history, which may be finer, takes its place. */
const LIVE_PART = 10_000;
/** The end is read again, for a sample that came late. */
const OVERLAP = 10_000;
/** What has been added bit by bit is fetched anew once it has grown to this. */
const MOST_POINTS = 20_000;

/** `step` is the time of one pixel. Calls `changed` after each answer. */
export function loadHistory(trace, { from, to }, step, now, changed) {
  if (!trace.info?.history || !trace.form || trace.hidden) return;
  const { stored, loading } = trace;
  const end = Math.min(to, now);
  // What is under way will do, or will need only its end added.
  if (loading && loading.from <= from && loading.to > from && loading.step <= step * 1.5) return;
  if (from >= end || performance.now() < trace.retryAt) return;
  if (!stored || from < stored.from || from > stored.until || stored.step > step * 1.5 || stored.points.length > MOST_POINTS) {
    load(trace, { from, to, step, start: from, kept: null }, changed);
  } else if (end > stored.until + 1 && !isLiveEnough(trace, now)) {
    load(trace, { from, to, step, start: Math.max(from, stored.until - OVERLAP), kept: stored }, changed);
  }
}

const isLiveEnough = ({ stored, liveSince }, now) => liveSince !== null && liveSince <= stored.until && now - stored.until < LIVE_PART;

export function stopLoading(trace) {
  trace.loading?.control.abort();
  trace.loading = null;
}

async function load(trace, request, changed) {
  stopLoading(trace);
  const control = new AbortController();
  const loading = (trace.loading = { ...request, control });
  try {
    for await (const stored of pages(trace.path, request, control)) {
      if (trace.loading !== loading) return;
      Object.assign(trace, { stored, failure: "" });
      changed();
    }
  } catch (error) {
    if (trace.loading === loading) Object.assign(trace, { failure: error.message, retryAt: performance.now() + RETRY_AFTER });
  }
  if (trace.loading === loading) trace.loading = null;
  changed();
}

/** Gives all that is known after each page, so that a long range is drawn as it comes. */
async function* pages(path, { from, to, step, start, kept }, control) {
  const wanted = { from: iso(start), to: iso(to), points: Math.max(1, Math.ceil((to - start) / step)) };
  let points = kept ? kept.points.slice(Math.max(0, indexAt(kept.points, from)), indexAt(kept.points, start) + 1) : [];
  let coarsest = kept?.step ?? 0;
  for (let parameters = wanted; parameters; ) {
    const timer = setTimeout(() => control.abort(), PATIENCE);
    const page = await get(`v1/history/${encodeURIComponent(path)}`, parameters, { signal: control.signal }).finally(() => clearTimeout(timer));
    const fresh = page.samples.map(pointOf);
    // The first is the sample that holds at the start, which may be known already.
    points = points.slice(0, fresh.length ? indexAt(points, fresh[0].time - 1) + 1 : undefined).concat(fresh);
    parameters = page.next && new URLSearchParams(page.next.split("?")[1]);
    if (page.reduced) coarsest = Math.max(coarsest, step);
    const read = parameters ? Date.parse(parameters.get("after")) : to;
    yield { points, from, until: Math.min(read, Date.parse(page.recordedUntil)), step: coarsest };
  }
}
