// Runs the built product, on free ports of loopback.
import { execFileSync, spawn } from "node:child_process";
import dgram from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const launcher = process.env.PCDBRIDGE ?? path.join(root, "pcdbridge");
export const env = { JAVA_OPTS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC", ...process.env };

/** A new directory, which goes when the process ends. */
export function scratch() {
  const directory = mkdtempSync(path.join(tmpdir(), "pcdbridge-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

// Below the ports that the system hands out, or any connection might take one meanwhile.
let lastPort = 20000 + Math.floor(Math.random() * 10000);

/** A port that is free now, for "tcp" or "udp", and has not been given out before. */
export async function freePort(kind = "tcp") {
  const port = ++lastPort;
  const socket =
    kind === "udp"
      ? dgram.createSocket("udp4").bind(port, "127.0.0.1")
      : net.createServer().listen(port, "127.0.0.1");
  const free = await once(socket, "listening").then(() => true, () => false);
  await new Promise((closed) => socket.close(closed));
  return free ? port : freePort(kind);
}

/** Repeats a check until it gives something true, and returns that. */
export async function eventually(check, what = String(check), seconds = 60) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`waited ${seconds} s for ${what}`);
    await sleep(20);
  }
}

/** Runs a command to its end and returns its standard output. Throws unless it exits with 0. */
export function run(args, input = "") {
  return execFileSync(launcher, args, { env, input, encoding: "utf8", maxBuffer: 1 << 28 });
}

/**
 * Starts a command that serves, and returns once its standard output matches `ready`. `program`
 * stands in for the launcher, and the other options go to `spawn`.
 */
export async function start(args, ready = /^ready.*\n/m, { program = launcher, ...options } = {}) {
  const child = spawn(program, args, { env, stdio: ["ignore", "pipe", "pipe"], ...options });
  const closed = once(child, "close");
  process.on("exit", () => child.kill());
  const started = {
    child,
    stdout: "",
    stderr: "",
    /** Sends SIGTERM, and gives the exit status. */
    async stop() {
      child.kill();
      return (await closed)[0];
    },
  };
  child.stdout.setEncoding("utf8").on("data", (text) => (started.stdout += text));
  child.stderr?.setEncoding("utf8").on("data", (text) => (started.stderr += text));
  try {
    await eventually(() => ready.test(started.stdout) || child.exitCode !== null, ready, 300);
    if (!ready.test(started.stdout)) throw new Error(`exit status ${child.exitCode}`);
  } catch (error) {
    await started.stop();
    throw new Error(`pcdbridge ${args.join(" ")}: ${error.message}\n${started.stderr}`);
  }
  return started;
}

/** Writes a configuration whose `server` block is on loopback and has `serverKeys`. */
export function configure(
  channels,
  serverKeys = "allow-unencrypted = true, anonymous = operator",
  webKeys = "enabled = false",
) {
  const file = path.join(scratch(), "plant.conf");
  writeFileSync(
    file,
    `server { bind = "127.0.0.1", port = 0, advertise = ["127.0.0.1"]
       ${serverKeys}
     }
     web { ${webKeys} }
     ${channels}`,
  );
  return file;
}

/** Runs the server. Options and result are those of `start`, with the endpoint's `url`. */
export async function serve(file, options = {}) {
  const server = await start(["run", file], undefined, options);
  return Object.assign(server, { url: server.stdout.match(/opc\.tcp:\S+/)[0] });
}

/** Plays the devices of a configuration. */
export function simulate(file) {
  return start(["simulate", file]);
}
