// One server with an entry for each way to log in, and for each way to fail.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { after, before, test } from "node:test";
import { scratch } from "../lib/product.js";
import { mosquitto, passwordFile, subscriber } from "./mosquitto.js";
import { plant } from "./plant.js";

const PASSWORD = "grüne Pumpe 7";
const WRONG_PASSWORD = "rote Pumpe 8";
const folder = scratch();
const file = (name) => path.join(folder, name);

/** Makes NAME.pem and NAME.key. Without an issuer it is an authority. */
function certificate(name, issuer, host) {
  const signed = ["-CA", `${issuer}.pem`, "-CAkey", `${issuer}.key`, "-addext", "basicConstraints=CA:false"];
  const args = [
    ...["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-noenc", "-days", "2"],
    ...["-subj", `/CN=${name}`, "-keyout", `${name}.key`, "-out", `${name}.pem`],
    ...(issuer ? signed : []),
    ...(host ? ["-addext", `subjectAltName=${host}`] : []),
  ];
  execFileSync("openssl", args, { cwd: folder, stdio: "pipe" });
}

const shows = (name) => `cafile ${file("ca.pem")}\ncertfile ${file(`${name}.pem`)}\nkeyfile ${file(`${name}.key`)}`;
const trusting = (name) => `ca-file = "${file(`${name}.pem`)}"`;
const showing = (name) => `certificate = "${file(`${name}.pem`)}", private-key = "${file(`${name}.key`)}"`;
const login = (password) => `user = gateway, password = "${password}"`;

// Each is a title, a listener, the entry's keys, and what its error must say if it is to fail.
const CASES = [
  ["a broker whose authority is in ca-file", "tls", trusting("ca")],
  ["a password", "password", `${trusting("ca")}, ${login(PASSWORD)}`],
  ["a client certificate", "mutual", `${trusting("ca")}, ${showing("gateway")}`],
  ["a certificate for another host", "elsewhere", trusting("ca"), /not for the host name 127\.0\.0\.1/],
  ["an authority that Java does not know", "tls", "", /unknown authority/],
  ["an authority that is not the one in ca-file", "tls", trusting("other-ca"), /unknown authority/],
  ["a wrong password", "password", `${trusting("ca")}, ${login(WRONG_PASSWORD)}`, /gateway or its password/],
  ["a missing password", "password", trusting("ca"), /`user` and a `password`/],
  ["a missing client certificate", "mutual", trusting("ca"), /client `?certificate/],
  ["a client certificate of another authority", "mutual", `${trusting("ca")}, ${showing("stranger")}`, /client `?certificate/],
  ["a port without TLS", "open", trusting("ca"), /TLS/],
].flatMap(([title, listener, keys, error], i) =>
  ["5", "3.1.1"].map((version) => ({ name: `case${i}v${version[0]}`, title, listener, keys, error, version })),
);

let broker;
let client;
let site;

before(async () => {
  certificate("ca");
  certificate("other-ca");
  certificate("broker", "ca", "IP:127.0.0.1");
  certificate("elsewhere", "ca", "DNS:broker.example.org");
  certificate("gateway", "ca");
  certificate("stranger", "other-ca");
  broker = await mosquitto({
    listeners: {
      tls: `${shows("broker")}\nallow_anonymous true`,
      elsewhere: `${shows("elsewhere")}\nallow_anonymous true`,
      password: `${shows("broker")}\npassword_file ${passwordFile("gateway", PASSWORD)}`,
      mutual: `${shows("broker")}\nrequire_certificate true\nuse_identity_as_username true`,
    },
  });
  client = await subscriber(broker.url, "#");
  const entries = CASES.map(
    ({ name, listener, keys, version }) => `{ name = ${name}, broker = "ssl://127.0.0.1:${broker.ports[listener]}"
      version = "${version}", topic = "${name}/{tag}", tags = ["boiler.Count"], buffer = 0
      ${keys} }`,
  );
  site = await plant(entries.join("\n"));
});

after(async () => {
  await site?.close();
  await client?.close();
  await broker?.stop();
});

for (const { name, title, error, version } of CASES) {
  test(`MQTT ${version}: ${title} ${error ? "fails, and the cause is named" : "is accepted"}`, async () => {
    if (error) {
      await site.brokerShows(`${name}.LastError`, error);
      assert.equal(await site.opcua.read(`@Brokers.${name}.Online`), false);
      assert.doesNotMatch(broker.log, new RegExp(`connected .*-${name} `));
    } else {
      await client.until(`${name}/Count`, ({ json }) => json.quality === "Good");
      assert.match(broker.log, new RegExp(`connected .*-${name} `));
    }
  });
}

test("the log has neither a password nor a stack trace", () => {
  assert.match(site.server.stderr, /gateway or its password/);
  assert.doesNotMatch(site.server.stdout + site.server.stderr, /Pumpe|\n\s+at /);
});
