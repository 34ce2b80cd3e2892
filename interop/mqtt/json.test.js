// JSON with MQTT 5 and 3.1.1: values, the status and its will, and commands.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { eventually } from "../lib/product.js";
import { mosquitto, subscriber } from "./mosquitto.js";
import { plant } from "./plant.js";

const VERSIONS = { five: "5", three: "3.1.1" };

let broker;
let client;
let site;

before(async () => {
  broker = await mosquitto();
  client = await subscriber(broker.url, "#");
  for (const name in VERSIONS) {
    await client.client.publishAsync(`${name}/boiler/Count/set`, "-1", { retain: true, qos: 1 });
  }
  const entries = Object.entries(VERSIONS).map(
    ([name, version]) => `{ name = ${name}, broker = "${broker.url}", version = "${version}"
      topic = "${name}/{device}/{tag}", interval = 50ms, writes = operator }`,
  );
  site = await plant(`${entries.join("\n")}
    { name = batch, broker = "${broker.url}", topic = "batch/{device}", batch = true, interval = 50ms }`);
});

after(async () => {
  await site?.close();
  await client?.close();
  await broker?.stop();
});

const statusIs = (of, name, word) => of.until(`${name}/_status/${name}`, ({ json }) => json.status === word);

/** Gives the result, which is told from earlier ones by its id. */
async function command(topic, id, value) {
  await client.client.publishAsync(`${topic}/set`, JSON.stringify({ id, value }));
  return (await client.until(`${topic}/set/result`, ({ json }) => json.id === id)).json;
}

for (const [name, version] of Object.entries(VERSIONS)) {
  test(`MQTT ${version}: a change arrives with its quality and time, and is retained`, async () => {
    await statusIs(client, name, "online");
    assert.match(broker.log, new RegExp(`-${name} \\(p${name === "five" ? 5 : 2}, c1`));
    await site.set("boiler.int32", name.length);
    const { json, retain } = await client.until(`${name}/boiler/int32`, ({ json }) => json.value === name.length);
    assert.deepEqual([Object.keys(json), json.quality, retain], [["value", "quality", "time"], "Good", true]);
    assert.ok(Math.abs(Date.parse(json.time) - Date.now()) < 30_000);
    assert.ok(client.latest(`${name}/boiler/In%2FOut %231`));
  });

  test(`MQTT ${version}: a command that was retained before the start is not carried out`, async () => {
    const { json } = await client.until(`${name}/boiler/Count/set/result`);
    assert.equal(json.status, "Bad_RequestNotAllowed");
    assert.notEqual(await site.opcua.read("boiler.Count"), -1);
  });

  test(`MQTT ${version}: a command is written, answered and audited`, async () => {
    const topic = `${name}/boiler/Heating/Setpoint`;
    const value = 40 + name.length;
    assert.deepEqual(await command(topic, "a", value), { id: "a", status: "Good" });
    assert.equal(await site.opcua.read("boiler.Heating.Setpoint"), value);
    const { user, node, result } = site.audit().at(-1);
    assert.deepEqual([user, node, result], [`mqtt:${name}`, "ns=2;s=boiler.Heating.Setpoint", "Good"]);

    assert.equal((await command(topic, "b", 91)).status, "Bad_OutOfRange");
    assert.equal((await command(topic, "c", 20.5)).outcome, "not sent");
    assert.equal((await command(`${name}/boiler/Hours`, "d", 1)).status, "Bad_NotWritable");
    assert.equal(await site.opcua.read("boiler.Heating.Setpoint"), value);
  });
}

test("a batch has the changes of one device, and takes no command without `writes`", async () => {
  await client.client.publishAsync("batch/boiler/int32/set", "666", { qos: 1 });
  await site.set("boiler.Count", 12);
  const has = ({ json }) => json?.values?.some(({ tag, value }) => tag === "Count" && value === 12);
  const { topic, retain } = await eventually(() => client.messages.find(has), "the batch", 30);
  assert.deepEqual([topic, retain], ["batch/boiler", false]);
  assert.notEqual(await site.opcua.read("boiler.int32"), 666);
});

test("the tag of a silent PCD has no value", async () => {
  site.hallLine.up = false;
  const { json } = await client.until("five/hall/Fan", ({ json }) => json.quality !== "Good");
  assert.deepEqual([json.value, json.quality], [null, "Bad_NoCommunication"]);
  site.hallLine.up = true;
});

test("after a kill the retained status is the will, and a command sent meanwhile is never carried out", async () => {
  await site.stop("SIGKILL");
  for (const name in VERSIONS) {
    await statusIs(client, name, "offline");
    await client.client.publishAsync(`${name}/boiler/int32/set`, "777", { qos: 1 });
  }
  const late = await subscriber(broker.url, "#");
  try {
    for (const name in VERSIONS) assert.equal((await statusIs(late, name, "offline")).retain, true);
  } finally {
    await late.close();
  }

  await site.start();
  for (const name in VERSIONS) {
    await statusIs(client, name, "online");
    assert.equal((await command(`${name}/boiler/Raw`, "after", 1)).status, "Good");
  }
  assert.notEqual(await site.opcua.read("boiler.int32"), 777);
});

test("an orderly stop says that the server is offline", async () => {
  await site.stop();
  for (const name in VERSIONS) await statusIs(client, name, "offline");
});
