// A pair of which one server has lost its way to the devices.
import assert from "node:assert/strict";
import { test } from "node:test";
import { connect } from "../lib/client.js";
import { configure, eventually, freePort, serve } from "../lib/product.js";
import { pageOf } from "../web/browser.js";
import { device } from "../web/plant.js";
import { cluster } from "./etcd.js";

test("a server that reaches no device hands over, and says why", async (t) => {
  const [etcd, boiler] = await Promise.all([cluster(1), device()]);
  const servers = [];
  t.after(async () => {
    await Promise.all(servers.map((server) => server.stop()));
    await etcd.stop();
  });
  async function start(link) {
    const plant = `redundancy { name = site, etcd = ${JSON.stringify(etcd.urls)}, handover-after = 1s }
      channels = [{ name = cellar, protocol = modbus, link = "${link}", timeout = 2s
        devices = [{ name = boiler, station = 1, tags = [{ name = Supply, address = "holding 1" }] }] }]`;
    const server = await serve(configure(plant, "allow-unencrypted = true, anonymous = viewer", "port = 0"));
    servers.push(server);
    const page = await pageOf(server);
    return Object.assign(server, { isActive: async () => (await fetch(`${page}activez`)).ok });
  }
  boiler.registers[1] = 61;
  const cutOff = await start(`tcp://127.0.0.1:${await freePort()}`);
  await eventually(cutOff.isActive, "the only server to be active");

  const sound = await start(boiler.link);
  await eventually(sound.isActive, "the partner to take over");
  const scada = await connect(sound.url);
  try {
    assert.equal(await scada.read("boiler.Supply"), 61);
  } finally {
    await scada.close();
  }
  await eventually(() => cutOff.stderr.includes("no device answers this server"), "the cause in the log");
  assert.equal(await cutOff.isActive(), false);
});
