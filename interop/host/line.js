// A channel of two S-Bus stations, whose values say whose they are and when they were taken.
import assert from "node:assert/strict";
import { eventually } from "../lib/product.js";
import { python } from "./python.js";

export const TIMEOUT_MILLIS = 300;

/** Two clocks that are each read in whole milliseconds may differ by this. */
const ROUNDING_MILLIS = 2;
const PERIOD = 2 ** 28;

const stationOf = (value) => Math.floor(value / PERIOD);
const takenAt = (value) => Date.now() - ((Date.now() - value) % PERIOD);

/** `kind` is "serial" or "tcp". The devices are NAME-1 and NAME-2, with the tags V and Command. */
export async function line(name, kind) {
  const stations = await python("stations.py", kind, TIMEOUT_MILLIS);
  const device = (station) => `{ name = ${name}-${station}, station = ${station}, tags = [
    { name = V, address = R 10 }, { name = Command, address = R 500, access = rw } ] }`;
  return {
    name,
    channel: `channels += { name = ${name}, protocol = sbus, link = "${stations.lines[0]}"
      baud = 115200, timeout = ${TIMEOUT_MILLIS}ms, devices = [ ${device(1)}, ${device(2)} ] }\n`,
    mute: (...numbers) => stations.tell(numbers.join(" ")),
    end: stations.end,

    /** The times at which a station carried out a write of this value. */
    carriedOut: (value) =>
      stations.lines
        .filter((text) => text.startsWith(`wrote ${value} `))
        .map((text) => Number(text.split(" ")[2])),

    /** Subscribes to V of both stations, and returns once each has a value. */
    async watch(client) {
      const both = [await watch(client, name, 1), await watch(client, name, 2)];
      await allFresh(both);
      return both;
    },
  };
}

export const allFresh = (watches) => Promise.all(watches.map((each) => each.fresh()));

async function watch(client, channel, station) {
  const node = `${channel}-${station}.V`;
  const { values, seen } = await client.monitor(node, { queueSize: 1000 });
  const good = () => values.filter((each) => each.statusCode.isGood());
  const latest = () => seen.at(-1);
  return {
    node,
    seen,

    /** Waits for a Good value that the station takes from now on. */
    fresh() {
      const now = Date.now();
      const isFresh = () => typeof latest() === "number" && takenAt(latest()) > now;
      return eventually(isFresh, `a fresh value of ${node}`, 30);
    },

    /** The bound is 3 s. The rest is for a busy machine. */
    bad: () => eventually(() => latest() === "BadNoCommunication", `${node} to turn Bad`, 15),

    /** Drops what has been shown so far, so that a test answers for its own values alone. */
    forget: () => (values.length = 0),

    assertOwnValues() {
      const taken = good().map((each) => each.value.value);
      const crossed = taken.filter((value) => stationOf(value) !== station);
      assert.equal(crossed.length, 0, `${node} was Good with another station's value`);
      assert.deepEqual(taken, taken.toSorted((a, b) => takenAt(a) - takenAt(b)), `${node} went back`);
    },

    assertTrueTimestamps() {
      const late = Math.max(...good().map((each) => each.sourceTimestamp - takenAt(each.value.value)));
      assert.ok(late <= ROUNDING_MILLIS, `${node} was stamped ${late} ms after it was taken`);
    },
  };
}
