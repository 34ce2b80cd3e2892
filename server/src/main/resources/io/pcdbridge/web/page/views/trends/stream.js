// Feeds the traces from the server's stream of changes.
// It is read with fetch, since an EventSource tells neither why it was refused nor when it has fallen silent.
import { address, ownHeaders } from "../../lib/api.js";
import { pointOf } from "./trace.js";

const RETRY_AFTER = 3000;
/** The server tells its time at the start and then each second. */
const LONGEST_SILENCE = 6000;

export class Stream {
  /** Why there are no live values; empty if nothing is wrong. */
  failure = "";
  #open = null;
  #retryAt = 0;
  /** The server's time up to which all changes have come. */
  #heard = 0;

  constructor(changed) {
    this.changed = changed;
  }

  /** Call it with the server's time after each of its answers. It opens a stream that has ended again. */
  follow(traces, now) {
    const open = this.#open;
    if (open && performance.now() - open.heardAt > LONGEST_SILENCE) this.#end("the stream has fallen silent");
    else if (open?.traces.length === traces.length && traces.every((trace) => open.traces.includes(trace))) return;
    if (performance.now() < this.#retryAt) return;
    // A trace that stays goes on without a gap: the new stream begins with each present value.
    this.#open?.control.abort();
    this.#open?.traces.filter((trace) => !traces.includes(trace)).forEach((trace) => trace.endLive(this.#heard));
    this.#open = traces.length ? { traces, control: new AbortController(), opened: now, told: new Set(), heardAt: performance.now() } : null;
    if (this.#open) this.#read(this.#open);
    else this.failure = "";
  }

  close() {
    this.#end("");
  }

  #end(failure) {
    this.#open?.control.abort();
    this.#open?.traces.forEach((trace) => trace.endLive(this.#heard));
    this.#open = null;
    this.#retryAt = failure ? performance.now() + RETRY_AFTER : 0;
    this.failure = failure;
  }

  async #read(open) {
    let failure = "the server has ended the stream";
    try {
      const url = address("v1/stream", open.traces.map((trace) => ["tag", trace.path]));
      const response = await fetch(url, { signal: open.control.signal, headers: ownHeaders() });
      if (response.ok) {
        for await (const events of eventsOf(response)) {
          if (this.#open !== open) return;
          failure = this.#take(open, events) ?? failure;
        }
      } else {
        failure = (await response.json()).error;
      }
    } catch {
      failure = "the connection was lost";
    }
    if (this.#open !== open) return;
    this.#end(failure);
    this.changed();
  }

  /** Returns the server's reason, if it ends the stream. */
  #take(open, events) {
    open.heardAt = performance.now();
    this.failure = "";
    for (const event of events) {
      if (event.time && !event.tag) this.#heard = Date.parse(event.time);
      const trace = open.traces.find(({ path }) => path === event.tag);
      if (!trace) continue;
      const point = { ...pointOf(event), digits: event.digits };
      // A first value may be older than the stream, and says nothing of the time between.
      if (!open.told.has(trace)) point.time = Math.max(point.time, open.opened);
      open.told.add(trace);
      trace.addLive(point, event.skipped > 0);
    }
    if (events.some((event) => event.tag)) this.changed();
    return events.find((event) => event.error)?.error;
  }
}

/** The data of the server-sent events, as a list for each part that arrives. */
async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield lines.filter((line) => line.startsWith("data:")).map(parse);
  }
}

/** JavaScript rounds a 64-bit integer, so its digits are kept beside it. */
const parse = (line) => ({ ...JSON.parse(line.slice("data:".length)), digits: line.match(/[{,]"value":(-?\d{16,}),/)?.[1] });
