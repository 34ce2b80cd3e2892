// TLS and logins, with an etcd that is set up as docs/etcd.md says. Its tokens last two seconds.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { after, before, test } from "node:test";
import { freePort, scratch } from "../lib/product.js";
import { cluster, server } from "./etcd.js";

const PASSWORD = "grüne Pumpe 7";
const WRONG_PASSWORD = "rote Pumpe 8";
const folder = scratch();
const file = (name) => path.join(folder, name);
const openssl = (...words) => execFileSync("openssl", words.flat(), { cwd: folder, stdio: "pipe" });

/** Makes NAME.pem and NAME.key. Without an issuer it is an authority. */
function certificate(name, subject, issuer) {
  const signed = ["-CA", `${issuer}.pem`, "-CAkey", `${issuer}.key`, "-addext", "basicConstraints=CA:false"];
  openssl(
    ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-noenc", "-days", "2"],
    ["-subj", subject, "-keyout", `${name}.key`, "-out", `${name}.pem`, "-addext", "subjectAltName=IP:127.0.0.1"],
    issuer ? signed : [],
  );
}

const trusting = (name) => `ca-file = "${file(`${name}.pem`)}"`;
const showing = (name) => `certificate = "${file(`${name}.pem`)}", private-key = "${file(`${name}.key`)}"`;
const login = (password) => `user = gateway, password = "${password}"`;
const GOOD = [trusting("ca"), showing("gateway"), login(PASSWORD)];

// Each is a title, the pair's name, its keys, and what the server must say.
const REFUSED = [
  ["a wrong password", "site-a", GOOD.with(2, login(WRONG_PASSWORD)), /refuses the user gateway or its password/],
  ["an authority that is not the one in ca-file", "site-a", GOOD.with(0, trusting("other-ca")), /unknown authority/],
  ["a missing client certificate", "site-a", GOOD.with(1, ""), /client `?certificate/],
  ["a client certificate with a common name", "site-a", GOOD.with(1, showing("named")), /no common name/],
  ["the keys of another pair", "site-b", GOOD, /needs the right .* \/pcdbridge\/site-b\//],
];

let etcd;
let metricsUrl;

before(async () => {
  certificate("ca", "/CN=ca");
  certificate("other-ca", "/CN=other-ca");
  certificate("member", "/O=etcd", "ca");
  certificate("gateway", "/O=pcdbridge", "ca");
  certificate("named", "/CN=gateway", "ca");
  openssl("pkey", "-in", "member.key", "-pubout", "-out", "member.pub");
  openssl("ec", "-in", "member.key", "-out", "jwt.key");
  metricsUrl = `http://127.0.0.1:${await freePort()}`;
  etcd = await cluster(1, {
    scheme: "https",
    options: {
      "cert-file": file("member.pem"),
      "key-file": file("member.key"),
      "trusted-ca-file": file("ca.pem"),
      "client-cert-auth": true,
      "auth-token": `jwt,pub-key=${file("member.pub")},priv-key=${file("jwt.key")},sign-method=ES256,ttl=2s`,
      "listen-metrics-urls": metricsUrl,
    },
    access: { cacert: file("ca.pem"), cert: file("gateway.pem"), key: file("gateway.key") },
  });
  await etcd.etcdctl("role", "add", "site-a");
  await etcd.etcdctl("role", "grant-permission", "site-a", "--prefix", "readwrite", "/pcdbridge/site-a/");
  await etcd.etcdctl("user", "add", `gateway:${PASSWORD}`);
  await etcd.etcdctl("user", "grant-role", "gateway", "site-a");
  await etcd.etcdctl("user", "add", "root:root");
  await etcd.etcdctl("user", "grant-role", "root", "root");
  await etcd.etcdctl("auth", "enable");
});

after(() => etcd?.stop());

async function logins() {
  const metrics = await (await fetch(`${metricsUrl}/metrics`)).text();
  return Number(metrics.match(/^grpc_server_handled_total\{grpc_code="OK",grpc_method="Authenticate".*} (\d+)/m)[1]);
}

test("a server with the least rights stays active while its tokens expire", async (t) => {
  const gateway = await server("site-a", etcd.urls, GOOD.join("\n"));
  t.after(() => gateway.stop());
  await gateway.until(gateway.isActive, "the active role");
  const roles = gateway.roles();
  const first = await logins();
  await gateway.until(async () => (await logins()) >= first + 3, "three more logins");
  assert.deepEqual(gateway.roles(), roles);
  await gateway.stop();
  assert.match(await etcd.etcdctl("--user=root:root", "get", "/pcdbridge/site-a/last"), /"released":true/);
  assert.ok(!gateway.stderr.includes(PASSWORD));
});

for (const [title, name, keys, message] of REFUSED) {
  test(`${title} leaves the server on standby, and it says why`, async (t) => {
    const gateway = await server(name, etcd.urls, keys.join("\n"));
    t.after(() => gateway.stop());
    await gateway.until(() => message.test(gateway.stderr), message);
    assert.ok(!gateway.isActive());
    assert.doesNotMatch(gateway.stderr, /Pumpe|\tat /);
  });
}
