// For each format: a Mosquitto, the line to it, and the clients behind it.
import mqtt from "mqtt";
import { eventually, scratch } from "../../lib/product.js";
import { sparkplugHost } from "../host.js";
import { mosquitto } from "../mosquitto.js";
import { faultyLine } from "./line.js";

// Both give these:
// - `name`: of the entry in `mqtt`, and of its device
// - `keys`: of that entry
// - `arrivals()`: all values so far, in their order, as `{ tag, value, historical }`
// - `command(value, retain)`: writes the tag Order, and returns false if there is no broker to send it to
// - `stopBroker()`, `startBroker()`, `dropReceiver()`

/** A broker that has acknowledged a message must keep it, so this one saves its queues at a stop. */
export async function jsonReceiver() {
  const broker = await mosquitto({
    settings: `per_listener_settings false
      persistence true
      persistence_location ${scratch()}/
      max_queued_messages 0`,
  });
  const line = await faultyLine(broker.port, 40_000);
  const arrivals = [];
  const client = await mqtt.connectAsync(broker.url, { clientId: "it", clean: false, reconnectPeriod: 100 });
  client.on("error", () => {});
  client.on("message", (topic, payload, { retain }) => {
    const { value, historical = false } = JSON.parse(payload);
    if (!retain) arrivals.push({ tag: topic.split("/").pop(), value, historical });
  });
  await client.subscribeAsync("pcdbridge/json/+", { qos: 1 });
  // It never reconnects, since it would then send its last commands again.
  const newCommander = async () => (await mqtt.connectAsync(broker.url, { reconnectPeriod: 0 })).on("error", () => {});
  let commander = await newCommander();

  return {
    name: "json",
    keys: `broker = "${line.url}", format = json`,
    broker,
    line,
    arrivals: () => arrivals,
    faults: [],
    command(value, retain) {
      if (!commander.connected) return false;
      // Without an id, which would let the product recognise a repetition.
      commander.publish("pcdbridge/json/Order/set", `${value}`, { qos: 1, retain }, () => {});
      return true;
    },
    stopBroker: () => broker.stop(),
    async startBroker() {
      await broker.start();
      commander.end(true);
      commander = await newCommander();
    },
    dropReceiver: () => client.stream.destroy(),
    async close() {
      await Promise.all([client.endAsync(true), commander.endAsync(true)]);
      line.close();
      await broker.stop();
    },
  };
}

/** This broker is killed, and keeps nothing. */
export async function sparkplugReceiver() {
  const broker = await mosquitto();
  const line = await faultyLine(broker.port, 15_000);
  const host = await sparkplugHost(broker.url, { group: "site", node: "edge", id: "scada" });
  return {
    name: "sparkplug",
    keys: `broker = "${line.url}", format = sparkplug, group = site, node = edge, primary-host = scada`,
    broker,
    line,
    arrivals: () => host.messages.flatMap((message) => message.metrics),
    faults: host.faults,
    command(value, retain) {
      if (!host.client.connected) return false;
      host.command("sparkplug", [{ name: "Order", type: "UInt16", value }], { retain }).catch(() => {});
      return true;
    },
    stopBroker: () => broker.stop("SIGKILL"),
    async startBroker() {
      await broker.start();
      await eventually(() => host.client.connected, "the host");
    },
    dropReceiver: () => host.client.stream.destroy(),
    async close() {
      await host.close();
      line.close();
      await broker.stop();
    },
  };
}
