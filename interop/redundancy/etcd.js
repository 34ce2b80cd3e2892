// Real members of etcd on free ports of loopback, and servers that use them.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { promisify } from "node:util";
import { configure, eventually, freePort, scratch, serve } from "../lib/product.js";

// Each process and folder is cleaned up at the exit.
process.setMaxListeners(50);

const flags = (options) => Object.entries(options).map(([name, value]) => `--${name}=${value}`);

/** Starts a cluster. `options` go to each member, and `access` to etcdctl. */
export async function cluster(size, { scheme = "http", options = {}, access = {} } = {}) {
  const folder = scratch();
  const members = [];
  for (let i = 0; i < size; i++) {
    members.push({ name: `m${i}`, url: `${scheme}://127.0.0.1:${await freePort()}`, peer: `http://127.0.0.1:${await freePort()}` });
  }
  for (const member of members) {
    const own = {
      name: member.name,
      "data-dir": path.join(folder, member.name),
      "listen-client-urls": member.url,
      "advertise-client-urls": member.url,
      "listen-peer-urls": member.peer,
      "initial-advertise-peer-urls": member.peer,
      "initial-cluster": members.map((each) => `${each.name}=${each.peer}`).join(),
      "pre-vote": true,
    };
    member.child = spawn("etcd", flags({ ...own, ...options }), { stdio: "ignore", env: { PATH: process.env.PATH } });
    member.ended = once(member.child, "close");
    process.on("exit", () => member.child.kill("SIGKILL"));
  }
  const urls = members.map((member) => member.url);
  const etcdctl = async (...words) =>
    (await promisify(execFile)("etcdctl", [...flags({ endpoints: urls.join(), ...access }), ...words], { env: { PATH: process.env.PATH } })).stdout;
  const states = () => etcdctl("endpoint", "status", "-w", "json").then(JSON.parse, () => []);
  const leader = () =>
    eventually(async () => {
      const state = (await states()).find(({ Status }) => Status.leader === Status.header.member_id);
      return members.find((member) => member.url === state?.Endpoint);
    }, "a leader");
  await leader();
  return {
    members,
    urls,
    etcdctl,
    leader,
    async stop() {
      members.forEach((member) => member.child.kill("SIGKILL"));
      await Promise.all(members.map((member) => member.ended));
    },
  };
}

/** Runs a server without devices. `roles()` gives each role that it has logged, with its cause. */
export async function server(name, urls, keys = "") {
  const started = await serve(configure(`channels = []\nredundancy { name = ${name}, etcd = ${JSON.stringify(urls)}\n${keys} }`));
  const roles = () => started.stderr.match(/\b(active|standby): .*/g) ?? [];
  const isActive = () => roles().at(-1)?.startsWith("active") ?? false;
  const until = (check, what) =>
    eventually(check, what).catch((error) => {
      throw new Error(`${error.message}\n${started.stderr}`);
    });
  return Object.assign(started, { roles, isActive, until });
}
