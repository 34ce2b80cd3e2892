// A pair as node-opcua, Mosquitto's subscribers and a browser see it.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, shown } from "../lib/client.js";
import { configure, eventually, serve } from "../lib/product.js";
import { sparkplugHost } from "../mqtt/host.js";
import { mosquitto, subscriber } from "../mqtt/mosquitto.js";
import { LAPTOP, PHONE, assertFits, faultsOf, launch, logIn, open, pageOf, picture, press, see, tab } from "../web/browser.js";
import { PASSWORD, device, users } from "../web/plant.js";
import { cluster } from "./etcd.js";

const WARM = 2;
const TAG = "boiler.Setpoint";
const TOPIC = "pcdbridge/boiler/Setpoint";
let etcd, broker, boiler, messages, host, servers;

// Each process and folder has a listener that removes it at the exit.
process.setMaxListeners(30);

before(async () => {
  [etcd, broker, boiler] = await Promise.all([cluster(1), mosquitto(), device()]);
  messages = await subscriber(broker.url, ["status", "pcdbridge/#"]);
  host = await sparkplugHost(broker.url, { group: "Plant", node: "Gateway" });
  const plant = `redundancy { name = site, etcd = ${JSON.stringify(etcd.urls)}, standby-clients = refuse }
    mqtt = [{ name = json, broker = "${broker.url}", status-topic = status, interval = 100ms }
      { name = edge, broker = "${broker.url}", format = sparkplug, group = Plant, node = Gateway, interval = 100ms }]
    channels = [{ name = cellar, protocol = modbus, link = "${boiler.link}", timeout = 2s
      devices = [{ name = boiler, station = 1, tags = [{ name = Setpoint, address = "holding 1", access = rw, alarm.high = 50 }] }] }]`;
  const start = async () => {
    const server = await serve(configure(plant, `allow-unencrypted = true, anonymous = operator\n${users()}`, "port = 0"));
    return Object.assign(server, { page: await pageOf(server) });
  };
  servers = await Promise.all([start(), start()]);
});
after(async () => {
  servers.forEach((server) => server.child.kill("SIGCONT"));
  await Promise.all(servers.map((server) => server.stop()));
  await Promise.all([messages.close(), host.close()]);
  await Promise.all([broker.stop(), etcd.stop()]);
});

const stateOf = async (server) => (await fetch(`${server.page}api/v1/redundancy`)).json();

/** The active server and the standby, once they know of each other. */
const roles = () =>
  eventually(async () => {
    const states = await Promise.all(servers.map(stateOf));
    const settled = states.every((state) => state.partner) && states.some((state) => state.active);
    return settled && (states[0].active ? servers : servers.toReversed());
  }, "a settled pair");

async function published(value) {
  boiler.registers[1] = value;
  await messages.until(TOPIC, ({ json }) => json.value === value);
  await messages.until("status", ({ json }) => json.status === "online");
  await host.until("boiler", "Setpoint", value);
}

test("a client reads the standard nodes, and is dropped when an admin hands over on the page", async (t) => {
  const [active, standby] = await roles();
  await published(60);
  await assert.rejects(connect(standby.url), /BadServerHalted/);
  const scada = await connect(active.url);
  t.after(() => scada.close().catch(() => {}));
  const standard = async (id) => shown(await scada.session.read({ nodeId: `i=${opcua.VariableIds[id]}` }));
  assert.equal(await standard("Server_ServiceLevel"), 255);
  assert.equal(await standard("Server_ServerRedundancy_RedundancySupport"), WARM);
  const found = await scada.client.findServers();
  assert.deepEqual(await standard("Server_ServerRedundancy_ServerUriArray"), found.map((server) => server.applicationUri));
  assert.equal(found[1].discoveryUrls[0], standby.url);
  assert.equal(await scada.read(TAG), 60);
  let dropped = false;
  scada.client.on("close", () => (dropped = true));

  const browser = await launch();
  t.after(() => browser.close());
  const page = await open(browser, active.page);
  await see(page.locator("#verdict"), "Active");
  await picture(page, "pair-active");
  await logIn(page, "ada", PASSWORD);
  await press(page.locator("#pair"), "Hand over");
  await press(page.getByRole("dialog"), "Hand over");
  await see(page.locator("#verdict"), "Standby");
  await see(page.locator("#pair"), `${standby.url} · active`);
  await picture(page, "pair-standby");
  await page.setViewportSize(PHONE.viewport);
  await assertFits(page);
  await picture(page, "pair-phone");
  await page.setViewportSize(LAPTOP.viewport);
  await tab(page, "Alarms");
  await see(page.locator("#view-alarms"), "On standby");
  assert.deepEqual(faultsOf(page), []);

  await eventually(() => dropped, "the client to be dropped");
  await published(61);
  assert.deepEqual(host.faults, []);
});

test("a server that wakes from a freeze does not disturb its successor at the broker", async () => {
  const [frozen, successor] = await roles();
  await published(70);
  frozen.child.kill("SIGSTOP");
  await eventually(async () => (await stateOf(successor)).active, "the takeover");
  await published(71);

  const from = messages.messages.length;
  const connections = () => broker.log.match(/New client connected .* as pcdbridge-site-/g).length;
  const before = connections();
  frozen.child.kill("SIGCONT");
  await eventually(async () => {
    const { brokers, redundancy } = await (await fetch(`${frozen.page}api/status`)).json();
    return redundancy.partner?.active && brokers.every(({ state }) => state === "standby");
  }, "the old server to stand by");
  await published(72);
  assert.equal(connections(), before);
  const since = messages.messages.slice(from).filter(({ json }) => json?.status !== "online");
  assert.deepEqual(since.map(({ json }) => json?.value), [72]);
  assert.deepEqual(host.faults, []);
});
