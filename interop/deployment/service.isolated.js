// Follows docs/deployment.md on two private machines. Each test builds on the one before it.
import assert from "node:assert/strict";
import { X509Certificate } from "node:crypto";
import { readFileSync, readlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import opcua from "node-opcua";
import { connect } from "../lib/client.js";
import { configure, eventually, scratch, simulate } from "../lib/product.js";
import { sh } from "./demo.js";
import { Machine, headingsNotFollowed, preparePrivateNetwork } from "./machine.js";
import { buildPlugIn, files, version } from "./release.js";

const [NAME, FURTHER_NAME] = ["gateway.example.org", "plant-room.example.org"];
const PASSWORD = "Kessel-Süd 7 bar";
const CONFIGURATION = "/etc/pcdbridge/plant.conf";
const KEPT = "/etc/pcdbridge /var/lib/pcdbridge";
const SYMBOLS = "Heating.Setpoint\tEQU\tR 101\t;Supply setpoint\r\n";
const RULES = "rules = [ { match = Heating.Setpoint, access = rw, history = true } ]";

preparePrivateNetwork([NAME, FURTHER_NAME]);

// One client with one key for all tests. It trusts only the certificates that it is given.
const store = new opcua.OPCUACertificateManager({ rootFolder: scratch(), automaticallyAcceptUnknownCertificate: false });
const serverCertificate = (machine) => readFileSync(`${machine.root}/var/lib/pcdbridge/server-certificate.der`);
let pcd;
let written = 0;

async function assertServes(host = NAME) {
  const client = await connect(`opc.tcp://${host}:4840`, {
    clientCertificateManager: store,
    endpointMustExist: true,
    securityMode: opcua.MessageSecurityMode.SignAndEncrypt,
    securityPolicy: opcua.SecurityPolicy.Basic256Sha256,
    userName: "scada",
    password: PASSWORD,
  });
  try {
    assert.equal(await client.write("boiler.Heating.Setpoint", "Int32", ++written), "Good");
    assert.equal(await client.read("boiler.Heating.Setpoint"), written);
  } finally {
    await client.close();
  }
}

/** From the first start to a client that writes to the PCD. */
async function commission(machine) {
  assert.match(machine.follow("The first start", { input: `${PASSWORD}\n` }), /opc\.tcp:\/\/gateway\.example\.org:4840/);
  machine.write("/home/user/_Global.sy5", SYMBOLS);
  machine.follow("Devices and tag files", {
    edit: (file, example) => file.replace(/^channels = \[[^]*^\]/m, example.replace('"_Global.sy5"', `{ path = "_Global.sy5", ${RULES} }`)),
  });

  await store.trustCertificate(serverCertificate(machine));
  await assert.rejects(assertServes(), /BadSecurityChecksFailed|rejected by server|does not trust/);
  machine.follow("Trust a client", { fill: (command, list) => command.replace("THUMBPRINT", () => list.match(/\b[0-9a-f]{40}\b/)[0]) });
  await assertServes();
}

/** The package as a later release would have it: another version, and a further library. */
function laterPackage() {
  const place = scratch();
  const [tree, later] = [`${place}/tree`, `${place}/pcdbridge_${version}+1_all.deb`];
  sh("dpkg-deb", ["--raw-extract", files.deb, tree]);
  sh("sed", ["-i", "s/^Version: .*/&+1/", `${tree}/DEBIAN/control`]);
  writeFileSync(`${tree}/opt/pcdbridge/lib/later.jar`, "");
  sh("dpkg-deb", ["-Znone", "--build", tree, later]);
  return later;
}

before(async () => {
  await store.initialize();
  const devices = "devices = [ { name = boiler, station = 3, tags = [ { name = Setpoint, address = R 101 } ] } ]";
  pcd = await simulate(configure(`channels = [ { name = lan, protocol = sbus, link = "udp://127.0.0.1:5050", ${devices} } ]`));
});

after(async () => {
  await pcd.stop();
  await store.dispose();
});

describe("the Debian package", () => {
  let machine;
  before(() => void (machine = new Machine()));
  after(() => machine.close());

  test("installs with one command, and starts nothing", () => {
    machine.download(files.deb);

    assert.match(machine.follow("The Debian package"), /sudo pcdbridge init/);

    assert.equal(machine.run(`stat -c '%U:%G %a' ${KEPT}`), "root:pcdbridge 2750\npcdbridge:pcdbridge 700");
    assert.equal(machine.run("dpkg --verify pcdbridge"), "");
    assert.equal(machine.run("systemctl is-enabled pcdbridge || true"), "disabled");
    assert.equal(machine.pid, undefined);
  });

  test("serves a tag file to a trusted client", () => commission(machine));

  test("takes a renewed certificate with a further name", async () => {
    const old = new X509Certificate(serverCertificate(machine));

    machine.follow("A further name for the server", { edit: (file, example) => file.replace(/^ *advertise = .*/m, example) });

    const renewed = new X509Certificate(serverCertificate(machine));
    assert.deepEqual([old.checkHost(FURTHER_NAME), renewed.checkHost(FURTHER_NAME)], [undefined, FURTHER_NAME]);
    await assert.rejects(assertServes(), /BadCertificateUntrusted/, "the service still has its old certificate");
    await store.trustCertificate(renewed.raw);
    await assertServes(FURTHER_NAME);
    await assertServes(NAME);
  });

  test("records a channel", async () => {
    machine.follow("Record a channel", { edit: (file, example) => file.replace(/^ *\{ name = plant-lan.*/m, `$&\n${example}`) });
    await assertServes();

    await eventually(() => {
      machine.follow("Record a channel", { block: 1 });
      return /S-Bus.*Write register/i.test(sh("tshark", ["-n", "-r", `${machine.root}/home/user/plant-lan.pcap`]));
    }, "the write in the recording");
  });

  test("takes other options for Java", async () => {
    machine.follow("Change the unit");

    assert.match(readFileSync(`/proc/${machine.pid}/cmdline`, "utf8"), /-Xmx256m/);
    await assertServes();
  });

  test("serves the same client after an upgrade", async () => {
    const { pid } = machine;
    const configuration = machine.snapshot("/etc/pcdbridge");
    machine.download(laterPackage());

    machine.follow("Upgrade");

    assert.ok(machine.exists("/opt/pcdbridge/lib/later.jar"));
    assert.ok(machine.pid && machine.pid !== pid, "it was not restarted");
    assert.equal(machine.read("/run/pcdbridge.status"), "0");
    assert.equal(machine.snapshot("/etc/pcdbridge"), configuration);
    await assertServes();
  });

  test("has kept the history of all that, though /tmp is noexec", () => {
    const history = machine.run(`pcdbridge history ${CONFIGURATION} boiler.Heating.Setpoint`);

    assert.match(history, new RegExp(`[ ,]${written - 1}[ ,].*Good`));
    assert.doesNotMatch(machine.log, /WARN|ERROR/);
  });

  test("has left no file where the service cannot use it, and no library for each start", () => {
    assert.equal(machine.run("ls /etc/pcdbridge; ls /home/user | grep -x data || true"), "_Global.sy5\nplant.conf");
    assert.equal(machine.run("find /var/lib/pcdbridge ! -user pcdbridge"), "");
    assert.equal(machine.run("find /var/cache/pcdbridge /root/.cache -iname '*sqlite*'"), "");
  });

  test("stops in order on removal, keeps everything even on a purge, and serves again when it is back", async () => {
    machine.follow("Remove", { input: "y\n" });

    assert.deepEqual([machine.pid, machine.read("/run/pcdbridge.status")], [undefined, "0"]);
    assert.ok(!machine.exists("/opt/pcdbridge"));
    const kept = machine.snapshot(KEPT);
    assert.match(kept, /plant\.conf[^]*server-key\.pem|server-key\.pem[^]*plant\.conf/);
    assert.match(machine.run("apt purge pcdbridge", "y\n"), /\/var\/lib\/pcdbridge is kept/);
    assert.equal(machine.run("find /etc/systemd/system/*.wants /var/cache -name 'pcdbridge*'"), "");
    machine.follow("The Debian package");
    assert.equal(machine.snapshot(KEPT), kept);
    assert.equal(machine.pid, undefined);
    machine.run("systemctl start pcdbridge");
    await assertServes();
  });

  test("leaves a stopped service stopped when it is installed again", () => {
    machine.run("systemctl stop pcdbridge; apt reinstall ./pcdbridge_*_all.deb");

    assert.equal(machine.pid, undefined);
  });

  test("can be deleted for good", () => {
    machine.follow("Remove", { block: 1, input: "y\n" });

    assert.equal(machine.run(`ls -d ${KEPT} /opt/pcdbridge 2>/dev/null || getent passwd pcdbridge || true`), "");
  });
});

describe("a service from the Linux archive", () => {
  let machine;
  const java = () => readlinkSync(`/proc/${machine.pid}/exe`);
  before(() => void (machine = new Machine()));
  after(() => machine.close());

  test("serves, on a machine that has no Java", async () => {
    machine.run("mount -t tmpfs none /usr/lib/jvm; ! command -v java");
    machine.download(files.linux);

    machine.follow("A service from an archive");
    await commission(machine);

    assert.match(java(), /\/opt\/pcdbridge\/runtime\/bin\/java$/);
  });

  test("serves the same client after an upgrade, now with a plug-in", async () => {
    buildPlugIn(path.join(machine.root, "opt/pcdbridge"));
    const channel = '{ name = cellar, protocol = logger, link = "tcp://127.0.0.1:4001", devices = [ { name = logger } ] }';
    machine.write(CONFIGURATION, machine.read(CONFIGURATION).replace(/^channels = \[/m, `$&\n${channel}`));

    machine.follow("Upgrade from an archive");

    await assertServes();
  });

  test("keeps its unit, plug-in and data when the package takes over", async () => {
    const { pid } = machine;
    machine.run("umount /usr/lib/jvm; sed -i 's/=50/=40/' /etc/systemd/system/pcdbridge.service");
    machine.download(files.deb);

    assert.match(machine.follow("Upgrade"), /your \/etc\/systemd\/system\/pcdbridge.service stays in use/);

    assert.notEqual(machine.pid, pid);
    assert.match(readFileSync(`/proc/${machine.pid}/cmdline`, "utf8"), /MaxRAMPercentage=40/);
    await assertServes();
  });

  test("changes to the package's unit and the system's Java", async () => {
    machine.follow("From an archive to the package");

    assert.match(java(), /\/usr\/lib\/jvm\//);
    assert.match(machine.run("readlink /etc/systemd/system/multi-user.target.wants/pcdbridge.service"), /\/lib\/systemd\/system\//);
    await assertServes();
  });

  test("keeps the plug-in on removal", () => {
    machine.follow("Remove", { input: "y\n" });

    assert.ok(machine.exists("/opt/pcdbridge/plugins/logger.jar") && !machine.exists("/opt/pcdbridge/pcdbridge.jar"));
  });
});

test("every command of the page was run, but for those of Docker", () => {
  assert.deepEqual(headingsNotFollowed(), ["Container", "A pair with Compose"]);
});
