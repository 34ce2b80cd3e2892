// Host names that move, or have two addresses. The server takes them from a hosts file of ours.
import assert from "node:assert/strict";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import net from "node:net";
import { hostname } from "node:os";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { connect } from "../lib/client.js";
import { configure, env, eventually, freePort, scratch, serve } from "../lib/product.js";

const OLD = "127.0.0.2";
const NEW = "127.0.0.3";

/** A Modbus TCP device whose registers all hold the last number of its address. */
async function device(address, port) {
  const sockets = new Set();
  const state = { connections: 0, writes: 0 };
  const listener = net.createServer((socket) => {
    state.connections++;
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    socket.on("data", (request) => {
      if (request[7] === 6) {
        state.writes++;
        socket.write(request);
      } else {
        const value = Number(address.split(".")[3]);
        socket.write(Buffer.from([...request.subarray(0, 5), 5, request[6], 3, 2, 0, value]));
      }
    });
  });
  await once(listener.listen(port, address), "listening");
  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  return Object.assign(state, { hangUp, close: () => listener.close(hangUp()) });
}

describe("a host name", () => {
  const hosts = path.join(scratch(), "hosts");
  const addresses = { reconnecting: [OLD], connected: [OLD], double: [OLD, NEW] };
  const devices = {};
  let server;
  let client;

  function publish(changes) {
    const entries = Object.entries(Object.assign(addresses, changes)).flatMap(([name, all]) =>
      all.map((address) => `${address} ${name}.test\n`),
    );
    writeFileSync(`${hosts}.new`, `127.0.0.1 localhost ${hostname()}\n${entries.join("")}`);
    renameSync(`${hosts}.new`, hosts);
  }

  before(async () => {
    let channels = "";
    for (const name of Object.keys(addresses)) {
      const port = await freePort();
      devices[name] = { new: await device(NEW, port) };
      if (name !== "double") devices[name].old = await device(OLD, port);
      channels += `channels += { name = ${name}-link, protocol = modbus, timeout = 10s
        link = "tcp://${name}.test:${port}", devices = [ { name = ${name}, station = 1
          tags = [ { name = V, address = holding 0, access = rw } ] } ] }\n`;
    }
    publish({});
    const JAVA_OPTS = `${env.JAVA_OPTS} -Djdk.net.hosts.file=${hosts}`;
    server = await serve(configure(channels), { env: { ...env, JAVA_OPTS } });
    client = await connect(server.url);
  });

  after(async () => {
    await client?.close();
    await server?.stop();
    Object.values(devices).flatMap(Object.values).forEach((each) => each.close());
  });

  const answers = (name, value, seconds) =>
    eventually(async () => (await client.read(`${name}.V`)) === value, `127.0.0.${value} to answer`, seconds);

  async function assertWriteGoesToTheNewAddress(name) {
    const status = await client.write(`${name}.V`, "UInt16", 9);
    assert.deepEqual(
      { status, old: devices[name].old.writes, new: devices[name].new.writes },
      { status: "Good", old: 0, new: 1 },
    );
  }

  test("is looked up anew for each connection", async () => {
    const pair = devices.reconnecting;
    const connections = () => pair.old.connections + pair.new.connections;
    await answers("reconnecting", 2);
    const earlier = connections();

    publish({ reconnecting: [NEW] });
    pair.old.hangUp();
    await eventually(() => connections() > earlier, "a new connection");
    await eventually(async () => typeof (await client.read("reconnecting.V")) === "number");

    await assertWriteGoesToTheNewAddress("reconnecting");
  });

  test("is followed while the old address keeps its connection", async () => {
    await answers("connected", 2);

    publish({ connected: [NEW] });
    await answers("connected", 3, 40);

    await assertWriteGoesToTheNewAddress("connected");
  });

  test("with two addresses is reached at the second if the first refuses", async () => {
    await answers("double", 3, 15);
    assert.equal(await client.write("double.V", "UInt16", 9), "Good");
    assert.equal(devices.double.new.writes, 1);
  });
});
