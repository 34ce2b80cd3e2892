// Three members of etcd, each on a host of its own.
import path from "node:path";
import { eventually } from "../lib/product.js";
import { MEMBERS, UNHINDERED, addressOf, program } from "./network.js";

export const clientUrl = (host) => `http://${addressOf(host)}:2379`;
const peerUrl = (host) => `http://${addressOf(host)}:2380`;

/** The answer of a member, or nothing if it has none within `limit` milliseconds. */
async function ask(host, route, body, limit = 1000) {
  try {
    const request = { method: "POST", body: JSON.stringify(body), headers: { connection: "close" }, signal: AbortSignal.timeout(limit) };
    const response = await fetch(`${clientUrl(host)}/v3/${route}`, request);
    const answer = await response.json();
    return response.ok ? answer : undefined;
  } catch {
    return undefined;
  }
}

/** Only a member that is in touch with a majority answers a read. */
const reads = (host, limit) => ask(host, "kv/range", { key: btoa("any") }, limit);

export function startMembers(lease, logs) {
  // Even two rounds of an election end well before the active server has to stand by.
  const heartbeat = Math.round(lease / 60);
  const programs = MEMBERS.map((host) => {
    const options = {
      name: host,
      // In memory, so that the machine's disk adds no faults of its own.
      "data-dir": `/run/${host}`,
      "listen-client-urls": clientUrl(host),
      "advertise-client-urls": clientUrl(host),
      "listen-peer-urls": peerUrl(host),
      "initial-advertise-peer-urls": peerUrl(host),
      "initial-cluster": MEMBERS.map((each) => `${each}=${peerUrl(each)}`).join(),
      "heartbeat-interval": heartbeat,
      "election-timeout": 6 * heartbeat,
      "pre-vote": true,
    };
    const words = [...UNHINDERED, "etcd", ...Object.entries(options).map(([name, value]) => `--${name}=${value}`)];
    return program(host, words, { log: path.join(logs, `${host}.log`), env: { PATH: process.env.PATH } });
  });
  programs.forEach((each) => each.start());

  /** Waits until all three serve and agree. Gives the leader's host, and each member's id. */
  const whole = () =>
    eventually(async () => {
      const states = await Promise.all(MEMBERS.map(async (host) => (await reads(host, 300)) && ask(host, "maintenance/status", {})));
      if (!states.every((state) => state && state.leader === states[0].leader)) return undefined;
      const ids = states.map((state) => state.header.member_id);
      return ids.includes(states[0].leader) && { leader: MEMBERS[ids.indexOf(states[0].leader)], ids };
    }, "three members of etcd with one leader");

  return {
    programs,
    whole,
    majority: () => eventually(async () => (await Promise.all(MEMBERS.map((host) => reads(host, 100)))).some(Boolean), "etcd's majority"),
    makeLeader: (host) =>
      eventually(async () => {
        const { leader, ids } = await whole();
        if (leader === host) return true;
        await ask(leader, "maintenance/transfer-leadership", { targetID: ids[MEMBERS.indexOf(host)] });
      }, `${host} to lead`),
  };
}
