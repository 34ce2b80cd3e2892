// Single threads of the server are kept off the CPU, or all of them at once.
import assert from "node:assert/strict";
import { after, afterEach, before, beforeEach, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "../lib/client.js";
import { configure, eventually, serve } from "../lib/product.js";
import { allFresh, line, TIMEOUT_MILLIS } from "./line.js";
import { python } from "./python.js";

describe("a server that stalls", () => {
  const lines = {};
  const watches = {};
  const all = () => Object.values(watches).flat();
  let server;
  let client;
  let holder;
  let lastWritten = 0;

  before(async () => {
    lines.serial = await line("serial", "serial");
    lines.tcp = await line("tcp", "tcp");
    server = await serve(configure(lines.serial.channel + lines.tcp.channel));
    client = await connect(server.url);
    watches.serial = await lines.serial.watch(client);
    watches.tcp = await lines.tcp.watch(client);
  });

  beforeEach(async () => {
    await allFresh(all());
    all().forEach((each) => each.forget());
  });

  afterEach(async () => {
    server.child.kill("SIGCONT");
    await release();
  });

  after(async () => {
    await client?.close();
    await server?.stop();
    await Promise.all(Object.values(lines).map((each) => each.end()));
  });

  /** Returns false, and skips the test, where the system does not allow it. */
  async function hold(t, thread) {
    holder = await python("hold.py", server.child.pid, thread);
    const [answer] = holder.lines;
    if (answer.startsWith("refused")) {
      t.skip(`ptrace is ${answer}`);
      return false;
    }
    assert.equal(answer, "held", `${thread}: ${answer}`);
    return true;
  }

  async function release() {
    await holder?.end();
    holder = undefined;
  }

  async function assertAllRightAgain() {
    await allFresh(all());
    all().forEach((each) => each.assertOwnValues());
    all().forEach((each) => each.assertTrueTimestamps());
  }

  test("replies that lie unread while the reader is held go to no other station", async (t) => {
    // The lengths differ so that the reader wakes in a wait for either station, and in a guard.
    for (const timeouts of [2.5, 4.7, 3.5, 4.3, 6.5]) {
      if (!(await hold(t, "reader "))) return;
      await sleep(timeouts * TIMEOUT_MILLIS);
      await release();
      await allFresh(watches.serial);
    }
    await assertAllRightAgain();
  });

  for (const [thread, kind] of [
    ["channel serial", "serial"],
    ["reader ", "serial"],
    ["writer ", "serial"],
    ["sockets-", "tcp"],
  ]) {
    test(`with "${thread.trim()}" held, values turn Bad, Reads end and no write is late`, async (t) => {
      if (!(await hold(t, thread))) return;
      const value = ++lastWritten;
      const write = client
        .write(`${kind}-1.Command`, "Int32", value)
        .then((status) => ({ status, at: Date.now() }), (error) => ({ status: error.message }));
      let read;
      client.read(`${kind}-2.V`).then((shown) => (read = shown), (error) => (read = error));

      await Promise.all(watches[kind].map((each) => each.bad()));
      await eventually(() => read !== undefined, "the Read to end", 15);
      assert.match(String(read), /^Bad(NoCommunication|Timeout)$/);
      await allFresh(watches[kind === "tcp" ? "serial" : "tcp"]);
      await release();

      const answer = await write;
      await assertAllRightAgain();
      assertKept(answer, lines[kind].carriedOut(value));
    });
  }

  test('with "watchdog" held, scans go on', async (t) => {
    if (!(await hold(t, "watchdog"))) return;
    await sleep(3000);
    await allFresh(all());
    await release();
    await assertAllRightAgain();
  });

  /** Each freeze begins at another moment of the scan, and each thaw lasts as long as `thaw` takes. */
  async function freeze(times, millis, thaw) {
    for (let i = 0; i < times; i++) {
      server.child.kill("SIGSTOP");
      await sleep(millis);
      server.child.kill("SIGCONT");
      await thaw(i);
    }
  }

  test("a frozen process shows true timestamps and no crossed value", async () => {
    await freeze(4, 1400, async (i) => {
      await allFresh(all());
      await sleep(23 * i);
    });
    await assertAllRightAgain();
  });

  test("so does one that thaws only for moments", async () => {
    await freeze(30, 1.2 * TIMEOUT_MILLIS, (i) => {
      const end = performance.now() + 0.05 * 2 ** (i % 6);
      while (performance.now() < end);
    });
    await assertAllRightAgain();
  });
});

/** Holds a write's status against the times at which the station carried it out. */
function assertKept({ status, at }, times) {
  assert.match(status, /^(Good|Bad\w+)$/);
  const allowed = { Good: [1], BadTimeout: [0, 1] }[status] ?? [0];
  assert.ok(allowed.includes(times.length), `a write was ${status}, and happened ${times.length} times`);
  for (const time of times) {
    assert.ok(time <= at + TIMEOUT_MILLIS, `a write happened ${time - at} ms after its ${status}`);
  }
}
