// Starts the devices, etcd, two servers and the client, and keeps a journal of what they saw.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { env, eventually, launcher, run } from "../lib/product.js";
import { clientUrl, startMembers } from "./members.js";
import { MEMBERS, SERVERS, UNHINDERED, addressOf, program } from "./network.js";
import { CHANNELS, SENSORS } from "./plant.js";
import { startScada } from "./scada.js";
import { now, seeded } from "./tools.js";

const here = path.dirname(fileURLToPath(import.meta.url));
const PASSWORD = "correct-horse";
const otherThan = (server) => SERVERS.find((each) => each !== server);

function configure(server, hash, lease) {
  const file = path.join(mkdtempSync(`/run/${server}-`), "plant.conf");
  const redundancy = `redundancy { name = test, lease = ${lease / 1000}s, etcd = ${JSON.stringify(MEMBERS.map(clientUrl))}
                                   partner = "opc.tcp://${addressOf(otherThan(server))}:4840" }`;
  writeFileSync(
    file,
    `server { advertise = ["${addressOf(server)}"], allow-unencrypted = true, anonymous = operator
              users = [ { name = admin, role = admin, password-hash = "${hash}" } ] }
     web { bind = "0.0.0.0", writes-without-tls = anywhere }
     ${lease ? redundancy : ""}
     ${CHANNELS}`,
  );
  return file;
}

/** `lease` is in milliseconds. Without it there is no etcd, and the servers know nothing of each other. */
export async function startSite(name, { lease, seed }) {
  const logs = path.join(here, "target", name);
  rmSync(logs, { recursive: true, force: true });
  mkdirSync(logs, { recursive: true });
  const logOf = (host) => ({ log: path.join(logs, `${host}.log`), env });
  // Times are those of `now`. Adding `epoch` gives the times of the logs.
  const journal = { lease, epoch: Date.now() - now(), telegrams: [], values: [], reads: [], writes: [], faults: [] };

  const devices = program("devices", [...UNHINDERED, process.execPath, path.join(here, "devices.js"), String(seed)], logOf("devices"));
  let listening;
  devices.start(["ipc"]);
  devices.child.on("message", (message) => (message === "ready" ? (listening = true) : journal.telegrams.push(message)));
  await eventually(() => listening, "the devices");

  const etcd = lease && startMembers(lease, logs);
  const hash = run(["passwd"], PASSWORD).trim();
  const servers = SERVERS.map((host) => program(host, [launcher, "run", configure(host, hash, lease)], logOf(host)));
  servers.forEach((each) => each.start());
  const programs = [devices, ...servers, ...(etcd?.programs ?? [])];
  const scada = startScada(journal, seeded(seed + 1));

  const until = (check, what) =>
    eventually(() => {
      const crashed = programs.find((each) => each.crash);
      if (crashed) throw new Error(crashed.crash);
      return check();
    }, what);

  /** Whether the client has a value of each sensor that this server has asked for since then. */
  function serves(server, since) {
    const fresh = journal.values.slice(-200).filter((each) => each.server === server && each.status === "Good" && journal.telegrams[each.value - 1]?.time > since);
    return SENSORS.every(({ tag }) => fresh.some((each) => each.tag === tag));
  }

  return {
    journal,
    etcd,
    logs,
    until,
    serves,
    program: (host) => programs.find((each) => each.host === host),

    /** Waits until etcd is whole, one server serves, and the other is ready to. Gives who is who. */
    async settled() {
      const since = now();
      await etcd.whole();
      const roles = await until(() => {
        const reads = scada.states.map((state) => state.read).filter((read) => read?.sent > since);
        const active = reads.find((read) => read.active && read.level >= 200);
        const standby = reads.find((read) => !read.active && read.level > 1 && read.level < 200);
        return active && standby && serves(active.server, since) && { active: active.server, standby: standby.server };
      }, "an active server with values, and a standby");
      return { ...roles, leader: (await etcd.whole()).leader };
    },

    async handOver(server) {
      const headers = { authorization: `Basic ${btoa(`admin:${PASSWORD}`)}`, connection: "close" };
      const response = await fetch(`http://${addressOf(server)}:8080/api/v1/redundancy/handover`, { method: "POST", headers });
      const answer = await response.text();
      return response.ok ? undefined : `the handover gave ${response.status}: ${answer}`;
    },

    async stop() {
      scada.stopWriting();
      // A write that is still on its way must be in the journal before the checks count.
      await eventually(() => scada.states.every((state) => state.waiting === 0), "the last answers", 10).catch(() => {});
      await sleep(300);
      scada.stop();
      journal.end = now();
      await Promise.all(programs.map((each) => each.end()));
      writeFileSync(path.join(logs, "journal.json"), JSON.stringify(journal));
    },
  };
}
