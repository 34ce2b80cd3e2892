// What etcd and its admin may do to the keys of a pair.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually } from "../lib/product.js";
import { cluster, server } from "./etcd.js";

const ACTIVE = "/pcdbridge/site-a/active";

let etcd;
let gateway;
let roles;

before(async () => {
  etcd = await cluster(3, { options: { "heartbeat-interval": 50, "election-timeout": 500 } });
  gateway = await server("site-a", etcd.urls);
  await gateway.until(gateway.isActive, "the active role");
  roles = gateway.roles();
});

after(async () => {
  await gateway?.stop();
  await etcd?.stop();
});

/** Waits until the key is there, and gives its fields as texts, since they have 64 bits. */
const activeKey = () =>
  eventually(async () => {
    const text = await etcd.etcdctl("get", ACTIVE, "-w", "fields").catch(() => "");
    const fields = Object.fromEntries([...text.matchAll(/^"(\w+)" : (.*)$/gm)].map((found) => found.slice(1)));
    return fields.Lease && fields;
  }, "the holder's key");

test("renewals write nothing", async () => {
  const first = await activeKey();
  await sleep(1500);
  const second = await activeKey();
  // The holder does write once for each new leader.
  assert.ok(second.Revision - first.Revision <= second.RaftTerm - first.RaftTerm);
});

test("the holder puts back a key that was deleted, or whose lease was revoked", async () => {
  await etcd.etcdctl("del", ACTIVE);
  const { Lease } = await activeKey();
  await etcd.etcdctl("lease", "revoke", BigInt(Lease).toString(16));
  assert.notEqual((await activeKey()).Lease, Lease);
  assert.deepEqual(gateway.roles(), roles);
});

test("a leader that was frozen for longer than the lease changes nothing when it wakes", async () => {
  const leader = await etcd.leader();
  leader.child.kill("SIGSTOP");
  await sleep(6000);
  await gateway.until(() => gateway.stderr.includes(`etcd at ${leader.url}: it gives no answer`), "a warning");
  leader.child.kill("SIGCONT");
  await gateway.until(() => gateway.stderr.includes(`etcd at ${leader.url} answers again`), "the member's return");
  await activeKey();
  assert.deepEqual(gateway.roles(), roles);
});
