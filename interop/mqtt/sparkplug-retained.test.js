// MQTT 3.1.1 hides the retain flag from a subscriber that is connected.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sparkplugHost } from "./host.js";
import { mosquitto } from "./mosquitto.js";
import { plant } from "./plant.js";

test("DCMD with MQTT 3.1.1: a retained one is refused, and a plain one is written", async (t) => {
  const broker = await mosquitto();
  const host = await sparkplugHost(broker.url, { group: "Site", node: "Old" });
  let site;
  t.after(async () => {
    await site?.close();
    await host.close();
    await broker.stop();
  });
  site = await plant(`
    { name = old, broker = "${broker.url}", version = "3.1.1", format = sparkplug, group = Site, node = Old
      tags = ["boiler.Count"], interval = 100ms, writes = operator }`);
  await host.next("DBIRTH", 0);

  const before = await site.opcua.read("boiler.Count");
  const send = (value, retain) =>
    site.audited(() => host.command("boiler", [{ name: "Count", type: "Int32", value }], { retain }), 1);
  assert.deepEqual(await send(-1, true), ["Bad_RequestNotAllowed"]);
  assert.equal(await site.opcua.read("boiler.Count"), before);
  assert.deepEqual(await send(-2, false), ["Good"]);
  await host.until("boiler", "Count", -2);
  assert.deepEqual(host.faults, []);
});
