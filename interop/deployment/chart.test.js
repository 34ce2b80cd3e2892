// The Helm chart and the Compose file of the pair. Their configurations are checked, and never run.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { after, describe, test } from "node:test";
import { env, launcher, root, run, scratch } from "../lib/product.js";
import { chart, example, startHelm } from "./helm.js";
import { mayRunTogether, mount, ofKind, podsOf, selects } from "./pods.js";
import { blocks, version } from "./release.js";

const helm = startHelm();
after(helm.stop);

const AWKWARD = 'a "b" \\ ${HOME} $(POD_NAME) {{ .Values }} # c // d <no value> é';
const hash = run(["passwd"], "correct-horse").trim();
const keys = scratch();
execFileSync("openssl", "req -x509 -newkey rsa:2048 -noenc -subj /CN=test -keyout key -out crt".split(" "), { cwd: keys, stdio: "pipe" });
const [key, certificate] = ["key", "crt"].map((name) => readFileSync(path.join(keys, name), "utf8"));
const outside = {
  pcdbridge: { "scada-hash": hash, "database-password": AWKWARD, "mqtt-password": AWKWARD, "etcd-password": AWKWARD },
  tls: { "ca.crt": certificate, "tls.crt": certificate, "tls.key": key },
  lists: { "more.csv": "name,address\nMore,holding 9\n" },
  stations: { STATION: "7" },
};

const channel = (link, name = "line") =>
  `channels += { name = ${name}, protocol = modbus, link = "${link}"
     devices = [ { name = ${name}-meter, station = 1, tags = [ { name = Power, address = holding 0 } ] } ] }\n`;
const [ONE, TWO, THREE] = [1, 2, 3].map((host) => `tcp://192.0.2.${host}:502`);
const image = { repository: "registry.example.org/pcdbridge" };
const site = (groups, more = {}) => ({ image, etcd: { endpoints: ["http://192.0.2.9:2379"] }, groups, ...more });
const single = (link, more = {}) => ({ config: channel(link), ...more });
const pair = (link, more = {}) => single(link, { pair: true, ...more });
const login = (name) => ({ user: AWKWARD, passwordSecret: { name: "pcdbridge", key: `${name}-password` } });
const tls = { caSecret: "tls", clientSecret: "tls" };

const everything = site(
  {
    no: {
      config: 'include "line.conf"',
      files: {
        "line.conf": `channels = [ { name = line, protocol = modbus, link = "${ONE}"
          devices = [ { name = meter, station = \${STATION}, tag-files = ["1.csv", "more.csv"] } ] } ]`,
        "1.csv": "name,address\nPower,holding 0\n",
      },
      filesFrom: [{ configMap: "lists" }],
      envFrom: ["stations"],
      members: [{ advertise: ["192.0.2.50:30001"], nodePort: 30001 }, { advertise: ["[2001:db8::7]"], serviceAnnotations: { a: "true" } }],
      standbyClients: "refuse",
      lease: "10s",
    },
    1: single(TWO, { pair: false }),
  },
  {
    image: { ...image, tag: "1.10", pullSecrets: ["123"] },
    defaults: {
      pair: true,
      serviceType: "NodePort",
      storageClass: "fast",
      priorityClassName: "plant",
      javaOptions: AWKWARD,
      supplementalGroups: [20, 1000000],
      nodeSelector: { plant: "true" },
      tolerations: [{ key: "plant", operator: "Exists" }],
      podAnnotations: { note: "yes" },
    },
    config: 'server.advertise = []\nweb { anonymous = metrics, hosts = ["plant.example.org"] }',
    web: { tls: true },
    users: ["on", "Jörg ${HOME}"].map((name) => ({ name, role: "admin", passwordHashSecret: { name: "pcdbridge", key: "scada-hash" } })),
    etcd: { endpoints: [1, 2, 3].map((n) => `https://etcd-${n}.example.org:2379`), ...login("etcd"), ...tls },
    database: { url: "jdbc:postgresql://db.example.org/plant?sslmode=verify-full&currentSchema=plant", ...login("database") },
    mqtt: {
      broker: "ssl://broker.example.org:8883",
      format: "sparkplug",
      sparkplugGroup: "Site ${HOME}",
      settings: { "primary-host": "Main", aliases: false, deadband: 0.5, tags: ["*"] },
      ...login("mqtt"),
      ...tls,
    },
  },
);

function check(file, variables) {
  const { status, stdout, stderr } = spawnSync(launcher, ["check", file, "--summary"], { env: { ...variables, ...env }, encoding: "utf8" });
  assert.equal(status, 0, stderr);
  assert.match(stdout, /is valid: [1-9]/);
}

const pods = async (values, options) => podsOf(await helm.render([values], options));

test("the chart has the product's version, and passes strict lint, also with the example's values", async () => {
  const described = await helm.parse(path.join(chart, "Chart.yaml"));
  assert.deepEqual([described.version, described.appVersion], [version, version]);

  // helm-java's lint takes no values, so a copy gets them as its own.
  const copy = path.join(scratch(), "pcdbridge");
  cpSync(chart, copy, { recursive: true });
  const values = await helm.parse(path.join(chart, "values.yaml"));
  for (const [name, value] of Object.entries(await helm.parse(example))) {
    values[name] = value.constructor === Object ? { ...values[name], ...value } : value;
  }
  writeFileSync(path.join(copy, "values.yaml"), JSON.stringify(values));

  for (const each of [chart, copy]) {
    const { failed, messages } = await helm.lint(each);
    assert.deepEqual([failed, messages.filter((line) => /\[(WARNING|ERROR)/.test(line))], [false, []]);
  }
});

const manual = path.join(scratch(), "manual.yaml");
writeFileSync(manual, blocks(path.join(root, "docs/kubernetes.md")).find((block) => block.language === "yaml").text);

for (const [name, values] of Object.entries({ "the example": example, "the manual's first site": manual, "every value": everything })) {
  describe(name, () => {
    const rendered = helm.render([values]);

    test("each pod's configuration passes `check`", async () => {
      const objects = await rendered;
      assert.ok(podsOf(objects).length > 0);
      for (const pod of podsOf(objects)) {
        const { file, variables } = mount(pod, objects, outside);
        check(file, variables);
      }
    });

    test("each pod has no privileges, a volume of its own, and probes that a standby passes", async () => {
      for (const { spec } of ofKind(await rendered, "StatefulSet")) {
        const pod = spec.template.spec;
        const [container] = pod.containers;
        assert.deepEqual(container.securityContext, { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ["ALL"] } });
        assert.deepEqual([pod.securityContext.runAsNonRoot, pod.securityContext.seccompProfile.type], [true, "RuntimeDefault"]);
        assert.equal(pod.automountServiceAccountToken, false);
        assert.doesNotMatch(JSON.stringify(pod), /"host(Path|Network|PID|IPC|Port)"/);
        assert.equal(container.volumeMounts.find((each) => each.mountPath === "/var/lib/pcdbridge").name, spec.volumeClaimTemplates[0].metadata.name);
        assert.deepEqual(["startup", "liveness", "readiness"].map((kind) => container[`${kind}Probe`].httpGet.path), ["/healthz", "/healthz", "/readyz"]);
        assert.equal(container.livenessProbe.httpGet.scheme, values.web?.tls ? "HTTPS" : "HTTP");
      }
    });

    test("each server has a service that leads to it alone, and advertises it", async () => {
      const objects = await rendered;
      const all = podsOf(objects);
      for (const pod of all) {
        const { spec } = ofKind(objects, "Service").find((each) => each.metadata.name === pod.name);
        assert.deepEqual(all.filter((each) => selects({ matchLabels: spec.selector }, each)), [pod]);
        assert.equal(spec.publishNotReadyAddresses, true);
        assert.ok(readFileSync(mount(pod, objects, outside).file, "utf8").includes(`advertise += "${pod.name}.ot.svc.cluster.local"`));
      }
    });

    test("all pods can run together, but those of a pair not on one node, and one of them is never evicted", async () => {
      const objects = await rendered;
      const all = podsOf(objects);
      for (const pod of all) {
        const others = all.filter((each) => each !== pod);
        const partners = others.filter((each) => each.spec === pod.spec);
        const budgets = ofKind(objects, "PodDisruptionBudget").filter((each) => selects(each.spec.selector, pod));
        assert.ok(others.every((other) => mayRunTogether(pod, other)));
        assert.deepEqual(others.filter((other) => !mayRunTogether(pod, other, { sameNode: true })), partners);
        assert.deepEqual(budgets.map((each) => each.spec.maxUnavailable), partners.map(() => 1));
      }
    });
  });
}

test("a pair shares its lease, history and topics, each names the other, and no other group has them", async () => {
  const objects = await helm.render([example, { groups: { cooling: pair(ONE) } }]);
  const texts = Object.fromEntries(podsOf(objects).map((pod) => [pod.name, readFileSync(mount(pod, objects, outside).file, "utf8")]));
  const said = (pattern) => Object.keys(texts).sort().map((name) => texts[name].match(pattern)?.[1]);

  assert.deepEqual(said(/partner = "opc.tcp:..(.*)"/), [
    "plant-cooling-1.ot.svc.cluster.local:4840",
    "plant-cooling-0.ot.svc.cluster.local:4840",
    "heating-b.example.org:4840",
    "heating-a.example.org:4840",
    undefined,
  ]);
  const groups = ["cooling", "cooling", "heating", "heating", "meters"];
  assert.deepEqual(said(/redundancy {\s+name = "ot.plant-(.*)"/), groups.with(4, undefined));
  assert.deepEqual(said(/server-name = "plant-(.*)"/), groups);
  assert.deepEqual(said(/topic = "pcdbridge\/(\w+)\//), groups);
  // A server makes its application URI of its host's name, which is the pod's unless this is set.
  assert.ok(podsOf(objects).every((pod) => !pod.spec.hostname));
});

test("behind a node port, a name without a port is advertised with that port", async () => {
  const members = [{ advertise: ["node"], nodePort: 30001 }, { advertise: ["node", "proxy:4840"], nodePort: 30002 }];
  const objects = await helm.render([site({ a: pair(ONE, { serviceType: "NodePort", members }) })]);
  const [first, second] = podsOf(objects).map((pod) => readFileSync(mount(pod, objects, outside).file, "utf8"));

  assert.match(first, /advertise \+= "node:30001"[^]*partner = "opc.tcp:..node:30002"/);
  assert.match(second, /advertise \+= "node:30002"\n.*"proxy:4840"/);
});

describe("never two masters: a new pod waits for the old ones", () => {
  const changes = {
    "a single server is replaced, or scaled up by hand": [site({ a: single(ONE) }), site({ a: single(ONE) })],
    "a group is renamed": [site({ a: pair(ONE) }), site({ b: pair(ONE) })],
    "a link moves to another group": [site({ a: { config: channel(ONE) + channel(TWO, "two") } }), site({ b: single(TWO.toUpperCase()) })],
    "a link becomes another group's backup": [site({ a: single(ONE) }), site({ b: { config: `x { backup-link: "${ONE}" }` } })],
    "a link is in an included file of any name": [site({ a: single(ONE) }), site({ b: { config: 'include required("line.txt")', files: { "line.txt": channel(ONE) } } })],
    "a server becomes a pair": [site({ a: single(ONE) }), site({ a: pair(ONE) })],
    "a pair becomes a server": [site({ a: pair(ONE) }), site({ a: single(ONE) })],
    "a server with a link that the chart cannot see becomes a pair": [site({ a: single("serial:COM1") }), site({ a: pair("serial:COM1") })],
    "a pair gets another etcd": [site({ a: pair(ONE) }), site({ a: pair(ONE) }, { etcd: { endpoints: ["http://192.0.2.8:2379"] } })],
    "a second release has the link": [site({ a: pair(ONE) }), site({ a: pair(ONE) }), { release: "second" }],
  };
  for (const [name, [before, afterwards, options]] of Object.entries(changes)) {
    test(name, async () => {
      const [old, made] = [await pods(before), await pods(afterwards, options)];
      assert.deepEqual([...new Set(old.flatMap((one) => made.map((other) => mayRunTogether(one, other))))], [false]);
    });
  }

  test("but a pair is updated one by one, beside its partner", async () => {
    const [old] = await pods(site({ a: pair(ONE) }));
    const [, made] = await pods(site({ a: { pair: true, config: channel(ONE) + channel(TWO, "two") } }, { image: { ...image, tag: "9" } }));
    assert.ok(mayRunTogether(old, made));
  });

  test("a running pod gets new tags by a reload, but never a new link or a lease", async () => {
    const template = async (group) => JSON.stringify((await pods(site({ a: group })))[0].spec);
    const map = async (group) => ofKind(await helm.render([site({ a: group })]), "ConfigMap")[0].metadata.name;

    assert.equal(await template({ config: channel(ONE).replace("Power", "Energy") }), await template(single(ONE)));
    assert.equal(new Set([await map(single(ONE)), await map(single(TWO)), await map(pair(ONE))]).size, 3);
  });

  test("a comment and a broker are no links", async () => {
    const config = `mqtt += { name = it, broker = "${THREE}" } # link = "${THREE}"\n// "${THREE}"`;
    assert.ok(mayRunTogether(...(await pods(site({ a: single(ONE), b: single(TWO) }, { config })))));
  });
});

test("users' text arrives as it was given", async () => {
  const text = `  ${AWKWARD}\r\n---\nkind: Secret\n\t\u007f\u0085\u2028 😀 \n\n`;
  const objects = await helm.render([everything, { config: text, groups: { 1: { config: text, files: { true: text } } } }]);
  const { directory, file, variables } = mount(podsOf(objects).find((pod) => pod.name === "plant-1-0"), objects, outside);

  assert.deepEqual(["site.conf", "group.conf", "true"].map((name) => readFileSync(path.join(directory, name), "utf8")), [text, text, text]);
  assert.deepEqual(readFileSync(file, "utf8").match(/(?<=^ +user = ).*/gm).map((each) => JSON.parse(each)), [AWKWARD, AWKWARD]);
  assert.equal(variables.JAVA_OPTS, AWKWARD);
});

describe("bad values are refused, with their name and the cause", () => {
  const a = single(ONE);
  const withFile = (name, text) => site({ a: { ...a, files: { [name]: text } } });
  const cases = [
    [{}, /image.repository is missing[^]*groups is empty/],
    [site({ a: {} }), /groups.a.*config/],
    [site({ a: { config: " \n" } }), /groups.a.config is empty/],
    [site({ a: { ...a, replicas: 2 } }), /groups.a.*replicas/],
    [site({ a: { ...a, pair: "no" } }), /groups.a.pair.*boolean/],
    [site({ a: pair(ONE, { lease: 5 }) }), /groups.a.lease/],
    [site({ a: pair(ONE, { lease: "1s" }) }), /groups.a.lease is "1s", but must be from 2s to 5m/],
    [site({ a: pair(ONE, { lease: "5s }" }) }), /groups.a.lease is/],
    [site({ a: pair(ONE, { standbyClients: "drop" }) }), /standbyClients.*accept.*refuse/],
    [site({ Boiler_House: a }), /groups.Boiler_House: .* cannot name a Kubernetes service/],
    [site({ ["a".repeat(47)]: a }), /at most 52/],
    [site({ a, "a-0": single(TWO) }), /groups.a-0: that is also the name of a server/],
    [site({ a, b: pair(ONE) }), /groups.a and groups.b both have the link tcp:..192.0.2.1:502: two masters/],
    [site({ a: pair(ONE) }, { etcd: {} }), /groups.a is a pair, which needs etcd.endpoints/],
    [site({ a }, { etcd: { endpoints: ["etcd:2379"] } }), /etcd.endpoints.*https/],
    [site({ a: pair(ONE, { members: [{}] }) }), /one entry for each server, that is 2, but has 1/],
    [site({ a: pair(ONE, { members: [{ advertise: ["gw"] }, { advertise: ["GW:4840"] }] }) }), /members\[0\] and .*members\[1\] both have the address gw/],
    [site({ a: { ...a, members: [{ advertise: ["opc.tcp://gw"] }] } }), /"opc.tcp:..gw" is not HOST or HOST:PORT/],
    [site({ a: { ...a, members: [{ nodePort: 30001 }] } }), /nodePort needs the serviceType/],
    [withFile("my tags.csv", "x"), /"my tags.csv" cannot be a file of a ConfigMap/],
    [withFile("group.conf", "x"), /the chart uses the name "group.conf"/],
    [withFile("a.csv", "\ufffdC"), /groups.a.files.a.csv is not UTF-8/],
    [withFile("a.csv", "x".repeat(1_000_000)), /a ConfigMap holds 1 MB/],
    [site({ a }, { database: { url: "jdbc:postgresql://db/plant?password=x" } }), /use database.passwordSecret/],
    [site({ a }, { database: { password: "x" } }), /database.*password/],
    [site({ a }, { mqtt: { passwordSecret: { name: "s" } } }), /passwordSecret.*key/],
    [site({ a }, { mqtt: { format: "sparkplug" } }), /needs mqtt.sparkplugGroup/],
    [site({ a }, { mqtt: { settings: { "client-id": "x" } } }), /mqtt.settings cannot have `client-id`/],
  ];
  for (const [values, message] of cases) {
    test(message.source, () => assert.rejects(helm.render([values]), message));
  }
});

describe("the Compose file", () => {
  const directory = path.join(root, "deploy/compose");
  const parsed = helm.parse(path.join(directory, "compose.yaml"));
  const named = async (prefix) => Object.entries((await parsed).services).filter(([name]) => name.startsWith(prefix));

  test("each server's configuration passes `check`, and names the other's published port", async () => {
    const servers = (await named("server")).map(([, service]) => service);
    const given = { PCDBRIDGE_HOST: "gateway.example.org", SCADA_HASH: hash };
    assert.equal(servers.length, 2);
    for (const [index, { environment, ports, hostname, volumes }] of servers.entries()) {
      const partner = servers[1 - index];
      const variables = Object.entries(environment).map(([name, text]) => [name, text.replace(/\$\{(\w+):.*\}/, (_, from) => given[from])]);
      check(path.join(directory, "config/plant.conf"), Object.fromEntries(variables));
      assert.deepEqual([ports[0], partner.ports[0]], [`${environment.PORT}:4840`, `${environment.PARTNER_PORT}:4840`]);
      assert.notEqual(hostname, partner.hostname);
      assert.notEqual(volumes[1], partner.volumes[1]);
    }
  });

  test("its three members of etcd know each other, are the servers' endpoints, and cannot be reached from outside", async () => {
    const members = await named("etcd");
    const cluster = members.map(([name, { environment }]) => `${name}=${environment.ETCD_INITIAL_ADVERTISE_PEER_URLS}`).join();
    const endpoints = JSON.parse(readFileSync(path.join(directory, "config/plant.conf"), "utf8").match(/etcd = (.*)/)[1]);

    assert.deepEqual(members.map(([, { environment }]) => environment.ETCD_ADVERTISE_CLIENT_URLS), endpoints);
    assert.equal(endpoints.length, 3);
    for (const [name, { environment, ports, networks }] of members) {
      assert.deepEqual([environment.ETCD_NAME, environment.ETCD_INITIAL_CLUSTER, ports, networks], [name, cluster, undefined, ["etcd"]]);
    }
    assert.equal((await parsed).networks.etcd.internal, true);
  });
});
