// A reload that needs new threads, while the system starts none.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chownSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { connect } from "../lib/client.js";
import { configure, env, eventually, launcher, run, serve } from "../lib/product.js";
import { allFresh, line } from "./line.js";

/** The limit does not bind root, who therefore runs the server as nobody. */
const NOBODY = 65534;
const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const asUser = (program, ...args) => spawnSync(program, args, { ...user, env, encoding: "utf8" });

function whyNot() {
  if (asUser(launcher, "--version").status !== 0) return "an unprivileged user cannot run the launcher";
  const forking = (...limit) => asUser("prlimit", ...limit, "sh", "-c", "true & wait").status;
  if (forking("--core=0") !== 0) return "prlimit is missing or refused";
  return forking("--nproc=1") === 0 ? "the system does not enforce RLIMIT_NPROC" : "";
}

function softLimit(pid, value) {
  const { status, stderr } = asUser("prlimit", `--pid=${pid}`, `--nproc=${value}:`);
  assert.equal(status, 0, stderr);
}

test("a reload that cannot start its threads changes nothing, and is tried again", async (t) => {
  // Builds the product if need be, which the other user could not.
  run(["--version"]);
  const obstacle = whyNot();
  if (obstacle) return t.skip(obstacle);

  const lines = [await line("old", "tcp"), await line("new", "serial"), await line("third", "serial")];
  const [old, added, third] = lines;
  let server;
  let client;
  t.after(async () => {
    await client?.close();
    await server?.stop();
    await Promise.all(lines.map((each) => each.end()));
  });
  const file = configure(old.channel);
  const original = readFileSync(file, "utf8");
  const withChannels = (channels) => writeFileSync(file, original.replace(old.channel, channels));
  if (user.uid) {
    const ports = [added, third].map((each) => each.channel.match(/serial:([^"]+)/)[1]);
    [path.dirname(file), ...ports].forEach((each) => chownSync(each, NOBODY, NOBODY));
  }
  server = await serve(file, { ...user, cwd: path.dirname(file) });
  client = await connect(server.url);
  const retiring = await old.watch(client);
  const { pid } = server.child;
  const usual = readFileSync(`/proc/${pid}/limits`, "utf8").match(/^Max processes +(\S+)/m)[1];

  softLimit(pid, 1);
  try {
    withChannels(added.channel);
    const refusal = /ERROR +configuration not reloaded, nothing has changed: /;
    await eventually(() => refusal.test(server.stderr), "the log to tell of the failure", 20);
    await allFresh(retiring);
  } finally {
    softLimit(pid, usual);
  }

  for (const each of retiring) {
    await eventually(() => each.seen.at(-1) === "BadNodeIdUnknown", `${each.node} to go`);
  }
  const kept = await added.watch(client);

  withChannels(added.channel + third.channel);
  await eventually(async () => typeof (await client.read("third-1.V")) === "number", "a later reload");
  await allFresh(kept);
});
