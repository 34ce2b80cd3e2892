// Brokers, lines and the server fail at random, while a device counts and commands are sent.
// OUTAGE_SECONDS=600 makes it ten minutes, and OUTAGE_SEED chooses other faults and moments.
import assert from "node:assert/strict";
import { once } from "node:events";
import path from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { configure, eventually, freePort, scratch, serve } from "../lib/product.js";
import { countingDevice } from "./outage/device.js";
import { changesOnDisk } from "./outage/files.js";
import { jsonReceiver, sparkplugReceiver } from "./outage/receivers.js";

const SECONDS = Number(process.env.OUTAGE_SECONDS ?? 30);
const SEED = Number(process.env.OUTAGE_SEED ?? 1);
/** So many faults happen however slow the machine is. */
const FIRST_FAULTS = 4;
const TAGS = Array.from({ length: 20 }, (_, i) => `Count${i}`);

// In milliseconds. The first two are the manual's limits, with room for a busy machine.
const LOST_BY_A_KILL = 7000 + 3000;
const LATEST_COMMAND = 2000 + 1000;
const LOST_BY_A_STOP = 1000;

// Each start of the server adds a handler for the exit.
process.setMaxListeners(0);

const dataDir = scratch();
const webPort = await freePort();
const commands = new Map();
/** Each end of the server, as `{ from, until }`: what was read in between may be lost. */
const ends = [];
const faultCounts = {};
let receivers, file, server;
let log = "";
/** Counts up when the server loses or regains the way to its brokers. It is odd while away. */
let absence = 1;
/** While the brokers are stalled, the commands that have yet to reach them. */
let beforeTheBrokers;

// The device notes its times in this process, so they are late by as long as that was held up.
const ownStalls = [];
let lastTurn = Date.now();
setInterval(() => {
  if (Date.now() - lastTurn > 100) ownStalls.push({ from: lastTurn, until: Date.now() });
  lastTurn = Date.now();
}, 20).unref();
const heldUp = (start, end) =>
  ownStalls.reduce((sum, { from, until }) => sum + Math.max(0, Math.min(end, until) - Math.max(start, from)), 0);

let state = SEED;
function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}
const pause = (least, most) => sleep(1000 * (least + random() * (most - least)));
const setLines = (next) => receivers.forEach((each) => each.line.set(next));
const onAll = (action) => Promise.all(receivers.map(action));

function setAway(away) {
  if (absence % 2 !== Number(away)) absence++;
}

async function endServer(signal) {
  const from = Date.now() - (signal === "SIGKILL" ? LOST_BY_A_KILL : LOST_BY_A_STOP);
  server.child.kill(signal);
  await once(server.child, "close");
  log += server.stderr;
  // Its last request may still be on the way to the device.
  await eventually(() => receivers.every(({ device }) => device.connections === 0));
  ends.push({ from, until: Date.now() });
  for (const receiver of receivers) {
    for (const { tag, value } of changesOnDisk(path.join(dataDir, "mqtt", receiver.name, "buffer"))) {
      receiver.onDisk.add(`${tag.split(".").pop()} ${value}`);
    }
  }
}

async function restartServer(signal) {
  await endServer(signal);
  server = await serve(file);
}

async function lineFault(kind, least, most, meanwhile = () => {}) {
  setLines(kind);
  setAway(kind === "cut");
  await pause(least, most);
  await meanwhile();
  setAway(false);
  setLines("sound");
}

async function stallBrokers(meanwhile = () => {}) {
  beforeTheBrokers = [];
  await onAll((each) => each.broker.stall());
  await pause(1, 7);
  await meanwhile();
  await onAll((each) => each.broker.resume());
  beforeTheBrokers.forEach((command) => (command.at = Date.now()));
  beforeTheBrokers = undefined;
}

async function restartBrokers() {
  await onAll((each) => each.stopBroker());
  await pause(0, 3);
  await onAll((each) => each.startBroker());
}

/** A slow line makes the backlog last, so that the next fault can hit while it is being sent. */
async function duringTheDrain(fault) {
  await lineFault("cut", 4, 8);
  await lineFault("slow", 2, 7, fault);
}

const FAULTS = {
  "silent line": () => lineFault("silent", 0.5, 6),
  "broker stall": stallBrokers,
  "broker restart": restartBrokers,
  "kill in an outage": () => lineFault("cut", 3, 5, () => restartServer("SIGKILL")),
  "frozen line": () => lineFault("frozen", 0.5, 6),
  kill: () => restartServer("SIGKILL"),
  cut: () => lineFault("cut", 0, 4),
  "receiver drops out": () => onAll((each) => each.dropReceiver()),
  "kill in the drain": () => duringTheDrain(() => restartServer("SIGKILL")),
  "cut in the drain": () => duringTheDrain(() => lineFault("cut", 0, 2)),
  "restart of a stalled broker": () => stallBrokers(restartBrokers),
  "kill beside a stalled broker": () => stallBrokers(() => restartServer("SIGKILL")),
  "orderly restart": () => restartServer("SIGTERM"),
};

/** The first round is in the order above, so that a short run has the main kinds. */
function* faults() {
  const names = Object.keys(FAULTS);
  yield* names;
  for (;;) yield names[Math.floor(random() * names.length)];
}

/** Each has a value of its own, by which the device's writes are told apart. */
function sendCommands() {
  for (const receiver of receivers) {
    const value = commands.size + 1;
    const command = { receiver, at: Date.now(), retained: value % 7 === 0, whileAway: false };
    if (receiver.command(value, command.retained)) {
      commands.set(value, command);
      beforeTheBrokers?.push(command);
      const then = absence;
      setTimeout(() => (command.whileAway = then % 2 === 1 && absence === then), 1000);
    }
  }
}

/** Waits until a new command has reached the device in each format. */
function commandsRun() {
  const earlier = commands.size;
  const ran = ({ device }) => device.writes.some(({ value }) => value > earlier);
  return eventually(() => receivers.every(ran), "a command in each format");
}

/** For each tag, the first arrival of each of its values. */
function firstArrivals(receiver) {
  const byTag = new Map(TAGS.map((tag) => [tag, new Map()]));
  receiver.arrivals().forEach(({ tag, value, historical }, index) => {
    const values = byTag.get(tag);
    if (value > 0 && values?.has(value) === false) values.set(value, { index, historical });
  });
  return byTag;
}

async function backlog() {
  const metrics = await (await fetch(`http://127.0.0.1:${webPort}/metrics`)).text();
  const lines = metrics.match(/^pcdbridge_mqtt_backlog_changes\{.*/gm);
  return lines.reduce((sum, line) => sum + Number(line.split(" ").pop()), 0);
}

before(async () => {
  receivers = [await jsonReceiver(), await sparkplugReceiver()];
  // A device for each, so that every read is one that this broker has asked for.
  await onAll(async (each) => Object.assign(each, { device: await countingDevice(TAGS.length), onDisk: new Set() }));
  const entry = ({ name, keys }) =>
    `{ name = ${name}, ${keys}, tags = ["${name}.*"], interval = 100ms
       keep-alive = 2s, writes = operator, command-timeout = 2s }`;
  const channel = ({ name, device }) =>
    `{ name = to-${name}, protocol = modbus, link = "tcp://127.0.0.1:${device.port}", timeout = 5s
       devices = [{ name = ${name}, station = 1, tags = [
         ${TAGS.map((tag, i) => `{ name = ${tag}, address = holding ${2 * i}, type = uint32 }`)}
         { name = Order, address = holding 1000, access = w }
       ] }] }`;
  file = configure(
    `mqtt = [${receivers.map(entry)}], channels = [${receivers.map(channel)}]`,
    `data-dir = "${dataDir}"`,
    `port = ${webPort}`,
  );
  server = await serve(file);
  const commanding = setInterval(sendCommands, 200);
  try {
    setAway(false);
    await commandsRun();
    let done = 0;
    const end = Date.now() + 1000 * SECONDS;
    for (const name of faults()) {
      if (done >= FIRST_FAULTS && Date.now() > end) break;
      faultCounts[name] = (faultCounts[name] ?? 0) + 1;
      log += `--- ${new Date().toISOString()} ${name}, at values ${receivers.map(({ device }) => device.readAt.length)}\n`;
      await FAULTS[name]();
      // Mostly the next fault is to meet a sound connection, but now and then one that is just made.
      if (done++ < FIRST_FAULTS || random() < 0.8) await commandsRun();
      await pause(0, 2);
    }
  } finally {
    clearInterval(commanding);
  }
  receivers.forEach(({ device }) => (device.counting = false));
  const hasLast = (receiver) =>
    [...firstArrivals(receiver).values()].every((values) => values.has(receiver.device.readAt.length - 1));
  await eventually(async () => (await backlog()) === 0 && receivers.every(hasLast), "the backlog");
  await sleep(1000);
});

after(async () => {
  await server?.stop();
  await onAll((each) => each.close());
  if (process.env.OUTAGE_LOG) console.error(log + server?.stderr);
});

const assertNone = (found, what) =>
  assert.equal(found.length, 0, `seed ${SEED}: ${found.length} ${what}: ${found.slice(0, 10).join("; ")}`);

for (const [index, format] of ["json", "sparkplug"].entries()) {
  test(`${format}: every change that had reached the disk arrives`, (t) => {
    const { onDisk } = receivers[index];
    const arrived = firstArrivals(receivers[index]);
    const missing = [...onDisk].filter((change) => {
      const [tag, value] = change.split(" ");
      return value > 0 && !arrived.get(tag).has(Number(value));
    });
    assertNone(missing, "are missing");
    assert.ok(onDisk.size > 0, "nothing was on the disk at any kill");
    t.diagnostic(`${onDisk.size} changes were on the disk when the server ended`);
  });

  test(`${format}: only the server's last moments are lost`, (t) => {
    const { device } = receivers[index];
    const missing = [];
    let lost = 0;
    for (const [tag, values] of firstArrivals(receivers[index])) {
      device.readAt.forEach((at, value) => {
        if (value === 0 || values.has(value)) return;
        if (ends.some(({ from, until }) => at >= from && at <= until)) lost++;
        else missing.push(`${tag} ${value}`);
      });
    }
    assertNone(missing, "are missing");
    t.diagnostic(`of ${TAGS.length * (device.readAt.length - 1)} changes, ${lost} went with a server`);
  });

  test(`${format}: each tag's changes arrive in order`, (t) => {
    const disorder = [];
    let replayed = 0;
    for (const [tag, values] of firstArrivals(receivers[index])) {
      // A live value may pass historical ones. Nothing else passes anything.
      const latest = { any: -1, live: -1 };
      for (const [value, { index: place, historical }] of [...values].sort(([a], [b]) => a - b)) {
        if (place < (historical ? latest.any : latest.live)) disorder.push(`${tag} ${value}`);
        latest.any = Math.max(latest.any, place);
        if (historical) replayed++;
        else latest.live = Math.max(latest.live, place);
      }
    }
    assertNone(disorder, "came before an older one");
    assertNone(receivers[index].faults, "faults at the host");
    assert.ok(replayed > 0, "nothing was historical");
    t.diagnostic(`${replayed} came as historical, among ${receivers[index].arrivals().length} values with the repeated ones`);
  });

  test(`${format}: no command runs twice or late`, (t) => {
    const own = [...commands].filter(([, command]) => command.receiver === receivers[index]);
    const { device } = receivers[index];
    const unasked = device.writes.filter(({ value }) => commands.get(value)?.receiver !== receivers[index]);
    const wrong = unasked.map(({ value }) => `${value} was never sent`);
    let ran = 0;
    for (const [value, { at, retained, whileAway }] of own) {
      const writes = device.writes.filter((write) => write.value === value);
      if (writes.length === 0) continue;
      ran++;
      if (writes.length > 1) wrong.push(`${value} ran ${writes.length} times`);
      if (retained) wrong.push(`${value} was retained`);
      if (whileAway) wrong.push(`${value} was sent while the line was cut`);
      const age = writes[0].at - at - heldUp(at, writes[0].at);
      if (age > LATEST_COMMAND) {
        wrong.push(`${value} of ${new Date(at).toISOString()} ran after ${age} ms`);
      }
    }
    assertNone(wrong, "commands should not have run");
    const count = (key) => own.filter(([, command]) => command[key]).length;
    assert.ok(count("retained") > 0 && count("whileAway") > 0);
    t.diagnostic(`of ${own.length} commands, ${ran} ran; ${count("retained")} were retained, ${count("whileAway")} sent while the line was cut`);
  });
}

test("the server gave up no change", (t) => {
  assertNone((log + server.stderr).match(/.*(are lost|internal fault|damaged).*/g) ?? [], "lines in the log");
  t.diagnostic(`faults: ${JSON.stringify(faultCounts)}`);
});
