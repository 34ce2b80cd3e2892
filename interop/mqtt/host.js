// A Sparkplug 3.0 host application for one edge node, on npm's `mqtt` and `sparkplug-payload`.
import mqtt from "mqtt";
import sparkplug from "sparkplug-payload";
import schema from "sparkplug-payload/lib/sparkplugPayloadProto.js";
import { eventually } from "../lib/product.js";

const codec = sparkplug.get("spBv1.0");
const { Payload } = schema.org.eclipse.tahu.protobuf;

export const REBIRTH = "Node Control/Rebirth";
export const GOOD = 192;

/** A 64-bit integer as a number, or as a BigInt if a number cannot hold it. */
function plain(value, signed = false) {
  if (value?.low === undefined) return value;
  const exact = BigInt((signed ? value.toSigned() : value).toString());
  return Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
}

/** A payload with plain numbers. Each metric's `wire` has its fields as they were sent. */
export function decode(bytes) {
  const { timestamp, seq, metrics = [] } = codec.decodePayload(bytes);
  const wire = Payload.toObject(Payload.decode(bytes), { longs: String }).metrics;
  return {
    timestamp: plain(timestamp),
    seq: plain(seq),
    metrics: metrics.map((metric, i) => ({
      name: metric.name,
      alias: plain(metric.alias),
      type: metric.type,
      value: plain(metric.value, metric.type === "Int64"),
      timestamp: plain(metric.timestamp),
      historical: metric.isHistorical === true,
      quality: metric.properties?.Quality?.value ?? GOOD,
      properties: metric.properties ?? {},
      wire: wire[i],
    })),
  };
}

/**
 * Connects, and reconnects by itself. With an `id` it is a primary host: it says that it is online at
 * each connection, unless `announce` is false, and leaves a will.
 *
 * - `messages`: all of the node's, as `{ kind, device, seq, timestamp, metrics, qos, retain, size }`.
 *   A metric's `tag` is its name, also where only its alias was sent.
 * - `faults`: each break of the rules on order, `seq` and aliases that it has seen.
 * - `online`, `devices`, `metric(device, name)`: what an operator would see. Historical values leave it alone.
 */
export async function sparkplugHost(url, { group, node, id, announce = true }) {
  const topic = (kind, device) => ["spBv1.0", group, kind, node, device].filter(Boolean).join("/");
  const stateTopic = `spBv1.0/STATE/${id}`;
  const stateText = (online, timestamp) => JSON.stringify({ online, timestamp });
  const since = Date.now();
  const client = await mqtt.connectAsync(url, {
    protocolVersion: 5,
    reconnectPeriod: 100,
    resubscribe: false,
    will: id && { topic: stateTopic, payload: stateText(false, since), qos: 1, retain: true },
  });
  client.stream.setNoDelay();
  let bdSeq;
  let lastSeq;

  const host = {
    client,
    topic,
    since,
    messages: [],
    faults: [],
    online: false,
    devices: new Map(),

    metric: (device, name) => host.devices.get(device)?.metrics.get(name),

    /** Waits for a message of this kind, at or after the index `from`, that passes the check. */
    next: (kind, from, check = () => true) =>
      eventually(
        () => host.messages.slice(from).find((message) => message.kind === kind && check(message)),
        `${kind}: ${check}`,
        30,
      ),

    /** Waits until a metric of a live device has this value, and is good. */
    until: (device, name, value) =>
      eventually(
        () => {
          const metric = host.devices.get(device)?.online && host.metric(device, name);
          return metric?.quality === GOOD && metric.value === value;
        },
        `${device} ${name} = ${value}`,
        30,
      ),

    state: (online, timestamp) =>
      client.publishAsync(stateTopic, stateText(online, timestamp), { qos: 1, retain: true }),

    /** Sends a DCMD, or without a device an NCMD. The metrics are those of `sparkplug-payload`. */
    command: (device, metrics, options) =>
      send(device, codec.encodePayload({ timestamp: Date.now(), metrics }), options),

    /** The same with protobuf's own fields, for what `sparkplug-payload` cannot express. */
    commandOnWire: (device, metrics) =>
      send(device, Payload.encode({ timestamp: Date.now(), metrics }).finish()),

    rebirth: () => host.command(undefined, [{ name: REBIRTH, type: "Boolean", value: true }]),

    close: () => client.endAsync(true),
  };

  function send(device, bytes, options) {
    return client.publishAsync(topic(device ? "DCMD" : "NCMD", device), Buffer.from(bytes), options);
  }

  function fault(message, text) {
    host.faults.push(`message ${host.messages.length}, ${message.kind} ${message.device ?? ""}: ${text}`);
  }

  function allDead() {
    host.online = false;
    host.devices.forEach((device) => (device.online = false));
  }

  function follow(message) {
    const sentBdSeq = () => message.metrics.find((metric) => metric.name === "bdSeq")?.value;
    if (message.kind === "NDEATH") {
      if (sentBdSeq() === bdSeq) allDead();
      return;
    }
    if (message.kind === "NBIRTH") {
      [bdSeq, lastSeq, host.online] = [sentBdSeq(), -1, true];
      host.devices.clear();
    }
    // A host that joins late has missed the births, and must ask for them.
    if (bdSeq === undefined) return;
    if (!host.online) return fault(message, "the node is dead");
    if (message.seq !== (lastSeq + 1) % 256) fault(message, `seq ${message.seq} follows ${lastSeq}`);
    lastSeq = message.seq;
    if (message.kind === "DBIRTH") deviceBirth(message);
    else if (message.device) deviceNews(message, host.devices.get(message.device));
  }

  function deviceBirth(message) {
    const device = { online: true, names: new Map(), metrics: new Map() };
    host.devices.set(message.device, device);
    for (const metric of message.metrics) {
      metric.tag = metric.name;
      if (metric.alias !== undefined) {
        if ([...host.devices.values()].some((any) => any.names.has(metric.alias))) {
          fault(message, `the alias of ${metric.name} is taken`);
        }
        device.names.set(metric.alias, metric.name);
      }
      device.metrics.set(metric.name, metric);
    }
  }

  function deviceNews(message, device) {
    if (!device?.online) return fault(message, "the device is not born");
    device.online = message.kind !== "DDEATH";
    for (const metric of message.metrics) {
      metric.tag = metric.name ?? device.names.get(metric.alias);
      const before = device.metrics.get(metric.tag);
      if (!before) fault(message, `${metric.tag ?? metric.alias} was in no birth`);
      else if (metric.type !== before.type) fault(message, `${metric.tag} has changed its type`);
      else if (!metric.historical) {
        if (metric.timestamp < before.timestamp) fault(message, `${metric.tag} goes back in time`);
        device.metrics.set(metric.tag, { ...metric, alias: before.alias });
      }
    }
  }

  client.on("error", () => {});
  client.on("close", () => {
    bdSeq = undefined;
    allDead();
  });
  client.on("message", (name, payload, { qos, retain }) => {
    const [, , kind, , device] = name.split("/");
    if (kind.endsWith("CMD")) return;
    const message = { kind, device, qos, retain, size: payload.length, ...decode(payload) };
    follow(message);
    host.messages.push(message);
  });
  async function listen() {
    await client.subscribeAsync(`${topic("+")}/#`, { qos: 1, rap: true });
    if (id && announce) await host.state(true, since);
  }
  await listen();
  client.on("connect", () => listen().catch(() => {}));
  return host;
}
