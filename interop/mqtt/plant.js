// Two simulated PCDs behind the product. The line to `hall` can be cut.
import assert from "node:assert/strict";
import dgram from "node:dgram";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { connect } from "../lib/client.js";
import { configure, eventually, freePort, scratch, serve, simulate } from "../lib/product.js";

const channels = (boilerPort, hallPort, supervision = "") => `channels = [
  { name = lan, protocol = sbus, link = "udp://127.0.0.1:${boilerPort}", timeout = 3s, devices = [
    { name = boiler, station = 1, tags = [
      { name = Heating.Setpoint, address = R 0, access = rw, unit = "°C", min = 5, max = 90, description = "Vorlauf" }
      { name = Count, address = R 1, access = rw, min-interval = 10ms }
      { name = Hours, address = R 2, access = r }
      { name = Pump, address = F 0, access = rw }
      { name = Reset, address = F 1, access = w }
      { name = Sensor, address = R 3, invalid = -999 }
      { name = Raw, address = R 3, access = rw }
      { name = "In/Out #1", address = R 4, access = rw }
      ${["int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]
        .map((type, i) => `{ name = ${type}, address = R ${10 + 2 * i}, type = ${type}, access = rw }`)
        .join("\n")}
      { name = string, address = R 30, type = string, length = 12, access = rw }
      { name = Words, address = R 40, type = int16, length = 2, access = rw }
      { name = Flags, address = F 16, length = 12, access = rw }
    ] }
    { name = frozen, station = 3, ${supervision}
      tags = [ { name = Level, address = R 1 } ] }
  ] }
  { name = radio, protocol = sbus, link = "udp://127.0.0.1:${hallPort}", timeout = 500ms, devices = [
    { name = hall, station = 2, tags = [ { name = Fan, address = R 0, access = rw } ] }
  ] }
]`;

// Each process and scratch directory has a listener for the end of this one.
process.setMaxListeners(30);

/** Passes datagrams to a port and back, while `up`. */
async function line(farPort) {
  const socket = dgram.createSocket("udp4").bind(await freePort("udp"), "127.0.0.1");
  await once(socket, "listening");
  const state = { up: true, port: socket.address().port };
  let nearPort;
  socket.unref().on("message", (bytes, { port }) => {
    if (port !== farPort) nearPort = port;
    if (state.up) socket.send(bytes, port === farPort ? nearPort : farPort, "127.0.0.1");
  });
  return state;
}

/** Starts the devices, and a server with these entries in its `mqtt` list. */
export async function plant(entries) {
  const ports = [await freePort("udp"), await freePort("udp")];
  const hallLine = await line(ports[1]);
  const data = scratch();
  // The simulator is not told of it, and so leaves it standing.
  const lifeCounter = "life-counter { address = R 0, stale-after = 1s }";
  const file = configure(
    `${channels(ports[0], hallLine.port, lifeCounter)}\nmqtt = [\n${entries}\n]`,
    `allow-unencrypted = true, anonymous = operator, data-dir = ${JSON.stringify(data)}`,
  );
  const devices = await simulate(configure(channels(...ports)));
  const auditLog = path.join(data, "audit.log");

  const site = {
    data,
    hallLine,
    server: undefined,
    opcua: undefined,

    async start() {
      site.server = await serve(file);
      site.opcua = await connect(site.server.url, { keepSessionAlive: true });
    },

    async stop(signal = "SIGTERM") {
      await site.opcua?.close();
      site.opcua = undefined;
      site.server.child.kill(signal);
      await site.server.stop();
    },

    /** Writes an Int32 as a SCADA would. */
    async set(tag, value) {
      const status = await site.opcua.write(tag, "Int32", value);
      if (status !== "Good") throw new Error(`${tag}: ${status}`);
    },

    /** Edits the configuration, which the server then reloads. */
    edit: (from, to) => writeFileSync(file, readFileSync(file, "utf8").replace(from, to)),

    /** Waits until a variable of `@Brokers`, such as "it.State", matches. */
    async brokerShows(variable, pattern) {
      let shown;
      const matches = async () => pattern.test((shown = await site.opcua.read(`@Brokers.${variable}`)));
      await eventually(matches, variable, 30).catch(() => assert.match(String(shown), pattern));
    },

    /** The lines of the audit log for writes by MQTT. */
    audit: () =>
      (existsSync(auditLog) ? readFileSync(auditLog, "utf8") : "")
        .split("\n")
        .slice(0, -1)
        .map((text) => JSON.parse(text))
        .filter(({ user }) => user.startsWith("mqtt:")),

    /** Sends commands, and gives the results of the audit lines that follow. */
    async audited(send, count = 1) {
      const before = site.audit().length;
      await send();
      await eventually(() => site.audit().length >= before + count, "the audit log", 30);
      return site.audit().slice(before).map(({ result }) => result);
    },

    async close() {
      await site.stop();
      await devices.stop();
    },
  };
  await site.start();
  return site;
}
