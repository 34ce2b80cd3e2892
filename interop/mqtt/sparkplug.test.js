// The rules of Sparkplug 3.0, seen by a host and on the wire. The tests go on from one another.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { after, afterEach, before, test } from "node:test";
import { eventually } from "../lib/product.js";
import { decode, GOOD, REBIRTH, sparkplugHost } from "./host.js";
import { mosquitto } from "./mosquitto.js";
import { plant } from "./plant.js";
import { relay } from "./relay.js";

const SETPOINT = "Heating/Setpoint";

let broker;
let wire;
let oldWire;
let host;
let oldHost;
let site;

before(async () => {
  broker = await mosquitto();
  [wire, oldWire] = [await relay(broker.port), await relay(broker.port)];
  host = await sparkplugHost(broker.url, { group: "Site", node: "Gateway", id: "scada", announce: false });
  oldHost = await sparkplugHost(broker.url, { group: "Site", node: "Old" });
  await host.command("boiler", [{ name: "Count", type: "Int32", value: -1 }], { retain: true, qos: 1 });
  site = await plant(`
    { name = it, broker = "${wire.url}", format = sparkplug, group = Site, node = Gateway
      primary-host = scada, interval = 10ms, keep-alive = 5s, writes = operator }
    { name = old, broker = "${oldWire.url}", version = "3.1.1", format = sparkplug, group = Site, node = Old
      tags = ["boiler.Count"], aliases = false, interval = 100ms }`);
});

afterEach(() => assert.deepEqual([...host.faults.splice(0), ...oldHost.faults.splice(0)], []));

after(async () => {
  await site?.close();
  await Promise.all([host?.close(), oldHost?.close(), wire?.cut(), oldWire?.cut()]);
  await broker?.stop();
});

const now = () => host.messages.length;
const kinds = (from, to) => host.messages.slice(from, to).map(({ kind }) => kind);
const named = (message, name) => message.metrics.find((metric) => metric.tag === name || metric.name === name);
const bdSeq = (message) => named(message, "bdSeq").value;
const willOf = (packets) => decode(packets[0].will.payload);
const alias = (name, device = "boiler") => host.metric(device, name).alias;
const write = (name, type, value) => host.command("boiler", [{ alias: alias(name), type, value }]);
const born = (from) => host.next("DBIRTH", from, ({ device }) => device === "hall");
const changes = (from, name) =>
  host.messages.slice(from).flatMap(({ metrics }) => metrics.filter(({ tag }) => tag === name));

test("Connect: a clean start, and a will that is NDEATH with QoS 1, only bdSeq and no seq", async () => {
  for (const [line, node, version] of [[wire, "Gateway", 5], [oldWire, "Old", 4]]) {
    const packets = await eventually(() => line.connections[0]?.length && line.connections[0]);
    const { protocolVersion, clean, will, properties } = packets[0];
    assert.deepEqual([protocolVersion, clean, properties?.sessionExpiryInterval ?? 0], [version, true, 0]);
    assert.deepEqual([will.topic, will.qos, will.retain], [`spBv1.0/Site/NDEATH/${node}`, 1, false]);
    assert.deepEqual(willOf(packets).metrics.map(({ name }) => name), ["bdSeq"]);
    assert.equal(willOf(packets).seq, undefined);
  }
});

test("DCMD: one that is retained is never carried out", async () => {
  await eventually(() => site.audit().length > 0, "the audit log", 30);
  assert.equal(site.audit()[0].result, "Bad_RequestNotAllowed");
  assert.notEqual(await site.opcua.read("boiler.Count"), -1);
  await host.client.publishAsync(host.topic("DCMD", "boiler"), "", { retain: true, qos: 1 });
});

test("STATE: no birth until the primary host is online", async () => {
  await host.client.publishAsync("spBv1.0/STATE/other", '{"online":true,"timestamp":1}', { qos: 1 });
  await host.state(false, host.since);
  await site.brokerShows("it.LastError", /`scada` is offline/);
  assert.equal(await site.opcua.read("@Brokers.it.State"), "Waiting");
  assert.deepEqual(kinds(0), []);

  await eventually(async () => typeof (await site.opcua.read("hall.Fan")) === "number", "an answer");
  await host.state(true, host.since);
  await born(0);
  await site.brokerShows("it.State", /Online/);
});

test("bdSeq: an Int64 that starts at 0, and that NBIRTH repeats from the will", () => {
  for (const message of [willOf(wire.connections[0]), host.messages[0]]) {
    assert.deepEqual([named(message, "bdSeq").type, bdSeq(message)], ["Int64", 0]);
  }
});

test("Births: the commands are subscribed first, with QoS 1", () => {
  const packets = wire.connections[0].filter(({ cmd }) => cmd !== "pingreq");
  assert.deepEqual(packets.slice(0, 3).map(({ cmd }) => cmd), ["connect", "subscribe", "suback"]);
  assert.deepEqual(
    packets[1].subscriptions.map(({ topic, qos }) => `${topic} ${qos}`),
    ["spBv1.0/Site/NCMD/Gateway 1", "spBv1.0/Site/DCMD/Gateway/+ 1", "spBv1.0/STATE/scada 1"],
  );
});

test("Births: NBIRTH has seq 0, and Node Control/Rebirth = false without an alias", () => {
  const { type, value, alias } = named(host.messages[0], REBIRTH);
  assert.deepEqual([host.messages[0].seq, type, value, alias], [0, "Boolean", false, undefined]);
});

test("Births: every DBIRTH precedes any data", async () => {
  await host.next("DDATA", 0);
  assert.deepEqual(kinds(0, 5), ["NBIRTH", "DBIRTH", "DBIRTH", "DBIRTH", "DDATA"]);
});

test("Births: a metric has its unit, range and description", () => {
  const birth = host.messages[1];
  const properties = (name) =>
    Object.fromEntries(Object.entries(named(birth, name).properties).map(([key, { value }]) => [key, value]));
  assert.deepEqual(properties(SETPOINT), { engUnit: "°C", engLow: 5, engHigh: 90, documentation: "Vorlauf" });
  assert.deepEqual(properties("Hours"), { readOnly: true });
  assert.ok(named(birth, "In%2FOut #1"));
});

test("DCMD: it is written and audited, and the only answer is the new value", async () => {
  const from = wire.connections[0].length;
  assert.deepEqual(await site.audited(() => write(SETPOINT, "Int32", 55)), ["Good"]);
  const { user, node, value } = site.audit().at(-1);
  assert.deepEqual([user, node, value], ["mqtt:it", "ns=2;s=boiler.Heating.Setpoint", "55"]);
  await host.until("boiler", SETPOINT, 55);
  const topics = wire.connections[0].slice(from).filter(({ cmd }) => cmd === "publish").map(({ topic }) => topic);
  assert.deepEqual([...new Set(topics.map((topic) => topic.split("/")[2]))], ["DDATA"]);
});

test("DCMD: each type goes to the device and comes back", async () => {
  for (const [name, type, value] of [
    ["int16", "Int16", -30000],
    ["uint16", "UInt16", 65535],
    ["int32", "Int32", -2_000_000_000],
    ["uint32", "UInt32", 2_000_000_000],
    ["int64", "Int64", -5_000_000_000],
    ["uint64", "UInt64", 2 ** 52],
    ["float32", "Float", -21.5],
    ["float64", "Double", 0.1],
    ["string", "String", "Kühler"],
    ["Pump", "Boolean", !host.metric("boiler", "Pump").value],
  ]) {
    await write(name, type, value);
    await host.until("boiler", name, value);
    assert.equal(host.metric("boiler", name).type, type);
  }
  assert.equal(await site.opcua.read("boiler.int16"), -30000);
});

test("DCMD: arrays, the largest UInt32, and a metric without a datatype", async () => {
  const sent = (name) => host.metric("boiler", name).wire;
  for (const [name, datatype, hex] of [["Words", 23, "d08a3075"], ["Flags", 32, "0c00000034d0"]]) {
    await host.commandOnWire("boiler", [{ alias: alias(name), datatype, bytesValue: Buffer.from(hex, "hex") }]);
    await eventually(() => Buffer.from(sent(name).bytesValue).toString("hex") === hex, name, 30);
    assert.equal(sent(name).datatype, datatype);
  }
  assert.deepEqual([...(await site.opcua.read("boiler.Words"))], [-30000, 30000]);
  assert.equal((await site.opcua.read("boiler.Flags")).map(Number).join(""), "001101001101");

  await host.commandOnWire("boiler", [{ alias: alias("uint32"), intValue: 0xffffffff }]);
  await eventually(() => sent("uint32").longValue === "4294967295", "uint32", 30);
});

test("DCMD: what is in doubt is refused, and so is the rest of its message", async () => {
  await site.set("boiler.Count", 1);
  const count = { alias: alias("Count"), type: "Int32", value: 666 };
  for (const [results, ...metrics] of [
    [["Bad_RequestNotAllowed"], { ...count, name: "int32" }],
    [["Bad_RequestNotAllowed"], { ...count, isHistorical: true }],
    [["Bad_TypeMismatch"], { ...count, type: "Double" }],
    [["Bad_TypeMismatch"], { ...count, value: null }],
    [["Bad_NodeIdUnknown"], { ...count, alias: alias("Fan", "hall") }],
    [["Bad_OutOfRange"], { ...count, alias: alias(SETPOINT) }],
    [["Bad_RequestNotAllowed", "Bad_NotWritable"], count, { ...count, alias: alias("Hours") }],
  ]) {
    assert.deepEqual(await site.audited(() => host.command("boiler", metrics), results.length), results);
  }
  assert.deepEqual(await site.audited(() => host.command(undefined, [count])), ["Bad_NodeIdUnknown"]);
  assert.equal(await site.opcua.read("boiler.Count"), 1);
  assert.notEqual(await site.opcua.read("hall.Fan"), 666);
  await eventually(() => /boiler.Count .*expected Int32, not Double/.test(site.server.stderr));
});

test("DCMD: without `writes`, the node does not subscribe to it", () => {
  assert.deepEqual(oldWire.connections[0][1].subscriptions.map(({ topic }) => topic), ["spBv1.0/Site/NCMD/Old"]);
  assert.equal(oldHost.messages[1].metrics[0].properties.readOnly.value, true);
});

test("Quality: an Int32 that is 0 while Bad, 500 while Uncertain, and 192 or absent while Good", async () => {
  const quality = (device, name) => host.metric(device, name).properties.Quality;
  assert.deepEqual(quality("boiler", "Reset"), { type: "Int32", value: 0 });
  await eventually(() => host.metric("frozen", "Level").quality === 500, "a stale value", 30);
  assert.equal(await site.opcua.read("frozen.Level"), "UncertainLastUsableValue");
  assert.notEqual(host.metric("frozen", "Level").value, null);

  await site.set("boiler.Raw", -999);
  await eventually(() => host.metric("boiler", "Sensor").value === null, "no reading", 30);
  assert.deepEqual(quality("boiler", "Sensor"), { type: "Int32", value: 0 });
  for (const [value, property] of [[-5, { type: "Int32", value: GOOD }], [-6, undefined]]) {
    await site.set("boiler.Raw", value);
    await host.until("boiler", "Sensor", value);
    assert.deepEqual(quality("boiler", "Sensor"), property);
  }
});

test("seq: one counter for all messages, which wraps after 255", async () => {
  for (let value = 1000; now() < 270; value++) {
    await write("Count", "Int32", value);
    await host.until("boiler", "Count", value);
  }
  assert.deepEqual(host.messages.map(({ seq }) => seq), host.messages.map((_, i) => i % 256));
});

test("Data: QoS 0 and not retained, each metric has a timestamp, and live values are in time order", async () => {
  const from = now();
  await host.command("boiler", ["Count", "int32"].map((name) => ({ name, type: "Int32", value: 77 })));
  await host.until("boiler", "int32", 77);
  assert.ok(Math.abs(changes(from, "int32")[0].timestamp - Date.now()) < 30_000);
  for (const { qos, retain, timestamp, metrics } of host.messages) {
    assert.deepEqual([qos, retain], [0, false]);
    assert.ok([timestamp, ...metrics.map((metric) => metric.timestamp)].every((time) => time >= host.since));
    const times = metrics.filter(({ historical }) => !historical).map((metric) => metric.timestamp);
    assert.deepEqual(times, times.toSorted((a, b) => a - b));
  }
});

test("Aliases: unique across the node, and data leaves out the name", async () => {
  const metrics = (of, kind) => of.messages.filter((message) => message.kind === kind).flatMap((m) => m.metrics);
  const all = [...host.devices.values()].flatMap((device) => [...device.metrics.values()]);
  const aliases = new Set(all.map(({ alias }) => alias));
  assert.equal(aliases.size, all.length);
  assert.ok(metrics(host, "DDATA").every(({ name, alias }) => name === undefined && aliases.has(alias)));

  await oldHost.until("boiler", "Count", 77);
  assert.ok(metrics(oldHost, "DDATA").every(({ name, alias }) => name === "Count" && alias === undefined));
});

test("Rebirth: all births again with no data between them, and the same bdSeq", async () => {
  const from = now();
  await host.rebirth();
  await born(from);
  const start = host.messages.indexOf(await host.next("NBIRTH", from));
  assert.deepEqual(kinds(start, start + 4), ["NBIRTH", "DBIRTH", "DBIRTH", "DBIRTH"]);
  assert.deepEqual([host.messages[start].seq, bdSeq(host.messages[start])], [0, 0]);
  assert.equal(named(host.messages[start + 1], SETPOINT).value, 55);
  assert.equal(wire.connections.length, 1);
});

test("Rebirth: a flood of requests is answered together, and data goes on", async () => {
  const from = now();
  const start = Date.now();
  for (let i = 0; i < 200; i++) await host.rebirth();
  await write("Count", "Int32", 78);
  await host.until("boiler", "Count", 78);
  await born(from);
  assert.ok(kinds(from).filter((kind) => kind === "NBIRTH").length <= 1 + (Date.now() - start) / 5000);
});

test("seq: DDEATH counts too, when a PCD goes silent; it is born when it answers again", async () => {
  await site.set("hall.Fan", 3);
  await host.until("hall", "Fan", 3);
  const from = now();
  site.hallLine.up = false;
  const death = await host.next("DDEATH", from, ({ device }) => device === "hall");
  assert.equal(death.seq, (host.messages[host.messages.indexOf(death) - 1].seq + 1) % 256);
  assert.ok(death.timestamp >= host.since);

  site.hallLine.up = true;
  const fan = named(await born(from), "Fan");
  assert.deepEqual([fan.value, fan.quality], [3, GOOD]);
});

test("STATE: an older timestamp is ignored", async () => {
  const from = now();
  await host.state(false, host.since - 1);
  await write("Count", "Int32", 79);
  await host.until("boiler", "Count", 79);
  assert.ok(!kinds(from).includes("NDEATH"));
});

test("STATE: on offline, NDEATH, a disconnect, and a new connection", async () => {
  const from = now();
  await host.state(false, host.since + 1);
  assert.equal(bdSeq(await host.next("NDEATH", from)), 0);
  await eventually(() => wire.connections[1]?.length >= 3, "the next connection", 30);
  const last = wire.connections[0].filter(({ cmd }) => cmd !== "pingreq").slice(-2);
  assert.deepEqual([last[0].topic, last[1].cmd], [host.topic("NDEATH"), "disconnect"]);
  await site.brokerShows("it.State", /Waiting/);
  assert.equal(host.online, false);
});

test("is_historical: changes while the host was offline arrive marked, and never as the present value", async () => {
  for (const value of [201, 202, 203]) {
    await site.set("boiler.Count", value);
    await oldHost.until("boiler", "Count", value);
  }
  const from = now();
  const returned = Date.now();
  await host.state(true, host.since + 2);
  await eventually(() => changes(from, "Count").some(({ historical, value }) => historical && value === 203));

  const old = changes(from, "Count").filter(({ historical }) => historical);
  assert.deepEqual(old.slice(-3).map(({ value }) => value), [201, 202, 203]);
  assert.ok(old.every(({ timestamp }) => timestamp <= returned));
  assert.ok(changes(from, "Count").every(({ historical, value }) => historical || value === 203));
});

test("bdSeq: it rises with every CONNECT, and the broker sends the will when the line is cut", async () => {
  let from = now();
  await wire.cut();
  assert.equal(bdSeq(await host.next("NDEATH", from)), 1);
  await site.brokerShows("it.LastError", /refused/);

  from = now();
  await wire.open();
  assert.equal(bdSeq(await host.next("NBIRTH", from)), 2);
  assert.deepEqual(wire.connections.map((packets) => bdSeq(willOf(packets))), [0, 1, 2]);
  await born(from);
});

test("Births: a new metric needs a new birth, and an alias from before the reload reaches no other tag", async () => {
  const earlier = alias("Count");
  const from = now();
  site.edit("{ name = Count, address = R 1,", "{ name = Valve, address = R 1, access = rw }\n{ name = Count, address = R 5,");
  await host.next("DBIRTH", from, (birth) => named(birth, "Valve"));
  assert.equal(bdSeq(await host.next("NBIRTH", from)), 2);
  await host.until("boiler", "Valve", 203);

  const stale = () => host.command("boiler", [{ alias: earlier, type: "Int32", value: 666 }]);
  assert.deepEqual(await site.audited(stale), ["Bad_NodeIdUnknown"]);
});

test("Orderly stop: the node publishes NDEATH itself, and with MQTT 5 also leaves its will", async () => {
  await site.stop();
  for (const [line, its, reasonCode] of [[wire, host, 4], [oldWire, oldHost, undefined]]) {
    const packets = line.connections.at(-1);
    await eventually(() => packets.at(-1).cmd === "disconnect" && !its.online, "the end", 30);
    const death = packets.findLast(({ cmd }) => cmd === "publish");
    assert.equal(death.topic, its.topic("NDEATH"));
    assert.equal(bdSeq(decode(death.payload)), bdSeq(willOf(packets)));
    assert.equal(packets.at(-1).reasonCode, reasonCode);
  }
});

test("bdSeq: it goes on after a restart and wraps after 255, and no alias is used again", async () => {
  const earlier = [...host.devices.get("boiler").names.keys()];
  const from = now();
  const oldFrom = oldHost.messages.length;
  writeFileSync(path.join(site.data, "mqtt", "old", "bdseq"), "254");
  await site.start();
  assert.equal(bdSeq(await host.next("NBIRTH", from)), 3);
  await born(from);
  const stale = earlier.map((alias) => ({ alias, type: "Int32", value: 66 }));
  const results = await site.audited(() => host.command("boiler", stale), stale.length);
  assert.deepEqual([...new Set(results)], ["Bad_NodeIdUnknown"]);

  await oldHost.next("NBIRTH", oldFrom, (birth) => bdSeq(birth) === 255);
  await oldWire.cut();
  await oldWire.open();
  await oldHost.next("NBIRTH", oldFrom, (birth) => bdSeq(birth) === 0);
});
