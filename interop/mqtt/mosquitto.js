// Debian's Mosquitto, on free ports of loopback and with a configuration of its own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import path from "node:path";
import mqtt from "mqtt";
import { eventually, freePort, scratch } from "../lib/product.js";

const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

/**
 * Starts a broker. Its `url` is open to anyone.
 *
 * `listeners` are further ones, each a name and its lines of configuration; `ports` has their ports.
 * `settings` are lines for the whole broker. It keeps nothing across a restart.
 */
export async function mosquitto({ listeners = {}, settings = "" } = {}) {
  const ports = {};
  const lines = ["per_listener_settings true", "log_dest stderr", "set_tcp_nodelay true", `user ${userInfo().username}`, settings];
  for (const [name, keys] of Object.entries({ open: "allow_anonymous true", ...listeners })) {
    ports[name] = await freePort();
    lines.push(`listener ${ports[name]} 127.0.0.1`, keys);
  }
  const file = path.join(scratch(), "mosquitto.conf");
  writeFileSync(file, lines.join("\n").replace(/^ +/gm, "") + "\n");

  let child;
  let closed;
  process.on("exit", () => child.kill("SIGKILL"));
  const broker = {
    ports,
    port: ports.open,
    url: `tcp://127.0.0.1:${ports.open}`,
    /** Of the present run. */
    log: "",

    /** Also after `stop`, on the same ports. */
    async start() {
      broker.log = "";
      child = spawn("mosquitto", ["-c", file], { env, stdio: ["ignore", "ignore", "pipe"] });
      closed = once(child, "close");
      child.stderr.setEncoding("utf8").on("data", (text) => (broker.log += text));
      await eventually(() => / running\n/.test(broker.log) || child.exitCode !== null, "mosquitto");
      if (child.exitCode !== null) throw new Error(`mosquitto has ended:\n${broker.log}`);
    },

    /** With SIGKILL it sends no wills. */
    async stop(signal = "SIGTERM") {
      child.kill("SIGCONT");
      child.kill(signal);
      await closed;
    },

    /** Its sockets stay open, but it neither reads nor answers. */
    stall: () => child.kill("SIGSTOP"),
    resume: () => child.kill("SIGCONT"),
  };
  await broker.start();
  return broker;
}

/** A file for `password_file`. */
export function passwordFile(user, password) {
  const file = path.join(scratch(), "passwords");
  execFileSync("mosquitto_passwd", ["-c", "-b", file, user, password]);
  return file;
}

/**
 * A client that keeps what it gets as `{ topic, text, json, retain, qos }`. It speaks MQTT 5, so that
 * `retain` is as the sender set it.
 */
export async function subscriber(url, filter) {
  const client = await mqtt.connectAsync(url, { protocolVersion: 5, reconnectPeriod: 100 });
  const messages = [];
  client.on("error", () => {});
  client.on("message", (topic, payload, { retain, qos }) => {
    const text = payload.toString();
    messages.push({ topic, text, json: /^[{[]/.test(text) ? JSON.parse(text) : undefined, retain, qos });
  });
  await client.subscribeAsync(filter, { qos: 1, rap: true });
  const latest = (topic) => messages.findLast((message) => message.topic === topic);
  return {
    client,
    messages,
    latest,
    /** Waits until the topic's latest message passes the check, and gives it. */
    until: (topic, check = () => true) =>
      eventually(() => latest(topic) && check(latest(topic)) && latest(topic), `${topic}: ${check}`, 30),
    close: () => client.endAsync(true),
  };
}
