// Hosts in network namespaces. This process's own namespace is the router between them, and the
// client's host. It must be a private one, as `run` makes it.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { openSync, readlinkSync, writeFileSync } from "node:fs";

export const SERVERS = ["server-a", "server-b"];
export const MEMBERS = ["etcd-1", "etcd-2", "etcd-3"];
export const HOSTS = [...SERVERS, ...MEMBERS, "devices", "client"];

export const addressOf = (host) => `192.0.2.${HOSTS.indexOf(host) + 1}`;
export const hostAt = (address) => HOSTS.find((host) => addressOf(host) === address);

const command = (words, input) => execFileSync(words.split(" ")[0], words.split(" ").slice(1), { input, encoding: "utf8" });

export function buildNetwork() {
  const isPrivate = readlinkSync("/proc/self") === "1" && command("ip -o address").trim() === "";
  assert.ok(isPrivate, "this test changes the network and the mounts, so start it by interop/redundancy/run");
  command("mount -t tmpfs tmpfs /run");
  command("ip link set lo up");
  writeFileSync("/proc/sys/net/ipv4/ip_forward", "1");

  const router = addressOf("client");
  for (const host of HOSTS.filter((each) => each !== "client")) {
    command(
      "ip -batch -",
      `netns add ${host}
       link add name ${host} type veth peer name eth0 netns ${host}
       address add ${router} peer ${addressOf(host)} dev ${host}
       link set ${host} up\n`,
    );
    command(
      `ip -netns ${host} -batch -`,
      `address add ${addressOf(host)} peer ${router} dev eth0
       link set lo up
       link set eth0 up
       route add default via ${router}\n`,
    );
  }
  command(
    "nft -f -",
    `table ip faults {
       set cut { type ipv4_addr . ipv4_addr; }
       chain arriving { type filter hook prerouting priority 0; ip saddr . ip daddr @cut drop; }
       chain leaving { type filter hook output priority 0; ip saddr . ip daddr @cut drop; }
     }\n`,
  );
}

/** Drops all packets between these hosts and those, with no sign to either. Gives the way to mend it. */
export function cut(these, those = HOSTS.filter((host) => !these.includes(host))) {
  const pairs = these.map(addressOf).flatMap((one) => those.map(addressOf).flatMap((other) => [`${one} . ${other}`, `${other} . ${one}`]));
  command("nft -f -", `add element ip faults cut { ${pairs.join(", ")} }\n`);
  return () => command("nft flush set ip faults cut");
}

/** Goes before a command. A host of its own would not be slowed by a server that starts on another. */
export const UNHINDERED = ["nice", "-n", "-10"];

/** A program on a host, which can be started again and again. Its output is added to `log`. */
export function program(host, words, { log, env }) {
  const output = openSync(log, "a");
  let exited;
  const self = {
    host,
    /** Set if it has ended although nobody asked it to. */
    crash: undefined,
    start(stdio = []) {
      const child = spawn("ip", ["netns", "exec", host, ...words], { env, stdio: ["ignore", output, output, ...stdio] });
      exited = once(child, "exit").then(([status, signal]) => {
        if (!child.endAsked) self.crash = `${host} ended with ${signal ?? status}; see ${log}`;
      });
      self.child = child;
    },
    signal: (name) => self.child.kill(name),
    end(signal = "SIGKILL") {
      self.child.endAsked = true;
      self.child.kill(signal);
      return exited;
    },
  };
  return self;
}
