// Each check finds the breach that it is for, in a small journal that otherwise passes them all.
import assert from "node:assert/strict";
import { test } from "node:test";
import { AVAILABILITY, SAFETY } from "./checks.js";
import { SENSORS } from "./plant.js";

const [A, B] = ["server-a", "server-b"];

/** A polls until it freezes at 3 s. B polls from `takeover` on, and A thaws at 9 s. */
function journal({ takeover = 6000, telegrams = [], writes = [], reads = [], fault = {} } = {}) {
  const polls = [];
  for (let time = 0; time < 12_000; time += 100) {
    const from = time < 3000 ? A : time >= takeover ? B : undefined;
    if (from) polls.push(...SENSORS.map(({ line, address, tag }) => ({ time, from, line, address, tag })));
  }
  const all = [...polls, ...telegrams].sort((a, b) => a.time - b.time).map((telegram, index) => ({ number: index + 1, ...telegram }));
  const times = { start: 3000, inPlace: 3000, mended: 9000, end: 9000, settled: 11_000 };
  return {
    lease: 2000,
    epoch: 0,
    end: 12_000,
    telegrams: all,
    values: all.filter(({ tag }) => tag).map(({ time, from, tag, number }) => ({ time: time + 10, server: from, tag, status: "Good", value: number })),
    reads: [{ server: B, sent: 1100, time: 1110, active: false, level: 100, status: "BadNoCommunication" }, ...reads],
    writes,
    faults: [{ number: 1, name: "frozen", cost: "takeover", hosts: [A], active: A, frozen: true, ...times, ...fault }],
  };
}

const write = (status, server = A) => ({ server, line: "serial", value: 7, sent: 1000, time: 1050, status });
const arrival = (time, from = A) => ({ time, from, line: "serial", address: 100, written: 7 });
const poll = (time, from, more) => ({ time, from, line: "serial", address: 0, ...more });
const changed = (change) => {
  const made = journal();
  change(made);
  return made;
};

const CASES = [
  ["a takeover", journal({ writes: [write("Good")], telegrams: [arrival(1020)] })],
  ["a write with an unknown outcome", journal({ writes: [write("BadTimeout")], telegrams: [arrival(1020)] })],
  ["one telegram after the thaw", journal({ telegrams: [poll(9001, A)] })],
  ["two telegrams after the thaw", journal({ telegrams: [poll(9001, A), poll(9050, A)] }), /two masters/],
  ["one telegram of a server that was not frozen", journal({ telegrams: [poll(9001, A)], fault: { frozen: false } }), /two masters/],
  ["a successor that does not wait for the reply", journal({ telegrams: [poll(5990, B, { during: 1 })] }), /two masters/],
  ["a doubled write", journal({ writes: [write("Good")], telegrams: [arrival(1020), arrival(1030)] }), /twice/],
  ["a Good write that never came", journal({ writes: [write("Good")] }), /status is true/],
  ["a refused write that came", journal({ writes: [write("BadNoCommunication")], telegrams: [arrival(1020)] }), /status is true/],
  ["a write that came after its timeout", journal({ writes: [write("BadTimeout")], telegrams: [arrival(2000)] }), /status is true/],
  ["a write that the standby kept for later", journal({ writes: [write(undefined, B)], telegrams: [arrival(6001, B)] }), /standby's writes/],
  ["another sensor's value", changed(({ values }) => values[0].value++), /wrong value/],
  ["the partner's reply", changed(({ values }) => (values[0].server = B)), /wrong value/],
  ["an old value after the thaw", journal({ reads: [{ server: A, sent: 8000, time: 9010, level: 1, status: "Good" }] }), /standby neither/],
  ["polls without a majority", journal({ fault: { nobodyActive: true } }), /majority/],
  ["a takeover for the loss of a member", journal({ takeover: 3100, fault: { cost: "nothing" } }), /changes nothing/],
  ["a slow takeover", journal({ takeover: 7000 }), /are back/],
  ["a slow return after an outage", journal({ takeover: 8100, fault: { cost: "outage", mended: 4000, end: 4000 } }), /are back/],
  ["a slow handover", journal({ fault: { cost: "handover" } }), /handover/],
];

for (const [name, made, expected] of CASES) {
  test(`${name} ${expected ? "is found" : "passes"}`, () => {
    const failed = Object.entries({ ...SAFETY, ...AVAILABILITY }).filter(([, check]) => check(made).length > 0).map(([title]) => title);

    assert.equal(failed.length, expected ? 1 : 0, failed.join("; "));
    if (expected) assert.match(failed[0], expected);
  });
}
