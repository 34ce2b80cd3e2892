// Standard error is a full pipe that nobody reads, as when a log collector hangs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { connect } from "../lib/client.js";
import { configure, eventually, scratch, serve } from "../lib/product.js";
import { allFresh, line } from "./line.js";

/** Repeats a read or a write until it would block. */
function untilBlocked(step) {
  try {
    for (;;) step();
  } catch (error) {
    if (error.code !== "EAGAIN") throw error;
  }
}

test("scans and writes go on while the log is blocked", async (t) => {
  const pipe = path.join(scratch(), "log");
  execFileSync("mkfifo", [pipe]);
  const ours = openSync(pipe, constants.O_RDWR | constants.O_NONBLOCK);
  const theirs = openSync(pipe, constants.O_WRONLY);
  let logged = "";
  function drain() {
    const buffer = Buffer.alloc(4096);
    untilBlocked(() => (logged += buffer.toString("utf8", 0, readSync(ours, buffer))));
    return logged;
  }

  const lines = [await line("serial", "serial"), await line("tcp", "tcp")];
  let server;
  let client;
  t.after(async () => {
    drain();
    await client?.close();
    await server?.stop();
    await Promise.all(lines.map((each) => each.end()));
    [ours, theirs].forEach((end) => closeSync(end));
  });
  const file = configure(lines.map((each) => each.channel).join(""));
  server = await serve(file, { stdio: ["ignore", "pipe", theirs] });
  client = await connect(server.url);
  const watches = await Promise.all(lines.map((each) => each.watch(client)));

  drain();
  logged = "";
  untilBlocked(() => writeSync(ours, "\n"));
  // A station that falls silent, and one that comes back, are logged.
  lines.forEach((each) => each.mute(2));
  await Promise.all(watches.map(([, second]) => second.bad()));
  await allFresh(watches.map(([first]) => first));
  lines.forEach((each) => each.mute());
  await allFresh(watches.flat());
  assert.equal(await client.write("serial-1.Command", "Int32", 1), "Good");

  await eventually(() => drain().includes("serial-2"), "the lines that had to wait", 15);
});
